"""Parsing an input with holes in it, again after each new hole, without reading again what lies before."""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from ..engine import nodes
from ..engine.interpreter import Interpreter, Steps, Stuck
from ..engine.log import Key, Log
from ..engine.state import INITIAL_MODE, Mode, Result, State
from .holes import Hole
from .narrowing import ANY_HEAD, FAILS, PASSES, narrower_for
from .rereading import Run

_SHORTEST_KEPT = 64  # a repetition over less input than this is read again
_LATEST_ROUNDS = 2  # that a rereading goes over
_ABRIDGED_LENGTH = 32


@dataclass
class _Rounds:
    """How far a repetition has come. For each round: its value, the state after it, and how far it had looked."""

    changes_seen: int
    values: list[object] = field(default_factory=list)
    states: list[State] = field(default_factory=list)
    reaches: list[int] = field(default_factory=list)


class _NeedsAllValues(Exception):
    """A repetition that seemed to stop at an error has ended for good."""


class Progress:
    """What passes over one input have read so far."""

    def __init__(self, run: Run, holes: Mapping[int, Hole]) -> None:
        log = Log(len(run.source.stream), keeps_ends=True)
        self.run = replace(run, log=log, holes=holes, shortcut=self.shortcut)
        self.first = run.start.position
        self.rounds: dict[Key, _Rounds] = {}
        self.changes: list[int] = []
        self.ended: set[Key] = set()
        self.live_options: dict[tuple[nodes.Choice, int], list[nodes.Node]] = {}  # by the character at hand

    def change(self, position: int) -> None:
        """Whatever has looked as far as `position` no longer holds."""
        self.changes.append(position)
        if hole := self.run.holes.get(self.first):  # no token comes before it, to step over it
            self.run = replace(self.run, start=self.run.start._replace(position=hole.stop))

    def parse(self) -> tuple[Result, bool]:
        """The result, and whether its value is fit for the user: callbacks may have changed values that were kept."""
        while True:
            reader = _Resumer(self)
            try:
                result = reader.evaluate(self.run.root, self.run.start, INITIAL_MODE)
            except Stuck:  # the rereading meets the same loop, and names it
                return None, False
            except Exception:
                if not reader.abridged:
                    raise
                self.ended.update(reader.abridged)
                self.changes.append(reader.limit)
            else:
                return result, not reader.resumes

    def forget(self) -> None:
        self.rounds.clear()

    def rounds_of(self, key: Key, start: int) -> _Rounds | None:
        rounds = self.rounds.get(key)
        if rounds and rounds.changes_seen < len(self.changes):
            changed = [position for position in self.changes[rounds.changes_seen :] if position >= start]
            if changed:
                kept = bisect_left(rounds.reaches, min(changed))
                del rounds.values[kept:], rounds.states[kept:], rounds.reaches[kept:]
            rounds.changes_seen = len(self.changes)
        return rounds

    def shortcut(self, node: nodes.Repeat, mode: Mode, state: State, landmarks: Sequence[int]) -> State | None:
        rounds = self.rounds_of(self.run.log.key(node, mode, state), state.position) if node.has_checkpoints else None
        if rounds is None:
            return None
        count, index = len(rounds.states), bisect_left(landmarks, state.position)
        if index < len(landmarks):
            count = bisect_left(rounds.reaches, landmarks[index])
        return rounds.states[count - _LATEST_ROUNDS - 1] if count > _LATEST_ROUNDS else None


class _Resumer(Interpreter):
    """One pass, in which each repetition goes on from where the pass before left it.

    Every block around an error ends there, and hands its items to the user's callbacks. That would take quadratic
    time, so they get only the latest items, on the guess that the pass is about to fail. If it reads on after all,
    or a callback objects, it is run again without that guess.
    """

    def __init__(self, progress: Progress) -> None:
        run = progress.run
        super().__init__(run.source, run.log, run.max_depth, run.switches)
        self.narrower = narrower_for(run.narrowers, run.switches, others_are_off=True)
        self.heads = run.source.heads
        self.live_options = progress.live_options
        self.progress = progress
        self.holes = run.holes
        self.reach = 0
        self.memo_reaches: dict[object, int] = {}
        self.resumes = bool(progress.rounds)
        self.abridged: list[Key] = []
        self.limit = len(run.source.stream) + 1  # how far the abridged repetitions have looked

    def advance(self, node: nodes.Token | nodes.Skip, end: int, trail: int) -> tuple[int, int]:
        position, trail = super().advance(node, end, trail)
        if hole := self.holes.get(position):
            position, trail = hole.cross(self.source, trail)
        reach = position if position >= 0 else len(self.source.stream)
        if reach > self.reach:
            self.reach = reach
        if reach > self.limit:
            raise _NeedsAllValues
        return position, trail

    def narrowed(self, node: nodes.Node, state: State) -> nodes.Node:
        head = self.heads[state.position] if self.heads else ANY_HEAD
        return self.narrower.known[head].get(node) or self.narrower.narrow(node, head)

    def choice(self, node: nodes.Choice, state: State, mode: Mode) -> Steps:
        key = node, self.heads[state.position] if self.heads else ANY_HEAD
        if key not in self.live_options:
            self.live_options[key] = [option for option in node.options if self.narrowed(option, state) is not FAILS]
        for option in self.live_options[key]:
            if result := (yield option, state, mode):
                return result
        return None

    def negate(self, node: nodes.Not, state: State, mode: Mode) -> Steps:
        narrowed = self.narrowed(node, state)
        if narrowed is FAILS or (narrowed is not PASSES and (yield node.body, state, mode)):
            return None
        return None, state

    def repeat(self, node: nodes.Repeat, state: State, mode: Mode) -> Steps:
        if node.most is not None:
            return (yield from super().repeat(node, state, mode))
        if self.narrowed(node.first, state) is FAILS:
            return None if node.least else ([], state)
        progress, start, outer = self.progress, state.position, self.reach
        key = self.log.key(node, mode, state)
        rounds = (self.resumes and progress.rounds_of(key, start)) or _Rounds(len(progress.changes))
        values, resumed = rounds.values, len(rounds.values)
        state, self.reach = (rounds.states[-1], rounds.reaches[-1]) if resumed else (state, start)
        while result := (yield node.further if values else node.first, state, mode):
            value, after = result
            if after.position <= state.position and after.end <= state.end and (values or node.first is node.further):
                raise Stuck
            state = after
            values.append(value)
            rounds.states.append(state)
            rounds.reaches.append(self.reach)
        if state.position - start >= _SHORTEST_KEPT:
            progress.rounds[key] = rounds
        if resumed > max(_ABRIDGED_LENGTH, node.least) and key not in progress.ended:
            self.abridged.append(key)
            self.limit = min(self.limit, self.reach)
            values = values[-max(_ABRIDGED_LENGTH, node.least) :]
        self.reach = max(outer, self.reach)
        return (values.copy(), state) if len(values) >= node.least else None

    def memo(self, node: nodes.Memo, state: State, mode: Mode) -> Steps:
        result = yield from super().memo(node, state, mode)
        self.reach = max(self.reach, self.memo_reaches.setdefault(self.memo_key(node, state, mode), self.reach))
        return result

    def validate(self, node: nodes.Validate, state: State, mode: Mode) -> Steps:
        result = yield from super().validate(node, state, mode)
        if result:  # an earlier pass may have refused other items between the same positions
            self.log.refusals.pop((node, state.position, result[1].position), None)
        return result

    def refuse(self, node: nodes.Validate, before: State, after: State, verdict: object) -> None:
        if self.abridged:
            raise _NeedsAllValues
        super().refuse(node, before, after, verdict)
