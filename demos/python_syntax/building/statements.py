"""The statements whose fields are not simply the values of their rule."""

import ast
import sys
from collections.abc import Sequence
from typing import Any, TypeAlias

from indentation import Span

from .expressions import Arguments
from .places import N, at, changed, newer
from .targets import stored

Suite: TypeAlias = list[ast.stmt]


def flattened(lines: list[Suite]) -> Suite:
    return [statement for line in lines for statement in line]


def module(lines: list[Suite]) -> ast.Module:
    return ast.Module(flattened(lines), [])


# Simple statements


def assignment(first: ast.expr, others: list[ast.expr]) -> ast.stmt:
    *targets, value = first, *others
    return ast.Assign([stored(target) for target in targets], value)


def augmented_assignment(left: ast.expr, operator: ast.operator, value: ast.expr) -> ast.stmt:
    target: Any = stored(left)
    return ast.AugAssign(target, operator, value)


def annotated_assignment(left: ast.expr, annotation: ast.expr, value: ast.expr | None, span: Span) -> ast.stmt:
    target: Any = stored(left)
    is_bare_name = isinstance(target, ast.Name) and span.source[span.start] != "("
    return at(ast.AnnAssign(target, annotation, value, int(is_bare_name)), span)


def import_from(source: tuple[int, str | None], names: list[ast.alias]) -> ast.stmt:
    dots, name = source
    return ast.ImportFrom(name, names, dots)


def type_alias(name: ast.expr, type_parameters: list[ast.AST], value: ast.expr) -> ast.stmt:
    alias: ast.stmt = newer.TypeAlias(stored(name), type_parameters, value)
    return alias


# Compound statements


def if_statement(
    test: ast.expr, body: Suite, elifs: list[tuple[tuple[ast.expr, Suite], Span]], otherwise: Suite, span: Span
) -> ast.stmt:
    for branch, place in reversed(elifs):
        otherwise = [at(ast.If(*branch, otherwise), place.through(span))]
    return at(ast.If(test, body, otherwise), span)


def for_statement(is_async: int, target: ast.expr, source: ast.expr, body: Suite, otherwise: Suite) -> ast.stmt:
    return (ast.AsyncFor if is_async else ast.For)(target, source, body, otherwise)


def with_statement(is_async: int, items: list[ast.withitem], body: Suite) -> ast.stmt:
    return (ast.AsyncWith if is_async else ast.With)(items, body)


def handler(caught: tuple[ast.expr | None, str | None], body: Suite) -> ast.ExceptHandler:
    return ast.ExceptHandler(*caught, body)


def try_finally(body: Suite, last: Suite) -> ast.stmt:
    return ast.Try(body, [], [], last)


def function_definition(
    is_async: int,
    name: str,
    type_parameters: Sequence[ast.AST],
    parameters: ast.arguments,
    returns: ast.expr | None,
    body: Suite,
) -> ast.stmt:
    kind: Any = ast.AsyncFunctionDef if is_async else ast.FunctionDef
    definition: ast.stmt = kind(name, parameters, body, [], returns)
    return _generic(definition, type_parameters)


def class_definition(name: str, type_parameters: Sequence[ast.AST], bases: Arguments | None, body: Suite) -> ast.stmt:
    positional, keywords = bases or Arguments([], [])
    return _generic(ast.ClassDef(name, positional, keywords, body, []), type_parameters)


def _generic(definition: N, type_parameters: Sequence[ast.AST]) -> N:
    return changed(definition, type_params=type_parameters) if sys.version_info >= (3, 12) else definition


def decorated(decorators: list[ast.expr], definition: ast.stmt) -> ast.stmt:
    return changed(definition, decorator_list=decorators)
