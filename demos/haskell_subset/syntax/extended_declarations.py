"""The declarations that extensions add."""

from indentation import Span

from ..node import Node, beside, node
from ..notes import Pragma
from .base import Block, DataConstructor, Declaration, Expression, Pattern, TopDeclaration, Type
from .declarations import Dependency, DerivingClause, PatternBinding, Signature


@node
class ImplicitBinding(Declaration):
    """`?name = value`."""

    name: str
    value: Expression
    span: Span


@node
class LinearBinding(Declaration):
    """`%multiplicity pattern = body`."""

    multiplicity: Type
    binding: PatternBinding
    span: Span


@node
class ExistentialConstructor(DataConstructor):
    """`forall binders. context => constructor`."""

    binders: list[Type] | None
    context: Type | None
    constructor: DataConstructor
    span: Span


@node
class RecordType(Type):
    """`{ x :: Int }`, in the type of a `GadtConstructor`."""

    signatures: list[Signature]
    span: Span


@node
class GadtConstructor(Node):
    """`A, B :: type`."""

    names: list[str]
    type: Type
    span: Span


@node
class Gadt(TopDeclaration):
    """`data head where constructors`. The other fields are as in `Data`."""

    keyword: str
    context: Type | None
    head: Type
    constructors: Block[GadtConstructor]
    deriving: Type | list[DerivingClause] | None
    span: Span
    pragmas: tuple[Pragma, ...] = beside()


@node
class TypeData(TopDeclaration):
    """`type data head = constructors`, or with `where`."""

    head: Type
    constructors: list[DataConstructor] | Block[GadtConstructor]
    span: Span


@node
class StandaloneDeriving(TopDeclaration):
    """`deriving stock instance head`, or `deriving via type instance head`."""

    strategy: str | None
    via: Type | None
    head: Type
    span: Span
    pragmas: tuple[Pragma, ...] = beside()


@node
class KindSignature(TopDeclaration):
    """`type Name :: kind`."""

    name: str
    kind: Type
    span: Span


@node
class RoleAnnotation(TopDeclaration):
    """`type role Name nominal _`."""

    name: str
    roles: list[str]
    span: Span


@node
class DefaultSignature(TopDeclaration):
    """`default f :: type`, in a class."""

    signature: Signature
    span: Span


@node
class NamedDefault(TopDeclaration):
    """`default IsString (Text)`."""

    name: str
    types: list[Type]
    span: Span


@node
class TypeEquation(Node):
    """`forall binders. left = right`."""

    binders: list[Type] | None
    left: Type
    right: Type
    span: Span


@node
class TypeFamily(TopDeclaration):
    """`type family head = result | injectivity where equations`. A head with a kind is a `KindedType`."""

    head: Type
    result: Type | None
    injectivity: Dependency | None
    equations: Block[TypeEquation] | None
    span: Span


@node
class TypeInstance(TopDeclaration):
    """`type instance equation`."""

    equation: TypeEquation
    span: Span


@node
class DataFamily(TopDeclaration):
    """`data family head`."""

    head: Type
    span: Span


@node
class DataInstance(TopDeclaration):
    """`data instance head = constructors`, or with `newtype`, or with `where`."""

    keyword: str
    binders: list[Type] | None
    context: Type | None
    head: Type
    constructors: list[DataConstructor] | Block[GadtConstructor]
    deriving: Type | list[DerivingClause] | None
    span: Span
    pragmas: tuple[Pragma, ...] = beside()


@node
class PatternSynonym(TopDeclaration):
    """`pattern head = pattern`, or `pattern head <- pattern where clauses`."""

    head: Pattern
    bidirectional: bool
    pattern: Pattern
    where: Block[PatternBinding] | None
    span: Span


@node
class PatternSynonymSignature(TopDeclaration):
    """`pattern P, Q :: type`."""

    names: list[str]
    type: Type
    span: Span


@node
class SpliceDeclaration(TopDeclaration):
    """An expression at the top level, whose value is declarations."""

    expression: Expression
    span: Span
