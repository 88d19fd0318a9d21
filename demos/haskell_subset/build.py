"""Choosing a node, where one rule of the grammar stands for several."""

from collections.abc import Callable, Sequence
from typing import TypeAlias, TypeVar

from indentation import Span

from . import syntax as s

T = TypeVar("T")

# What follows an expression or a type and makes a larger one of it.
Suffix: TypeAlias = Callable[[T], T]
# The same, inside brackets, whose span it is given.
Ending: TypeAlias = Callable[[s.Expression, Span], s.Expression]
Binding: TypeAlias = s.Field[s.Expression] | s.FieldPun | s.FieldWildcard | s.FieldPath

# Expressions


def finish(first: s.Expression, ending: Ending, span: Span) -> s.Expression:
    return ending(first, span)


def suffixed(base: s.Expression, suffixes: list[Suffix[s.Expression]]) -> s.Expression:
    for suffix in suffixes:
        base = suffix(base)
    return base


def update(bindings: Sequence[Binding], span: Span) -> Suffix[s.Expression]:
    return lambda base: s.Record(base, bindings, base.span.through(span))


def annotation(type_: s.Type) -> Suffix[s.Expression]:
    return lambda expression: s.Annotated(expression, type_, expression.span.through(type_.span))


def application(function: s.Expression, arguments: list[s.Expression]) -> s.Expression:
    return s.Application(function, arguments, function.span.through(arguments[-1].span)) if arguments else function


def chain(
    first: s.Expression, rest: list[tuple[s.Operator, s.Expression]], suffix: Suffix[s.Expression] | None = None
) -> s.Expression:
    if rest:
        first = s.Chain([first, *(item for pair in rest for item in pair)], first.span.through(rest[-1][1].span))
    return suffix(first) if suffix else first


def left_section(operator: s.Operator) -> Ending:
    return lambda first, span: s.LeftSection(first, operator, span)


def group(rest: list[s.Expression]) -> Ending:
    if not rest:
        return s.Parenthesized
    node = s.TupleSection if s.Gap in map(type, rest) else s.Tuple
    return lambda first, span: node([first, *rest], span)


def comprehension(qualifiers: list[s.Statement], parallel: list[list[s.Statement]]) -> Ending:
    if not parallel:
        return lambda first, span: s.Comprehension(first, qualifiers, span)
    branches = [s.Branch(items, items[0].span.through(items[-1].span)) for items in [qualifiers, *parallel]]
    return lambda first, span: s.ParallelComprehension(first, branches, span)


def list_or_range(second: s.Expression | None, rest: list[s.Expression] | tuple[s.Expression | None]) -> Ending:
    if isinstance(rest, tuple):
        return lambda first, span: s.Range(first, second, rest[0], span)
    return lambda first, span: s.List([first, second, *rest] if second else [first], span)


def let_statement(declarations: s.Block[s.Declaration], body: s.Expression | None, span: Span) -> s.Statement:
    return s.Let(declarations, body, span) if body else s.LetStatement(declarations, span)


# Patterns


def variable_pattern(name: str, pattern: s.Pattern | None, span: Span) -> s.Pattern:
    return s.AsPattern(name, pattern, span) if pattern else s.VariablePattern(name, span)


def constant_pattern(name: str, span: Span) -> s.Pattern:
    return s.ConstructorPattern(name, [], span)


def group_pattern(items: list[s.Pattern], span: Span) -> s.Pattern:
    return s.TuplePattern(items, span) if len(items) > 1 else s.ParenthesizedPattern(items[0], span)


def chain_pattern(first: s.Pattern, rest: list[tuple[s.Operator, s.Pattern]]) -> s.Pattern:
    if not rest:
        return first
    return s.ChainPattern([first, *(item for pair in rest for item in pair)], first.span.through(rest[-1][1].span))


# Types


def type_application(function: s.Type, arguments: Sequence[s.Type]) -> s.Type:
    if not arguments:
        return function
    return s.TypeApplication(function, list(arguments), function.span.through(arguments[-1].span))


def group_type(items: list[s.Type], span: Span) -> s.Type:
    if not items:
        return s.TypeConstructor("()", span)
    return s.TupleType(items, span) if len(items) > 1 else s.ParenthesizedType(items[0], span)


def list_type(first: s.Type, rest: list[s.Type], span: Span) -> s.Type:
    return s.TypeList([first, *rest], span) if rest else s.ListType(first, span)


def function_type(first: s.Type, rest: list[tuple[str, s.Type]], suffix: Suffix[s.Type] | None) -> s.Type:
    """Arrows associate to the right, so `suffix` belongs to the last part."""
    if not rest:
        return suffix(first) if suffix else first
    arrows, parts = zip(*rest, strict=True)
    last = suffix(parts[-1]) if suffix else parts[-1]
    return s.FunctionType([first, *parts[:-1], last], first.span.through(last.span), arrows if "→" in arrows else ())


def qualified_type(context: s.Type, body: s.Type | None) -> s.Type:
    return s.QualifiedType(context, body, context.span.through(body.span)) if body else context


# Declarations


def fixity(
    keyword: str, precedence: str | None, namespace: str | None, operators: list[s.Operator], span: Span
) -> s.Fixity:
    return s.Fixity(keyword, precedence, operators, span, namespace)


def class_(
    context: s.Type | None,
    head: s.Type,
    dependencies: list[s.Dependency] | None,
    body: s.Block[s.TopDeclaration] | None,
    span: Span,
) -> s.Class:
    return s.Class(context, head, body, span, dependencies)


def import_(
    marks: tuple[bool, str | None],
    source: tuple[bool, str | None, str, bool],
    alias: str | None,
    selection: tuple[bool, Sequence[s.Entity | s.NamespacedEntity] | None],
    span: Span,
) -> s.Import:
    safe, level = marks
    qualified_before, package, module, qualified_after = source
    hiding, entities = selection
    qualified = qualified_before or qualified_after
    return s.Import(qualified, module, alias, hiding, entities, span, package, safe, qualified_after, level)
