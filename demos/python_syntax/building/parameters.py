"""A list of parameters: whether its order is allowed, and the `ast.arguments` for it."""

import ast
from typing import NamedTuple

from indentation import Span

from .places import Refusal


class Parameter(NamedTuple):
    sign: str  # "/", "*", "**" or none
    name: ast.arg | None
    default: ast.expr | None
    span: Span


def check_order(parameters: list[Parameter]) -> Refusal:
    signs: set[str] = set()
    has_default = False
    for index, (sign, name, default, span) in enumerate(parameters):
        if "**" in signs:
            return "no parameter can follow the one with `**`", span
        if sign and sign in signs:
            return f"`{sign}` can stand only once among the parameters", span
        if sign == "/" and "*" in signs:
            return "`/` must come before `*`", span
        if sign == "/" and index == 0:
            return "`/` must follow a parameter", span
        if sign == "*" and name is None and (index + 1 == len(parameters) or parameters[index + 1].sign == "**"):
            return "a named parameter must follow a bare `*`", span
        if not sign and "*" not in signs and has_default and default is None:
            return "a parameter without a default cannot follow one with a default", span
        signs.add(sign)
        has_default = has_default or default is not None
    return None


def arguments(parameters: list[Parameter]) -> ast.arguments:
    found = ast.arguments([], [], None, [], [], None, [])
    after_star = False
    for sign, name, default, _ in parameters:
        if sign == "*":
            found.vararg, after_star = name, True
        elif sign == "**":
            found.kwarg = name
        elif name is None:  # `/`
            found.posonlyargs, found.args = found.args, []
        elif after_star:
            found.kwonlyargs.append(name)
            found.kw_defaults.append(default)
        else:
            found.args.append(name)
            found.defaults += [default] if default else []
    return found
