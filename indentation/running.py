"""One parse, start to finish: when to compile, and when to replay."""

import sys
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import parsy

from .diagnostics.diagnosis import diagnose, expectations
from .diagnostics.replay import Replay, Tracer
from .engine import nodes
from .engine.interpreter import Interpreter, Log, Stuck
from .engine.nodes import Node, ParsyResult, survey
from .engine.source import Source, TextSource, open_source
from .engine.state import INITIAL_MODE, Mode, Result, State, initial_state

if TYPE_CHECKING:
    from .compiler.program import Program

MAX_DEPTH = 20_000

# Compiling a node costs about as much as interpreting this many characters.
_CHARACTERS_PER_NODE = 40
_LEAST_HEAT = 2000
_HEAT_PER_USE = 8
_MOST_CALLS = 250
_CALLS_PER_HANDOVER = 8


@dataclass(eq=False, repr=False)
class _Compiled(Node):
    """Stands for `original`, and runs its program while the Python stack has room."""

    step = "compiled"
    original: Node
    whole: bool


class Runner(Interpreter):
    """The interpreter, handing over to compiled code where a node is hot, and taking over where it nests deep."""

    def __init__(self, source: Source, max_depth: int, compiled: bool | None) -> None:
        super().__init__(source, Log(), max_depth)
        self.compiling = compiled
        self.parts_may_compile = True
        self.room = -1 if compiled is False else _stack_room()

    def prepare_root(self, root: Node, heat: int, whole: bool) -> Node:
        prepared = self.prepare(root, heat, whole)
        self.parts_may_compile = not survey(root).is_static  # or each rule would compile its own copy of the rest
        return prepared

    def prepare(self, node: Node, heat: int = _HEAT_PER_USE, whole: bool = False) -> Node:
        if not self.parts_may_compile or self.room < 0 or not node.children:
            return node
        node.heat += heat
        if self.compiling:  # even then, not a parser that a `bind` has just built
            hot = whole or node.heat > heat
        else:
            hot = node.heat > _LEAST_HEAT and node.heat > _CHARACTERS_PER_NODE * survey(node).size
        return _Compiled(node, whole) if hot else node

    def compiled(self, node: _Compiled, state: State, mode: Mode) -> Result:
        source, original = self.source, node.original
        program = program_for(original, state[3], mode, node.whole)
        room = min(self.room, program.safe_calls(self.max_depth - self.depth))
        if room < 0 or (program.reads_text and not isinstance(source, TextSource)):
            return self.resume(original, state, mode, -1, self.depth)
        if source.spacing is None and (spacing := survey(original).spacing):
            source.adopt(spacing)
        if node.whole and survey(original).is_static:
            self.skips_before, self.skips_within = len(source.heads), self.max_depth - program.rule_count
        ends = source.ends if program.records_ends else None
        return program.start(self, source.stream, source.heads, source.columns, ends, room, self.depth, *state[:3])

    def resume(self, node: Node, state: State, mode: Mode, room: int, depth: int) -> Result:
        """Interpret a node for compiled code."""
        outer = self.room, self.depth
        self.room, self.depth = room - _CALLS_PER_HANDOVER, depth
        result = self.evaluate(node, state, mode)
        self.room, self.depth = outer
        return result


def program_for(node: Node, aligned: bool = False, mode: Mode = INITIAL_MODE, whole: bool = True) -> "Program":
    # Two threads may both compile the same program; either result will do.
    programs = node.programs = node.programs or {}
    if (aligned, mode, whole) not in programs:
        from .compiler.program import Program  # a short parse should not pay even for loading the compiler

        programs[aligned, mode, whole] = Program(node, aligned, mode, whole)
    return programs[aligned, mode, whole]


def _stack_room() -> int:
    """How deep compiled code may call. It takes at most half of what is left, and the rest is for callbacks."""
    used, frame = 0, sys._getframe()
    while frame.f_back:
        used, frame = used + 1, frame.f_back
    return min(_MOST_CALLS, (sys.getrecursionlimit() - used) // 2 - 50)


def parse(
    root: Node,
    stream: object,
    *,
    whole: bool,
    max_depth: int,
    compiled: bool | None,
    trace: Callable[[str], object] | None,
) -> tuple[object, int]:
    """The value, and where parsing stopped."""
    source = open_source(stream, survey(root).spacing)
    runner = Runner(source, max_depth, compiled)
    state = initial_state(source.first)
    result = _first_pass(runner, runner.prepare_root(root, len(source.stream), whole=True), state)
    if result and whole and result[1][0] < len(source.stream):
        result = None
    if result is None or trace or source.tabs_may_mislead:
        replay = Tracer(source, runner.log, max_depth, trace) if trace else Replay(source, runner.log, max_depth)
        checked = nodes.Sequence((root, nodes.End()), 0) if whole else root
        if runner.skips_before and not trace and not source.tabs_may_mislead:
            replay.skips_before, replay.skips_within = source.furthest, runner.skips_within
        replay.evaluate(checked, state, INITIAL_MODE)
        if replay.skips_before and replay.failure.position < replay.skips_before:  # only a lookahead got that far
            replay = Replay(source, runner.log, max_depth)
            replay.evaluate(checked, state, INITIAL_MODE)
        if result is None:
            raise diagnose(source, replay.failure)
    return result[0], result[1][0]


def parse_for_parsy(root: Node, stream: object, index: int) -> ParsyResult:
    """Run as a parsy parser. That always takes a replay, because parsy wants the furthest failure on success too."""
    source = root.last_source
    if source is None or source.stream is not stream:
        source = open_source(stream, survey(root).spacing)
        if isinstance(source, TextSource):  # parsy calls again and again with one text, and its tables take linear time
            root.last_source = source
    runner = Runner(source, MAX_DEPTH, None)
    state = initial_state(max(index, source.first))
    replay = Replay(source, runner.log, MAX_DEPTH)
    result = _first_pass(runner, runner.prepare_root(root, _HEAT_PER_USE, whole=False), state)
    replay.evaluate(root, state, INITIAL_MODE)
    value, end = (result[0], result[1][0]) if result else (None, -1)
    failure = replay.failure
    outcome: ParsyResult = parsy.Result(result is not None, end, value, failure.position, expectations(failure))
    return outcome


def _first_pass(runner: Runner, node: Node, state: State) -> Result:
    try:
        return runner.evaluate(node, state, INITIAL_MODE)
    except Stuck:  # the replay meets the same loop, and names it
        return None
