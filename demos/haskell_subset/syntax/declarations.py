"""Declarations."""

from __future__ import annotations

from indentation import Span

from ..node import Node, beside, node
from ..notes import Pragma
from .base import Block, DataConstructor, Declaration, Literal, Operator, Pattern, TopDeclaration, Type
from .expressions import RightHandSide


@node
class Signature(Declaration):
    """`f, g :: type`."""

    names: list[str]
    type: Type
    span: Span


@node
class Fixity(Declaration):
    """`infixl 6 +, -`. `namespace` is "type" or "data", if one is written."""

    keyword: str
    precedence: str | None
    operators: list[Operator]
    span: Span
    namespace: str | None = None


@node
class PrefixHead(Node):
    """`f x y`, or `(f x) y`."""

    function: str | PrefixHead | InfixHead
    parameters: list[Pattern]
    span: Span


@node
class InfixHead(Node):
    """`x <+> y`."""

    left: Pattern
    operator: Operator
    right: Pattern
    span: Span


@node
class FunctionClause(Declaration):
    """`f x = body`."""

    head: PrefixHead | InfixHead
    right: RightHandSide
    span: Span


@node
class PatternBinding(Declaration):
    """`pattern = body`."""

    pattern: Pattern
    right: RightHandSide
    span: Span


@node
class TypeSynonym(TopDeclaration):
    """`type head = type`."""

    head: Type
    type: Type
    span: Span


@node
class PrefixConstructor(DataConstructor):
    """`Pair a b`."""

    name: str
    arguments: list[Type]
    span: Span


@node
class InfixConstructor(DataConstructor):
    """`a :+ b`."""

    left: Type
    operator: Operator
    right: Type
    span: Span


@node
class RecordConstructor(DataConstructor):
    """`Point { x :: Int }`."""

    name: str
    signatures: list[Signature]
    span: Span


@node
class DerivingClause(Node):
    """`deriving stock classes`, or `deriving classes via type`."""

    strategy: str | None
    classes: Type
    via: Type | None
    span: Span


@node
class Data(TopDeclaration):
    """`keyword` is "data" or "newtype". `deriving` is a class, classes in parentheses, or a list of clauses."""

    keyword: str
    context: Type | None
    head: Type
    constructors: list[DataConstructor]
    deriving: Type | list[DerivingClause] | None
    span: Span
    pragmas: tuple[Pragma, ...] = beside()


@node
class Dependency(Node):
    """`a b -> c`, in a class or a type family."""

    determining: list[str]
    determined: list[str]
    span: Span


@node
class Class(TopDeclaration):
    """`class context => head | dependencies where body`."""

    context: Type | None
    head: Type
    body: Block[TopDeclaration] | None
    span: Span
    dependencies: list[Dependency] | None = None


@node
class Instance(TopDeclaration):
    """`instance context => head where body`. After `forall`, the context is part of the head."""

    context: Type | None
    head: Type
    body: Block[TopDeclaration] | None
    span: Span
    pragmas: tuple[Pragma, ...] = beside()


@node
class Default(TopDeclaration):
    """`default (Int, Double)`."""

    types: list[Type]
    span: Span


@node
class Foreign(TopDeclaration):
    """`direction` is "import" or "export"."""

    direction: str
    convention: str
    safety: str | None
    entity: Literal | None
    name: str
    type: Type
    span: Span
