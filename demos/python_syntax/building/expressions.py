"""The expressions whose fields are not simply the values of their rule."""

import ast
from collections.abc import Sequence
from typing import NamedTuple

from indentation import Span

from .places import Refusal, at, start_of

LOAD, STORE = ast.Load(), ast.Store()


class Arguments(NamedTuple):
    positional: list[ast.expr]
    keywords: list[ast.keyword]


# What could also be a target has the context `Load`, until `targets` makes a copy.


def starred(value: ast.expr) -> ast.expr:
    return ast.Starred(value, LOAD)


def tuple_(elements: list[ast.expr]) -> ast.expr:
    return ast.Tuple(elements, LOAD)


def list_(elements: list[ast.expr]) -> ast.expr:
    return ast.List(elements, LOAD)


def subscript(owner: ast.expr, index: ast.expr) -> ast.expr:
    return ast.Subscript(owner, index, LOAD)


def name(text: str) -> ast.expr:
    return ast.Name(text, LOAD)


def attribute(owner: ast.expr, text: str) -> ast.expr:
    return ast.Attribute(owner, text, LOAD)


# The others


def named(target: tuple[str, Span], value: ast.expr) -> ast.expr:
    text, span = target
    return ast.NamedExpr(at(ast.Name(text, STORE), span), value)


def comprehension(is_async: int, target: ast.expr, source: ast.expr, tests: list[ast.expr]) -> ast.comprehension:
    return ast.comprehension(target, source, tests, is_async)


def dictionary(items: Sequence[tuple[ast.expr | None, ast.expr]]) -> ast.expr:
    return ast.Dict([key for key, _ in items], [value for _, value in items])


def dict_comprehension(item: tuple[ast.expr, ast.expr], clauses: list[ast.comprehension]) -> ast.expr:
    return ast.DictComp(*item, clauses)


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


def call(function: ast.expr, given: Arguments) -> ast.expr:
    return ast.Call(function, *given)


def call_on_generator(function: ast.expr, generator: ast.expr) -> ast.expr:
    return ast.Call(function, [generator], [])


def only_index(index: ast.expr) -> ast.expr:
    """`a[*b]` is `a[*b,]`."""
    return ast.copy_location(ast.Tuple([index], LOAD), index) if isinstance(index, ast.Starred) else index


def comparison(left: ast.expr, steps: list[tuple[ast.cmpop, ast.expr]]) -> ast.expr:
    return ast.Compare(left, [sign for sign, _ in steps], [right for _, right in steps])


def conjunction(first: ast.expr, others: list[ast.expr]) -> ast.expr:
    return ast.BoolOp(ast.And(), [first, *others])


def disjunction(first: ast.expr, others: list[ast.expr]) -> ast.expr:
    return ast.BoolOp(ast.Or(), [first, *others])


def conditional(value: ast.expr, test: ast.expr, otherwise: ast.expr) -> ast.expr:
    return ast.IfExp(test, value, otherwise)
