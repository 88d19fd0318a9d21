"""One parse, start to finish: when to compile, and when to replay."""

from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

import parsy

from .engine import nodes
from .engine.interpreter import Interpreter, Stuck
from .engine.log import Log
from .engine.nodes import Node, ParsyResult
from .engine.peeking import PeekingInterpreter
from .engine.source import Source, TextSource, open_source
from .engine.state import INITIAL_MODE, Result, State, initial_state
from .engine.survey import survey
from .errors import ParseError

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


class FirstPass(NamedTuple):
    result: Result
    log: Log
    first_characters: Mapping[Node, int]  # see `Interpreter`


class Grammar:
    """A tree that is parsed with, and all that is kept from one parse to the next."""

    def __init__(self, root: Node) -> None:
        self.root = root
        self.facts = survey(root)
        if self.facts.undefined:
            raise self.facts.undefined.undefined()
        self._heat = 0  # how much input it has been given
        self._programs: Programs | None = None
        self._last_tables: tuple[object, dict[str, Any]] = None, {}

    @property
    def programs(self) -> "Programs":
        if self._programs is None:
            from .compiler.runner import Programs  # a short parse should not pay even for loading the compiler

            self._programs = Programs(self.root, self.facts)
        return self._programs

    def open(self, stream: object, tables: dict[str, Any] | None = None) -> Source:
        return open_source(stream, self.facts.skipper, self.facts.may_rewind, tables)

    def first_pass(self, source: Source, state: State, options: Options, heat: int | None = None) -> FirstPass:
        """Compute the value, and keep no record of failures."""
        length = len(source.stream)
        self._heat += heat or (length if isinstance(source, TextSource) else length * _CHARACTERS_PER_TOKEN)
        is_hot = self._heat > min(max(_LEAST_HEAT, _CHARACTERS_PER_NODE * self.facts.size), _MOST_HEAT)
        log = Log(length, self.facts.reads_ends)
        engine: Interpreter = PeekingInterpreter(source, log, options.max_depth, options.switches)
        try:
            if options.compiled or (options.compiled is None and is_hot):
                from .compiler.runner import Runner

                engine = Runner(self.programs, source, log, options.max_depth, options.switches, bool(options.compiled))
                result = engine.run(state)
            else:
                result = engine.evaluate(self.root, state, INITIAL_MODE)
        except Stuck:  # the replay meets the same loop, and names it
            result = None
        return FirstPass(result, log, engine.first_characters)

    def parse(
        self, stream: object, options: Options, whole: bool, trace: Callable[[str], object] | None = None
    ) -> tuple[object, int]:
        """The value, and where parsing stopped."""
        source = self.open(stream)
        start = initial_state(source.first)
        first = self.first_pass(source, start, options)
        result = first.result if first.result and _may_stop(source, first.result, whole) else None
        if result is None or trace or source.doubtful_tabs:
            from .diagnostics import diagnosis  # success does not pay even for loading it

            run = self._ended(source, start, options, first, must_end=whole or result is None)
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
        raised = None
        try:
            first = self.first_pass(source, start, options)
        except ParseError as error:
            first, raised = FirstPass(None, Log(0, False), {}), error
        if first.result and _may_stop(source, first.result, whole=True) and not source.doubtful_tabs:
            value, _ = first.result
            return value, []
        from .diagnostics.recovery import recover

        result = first.result if first.result and _may_stop(source, first.result, whole=True) else None
        return recover(self._ended(source, start, options, first, must_end=True), result, raised, max_errors)

    def _ended(self, source: Source, start: State, options: Options, first: FirstPass, must_end: bool) -> "Run":
        from .diagnostics.rereading import Run

        root = nodes.Sequence((self.root, nodes.End()), 0) if must_end else self.root
        depth, switches = options.max_depth, options.switches
        return Run(
            root, start, source, first.log, depth, switches, first.first_characters, depth - self.facts.rule_count
        )

    def parse_for_parsy(self, stream: object, index: int) -> ParsyResult:
        """Run as a parsy parser. That always takes a replay: parsy wants the furthest failure on success too."""
        from .diagnostics.diagnosis import expectations

        source = self.open(stream, self._tables_for(stream))
        start = initial_state(max(index, source.first))
        options = Options(compiled=None if isinstance(source, TextSource) else False)
        first = self.first_pass(source, start, options, _HEAT_PER_USE)
        result = first.result
        furthest, expected = expectations(self._ended(source, start, options, first, must_end=False))
        outcome: ParsyResult = parsy.Result(False, -1, None, furthest, expected)
        if result and _may_stop(source, result, whole=False):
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


def _may_stop(source: Source, result: tuple[object, State], whole: bool) -> bool:
    _, state = result
    return state.position == len(source.stream) if whole else state.position <= len(source.stream)
