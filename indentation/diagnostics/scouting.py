"""A quick rereading, to find how far a parse got and by which tokens."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from ..engine import nodes
from ..engine.interpreter import Steps
from ..engine.log import Refusal
from ..engine.state import Mode, Result, State
from ..formal.errors import GrammarError
from ..formal.relations import ANY
from .rereading import Item, Outcome, Outcomes, Rereader, Run
from .tabs import check_tabs
from .traces import Tracer


class Step(NamedTuple):
    """A token that was read: the state before it, its end, its item and the token before."""

    state: State
    end: int
    item: Item | None
    previous: "Step | None"

    def backwards(self) -> Iterator["Step"]:
        step: Step | None = self
        while step:
            yield step
            step = step.previous


class Refused(NamedTuple):
    """A value that a `validate` refused, and the item around it."""

    refusal: Refusal
    start: int
    stop: int
    item: Item | None


class Scout(Rereader):
    """Keeps what each rule, item and repetition gave, so that later rereadings go straight to the failure."""

    def __init__(self, run: Run, landmarks: Sequence[int] = ()) -> None:
        super().__init__(run, landmarks)
        self.furthest = run.start.position  # outside lookaheads
        self.frontier = run.start.position  # the same, less the spacing, which `respace` may take back
        self.goal = -1  # the failure, once a replay has found it: what a trial has to get past
        self.reach = 0  # also inside them, since the innermost kept node began
        self.steps: dict[int, Step] = {}  # by the position after them
        self.last_step: Step | None = None  # the one that led to `furthest`
        self.outcomes: Outcomes = {}
        self.refusals: list[Refused] = []
        self.checks_tabs = bool(run.source.doubtful_tabs)

    def token(self, node: nodes.Token, state: State, mode: Mode) -> Result:
        result = super().token(node, state, mode)
        if result is None:
            if node.pattern is None and (position := self.got_to(node, state.position)) > state.position:
                self.arrive(position)
        elif (after := result[1]) is not state and not self.silent:
            self.take(Step(state, after.end, self.item, self.steps.get(state.position)), after.position)
        return result

    def take(self, step: Step, position: int) -> None:
        self.steps[position] = step
        # Of several ways to one place, the least nested is the least likely to be a false start.
        if step.end >= self.frontier and (not self.last_step or _rank(step) > _rank(self.last_step)):
            self.last_step, self.frontier = step, step.end

    def skip(self, node: nodes.Skip, state: State, mode: Mode) -> Result:
        result = super().skip(node, state, mode)
        if result and state.position in self.steps:
            self.steps.setdefault(result[1].position, self.steps[state.position])
        return result

    def place(self, node: nodes.Token, state: State, mode: Mode, end: int) -> tuple[int, float, Any] | None:
        if self.checks_tabs and state.anchor and (state.aligned or mode.relation != ANY) and self.starts_line(state):
            check_tabs(self.source, state.position, state.anchor.latest)
        return super().place(node, state, mode, end)

    def advance(self, node: nodes.Token | nodes.Skip, end: int, trail: int) -> tuple[int, int]:
        position, trail = super().advance(node, end, trail)
        self.arrive(position if position >= 0 else len(self.source.stream))
        return position, trail

    def arrive(self, position: int) -> None:
        if position > self.reach:
            self.reach = position
        if position > self.furthest and not self.silent:
            self.furthest = position

    def refused(self, node: nodes.Validate, before: State, after: State) -> Result:
        if not self.silent:
            refusal = self.log.refusals[node, before.position, after.position]
            self.refusals.append(Refused(refusal, before.position, after.position, self.item))
        return None

    def rule(self, node: nodes.Rule, state: State, mode: Mode) -> Steps:
        """`once`, written out: most steps of a rereading come through here."""
        key, outer = (node, mode, state, self.silent), self.reach
        if outcome := self.known(key, state):
            result, self.reach = outcome
        else:
            self.reach = state.position
            self.enter(node.name, state.position)
            result = yield node.body, state, mode
            self.leave()
            self.outcomes[key] = Outcome(result, self.reach)
        if outer > self.reach:
            self.reach = outer
        return result

    def align(self, node: nodes.Align, state: State, mode: Mode) -> Steps:
        return (yield from self.once(super().align, node, state, mode))

    def memo(self, node: nodes.Memo, state: State, mode: Mode) -> Steps:
        return (yield from self.once(self.label, node, state, mode))

    def once(self, read: Callable[[Any, State, Mode], Steps], node: nodes.Node, state: State, mode: Mode) -> Steps:
        key = node, mode, state, self.silent
        outer = self.reach
        outcome = self.known(key, state)
        if outcome is None:
            self.reach = state.position
            result = yield from read(node, state, mode)
            outcome = self.outcomes[key] = Outcome(result, self.reach)
        self.reach = max(outer, outcome.reach)
        return outcome.result

    def known(self, key: object, state: State) -> Outcome | None:
        return self.outcomes.get(key)


def _rank(step: Step) -> tuple[int, int]:
    return step.end, -step.item.start if step.item else 1


def scouted(run: Run, landmarks: Sequence[int]) -> Scout:
    scout = Scout(run, landmarks)
    try:
        scout.reread()
    except GrammarError as error:
        loop = error
    else:
        return scout
    Tracer(run, lambda line: None).reread()  # meets the same loop, with none of its rules narrowed away
    raise loop
