"""The ten constructs of section 2.1."""

from collections.abc import Callable, Generator, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import TYPE_CHECKING, Any, ClassVar, TypeVar
from weakref import WeakValueDictionary

from .locks import lock_that_a_fork_waits_for
from .printer import Binding, Gap, Operand, Piece, format_expression, quote
from .recursion import reachable, recursive
from .relations import Relation

T = TypeVar("T")


class _Interned(type):
    """Equal expressions are one object: comparing is instant, and a tree that doubles at each level stays small."""

    _instances: ClassVar[WeakValueDictionary[tuple[object, ...], Any]] = WeakValueDictionary()
    _lock = lock_that_a_fork_waits_for()

    if not TYPE_CHECKING:

        def __call__(cls, *fields, **named):
            fresh = super().__call__(*fields, **named)
            with cls._lock:
                return cls._instances.setdefault((cls, *fresh._fields()), fresh)


class Expression(metaclass=_Interned):
    """A parsing expression. `size` counts its constructs, as written out."""

    __match_args__: tuple[str, ...] = ()
    size: int

    def __post_init__(self) -> None:
        object.__setattr__(self, "size", 1 + sum(child.size for child in self.children))

    def _fields(self) -> tuple[object, ...]:
        return tuple(getattr(self, name) for name in self.__match_args__)

    @cached_property
    def children(self) -> tuple["Expression", ...]:
        return tuple(field for field in self._fields() if isinstance(field, Expression))

    def with_children(self, *children: "Expression") -> "Expression":
        """The same construct over other operands."""
        return type(self)(*(field for field in self._fields() if not isinstance(field, Expression)), *children)

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return type(self), self._fields()

    def __str__(self) -> str:
        return format_expression(self)

    def _spelling(self) -> tuple[Binding, list[Piece]]:
        return _spell(self)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self}>"


@dataclass(frozen=True, eq=False, repr=False)
class Empty(Expression):
    """`()`, the paper's epsilon."""


@dataclass(frozen=True, eq=False, repr=False)
class Terminal(Expression):
    """`"a"`."""

    name: str


@dataclass(frozen=True, eq=False, repr=False)
class NonTerminal(Expression):
    """`X`."""

    name: str


@dataclass(frozen=True, eq=False, repr=False)
class Concatenation(Expression):
    """`p q`."""

    first: Expression
    second: Expression


@dataclass(frozen=True, eq=False, repr=False)
class Choice(Expression):
    """`p / q`."""

    first: Expression
    second: Expression


@dataclass(frozen=True, eq=False, repr=False)
class Negation(Expression):
    """`!p`."""

    body: Expression


@dataclass(frozen=True, eq=False, repr=False)
class Repetition(Expression):
    """`p*`."""

    body: Expression


@dataclass(frozen=True, eq=False, repr=False)
class Indentation(Expression):
    """`indent(REL, p)`."""

    relation: Relation
    body: Expression


@dataclass(frozen=True, eq=False, repr=False)
class Position(Expression):
    """`position(REL, p)`."""

    relation: Relation
    body: Expression


@dataclass(frozen=True, eq=False, repr=False)
class Alignment(Expression):
    """`align(p)`."""

    body: Expression


EMPTY = Empty()
FAIL = Negation(EMPTY)


def concatenate(*parts: Expression) -> Expression:
    """`p q r`, nested to the right."""
    return reduce(lambda rest, part: Concatenation(part, rest), reversed(parts)) if parts else EMPTY


def choose(*options: Expression) -> Expression:
    """`p / q / r`, nested to the right."""
    return reduce(lambda rest, option: Choice(option, rest), reversed(options)) if options else FAIL


def is_one_or_more(expression: Expression) -> bool:
    """Whether this is `p p*`, which the notation writes `p+`."""
    match expression:
        case Concatenation(first, Repetition(body)):
            return first is body
    return False


def chain(expression: Expression) -> list[Expression]:
    """The operands of `p q r` or of `p / q / r`, nested to the right. A `p+` counts as one."""
    kind, operands = type(expression), []
    while (
        isinstance(expression, Concatenation | Choice) and type(expression) is kind and not is_one_or_more(expression)
    ):
        operands.append(expression.first)
        expression = expression.second
    return [*operands, expression]


def subexpressions(roots: Iterable[Expression], seen: set[Expression] | None = None) -> Iterator[Expression]:
    """Each distinct expression under `roots` that is not yet in `seen`, in reading order."""
    return reachable(roots, lambda expression: expression.children, set() if seen is None else seen)


def bottom_up(step: Callable[[Expression, list[T]], T]) -> Callable[[Expression], T]:
    """A function on expressions, from one that gets an expression and the results for its operands."""

    @recursive
    def fold(expression: Expression) -> Generator[Expression, T, T]:
        results = []
        for child in expression.children:
            results.append((yield child))
        return step(expression, results)

    return fold


def _spell(expression: Expression) -> tuple[Binding, list[Piece]]:
    match expression:
        case Terminal(name):
            return Binding.SUFFIX, [quote(name)]
        case NonTerminal(name):
            return Binding.SUFFIX, [name]
        case Repetition(body):
            return Binding.SUFFIX, [Operand(body, Binding.SUFFIX), "*"]
        case Concatenation(body, _) if is_one_or_more(expression):
            return Binding.SUFFIX, [Operand(body, Binding.SUFFIX), "+"]
        case Choice(body, second) if second is EMPTY:
            return Binding.SUFFIX, [Operand(body, Binding.SUFFIX), "?"]
        case Negation(Negation(body)):
            return Binding.PREFIX, ["&", Operand(body, Binding.PREFIX)]
        case Negation(body):
            return Binding.PREFIX, ["!", Operand(body, Binding.PREFIX)]
        case Concatenation():
            return Binding.CONCATENATION, _spell_chain(expression, Binding.PREFIX)
        case Choice():
            return Binding.CHOICE, _spell_chain(expression, Binding.CONCATENATION)
        case Indentation(relation, body):
            return Binding.SUFFIX, [f"indent({relation}, ", Operand(body, Binding.CHOICE), ")"]
        case Position(relation, body):
            return Binding.SUFFIX, [f"position({relation}, ", Operand(body, Binding.CHOICE), ")"]
        case Alignment(body):
            return Binding.SUFFIX, ["align(", Operand(body, Binding.CHOICE), ")"]
    return Binding.SUFFIX, ["()"]


def _spell_chain(expression: Expression, binding: Binding) -> list[Piece]:
    gap = Gap(isinstance(expression, Choice))
    pieces: list[Piece] = [piece for operand in chain(expression) for piece in (gap, Operand(operand, binding))]
    return pieces[1:]
