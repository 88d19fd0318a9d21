"""The syntax tree. It keeps parentheses and leaves operator chains flat, since fixities are not known yet.

Names are plain text, without parentheses or backquotes: `+`, `Data.Map.lookup`, `()`, `(,)`.
"""

from __future__ import annotations

from typing import Generic, TypeAlias, TypeVar

from indentation import Span

from .node import Node, node

T = TypeVar("T")


@node
class Block(Node, Generic[T]):
    """The items after `where`, `let`, `do` or `of`, by layout or in braces."""

    items: list[T]
    span: Span


@node
class Operator(Node):
    """A name that is used infix."""

    name: str
    span: Span


@node
class Literal(Node):
    """`kind` is "integer", "float", "char" or "string", and `text` is as written."""

    kind: str
    text: str
    span: Span


# Types


@node
class TypeVariable(Node):
    name: str
    span: Span


@node
class TypeConstructor(Node):
    name: str
    span: Span


@node
class TypeApplication(Node):
    function: Type
    arguments: list[Type]
    span: Span


@node
class FunctionType(Node):
    """`a -> b -> c`, flat."""

    parts: list[Type]
    span: Span


@node
class TupleType(Node):
    items: list[Type]
    span: Span


@node
class ListType(Node):
    item: Type
    span: Span


@node
class ParenthesizedType(Node):
    inner: Type
    span: Span


@node
class QualifiedType(Node):
    """`context => body`."""

    context: Type
    body: Type
    span: Span


@node
class StrictType(Node):
    inner: Type
    span: Span


Type: TypeAlias = (
    TypeVariable
    | TypeConstructor
    | TypeApplication
    | FunctionType
    | TupleType
    | ListType
    | ParenthesizedType
    | QualifiedType
    | StrictType
)


# Patterns


@node
class VariablePattern(Node):
    name: str
    span: Span


@node
class Wildcard(Node):
    span: Span


@node
class NegativePattern(Node):
    number: Literal
    span: Span


@node
class ConstructorPattern(Node):
    name: str
    arguments: list[Pattern]
    span: Span


@node
class ChainPattern(Node):
    """`x : y : rest`, flat: operands alternate with operators."""

    items: list[Pattern | Operator]
    span: Span


@node
class AsPattern(Node):
    name: str
    pattern: Pattern
    span: Span


@node
class LazyPattern(Node):
    pattern: Pattern
    span: Span


@node
class ParenthesizedPattern(Node):
    inner: Pattern
    span: Span


@node
class TuplePattern(Node):
    items: list[Pattern]
    span: Span


@node
class ListPattern(Node):
    items: list[Pattern]
    span: Span


@node
class Field(Node, Generic[T]):
    """`name = value` in a record."""

    name: str
    value: T
    span: Span


@node
class RecordPattern(Node):
    name: str
    bindings: list[Field[Pattern]]
    span: Span


Pattern: TypeAlias = (
    VariablePattern
    | Wildcard
    | Literal
    | NegativePattern
    | ConstructorPattern
    | ChainPattern
    | AsPattern
    | LazyPattern
    | ParenthesizedPattern
    | TuplePattern
    | ListPattern
    | RecordPattern
)


# Expressions


@node
class Variable(Node):
    name: str
    span: Span


@node
class Constructor(Node):
    name: str
    span: Span


@node
class Application(Node):
    function: Expression
    arguments: list[Expression]
    span: Span


@node
class Chain(Node):
    """`a + b * c`, flat: operands alternate with operators."""

    items: list[Expression | Operator]
    span: Span


@node
class Negation(Node):
    operand: Expression
    span: Span


@node
class Annotated(Node):
    """`expression :: type`."""

    expression: Expression
    type: Type
    span: Span


@node
class Lambda(Node):
    parameters: list[Pattern]
    body: Expression
    span: Span


@node
class Let(Node):
    declarations: Block[Declaration]
    body: Expression
    span: Span


@node
class If(Node):
    condition: Expression
    consequent: Expression
    alternative: Expression
    span: Span


@node
class Case(Node):
    subject: Expression
    alternatives: Block[Alternative]
    span: Span


@node
class Do(Node):
    statements: Block[Statement]
    span: Span


