"""The statements whose fields are not simply the values of their rule."""

import ast
import sys
from collections.abc import Sequence
from typing import Any, TypeAlias

from indentation import Span

from .expressions import STORE, Arguments
from .places import N, at, changed, newer
from .targets import stored

Suite: TypeAlias = list[ast.stmt]


def flattened(lines: list[Suite]) -> Suite:
    return [statement for line in lines for statement in line]


def module(lines: list[Suite]) -> ast.Module:
    return ast.Module(flattened(lines), [])


# Simple statements


def assignment(first: ast.expr, others: list[ast.expr], span: Span) -> ast.stmt:
    *targets, value = first, *others
    return at(ast.Assign([stored(target) for target in targets], value), span)


def augmented_assignment(left: ast.expr, operator: ast.operator, value: ast.expr, span: Span) -> ast.stmt:
    target: Any = stored(left)
    return at(ast.AugAssign(target, operator, value), span)


def annotated_assignment(left: ast.expr, annotation: ast.expr, value: ast.expr | None, span: Span) -> ast.stmt:
    target: Any = stored(left)
    is_bare_name = isinstance(target, ast.Name) and span.source[span.start] != "("
    return at(ast.AnnAssign(target, annotation, value, int(is_bare_name)), span)


def import_from(source: tuple[int, str | None], names: list[ast.alias], span: Span) -> ast.stmt:
    dots, name = source
    return at(ast.ImportFrom(name, names, dots), span)


def type_alias(name: tuple[str, Span], type_parameters: list[Any], value: ast.expr, span: Span) -> ast.stmt:
    text, place = name
    alias: ast.stmt = newer.TypeAlias(at(ast.Name(text, STORE), place), type_parameters, value)
    return at(alias, span)


# Compound statements


def if_statement(
    test: ast.expr, body: Suite, elifs: list[tuple[tuple[ast.expr, Suite], Span]], otherwise: Suite, span: Span
) -> ast.stmt:
    for branch, place in reversed(elifs):
        otherwise = [at(ast.If(*branch, otherwise), place.through(span))]
    return at(ast.If(test, body, otherwise), span)


def for_statement(
    is_async: int, target: ast.expr, source: ast.expr, body: Suite, otherwise: Suite, span: Span
) -> ast.stmt:
    return at((ast.AsyncFor if is_async else ast.For)(target, source, body, otherwise), span)


def with_statement(is_async: int, items: list[ast.withitem], body: Suite, span: Span) -> ast.stmt:
    return at((ast.AsyncWith if is_async else ast.With)(items, body), span)


def handler(caught: tuple[ast.expr | None, str | None], body: Suite, span: Span) -> ast.ExceptHandler:
    return at(ast.ExceptHandler(*caught, body), span)


def try_finally(body: Suite, last: Suite, span: Span) -> ast.stmt:
    return at(ast.Try(body, [], [], last), span)


def function_definition(
    is_async: int,
    name: str,
    type_parameters: Sequence[ast.AST],
    parameters: ast.arguments,
    returns: ast.expr | None,
    body: Suite,
    span: Span,
) -> ast.stmt:
    kind: Any = ast.AsyncFunctionDef if is_async else ast.FunctionDef
    definition: ast.stmt = kind(name, parameters, body, [], returns)
    return at(_generic(definition, type_parameters), span)


def class_definition(
    name: str, type_parameters: Sequence[ast.AST], bases: Arguments | None, body: Suite, span: Span
) -> ast.stmt:
    positional, keywords = bases or Arguments([], [])
    return at(_generic(ast.ClassDef(name, positional, keywords, body, []), type_parameters), span)


def _generic(definition: N, type_parameters: Sequence[ast.AST]) -> N:
    return changed(definition, type_params=type_parameters) if sys.version_info >= (3, 12) else definition


def decorated(decorators: list[ast.expr], definition: ast.stmt) -> ast.stmt:
    return changed(definition, decorator_list=decorators)
