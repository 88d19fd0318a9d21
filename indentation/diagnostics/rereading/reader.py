"""The interpreter for a second look. It knows which items are open, reads repairs, and does nothing twice."""

from bisect import bisect_left
from collections.abc import Sequence
from math import inf
from types import SimpleNamespace
from typing import Any, NamedTuple, NoReturn

from ...engine import nodes
from ...engine.interpreter import Interpreter, Steps, methods_of
from ...engine.nodes import Node
from ...engine.source import TextSource
from ...engine.state import INITIAL_MODE, Mode, Result, State, state_of
from ...formal.errors import GrammarError
from ..lines import first_token
from .items import Anchor, Item, Repetition, Step, starts_item
from .narrowing import ANY_HEAD, FAILS, PASSES, WITH_NAMES, narrower_for
from .run import ANY_SWITCH, Edit, Run, StandIn

# Remembering these keeps a grammar that is not factored from taking exponential time.
_REMEMBERED = frozenset({"rule", "choice", "align", "memo", "bind", "generate"})


class Outcome(NamedTuple):
    """What a node gave, and the furthest position that it looked at."""

    result: Result
    reach: int


class Reader(Interpreter):
    """This one calls the user's code and adds to the log, as a first pass does. Only recovery may use it."""

    has_values = True

    def __init__(self, run: Run) -> None:
        super().__init__(run.source, run.log, run.max_depth, run.switches)
        self.run, self.edits = run, run.edits
        self.narrower = narrower_for(run.cache, run.switches, others_are_off=not run.turned_on)
        self.hops = True  # over what the log says that a long repetition has read
        self.landmarks: Sequence[int] = run.changes  # no hop passes one
        self.names_from = len(run.source.stream) + 2  # from here on, nothing is narrowed away that a message names
        self.silent = False  # inside a lookahead
        self.item: Item | None = None
        self.repetition: Repetition | None = None
        self.outcomes: dict[object, Outcome] = {}
        self.reach = 0  # since the innermost remembered node began, and also inside lookaheads
        self.steps: dict[int, Step] = {}  # by the position after them
        self.last_step: Step | None = None  # the furthest
        self.made_up = [*run.edits, *run.accepted]  # where values are not the input's, so that callbacks are spared

    def read(self) -> Result:
        start = self.run.start
        position, trail = self.source.cross(start.position, start.trail)
        if isinstance(edit := self.edits.get(position), Edit) and edit.token is None:
            position = first_token(self.source, edit.stop)
        return self.evaluate(self.run.root, start._replace(position=position, trail=trail), INITIAL_MODE)

    def attempt(self) -> tuple[Result, Exception | None]:
        """The result, or what was raised: the user's code may well object to input that is not the user's."""
        try:
            return self.read(), None
        except Exception as error:
            return None, error

    @property
    def frontier(self) -> int:
        """The end of the furthest token."""
        return self.last_step.end if self.last_step else 0

    def item_at(self, position: int) -> Item:
        """The innermost item around a place that was read. Outside any, the latest line at the margin."""
        source, (first, _) = self.source, self.source.cross(first_token(self.source, self.run.start.position), 0)
        steps = [step for step in self.last_step.backwards() if step.start <= position] if self.last_step else []
        heads = (step.start for step in steps if self.starts_line(step.state))
        start = next((start for start in heads if source.columns[start] <= source.columns[first]), first)
        return (steps and steps[0].item) or Item(start, source.columns[start])

    def evaluate(self, node: Node, state: State, mode: Mode) -> Result:
        """The interpreter's loop, with narrowing and remembering."""
        engine: type = type(self)
        leaves, composites = methods_of(engine)
        heads, narrow, known = self.source.heads, self.narrower.narrow, self.narrower.known
        edits, has_values = self.edits, self.has_values
        stack: list[Steps] = []
        while True:
            result: Result = None
            head = heads[state.position] if heads else ANY_HEAD
            if state.position >= self.names_from and not self.silent:
                head = WITH_NAMES
            elif state.position in edits and self.pending_edit(state):
                head = ANY_HEAD
            narrowed = known[head].get(node) or narrow(node, head)
            if narrowed is not FAILS:
                node = node if has_values else narrowed
                if node is PASSES:
                    result = None, state
                elif node.step in leaves:
                    result = leaves[node.step](self, node, state, mode)
                else:
                    steps = composites[node.step](self, node, state, mode)
                    is_remembered = node.step in _REMEMBERED and not (has_values and node.resumes is not None)
                    stack.append(self.once(steps, (node, mode, state, self.silent), state) if is_remembered else steps)
            while stack:
                try:
                    node, state, mode = stack[-1].send(result)
                    break
                except StopIteration as stop:
                    stack.pop()
                    result = stop.value
            else:
                return result

    def once(self, steps: Steps, key: object, state: State) -> Steps:
        outer, outcome = self.reach, self.recall(key)
        if outcome is None:
            self.reach = state.position
            outcome = self.outcomes[key] = Outcome((yield from steps), self.reach)
        self.reach = max(outer, outcome.reach)
        return outcome.result

    def recall(self, key: object) -> Outcome | None:
        return self.outcomes.get(key)

    def stuck(self, error: GrammarError) -> NoReturn:
        raise error from None

    # Tokens

    def token(self, node: nodes.Token, state: State, mode: Mode) -> Result:
        edit = self.pending_edit(state) if state.position in self.edits else None
        result = self.inserted(node, state, mode, edit) if edit else super().token(node, state, mode)
        if result and result[1] is not state and not self.silent:
            self.take(Step(node, state, result[1].end, self.item, self.steps.get(state.position)), result[1].position)
        return result

    def take(self, step: Step, position: int) -> None:
        self.steps[position] = step
        last = self.last_step
        if last is None or step.end > last.end or (step.end == last.end and _rank(step) > _rank(last)):
            self.last_step = step

    def skip(self, node: nodes.Skip, state: State, mode: Mode) -> Result:
        result = super().skip(node, state, mode)
        if result and state.position in self.steps:
            self.steps.setdefault(result[1].position, self.steps[state.position])
        return result

    def place(self, node: nodes.Token, state: State, mode: Mode, end: int) -> tuple[int, float, Any] | None:
        placed = super().place(node, state, mode, end)
        if placed is None or not state.aligned:
            return placed
        low, high, anchor = placed
        same_block = anchor and self.source.columns[anchor.first] == low
        return low, high, Anchor(anchor.first if same_block else state.position, state.position)

    def advance(self, node: nodes.Token | nodes.Skip, end: int, trail: int) -> tuple[int, int]:
        position, trail = super().advance(node, end, trail)
        while position in self.edits and isinstance(edit := self.edits[position], Edit) and edit.token is None:
            position, trail = super().advance(node, self.past(edit), trail)
        self.reach = max(self.reach, position if position >= 0 else len(self.source.stream))
        return position, trail

    def starts_line(self, state: State) -> bool:
        return self.source.starts_line(state.position, state.end, state.trail)

    # Repairs

    def pending_edit(self, state: State) -> Edit | StandIn | None:
        """What has to be read before the input here. It has no width, so the trail says whether it has been."""
        edit = self.edits.get(state.position)
        return None if edit is None or self.source.trails.is_marked(state.trail, state.end, edit.start) else edit

    def inserted(self, node: nodes.Token, state: State, mode: Mode, edit: Edit | StandIn) -> Result:
        before = self.source.stream[edit.start - 1] if edit.start and isinstance(self.source, TextSource) else "\n"
        if isinstance(edit, StandIn) or edit.token is None or not edit.token.is_read_by(node, before):
            return None
        value: object = edit.token.name.text  # enough for a `bind` or `generate` to decide by
        if not isinstance(self.source, TextSource):
            value = SimpleNamespace(**{**dict(node.fields), "text": value})
        if edit.stop == edit.start and not state.aligned:  # it goes just after the token before, in any column
            return value, self.marked(state)
        placed = self.place(node, state, mode, edit.stop)
        if placed is None or edit.stop == edit.start:
            return (value, self.marked(state.between(*placed))) if placed and not self.starts_line(state) else None
        position, trail = self.advance(node, self.past(edit), state.trail)
        after = state.between(*placed)._replace(position=position, end=edit.stop, trail=trail, aligned=False)
        return None if position < 0 else (value, after)

    def past(self, edit: Edit) -> int:
        """Without a spacing, each token is taken to skip the blanks after it."""
        return edit.stop if self.source.skipper else first_token(self.source, edit.stop)

    def marked(self, state: State) -> State:
        return state._replace(trail=self.source.trails.with_mark(state.trail, state.position), aligned=False)

    def end(self, node: nodes.End, state: State, mode: Mode) -> Result:
        return None if self.pending_edit(state) else super().end(node, state, mode)

    def line_start(self, node: nodes.LineStart, state: State, mode: Mode) -> Result:
        edit = self.pending_edit(state)
        return None if isinstance(edit, Edit) and edit.stop == edit.start else super().line_start(node, state, mode)

    def switch(self, node: nodes.Switch, state: State, mode: Mode) -> Result:
        turned_on = self.run.turned_on
        start = turned_on.get(node.name, inf if self.silent else turned_on.get(ANY_SWITCH, inf))
        return (None, state) if start <= state.position else super().switch(node, state, mode)

    # Lookahead

    def silently(self, steps: Steps) -> Steps:
        silent, self.silent = self.silent, True
        result = yield from steps
        self.silent = silent
        return result

    def negate(self, node: nodes.Not, state: State, mode: Mode) -> Steps:
        return (yield from self.silently(super().negate(node, state, mode)))

    def peek(self, node: nodes.Peek, state: State, mode: Mode) -> Steps:
        """One that fails is read again aloud, as its failure may be the furthest."""
        result = yield from self.silently(super().peek(node, state, mode))
        return result if result or self.silent else (yield node.body, state, mode)

    # Items

    def align(self, node: nodes.Align, state: State, mode: Mode) -> Steps:
        if isinstance(edit := self.edits and self.pending_edit(state), StandIn):
            fits = state.low <= edit.column <= state.high
            return (None, self.marked(state.between(edit.column, edit.column, state.anchor))) if fits else None
        outer, position, repetition = self.item, state.position, self.repetition
        if repetition and repetition.rounds[-1] != position:
            repetition = None
        if not starts_item(self.source, state, outer, repetition):
            return (yield from super().align(node, state, mode))
        column = self.source.column(position, state.trail)
        item = self.item = Item(position, column, outer, (node, state, mode), repetition)
        result = yield from super().align(node, state, mode)
        self.item, item.has_failed = outer, result is None
        return result

    def repeat(self, node: nodes.Repeat, state: State, mode: Mode) -> Steps:
        outer, repetition = self.repetition, Repetition(node, state)
        values: list[object] = []
        since, passed = state.position, None
        if self.hops and since in self.log.hops and (first := self.first_checkpoint(node, state, mode)):
            repetition.rounds.append(since)
            self.made_up.append(since)
            values, state = [None], first
        while len(values) != node.most:
            if state.position - since > self.log.stride and node.has_checkpoints and self.hops:
                repetition.rounds.append(state.position)
                if self.has_values:
                    self.log.hops[passed or since] = self.log.key(node, mode, state)
                later = self.log.hop(node, mode, state, since, self.landmarks)
                self.made_up += [state.position] * (later is not state)
                state, since, passed = later, later.position, self.log.key(node, mode, later)
            repetition.rounds.append(state.position)
            self.repetition = repetition if node.most != 1 else outer
            item = node.further if values else node.first
            result = yield item, state, mode
            if result is None:
                break
            value, after = result
            is_endless = after.position <= state.position and after.end <= state.end and item is node.further
            if is_endless and node.most is None and (after.trail == state.trail or not self.pending_edit(state)):
                self.stuck(self.endless_repetition())
            values.append(value)
            if node.folds:
                self.holdings = ((value, *self.beginning(node, state)),)
            state = after
        self.repetition = outer
        if len(values) < node.least:
            return None
        return self.holdings[0][0] if node.folds else values, state

    def first_checkpoint(self, node: nodes.Repeat, state: State, mode: Mode) -> State | None:
        """For a long block, the state after its first items, if the parse is known to go well beyond them."""
        start, column = state.position, self.source.column(state.position, state.trail)
        key = self.log.hops[start]
        first = state_of((*key[2:], Anchor(start, start)))
        is_this_block = key[:2] == (node, mode) and state.low <= column == first.low == first.high <= state.high
        index = bisect_left(self.landmarks, start)
        is_clear = index == len(self.landmarks) or self.landmarks[index] > first.position
        return first if is_this_block and is_clear and key in self.log.hops and not node.folds else None

    # The user's code

    def map(self, node: nodes.Map, state: State, mode: Mode) -> Steps:
        return (yield from self.unless_made_up(super().map(node, state, mode), node, state))

    def validate(self, node: nodes.Validate, state: State, mode: Mode) -> Steps:
        return (yield from self.unless_made_up(super().validate(node, state, mode), node, state))

    def unless_made_up(self, steps: Steps, node: Node, state: State) -> Steps:
        """The steps of a node that reads its body and then calls a function, which is never given a made-up value."""
        start, _ = self.beginning(node, state)
        result = yield next(steps)
        if result is None:
            return None
        self.log.refusals.pop((node, state.position, result[1].position), None)  # an earlier pass read other items
        if any(start <= place <= result[1].position for place in self.made_up):
            return result
        try:
            steps.send(result)
        except StopIteration as stop:
            result = stop.value
        return result


def _rank(step: Step) -> tuple[int, int]:
    """Of several ways to one place, the least nested is the least likely to be a false start."""
    return step.start if step.start >= step.end else 0, -step.item.start if step.item else 1
