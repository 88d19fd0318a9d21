"""Testing an explanation: reading on from the failure as if one thing were different."""

from copy import copy
from dataclasses import replace
from typing import Any, NamedTuple

from ..engine import nodes
from ..engine.interpreter import Steps
from ..engine.patterns import OTHER
from ..engine.state import Mode, Result, State
from ..errors import ParseError
from ..formal.errors import GrammarError
from .failure import Miss
from .lines import end_of_line
from .names import Name, name_token
from .narrowing import ANY_HEAD
from .rereading import Item, Outcome, Run
from .scouting import Scout, Step

# A trial has passed once it reaches the next outermost item, or has read this much beyond the failure.
_ENOUGH_LINES = 6
_ENOUGH_TOKENS = 150

# It is given up after this many rules and items, plus a multiple of those that the scout needed.
_LEAST_WORK = 3000
_WORK_PER_SCOUTED = 3


class _Passed(Exception):
    pass


class _GivenUp(Exception):
    pass


class Verdict(NamedTuple):
    passed: bool
    furthest: int
    is_further: bool  # than the parse got
    unsure: bool  # it came to a `bind` or `generate`, whose function would have had to say how to go on


class Trial(Scout):
    """Nothing differs before `change`, so what `scout` found up to there still holds."""

    def __init__(self, scout: Scout, change: int, run: Run | None = None) -> None:
        super().__init__(run or scout.run, [change])
        self.scout = scout
        self.change = self.furthest = change
        self.checks_tabs = False
        self.unsure = False
        self.work_left = _LEAST_WORK + _WORK_PER_SCOUTED * len(scout.outcomes)
        self.lines_beyond: set[int] = set()
        self.tokens_beyond: set[int] = set()

    def judge(self) -> Verdict:
        try:
            passed = self.reread() is not None
        except _Passed:
            passed = True
        except _GivenUp:
            return Verdict(False, self.scout.furthest, False, False)
        except (GrammarError, ParseError):  # a loop, or too deep a nesting, that the input as it stands never meets
            passed = False
        return Verdict(passed, self.furthest, passed or self.furthest > self.scout.furthest, self.unsure)

    def known(self, key: object, state: State) -> Outcome | None:
        self.work_left -= 1
        if self.work_left < 0:
            raise _GivenUp
        earlier = self.scout.outcomes.get(key)
        return earlier if earlier and earlier.reach < self.change else self.outcomes.get(key)

    def take(self, step: Step, position: int) -> None:
        super().take(step, position)
        start = step.state.position
        if start <= self.scout.goal:
            return
        self.tokens_beyond.add(start)
        if self.starts_line(step.state):
            self.lines_beyond.add(start)
            if step.item and step.item.outer is None and step.item.start == start:
                raise _Passed
        if len(self.lines_beyond) >= _ENOUGH_LINES or len(self.tokens_beyond) >= _ENOUGH_TOKENS:
            raise _Passed

    def match(self, node: nodes.Token, position: int) -> tuple[object, int] | None:
        try:
            return super().match(node, position)
        except Exception:  # a leaf's own code, on text that the parse never gave it
            return None

    def follow(self, node: nodes.Bind | nodes.Generate, entry: State, mode: Mode, state: State) -> Steps:
        if self.log.continuation(node, mode, entry) is not None:
            result = yield from super().follow(node, entry, mode, state)
            self.unsure = self.unsure or self.reach >= self.change
            return result
        self.unsure = True
        starts_item = self.item is not None and self.item.start == state.position > self.scout.goal
        if starts_item and state.low <= self.source.column(state.position, state.trail) <= state.high:
            raise _Passed
        return None


class _MovedColumns:
    def __init__(self, columns: Any, start: int, stop: int, by: int) -> None:
        self._columns, self._start, self._stop, self._by = columns, start, stop, by

    def __getitem__(self, index: int) -> int:
        column: int = self._columns[index]
        return column + self._by if self._start <= index < self._stop else column


class MovedLine(Trial):
    """The token at `start` is in `column`, and the rest of its line has moved with it."""

    def __init__(self, scout: Scout, start: int, column: int) -> None:
        source = copy(scout.source)
        stop = end_of_line(source, start)
        source.columns = _MovedColumns(source.columns, start, stop, column - source.columns[start])
        if start in source.after_tab:
            source.after_tab = type(source.after_tab)()
        super().__init__(scout, start, replace(scout.run, source=source))
        self.landmarks = [start, stop]

    def first_steps(self) -> tuple[Step | None, Step | None]:
        """How the moved token was read, and the first token of the next line."""
        following = None
        for step in self.last_step.backwards() if self.last_step else ():
            if step.state.position <= self.change:
                return step if step.state.position == self.change else None, following
            if self.starts_line(step.state):
                following = step
        return self.steps_at(self.change), following

    def steps_at(self, position: int) -> Step | None:
        return next((step for step in reversed(self.steps.values()) if step.state.position == position), None)


class _AfterInsertion(int):
    """As a state's `end`, says that the inserted token has been read. It has no width to show that by."""


class InsertedToken(Trial):
    """The token `name` stands where it was missed, just after the token before."""

    def __init__(self, scout: Scout, miss: Miss, name: Name) -> None:
        super().__init__(scout, miss.state.position)
        self.node, self.name = miss.node, name
        self.usual_before = self.change
        self.head = ord(name.text[0]) if name.text[:1].isascii() else OTHER

    def unusual_head(self, state: State) -> int:
        if not self.heads:
            return ANY_HEAD
        return self.head if self.is_next(state) else self.heads[state.position]

    def is_next(self, state: State) -> bool:
        return state.position == self.change and not isinstance(state.end, _AfterInsertion)

    def known(self, key: object, state: State) -> Outcome | None:
        return None if state.position == self.change else super().known(key, state)

    def token(self, node: nodes.Token, state: State, mode: Mode) -> Result:
        if not self.is_next(state):
            return super().token(node, state, mode)
        logged = self.log.matches.get((node, state.position))
        if node is not self.node and self.name not in name_token(node, logged[1] if isinstance(logged, tuple) else ()):
            return None
        return None, state._replace(end=_AfterInsertion(state.end), aligned=False)

    def end(self, node: nodes.End, state: State, mode: Mode) -> Result:
        return None if self.is_next(state) else super().end(node, state, mode)

    def line_start(self, node: nodes.LineStart, state: State, mode: Mode) -> Result:
        return None if self.is_next(state) else super().line_start(node, state, mode)


class Accepted(Trial):
    """Every value that ends at `stop` is accepted."""

    def __init__(self, scout: Scout, stop: int) -> None:
        super().__init__(scout, stop)

    def refused(self, node: nodes.Validate, before: State, after: State) -> Result:
        return (None, after) if after.position == self.change else None


def reads_as_sibling(scout: Scout, item: Item, state: State) -> bool:
    """Whether the token after `state` starts a sound item of the same block as `item`."""
    start = state._replace(low=item.column, high=item.column, aligned=False, anchor=None)
    trial = Trial(scout, state.position, replace(scout.run, root=nodes.Position(item.node, item.mode), start=start))
    verdict = trial.judge()
    return verdict.passed and verdict.furthest >= end_of_line(scout.source, state.position)
