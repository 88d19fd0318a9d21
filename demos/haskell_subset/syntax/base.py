"""The kinds of node, and the nodes that several kinds share."""

from typing import Generic, TypeVar

from indentation import Span

from ..node import Node, beside, node
from ..notes import Pragma

T = TypeVar("T", covariant=True)


class Type(Node):
    """A type or a kind."""

    __slots__ = ()


class Pattern(Node):
    __slots__ = ()


class Statement(Node):
    """An item of a `do` block, a guard, or a qualifier in a comprehension."""

    __slots__ = ()


class Expression(Statement):
    __slots__ = ()


class TopDeclaration(Node):
    """A declaration in a module, a class or an instance."""

    __slots__ = ()


class Declaration(TopDeclaration):
    """A declaration that may also follow `let`, or the `where` of a binding."""

    __slots__ = ()


class DataConstructor(Node):
    __slots__ = ()


@node
class Block(Node, Generic[T]):
    """The items after `where`, `let`, `do` or `of`, by layout or in braces."""

    items: list[T]
    span: Span
    pragmas: tuple[Pragma, ...] = beside()


@node
class Operator(Node):
    """A name that is used infix."""

    name: str
    span: Span


@node
class Field(Node, Generic[T]):
    """`name = value` in a record."""

    name: str
    value: T
    span: Span


@node
class Literal(Expression, Pattern, Type):
    """`kind` is "integer", "float", "char" or "string", and `text` is as written."""

    kind: str
    text: str
    span: Span


# From extensions


@node
class FieldPun(Node):
    """`name` alone in a record."""

    name: str
    span: Span


@node
class FieldWildcard(Node):
    """`..` in a record."""

    span: Span


@node
class FieldPath(Node):
    """`a.b = value` in a record update."""

    names: list[str]
    value: Expression
    span: Span


@node
class NegativeLiteral(Expression, Pattern):
    """`-1` as one token."""

    number: Literal
    span: Span


@node
class UnboxedLiteral(Expression, Pattern):
    """`1#`, `1.5##`, `"text"#` or `1#Int8`."""

    value: Literal | NegativeLiteral
    suffix: str
    span: Span


@node
class MultilineString(Expression, Pattern, Type):
    """A string between triple quotes. `text` is as written, quotes included."""

    text: str
    span: Span


@node
class TypeArgument(Expression, Pattern, Type):
    """`@type`, among arguments or parameters."""

    type: Type
    span: Span


@node
class ExplicitType(Expression, Pattern):
    """A type where a term is expected: `(type a)`, or without the keyword `(a -> b)`."""

    keyword: bool
    type: Type
    span: Span


@node
class Splice(Expression, Pattern, Type):
    """`$body`, or if typed `$$body`."""

    typed: bool
    body: Expression
    span: Span


@node
class QuasiQuote(Expression, Pattern, Type):
    """`[quoter|text|]`."""

    quoter: str
    text: str
    span: Span
