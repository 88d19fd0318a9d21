"""Choosing a node, where one rule of the grammar stands for several."""

from collections.abc import Callable
from typing import TypeAlias

from indentation import Span

from . import syntax as s

# What is left to build once a shared first expression is known.
Ending: TypeAlias = Callable[[s.Expression, Span], s.Expression]


def finish(first: s.Expression, ending: Ending, span: Span) -> s.Expression:
    return ending(first, span)


def updates(base: s.Expression, updates: list[tuple[list[s.Field[s.Expression]], Span]]) -> s.Expression:
    for bindings, span in updates:
        base = s.Record(base, bindings, base.span.through(span))
    return base


def application(items: list[s.Expression]) -> s.Expression:
    return s.Application(items[0], items[1:], items[0].span.through(items[-1].span)) if len(items) > 1 else items[0]


def chain(first: s.Expression, rest: list[tuple[s.Operator, s.Expression]], type: s.Type | None = None) -> s.Expression:
    if rest:
        first = s.Chain([first, *(item for pair in rest for item in pair)], first.span.through(rest[-1][1].span))
    return s.Annotated(first, type, first.span.through(type.span)) if type else first


def group(rest: list[s.Expression]) -> Ending:
    return lambda first, span: s.Tuple([first, *rest], span) if rest else s.Parenthesized(first, span)


def list_or_range(second: s.Expression | None, rest: list[s.Expression] | tuple[s.Expression | None]) -> Ending:
    if isinstance(rest, tuple):
        return lambda first, span: s.Range(first, second, rest[0], span)
    return lambda first, span: s.List([first, second, *rest] if second else [first], span)


def let_statement(declarations: s.Block[s.Declaration], body: s.Expression | None, span: Span) -> s.Statement:
    return s.Let(declarations, body, span) if body else s.LetStatement(declarations, span)


def variable_pattern(name: str, pattern: s.Pattern | None, span: Span) -> s.Pattern:
    return s.AsPattern(name, pattern, span) if pattern else s.VariablePattern(name, span)


def group_pattern(items: list[s.Pattern], span: Span) -> s.Pattern:
    return s.TuplePattern(items, span) if len(items) > 1 else s.ParenthesizedPattern(items[0], span)


def chain_pattern(first: s.Pattern, rest: list[tuple[s.Operator, s.Pattern]], span: Span) -> s.Pattern:
    return s.ChainPattern([first, *(item for pair in rest for item in pair)], span) if rest else first


def type_application(function: s.Type, arguments: list[s.Type], span: Span) -> s.Type:
    return s.TypeApplication(function, arguments, span) if arguments else function


def group_type(items: list[s.Type], span: Span) -> s.Type:
    if not items:
        return s.TypeConstructor("()", span)
    return s.TupleType(items, span) if len(items) > 1 else s.ParenthesizedType(items[0], span)


def function_type(parts: list[s.Type], span: Span) -> s.Type:
    return s.FunctionType(parts, span) if len(parts) > 1 else parts[0]


def qualified_type(context: s.Type, body: s.Type | None, span: Span) -> s.Type:
    return s.QualifiedType(context, body, span) if body else context
