"""One parse, start to finish: when to compile, and when to go over it again."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property
from itertools import chain
from typing import TYPE_CHECKING, Any, NamedTuple

import parsy

from .engine import nodes
from .engine.interpreter import Interpreter, Stuck
from .engine.listing import Listing, take_apart
from .engine.log import Log
from .engine.nodes import Node, ParsyResult
from .engine.source import Source, TextSource, open_source
from .engine.state import Result, State, initial_state
from .engine.survey import survey
from .errors import ParseError
from .rewriting.factoring import Factoring
from .rewriting.first_pass import FirstPass

if TYPE_CHECKING:
    from .compiler.runner import Programs
    from .diagnostics.rereading import Run

MAX_DEPTH = 20_000

# Compiling a node costs about as much as interpreting this many characters.
_CHARACTERS_PER_NODE = 40
_CHARACTERS_PER_TOKEN = 4
_LEAST_HEAT = 2000
_MOST_HEAT = 50_000  # of a large grammar, only the part that is reached gets compiled
_HEAT_PER_USE = 8


class Options(NamedTuple):
    max_depth: int = MAX_DEPTH
    compiled: bool | None = None
    switches: frozenset[str] = frozenset()


def switch_names(switches: Iterable[str]) -> frozenset[str]:
    if isinstance(switches, str | Mapping):
        raise TypeError(f"switches takes a set of the names that are on, not a {type(switches).__name__}")
    return frozenset(switches)


class Prepared:
    """A tree that is parsed with, and all that is kept from one parse to the next."""

    def __init__(self, root: Node) -> None:
        self.root = root
        self.facts = survey(root)
        if self.facts.undefined:
            raise self.facts.undefined.undefined()
        self._factoring = Factoring(self.facts.choices)
        self._to_the_end = nodes.Sequence((root, nodes.End()), 0)
        self._heat = 0  # how much input it has been given
        self._cache: dict[Any, Any] = {}  # for the diagnostics
        self._last_tables: tuple[object, dict[str, Any]] = None, {}

    @cached_property
    def programs(self) -> "Programs":
        from .compiler.runner import Programs  # a short parse should not pay even for loading the compiler

        return Programs(self.facts, self._factoring)

    @cached_property
    def listing(self) -> Listing:
        return take_apart(self.root)

    def open(self, stream: object, tables: dict[str, Any] | None = None) -> Source:
        return open_source(stream, self.facts.skipper, self.facts.may_rewind, tables)

    def engine(self, source: Source, options: Options, heat: int | None = None) -> Interpreter:
        """What runs the first pass, which computes values and keeps no record of failures."""
        source.places.options = options
        length = len(source.stream)
        self._heat += heat or (length if isinstance(source, TextSource) else length * _CHARACTERS_PER_TOKEN)
        is_hot = self._heat > min(max(_LEAST_HEAT, _CHARACTERS_PER_NODE * self.facts.size), _MOST_HEAT)
        log = Log(length, self.facts.reads_ends)
        if options.compiled or (options.compiled is None and is_hot):
            return self.programs.runner(source, log, options.max_depth, options.switches, bool(options.compiled))
        return FirstPass(source, log, options.max_depth, options.switches, self._factoring)

    def first_pass(self, engine: Interpreter, start: State, whole: bool) -> Result:
        try:
            result = engine.launch(self.root, start)
        except Stuck:  # the rereading meets the same loop, and names it
            return None
        finally:
            engine.close()
        if result is None:
            return None
        _, state = result
        unread = len(engine.source.stream) - state.position  # negative after a comment that never closes
        return result if unread == 0 or (unread > 0 and not whole) else None

    def ended(self, engine: Interpreter, node: Node, start: State) -> "Run":
        """What the diagnostics need in order to go over the first pass again."""
        from .diagnostics.rereading import Run

        cache = self._cache if self.facts.is_static else {"lasting": self._cache}  # or it would keep what `bind` built
        return Run(node, start, engine.source, engine.log, engine.max_depth, engine.switches, cache)

    def parse(
        self, stream: object, options: Options, whole: bool, trace: Callable[[str], object] | None = None
    ) -> tuple[object, int]:
        """The value, and where parsing stopped."""
        source = self.open(stream)
        engine, start = self.engine(source, options), initial_state(source.first)
        result = self.first_pass(engine, start, whole)
        if result is None or trace or source.doubtful_tabs:
            from .diagnostics import diagnosis  # success does not pay even for loading it

            run = self.ended(engine, self._to_the_end if whole or result is None else self.root, start)
            if trace:
                diagnosis.trace(run, trace)
            if result is None:
                raise diagnosis.explain(run)
            diagnosis.check_mixed_tabs(run)
        value, state = result
        return value, state.position

    def parse_recovering(
        self, stream: object, options: Options, max_errors: int | None
    ) -> tuple[object, list[ParseError]]:
        """The value without the broken items, and the errors."""
        if max_errors is not None and (type(max_errors) is not int or max_errors < 1):
            raise ValueError(f"max_errors must be a whole number from 1, or None, not {max_errors!r}")
        source = self.open(stream)

        start = initial_state(source.first)

        def attempt() -> tuple[Interpreter, Result, Exception | None]:
            position, trail = source.cross(start.position, 0)
            engine = self.engine(source, options)
            try:
                return engine, self.first_pass(engine, start._replace(position=position, trail=trail), True), None
            except Exception as error:  # recovery raises it again, unless it is a fault of the input
                return engine, None, error

        first = _, result, _ = attempt()
        if result and not source.doubtful_tabs:
            value, _ = result
            return value, []
        from .diagnostics.recovering.recovery import Pass, recover

        def passes() -> Iterator[Pass]:
            for engine, result, raised in chain([first], iter(attempt, None)):
                yield Pass(self.ended(engine, self._to_the_end, start), result, raised)

        return recover(passes(), max_errors)

    def parse_for_parsy(self, stream: object, index: int) -> ParsyResult:
        """Run as a parsy parser. That always takes a rereading: parsy wants the furthest failure on success too."""
        from .diagnostics.diagnosis import expectations

        source = self.open(stream, self._tables_for(stream))
        options = Options(compiled=None if isinstance(source, TextSource) else False)
        engine, start = self.engine(source, options, _HEAT_PER_USE), initial_state(max(index, source.first))
        result = self.first_pass(engine, start, whole=False)
        furthest, expected = expectations(self.ended(engine, self.root, start))
        outcome: ParsyResult = parsy.Result(False, -1, None, furthest, expected)
        if result:
            value, state = result
            outcome = parsy.Result(True, state.position, value, furthest, expected)
        return outcome

    def _tables_for(self, stream: object) -> dict[str, Any] | None:
        """parsy calls again and again with one text, whose tables take linear time. The text itself is not kept."""
        if not isinstance(stream, str):
            return None
        identity, (known, tables) = (id(stream), len(stream), hash(stream)), self._last_tables
        if known != identity:
            _, tables = self._last_tables = identity, {}
        return tables
