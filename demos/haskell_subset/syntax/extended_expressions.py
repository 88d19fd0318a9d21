"""The expressions and statements that extensions add."""

from indentation import Span

from ..node import Node, node
from .base import Block, Expression, Pattern, Statement, TopDeclaration, Type
from .expressions import Alternative, Guarded, RightHandSide


@node
class LambdaCase(Expression):
    """A backslash, then `case alternatives`."""

    alternatives: Block[Alternative]
    span: Span


@node
class CasesAlternative(Node):
    """`x y -> body`, in `LambdaCases`."""

    patterns: list[Pattern]
    right: RightHandSide
    span: Span


@node
class LambdaCases(Expression):
    """A backslash, then `cases alternatives`."""

    alternatives: Block[CasesAlternative]
    span: Span


@node
class MultiWayIf(Expression):
    """`if | a -> b | c -> d`."""

    branches: list[Guarded]
    span: Span


@node
class RecursiveDo(Expression):
    """`mdo statements`."""

    statements: Block[Statement]
    span: Span


@node
class QualifiedDo(Expression):
    """`M.do statements`. `keyword` is "do" or "mdo"."""

    module: str
    keyword: str
    statements: Block[Statement]
    span: Span


@node
class RecStatement(Statement):
    """`rec statements`."""

    statements: Block[Statement]
    span: Span


@node
class Gap(Expression):
    """An item that is left out of a `TupleSection` or an `UnboxedTuple`."""

    span: Span


@node
class TupleSection(Expression):
    """`(x, , z)`: some items are a `Gap`."""

    items: list[Expression]
    span: Span


@node
class UnboxedTuple(Expression):
    """`(# x, y #)`."""

    items: list[Expression]
    span: Span


@node
class UnboxedSum(Expression):
    """`(# | value | #)`."""

    bars_before: int
    value: Expression
    bars_after: int
    span: Span


@node
class PrefixNegation(Expression):
    """`-x` under LexicalNegation, where it binds tighter than application."""

    operand: Expression
    span: Span


@node
class FieldAccess(Expression):
    """`record.name`."""

    record: Expression
    name: str
    span: Span


@node
class Projection(Expression):
    """`(.a.b)`."""

    names: list[str]
    span: Span


@node
class ImplicitParameter(Expression):
    """`?name`."""

    name: str
    span: Span


@node
class Label(Expression):
    """`#name`. A name in quotes keeps them."""

    name: str
    span: Span


@node
class Static(Expression):
    """`static body`."""

    body: Expression
    span: Span


@node
class Branch(Node):
    """What stands between two bars of a `ParallelComprehension`."""

    qualifiers: list[Statement]
    span: Span


@node
class ParallelComprehension(Expression):
    """`[element | x <- xs | y <- ys]`."""

    element: Expression
    branches: list[Branch]
    span: Span


@node
class TransformStatement(Statement):
    """`then function by key`, in a comprehension."""

    function: Expression
    by: Expression | None
    span: Span


@node
class GroupStatement(Statement):
    """`then group by key using function`, in a comprehension."""

    by: Expression | None
    using: Expression
    span: Span


@node
class Proc(Expression):
    """`proc pattern -> command`. As in GHC's parser, a command is an expression."""

    pattern: Pattern
    command: Expression
    span: Span


@node
class ArrowApplication(Expression):
    """`left -< right`. `tail` is "-<", "-<<", ">-" or ">>-"."""

    left: Expression
    tail: str
    right: Expression
    span: Span


@node
class ArrowForm(Expression):
    """`(| operator commands |)`."""

    operator: Expression
    commands: list[Expression]
    span: Span


@node
class ExpressionQuote(Expression):
    """`[| body |]`, or if typed `[|| body ||]`."""

    typed: bool
    body: Expression
    span: Span


@node
class PatternQuote(Expression):
    """`[p| pattern |]`."""

    pattern: Pattern
    span: Span


@node
class TypeQuote(Expression):
    """`[t| type |]`."""

    type: Type
    span: Span


@node
class DeclarationQuote(Expression):
    """`[d| declarations |]`."""

    declarations: Block[TopDeclaration]
    span: Span


@node
class NameQuote(Expression):
    """`'name`, or for the name of a type `''Name`."""

    of_type: bool
    name: str
    span: Span
