"""The expressions whose fields are not simply the values of their rule."""

import ast
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from indentation import Span

from .places import N, Refusal, at, start_of

LOAD, STORE = ast.Load(), ast.Store()


class Arguments(NamedTuple):
    positional: list[ast.expr]
    keywords: list[ast.keyword]


def loaded(kind: Callable[..., N]) -> Callable[..., N]:
    """`node`, for what could also be a target. Its context is `Load` until `targets` makes a copy."""

    def build(*values: Any) -> N:
        return at(kind(*values[:-1], LOAD), values[-1])

    return build


def name(text: str, span: Span) -> ast.expr:
    return at(ast.Name(text, LOAD), span)


def constant(value: Any, span: Span) -> ast.expr:
    return at(ast.Constant(value), span)


def attribute(owner: ast.expr, text: str, span: Span) -> ast.expr:
    return at(ast.Attribute(owner, text, LOAD), span)


def named(target: tuple[str, Span], value: ast.expr, span: Span) -> ast.expr:
    text, place = target
    return at(ast.NamedExpr(at(ast.Name(text, STORE), place), value), span)


def comprehension(is_async: int, target: ast.expr, source: ast.expr, tests: list[ast.expr]) -> ast.comprehension:
    return ast.comprehension(target, source, tests, is_async)


def dictionary(items: Sequence[tuple[ast.expr | None, ast.expr]], span: Span) -> ast.expr:
    return at(ast.Dict([key for key, _ in items], [value for _, value in items]), span)


def dict_comprehension(item: tuple[ast.expr, ast.expr], clauses: list[ast.comprehension], span: Span) -> ast.expr:
    return at(ast.DictComp(*item, clauses), span)


def check_arguments(items: list[ast.expr | ast.keyword], span: Span) -> Refusal:
    after_keyword = after_mapping = False
    for item in items:
        if isinstance(item, ast.keyword):
            after_keyword, after_mapping = True, after_mapping or item.arg is None
        elif after_mapping:
            return "only keyword arguments can follow `**`", start_of(item, span)
        elif after_keyword and not isinstance(item, ast.Starred):
            return "a positional argument cannot follow a keyword argument", start_of(item, span)
    return None


def arguments(items: list[ast.expr | ast.keyword]) -> Arguments:
    found = Arguments([], [])
    for item in items:
        if isinstance(item, ast.keyword):
            found.keywords.append(item)
        else:
            found.positional.append(item)
    return found


def call(function: ast.expr, given: Arguments, span: Span) -> ast.expr:
    return at(ast.Call(function, *given), span)


def call_on_generator(function: ast.expr, generator: ast.expr, span: Span) -> ast.expr:
    return at(ast.Call(function, [generator], []), span)


def only_index(index: ast.expr) -> ast.expr:
    """`a[*b]` is `a[*b,]`."""
    return ast.copy_location(ast.Tuple([index], LOAD), index) if isinstance(index, ast.Starred) else index


def comparison(left: ast.expr, steps: list[tuple[ast.cmpop, ast.expr]], span: Span) -> ast.expr:
    return at(ast.Compare(left, [sign for sign, _ in steps], [right for _, right in steps]), span)


def conjunction(first: ast.expr, others: list[ast.expr], span: Span) -> ast.expr:
    return at(ast.BoolOp(ast.And(), [first, *others]), span)


def disjunction(first: ast.expr, others: list[ast.expr], span: Span) -> ast.expr:
    return at(ast.BoolOp(ast.Or(), [first, *others]), span)


def conditional(value: ast.expr, test: ast.expr, otherwise: ast.expr, span: Span) -> ast.expr:
    return at(ast.IfExp(test, value, otherwise), span)
