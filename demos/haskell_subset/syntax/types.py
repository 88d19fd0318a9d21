"""Types and kinds."""

from indentation import Span

from ..node import node
from .base import Operator, Type


@node
class TypeVariable(Type):
    """`a`."""

    name: str
    span: Span


@node
class TypeConstructor(Type):
    """`Maybe`, `()`, `[]` or `(->)`."""

    name: str
    span: Span


@node
class TypeApplication(Type):
    """`Either a b`."""

    function: Type
    arguments: list[Type]
    span: Span


@node
class FunctionType(Type):
    """`a -> b -> c`, flat. `arrows` has their spellings, if any is `→`."""

    parts: list[Type]
    span: Span
    arrows: tuple[str, ...] = ()


@node
class TupleType(Type):
    """`(a, b)`."""

    items: list[Type]
    span: Span


@node
class ListType(Type):
    """`[a]`."""

    item: Type
    span: Span


@node
class ParenthesizedType(Type):
    """`(a)`."""

    inner: Type
    span: Span


@node
class QualifiedType(Type):
    """`context => body`."""

    context: Type
    body: Type
    span: Span


@node
class StrictType(Type):
    """`!a`."""

    inner: Type
    span: Span


# From extensions


@node
class LazyType(Type):
    """`~a`."""

    inner: Type
    span: Span


@node
class ForallType(Type):
    """`forall a b. body`, or if visible `forall a b -> body`."""

    binders: list[Type]
    visible: bool
    body: Type
    span: Span


@node
class InferredBinder(Type):
    """`{a}` after `forall`."""

    inner: Type
    span: Span


@node
class KindedType(Type):
    """`type :: kind`."""

    type: Type
    kind: Type
    span: Span


@node
class StarType(Type):
    """The kind `*` or `★`."""

    sign: str
    span: Span


@node
class WildcardType(Type):
    """`_`."""

    span: Span


@node
class ChainType(Type):
    """`a :+: b ~ c`, flat: operands alternate with operators, which may be `Promoted`."""

    items: list[Type | Operator]
    span: Span


@node
class Promoted(Type):
    """`'Just`, `'[a]`, `'(a, b)` or `':`."""

    inner: Type | Operator
    span: Span


@node
class TypeList(Type):
    """`[a, b]`: a list of types."""

    items: list[Type]
    span: Span


@node
class LinearFunctionType(Type):
    """`argument %multiplicity -> result`, or `argument ⊸ result`."""

    argument: Type
    multiplicity: Type | None
    arrow: str
    result: Type
    span: Span


@node
class ImplicitParameterType(Type):
    """`?name :: type`."""

    name: str
    type: Type
    span: Span


@node
class UnboxedTupleType(Type):
    """`(# a, b #)`."""

    items: list[Type]
    span: Span


@node
class UnboxedSumType(Type):
    """`(# a | b #)`."""

    items: list[Type]
    span: Span
