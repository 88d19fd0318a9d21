"""`Parser`: parsy's methods and operators, building a tree."""

import operator
from collections.abc import Callable, Iterable, Mapping, Sequence
from math import inf
from typing import TYPE_CHECKING, Any, Generic, Protocol, TypeVar, TypeVarTuple, cast, overload

from .engine import nodes
from .engine.nodes import Handle, Node, ParsyResult, node_of
from .errors import ParseError
from .formal.errors import GrammarError
from .positions import Span
from .rewriting import define
from .running import MAX_DEPTH, Options, Prepared, switch_names

if TYPE_CHECKING:
    from .rewriting.lint import Finding

T = TypeVar("T")
T_co = TypeVar("T_co", covariant=True)
U = TypeVar("U")
U_contra = TypeVar("U_contra", contravariant=True)
Ts = TypeVarTuple("Ts")


class _Addable(Protocol[U_contra, T_co]):
    def __add__(self, other: U_contra, /) -> T_co: ...


class Parser(Handle, Generic[T_co]):
    """An immutable parser of values of type T. Build one from `token` and the combinators."""

    _kept: Prepared | None = None

    @property
    def _prepared(self) -> Prepared:
        if self._kept is None:
            self._kept = Prepared(self._node)
        return self._kept

    def __getstate__(self) -> dict[str, object]:
        """A copy compiles itself afresh."""
        return {name: value for name, value in vars(self).items() if name != "_kept"}

    # Running

    def parse(
        self,
        stream: Sequence[object],
        *,
        max_depth: int = MAX_DEPTH,
        compiled: bool | None = None,
        trace: Callable[[str], object] | None = None,
        switches: Iterable[str] = (),
    ) -> T_co:
        """The value for the whole of a text or a sequence of tokens. Raises `ParseError`.

        `max_depth` limits how many rules may be open at once. `compiled` forces the choice that is otherwise
        made from the amount of input. `trace` gets a line for each rule and token; pass `print`. `switches`
        names those that are on.
        """
        value, _ = self._prepared.parse(stream, Options(max_depth, compiled, switch_names(switches)), True, trace)
        return cast(T_co, value)

    @overload
    def parse_partial(
        self, stream: str, *, max_depth: int = ..., compiled: bool | None = ..., switches: Iterable[str] = ...
    ) -> tuple[T_co, str]: ...
    @overload
    def parse_partial(
        self, stream: Sequence[U], *, max_depth: int = ..., compiled: bool | None = ..., switches: Iterable[str] = ...
    ) -> tuple[T_co, Sequence[U]]: ...
    def parse_partial(
        self,
        stream: Sequence[object],
        *,
        max_depth: int = MAX_DEPTH,
        compiled: bool | None = None,
        switches: Iterable[str] = (),
    ) -> tuple[object, Sequence[object]]:
        """The value for a prefix of the input, and the rest."""
        value, end = self._prepared.parse(stream, Options(max_depth, compiled, switch_names(switches)), whole=False)
        return value, stream[end:]

    def parse_recovering(
        self,
        stream: Sequence[object],
        *,
        max_errors: int | None = 100,
        max_depth: int = MAX_DEPTH,
        compiled: bool | None = None,
        switches: Iterable[str] = (),
    ) -> tuple[T_co | None, list[ParseError]]:
        """The value without the items that are broken, or None if nothing can be saved; and the errors, in order.

        After `max_errors`, one more error says that the rest of the input was not read.
        """
        options = Options(max_depth, compiled, switch_names(switches))
        value, errors = self._prepared.parse_recovering(stream, options, max_errors)
        return cast(T_co | None, value), errors

    def __call__(self, stream: Sequence[object], index: int) -> ParsyResult:
        """parsy's own protocol, so that this parser can stand in a parsy grammar. It starts in the initial state."""
        return self._prepared.parse_for_parsy(stream, index)

    def check(self, *, clause_0: bool = False, switches: Iterable[str] | None = None) -> None:
        """Raise `GrammarError` for an endless repetition, an undefined rule or left recursion that has no solution.

        Unless `switches` names those that are on, each may be on or off.
        """
        from .lowering.translation import check  # parsing does not pay for loading the formal side

        check(self._node, None if switches is None else switch_names(switches), clause_0)

    def lint(self) -> "list[Finding]":
        """What is legal but surely a mistake, such as an alternative that can never match. `str` of one explains it."""
        from .rewriting.lint import lint

        return lint(self._node)

    def python_source(self) -> str:
        """The Python code that this parser compiles to."""
        facts, programs = self._prepared.facts, self._prepared.programs
        return programs.program(self._node, programs.for_tokens if facts.reads_tokens else programs.for_text).listing()

    # Values

    def map(self, map_function: Callable[[T_co], U]) -> "Parser[U]":
        return Parser(nodes.Map(self._node, _function(map_function)))

    @overload
    def combine(self: "Parser[tuple[*Ts]]", combine_fn: Callable[[*Ts], U]) -> "Parser[U]": ...
    @overload
    def combine(self: "Parser[list[T]]", combine_fn: Callable[..., U]) -> "Parser[U]": ...
    def combine(self, combine_fn: Callable[..., U]) -> "Parser[U]":
        """Call a function with the items of the value as its arguments."""
        node = self._node
        if isinstance(node, nodes.Map) and node.function is _paired:  # spare `with_span` its tuple
            return Parser(nodes.Map(node.body, _function(combine_fn), spanned=True))
        return Parser(nodes.Map(node, _function(combine_fn), spread=True))

    def with_span(self) -> "Parser[tuple[T_co, Span]]":
        """The value, and the `Span` of what was parsed."""
        return Parser(nodes.Map(self._node, _paired, spanned=True))

    def validate(self, check: Callable[[T_co], str | tuple[str, Span] | None]) -> "Parser[T_co]":
        """Fail if `check` gives a reason to refuse the value. The error is at the value, or at a span given with it."""
        return Parser(nodes.Validate(self._node, _function(check)))

    def combine_with_span(self: "Parser[tuple[*Ts]]", combine_fn: Callable[[*Ts, Span], U]) -> "Parser[U]":
        """`combine`, with the `Span` of what was parsed as a last argument."""
        return Parser(nodes.Map(self._node, _function(combine_fn), spread=True, spanned=True))

    def combine_dict(
        self: "Parser[Mapping[Any, object] | Iterable[tuple[object, object]]]", combine_fn: Callable[..., U]
    ) -> "Parser[U]":
        """Call a function with keyword arguments, less the keys that are None or start with `_`."""

        def call(pairs: Any) -> U:
            return combine_fn(**{k: v for k, v in dict(pairs).items() if k is not None and not str(k).startswith("_")})

        return self.map(call)

    def concat(self: "Parser[Iterable[str]]") -> "Parser[str]":
        return self.map("".join)

    def result(self, value: U) -> "Parser[U]":
        return self.then(Parser(nodes.Succeed(value)))

    def tag(self, name: U) -> "Parser[tuple[U, T_co]]":
        return Parser(nodes.Sequence((nodes.Succeed(name), self._node), None))

    def mark(self) -> "Parser[tuple[tuple[int, int], T_co, tuple[int, int]]]":
        """The value between its start and end, each a (row, column) from 0 as in parsy. Spacing is left out."""
        return Parser(nodes.Map(self._node, _marked, spanned=True))

    def bind(self, bind_fn: "Callable[[T_co], Parser[U]]") -> "Parser[U]":
        """Go on with a parser chosen from the value. Opaque: it cannot be lowered."""
        return Parser(nodes.Bind(self._node, _function(bind_fn)))

    # Sequence and choice

    def then(self, other: "Parser[U]") -> "Parser[U]":
        return Parser(nodes.Sequence((self._node, node_of(other)), 1))

    def skip(self, other: "Parser[object]") -> "Parser[T_co]":
        return Parser(nodes.Sequence((self._node, node_of(other)), 0))

    @overload
    def optional(self) -> "Parser[T_co | None]": ...
    @overload
    def optional(self, default: U) -> "Parser[T_co | U]": ...
    def optional(self, default: object = None) -> "Parser[object]":
        return Parser(nodes.Choice((self._node, nodes.Succeed(default))))

    def should_fail(self, description: str | None = None) -> "Parser[None]":
        """Succeed, consuming nothing, just where this parser fails. Errors list `description` as expected."""
        return Parser(nodes.Not(self._node, description))

    def blamed_for(self, stray: "Parser[object]", reason: str) -> "Parser[T_co]":
        """If parsing fails just after this parser, where `stray` matches, point at its start and give `reason`."""
        return Parser(nodes.Blamed(self._node, node_of(stray), reason))

    def desc(self, description: str) -> "Parser[T_co]":
        """Name this parser in errors at its start. Unlike parsy's, it leaves failures further in as they are."""
        return Parser(nodes.Label(self._node, description))

    def named(self, name: str) -> "Parser[T_co]":
        """This parser as a rule, like a `forward` that is defined at once. It shows in traces and formal grammars."""
        return Parser(define(nodes.Rule(name), self._node))

    def with_kind(self, kind: str) -> "Parser[T_co]":
        """This parser, with its tokens of this kind in a syntax tree. Those of the rules that it uses keep theirs."""
        if not isinstance(kind, str):
            raise TypeError(f"with_kind takes a name such as 'type', not {type(kind).__name__}")
        return Parser(nodes.with_kind(self._node, kind))

    def memo(self) -> "Parser[T_co]":
        """Run at most once for each state within a parse, for grammars that backtrack over a common prefix."""
        return Parser(nodes.Memo(self._node))

    # Repetition

    def times(self, min: int, max: float | None = None) -> "Parser[list[T_co]]":
        """Exactly `min` times, or from `min` to `max`."""
        return _repeat(self._node, self._node, min, min if max is None else max)

    def many(self) -> "Parser[list[T_co]]":
        return self.times(0, inf)

    def at_most(self, n: int) -> "Parser[list[T_co]]":
        return self.times(0, n)

    def at_least(self, n: int) -> "Parser[list[T_co]]":
        return _repeat(self._node, self._node, n, inf)

    def sep_by(self, sep: "Parser[object]", *, min: int = 0, max: float = inf) -> "Parser[list[T_co]]":
        return _repeat(self._node, nodes.Sequence((node_of(sep), self._node), 1), min, max)

    @overload
    def until(self, other: "Parser[object]", min: int = 0, max: float = inf) -> "Parser[list[T_co]]": ...
    @overload
    def until(
        self, other: "Parser[U]", min: int = 0, max: float = inf, consume_other: bool = False
    ) -> "Parser[list[T_co | U]]": ...
    def until(self, other: "Parser[object]", min: int = 0, max: float = inf, consume_other: bool = False) -> Any:
        """Repeat up to where `other` matches. With `consume_other`, its value ends the list."""
        stop = node_of(other)
        items: Parser[list[Any]] = Parser[None](nodes.Not(stop, None)).then(self).times(0, max - min)
        if min:
            items = self.times(min) + items
        return items + other.times(1) if consume_other else items.skip(Parser(nodes.Peek(stop)))

    # Operators

    def __rshift__(self, other: "Parser[U]") -> "Parser[U]":
        return self.then(other)

    def __lshift__(self, other: "Parser[object]") -> "Parser[T_co]":
        return self.skip(other)

    def __or__(self, other: "Parser[U]") -> "Parser[T_co | U]":
        first, second = self._node, node_of(other)
        if type(first) is nodes.Choice or type(second) is nodes.Choice:
            return Parser(nodes.choice((first, second)))
        return Parser(nodes.Choice((first, second)))  # spelled out, as `generate` may do this for each line

    def __add__(self: "Parser[_Addable[U, T]]", other: "Parser[U]") -> "Parser[T]":
        return Parser(nodes.Map(nodes.Sequence((self._node, node_of(other)), None), operator.add, spread=True))

    def __mul__(self, other: int | range) -> "Parser[list[T_co]]":
        return self.times(other.start, other.stop - 1) if isinstance(other, range) else self.times(other)

    def __repr__(self) -> str:
        name = getattr(self._node, "name", None)
        return f"<Parser: {self._node.step}{f' {name!r}' if name else ''}>"


class Forward(Parser[T]):
    """A named rule that can be used before it is defined. See `forward`."""

    def become(self, other: Parser[T]) -> None:
        """Define the rule, once."""
        rule = cast(nodes.Rule, self._node)
        if rule.written is not None:
            raise GrammarError(f"rule `{rule.name}` is defined twice")
        define(rule, node_of(other))


def _repeat(first: Node, further: Node, least: int, most: float) -> Parser[Any]:
    if not isinstance(least, int) or not 0 <= least <= most:
        raise GrammarError(f"cannot repeat from {least!r} to {most!r} times")
    return Parser(nodes.Repeat(first, further, int(least), None if most == inf else int(most)))


def _function(candidate: Callable[..., U]) -> Callable[..., U]:
    if not callable(candidate) or isinstance(candidate, Parser):
        raise TypeError(f"expected a function, got {candidate!r}")
    return candidate


def _paired(value: T, span: Span) -> tuple[T, Span]:
    return value, span


def _marked(value: T, span: Span) -> tuple[tuple[int, int], T, tuple[int, int]]:
    return (span.line - 1, span.column - 1), value, (span.end_line - 1, span.end_column - 1)
