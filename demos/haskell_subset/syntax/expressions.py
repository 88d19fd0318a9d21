"""Expressions, statements and right-hand sides."""

from collections.abc import Sequence

from indentation import Span

from ..node import Node, node
from .base import (
    Block,
    Declaration,
    Expression,
    Field,
    FieldPath,
    FieldPun,
    FieldWildcard,
    Operator,
    Pattern,
    Statement,
    Type,
)


@node
class Generator(Statement):
    """`pattern <- source`."""

    pattern: Pattern
    source: Expression
    span: Span


@node
class LetStatement(Statement):
    """`let declarations`, with no `in`."""

    declarations: Block[Declaration]
    span: Span


@node
class Guarded(Node):
    """`| guards = body`, or with `->`."""

    guards: list[Statement]
    body: Expression
    span: Span


@node
class RightHandSide(Node):
    """What follows the patterns of a binding or an alternative."""

    body: Expression | list[Guarded]
    where: Block[Declaration] | None
    span: Span


@node
class Alternative(Node):
    """`pattern -> body` in a `case`."""

    pattern: Pattern
    right: RightHandSide
    span: Span


@node
class Variable(Expression):
    """`x`, `M.x` or `(+)`."""

    name: str
    span: Span


@node
class Constructor(Expression):
    """`Just`, `()` or `(:)`."""

    name: str
    span: Span


@node
class Application(Expression):
    """`f x y`."""

    function: Expression
    arguments: list[Expression]
    span: Span


@node
class Chain(Expression):
    """`a + b * c`, flat: operands alternate with operators."""

    items: list[Expression | Operator]
    span: Span


@node
class Negation(Expression):
    """`- operand`."""

    operand: Expression
    span: Span


@node
class Annotated(Expression):
    """`expression :: type`."""

    expression: Expression
    type: Type
    span: Span


@node
class Lambda(Expression):
    """A function of `parameters`, written with a backslash."""

    parameters: list[Pattern]
    body: Expression
    span: Span


@node
class Let(Expression):
    """`let declarations in body`."""

    declarations: Block[Declaration]
    body: Expression
    span: Span


@node
class If(Expression):
    """`if condition then consequent else alternative`."""

    condition: Expression
    consequent: Expression
    alternative: Expression
    span: Span


@node
class Case(Expression):
    """`case subject of alternatives`."""

    subject: Expression
    alternatives: Block[Alternative]
    span: Span


@node
class Do(Expression):
    """`do statements`."""

    statements: Block[Statement]
    span: Span


@node
class Parenthesized(Expression):
    """`(x)`."""

    inner: Expression
    span: Span


@node
class Tuple(Expression):
    """`(x, y)`."""

    items: list[Expression]
    span: Span


@node
class List(Expression):
    """`[x, y]`."""

    items: list[Expression]
    span: Span


@node
class Range(Expression):
    """`[first, second .. last]`."""

    first: Expression
    second: Expression | None
    last: Expression | None
    span: Span


@node
class Comprehension(Expression):
    """`[element | qualifiers]`."""

    element: Expression
    qualifiers: list[Statement]
    span: Span


@node
class LeftSection(Expression):
    """`(x +)`."""

    operand: Expression
    operator: Operator
    span: Span


@node
class RightSection(Expression):
    """`(+ x)`."""

    operator: Operator
    operand: Expression
    span: Span


@node
class Record(Expression):
    """Construction if `base` is a constructor, and otherwise an update."""

    base: Expression
    bindings: Sequence[Field[Expression] | FieldPun | FieldWildcard | FieldPath]
    span: Span
