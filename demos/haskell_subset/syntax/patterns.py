"""Patterns."""

from collections.abc import Sequence

from indentation import Span

from ..node import node
from .base import Expression, Field, FieldPun, FieldWildcard, Literal, Operator, Pattern, Type


@node
class VariablePattern(Pattern):
    """`x`."""

    name: str
    span: Span


@node
class Wildcard(Pattern):
    """`_`."""

    span: Span


@node
class NegativePattern(Pattern):
    """`- 1`."""

    number: Literal
    span: Span


@node
class ConstructorPattern(Pattern):
    """`Just x`, or `Nothing`."""

    name: str
    arguments: list[Pattern]
    span: Span


@node
class ChainPattern(Pattern):
    """`x : y : rest`, flat: operands alternate with operators."""

    items: list[Pattern | Operator]
    span: Span


@node
class AsPattern(Pattern):
    """`name@pattern`."""

    name: str
    pattern: Pattern
    span: Span


@node
class LazyPattern(Pattern):
    """`~pattern`."""

    pattern: Pattern
    span: Span


@node
class ParenthesizedPattern(Pattern):
    """`(x)`."""

    inner: Pattern
    span: Span


@node
class TuplePattern(Pattern):
    """`(x, y)`."""

    items: list[Pattern]
    span: Span


@node
class ListPattern(Pattern):
    """`[x, y]`."""

    items: list[Pattern]
    span: Span


@node
class RecordPattern(Pattern):
    """`Point { x = a }`."""

    name: str
    bindings: Sequence[Field[Pattern] | FieldPun | FieldWildcard]
    span: Span


# From extensions


@node
class BangPattern(Pattern):
    """`!pattern`."""

    pattern: Pattern
    span: Span


@node
class ViewPattern(Pattern):
    """`view -> pattern`."""

    view: Expression
    pattern: Pattern
    span: Span


@node
class AnnotatedPattern(Pattern):
    """`pattern :: type`."""

    pattern: Pattern
    type: Type
    span: Span


@node
class NPlusKPattern(Pattern):
    """`n + 1`."""

    name: str
    number: Literal
    span: Span


@node
class OrPattern(Pattern):
    """`A; B`."""

    items: list[Pattern]
    span: Span


@node
class UnboxedTuplePattern(Pattern):
    """`(# x, y #)`."""

    items: list[Pattern]
    span: Span


@node
class UnboxedSumPattern(Pattern):
    """`(# | pattern | #)`."""

    bars_before: int
    pattern: Pattern
    bars_after: int
    span: Span