@node
class Parenthesized(Node):
    inner: Expression
    span: Span


@node
class Tuple(Node):
    items: list[Expression]
    span: Span


@node
class List(Node):
    items: list[Expression]
    span: Span


@node
class Range(Node):
    """`[first, second .. last]`."""

    first: Expression
    second: Expression | None
    last: Expression | None
    span: Span


@node
class Comprehension(Node):
    element: Expression
    qualifiers: list[Statement]
    span: Span


@node
class LeftSection(Node):
    operand: Expression
    operator: Operator
    span: Span


@node
class RightSection(Node):
    operator: Operator
    operand: Expression
    span: Span


@node
class Record(Node):
    """Construction if `base` is a constructor, and otherwise an update."""

    base: Expression
    bindings: list[Field[Expression]]
    span: Span


Expression: TypeAlias = (
    Variable
    | Constructor
    | Literal
    | Application
    | Chain
    | Negation
    | Annotated
    | Lambda
    | Let
    | If
    | Case
    | Do
    | Parenthesized
    | Tuple
    | List
    | Range
    | Comprehension
    | LeftSection
    | RightSection
    | Record
)


@node
class Generator(Node):
    """`pattern <- source`."""

    pattern: Pattern
    source: Expression
    span: Span


@node
class LetStatement(Node):
    declarations: Block[Declaration]
    span: Span


Statement: TypeAlias = Generator | LetStatement | Expression


@node
class Guarded(Node):
    guards: list[Statement]
    body: Expression
    span: Span


@node
class RightHandSide(Node):
    body: Expression | list[Guarded]
    where: Block[Declaration] | None
    span: Span


@node
class Alternative(Node):
    pattern: Pattern
    right: RightHandSide
    span: Span


# Declarations


@node
class Signature(Node):
    names: list[str]
    type: Type
    span: Span


@node
class Fixity(Node):
    keyword: str
    precedence: str | None
    operators: list[Operator]
    span: Span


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
class FunctionClause(Node):
    head: PrefixHead | InfixHead
    right: RightHandSide
    span: Span


@node
class PatternBinding(Node):
    pattern: Pattern
    right: RightHandSide
    span: Span


Declaration: TypeAlias = Signature | Fixity | FunctionClause | PatternBinding


@node
class TypeSynonym(Node):
    head: Type
    type: Type
    span: Span


@node
class PrefixConstructor(Node):
    name: str
    arguments: list[Type]
    span: Span


@node
class InfixConstructor(Node):
    left: Type
    operator: Operator
    right: Type
    span: Span


@node
class RecordConstructor(Node):
    name: str
    signatures: list[Signature]
    span: Span


DataConstructor: TypeAlias = PrefixConstructor | InfixConstructor | RecordConstructor


@node
class Data(Node):
    """`keyword` is "data" or "newtype". `deriving` is one class, or classes in parentheses."""

    keyword: str
    context: Type | None
    head: Type
    constructors: list[DataConstructor]
    deriving: Type | None
    span: Span


@node
class Class(Node):
    context: Type | None
    head: Type
    body: Block[Declaration] | None
    span: Span


@node
class Instance(Node):
    context: Type | None
    head: Type
    body: Block[Declaration] | None
    span: Span


@node
class Default(Node):
    types: list[Type]
    span: Span


@node
class Foreign(Node):
    """`direction` is "import" or "export"."""

    direction: str
    convention: str
    safety: str | None
    entity: Literal | None
    name: str
    type: Type
    span: Span


TopDeclaration: TypeAlias = Declaration | TypeSynonym | Data | Class | Instance | Default | Foreign


# Modules


@node
class Entity(Node):
    """A name in an import or export list. `members` is `[".."]` for all of them."""

    name: str
    members: list[str] | None
    span: Span


@node
class ModuleExport(Node):
    name: str
    span: Span


@node
class Import(Node):
    qualified: bool
    module: str
    alias: str | None
    hiding: bool
    entities: list[Entity] | None
    span: Span


@node
class Header(Node):
    name: str
    exports: list[Entity | ModuleExport] | None
    span: Span


@node
class Module(Node):
    header: Header | None
    body: Block[Import | TopDeclaration]
    span: Span
