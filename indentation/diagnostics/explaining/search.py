"""Trying repairs: the input is read again with each, and they are ranked by how far the parse then gets."""

from collections.abc import Iterable
from math import inf

from ...engine import nodes
from ...engine.interpreter import Steps
from ...engine.state import Mode, State
from ...errors import ParseError
from ...formal.errors import GrammarError
from ..lines import is_first_on_line, on_one_line, rest_of_line
from ..rereading import Edit, Item, Move, Outcome, Passed, Reader, Repair, Rereader, Step
from .failure import Failure, Fault

# A trial has passed once it starts the next outermost item, or has read this much beyond the failure.
_ENOUGH_LINES: dict[type, int] = {Move: 6, Edit: 2}
_ENOUGH_TOKENS = 150

# Work is counted in remembered nodes. Each limit is a fixed amount, and a multiple of what finding the failure took.
_WORK_FOR_A_TRIAL = 6000, 3
_WORK_FOR_ALL = 60_000, 8


class _GivenUp(Exception):
    pass


class Trial(Rereader):
    """A rereading with one repair, which stops as soon as it is well past `goal`."""

    def __init__(self, reading: Rereader, repair: Repair, goal: int, most_work: int) -> None:
        super().__init__(reading.run.repaired(repair), reading, repair.start)
        self.repair, self.goal, self.work_left = repair, goal, most_work
        self.steps = dict(reading.steps)
        self.is_a_guess = False  # it came to a `bind` or `generate`, whose function would have had to say how to go on
        self.lines_left = _ENOUGH_LINES.get(type(repair), 1)
        self.beyond: set[int] = set()
        self.later_items: dict[int, Item] = {}  # those that start a line, from the repair on
        self.progress: float = inf  # the end of the furthest token, unless it passed
        try:
            if not self.passes():
                self.progress = self.frontier
        except (_GivenUp, GrammarError, ParseError):  # or a loop or a depth that the input as it stands never meets
            self.progress = -1

    def recall(self, key: object) -> Outcome | None:
        self.work_left -= 1
        if self.work_left < 0:
            raise _GivenUp
        return super().recall(key)

    def take(self, step: Step, position: int) -> None:
        super().take(step, position)
        if step.item and step.item.start == step.start >= self.change and self.starts_line(step.state):
            self.later_items[step.start] = step.item
        if step.start > self.goal and step.start not in self.beyond:
            self.beyond.add(step.start)
            if self.starts_line(step.state):
                is_outermost = step.item and step.item.outer is None and step.item.start == step.start
                self.lines_left = 0 if is_outermost else self.lines_left - 1
            if self.lines_left <= 0 or len(self.beyond) >= _ENOUGH_TOKENS:
                raise Passed

    def follow(self, node: nodes.Bind | nodes.Generate, entry: State, mode: Mode, state: State) -> Steps:
        """Where the user's code never ran, or was cut short, it is taken to go on as it did elsewhere."""
        known = self.log.continuation(node, mode, entry, in_any_column=True) or ()
        result = None
        if guessed := self.log.longest_continuation(node)[len(known) :]:
            self.enter(node.name, state.position)
            result = yield from self.in_turn([*known, *guessed], entry.position, state, mode)
            self.leave()
        result = result or (yield from super().follow(node, entry, mode, state))
        self.is_a_guess = self.is_a_guess or self.reach >= self.change
        starts_item = self.item is not None and self.item.start == entry.position >= self.goal
        fits = entry.low <= self.source.column(entry.position, entry.trail) <= entry.high
        if not (known or guessed) and starts_item and fits:
            raise Passed
        return result

    @property
    def opens_block(self) -> bool:
        """Whether it reads the goal as the start of a block."""
        return self.goal in self.later_items and self.later_items[self.goal].opens_block

    def beats(self, other: "Trial") -> bool:
        """Of two edits that both stop short, one that has led to a later item is the better, however far each got."""
        if not (isinstance(self.repair, Edit) and isinstance(other.repair, Edit)):
            return self.progress > other.progress
        if self.later_items and not other.later_items:
            return True
        return self.progress > other.progress and self.agrees_with(other)

    def agrees_with(self, other: "Trial") -> bool:
        """An edit that has led to a later item may stop at a mistake in that. To swallow the item is no better."""
        if not (isinstance(other.repair, Edit) and other.later_items):
            return True
        theirs = other.later_items[min(other.later_items)]
        mine = self.later_items.get(theirs.start)
        return mine is not None and len(mine.outwards()) == len(theirs.outwards())

    def steps_around(self, position: int) -> tuple[Step | None, list[Step]]:
        """The last token that ends at or before a place, and those after it."""
        after: list[Step] = []
        for step in self.last_step.backwards() if self.last_step else ():
            if step.end <= position:
                return step, after[::-1]
            after.append(step)
        return None, after[::-1]

    def applied_to(self, fault: Fault) -> Fault:
        """With an edit, the broken item is the one that holds it."""
        assert isinstance(self.repair, Edit)
        (start, stop, token), (step, after) = self.repair, self.steps_around(self.repair.start)
        if start < stop and (token or is_first_on_line(self.source, start)):
            if not after or not on_one_line(self.source, start, after[0].start):
                return fault  # a whole line is dropped
            step = after[0]
        item = step.item if step and step.item else fault.item
        return Fault(fault.error, item, start - (start == stop), self.repair, self.progress == inf)


class Search:
    def __init__(self, failure: Failure, goal: int | None = None, with_callbacks: bool = False) -> None:
        """A repair has to get past `goal`, or else the failure.

        `with_callbacks`, a `bind` or `generate` in the broken item is asked how it would go on.
        """
        self.failure, self.with_callbacks = failure, with_callbacks
        self.goal = failure.position if goal is None else goal
        self.line_end = max([self.goal, *(found.end for found in rest_of_line(failure.source, self.goal))])
        self.trials: dict[Repair, Trial] = {}
        work = len(failure.reading.outcomes)
        self.most_work, self.work_left = (least + times * work for least, times in (_WORK_FOR_A_TRIAL, _WORK_FOR_ALL))

    def attempt(self, repair: Repair) -> Trial:
        failure = self.failure
        if repair not in self.trials:
            if self.with_callbacks and failure.broken_item.entry:
                Reader(failure.reading.run.repaired(repair).of_item(failure.broken_item)).attempt()
            allowed = min(self.most_work, self.work_left)
            self.trials[repair] = Trial(failure.reading, repair, self.goal, allowed)
            self.work_left -= allowed - self.trials[repair].work_left
        return self.trials[repair]

    def is_convincing(self, trial: Trial) -> bool:
        """Whether it gets past the line that it mends. It may then stop at another mistake."""
        is_above = isinstance(trial.repair, Edit) and trial.repair.stop == self.goal and self.failure.at_line_start
        return trial.progress > (self.goal if is_above else self.line_end)

    def best(self, trials: Iterable[Trial]) -> Trial | None:
        """The one that gets furthest, if any gets past the failure. Of equals the first, so the likelier come first."""
        best = None
        for trial in trials:
            if trial.progress > self.goal and (best is None or trial.beats(best)):
                best = trial
            if (best and best.progress == inf) or self.work_left <= 0:
                break
        return best
