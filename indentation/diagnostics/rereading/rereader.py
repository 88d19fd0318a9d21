"""Going over a parse without values and without the user's code: the first pass's `Log` stands in for it."""

from collections.abc import Iterable
from contextlib import suppress
from math import inf
from typing import Any, NamedTuple

from ...engine import nodes
from ...engine.interpreter import Steps
from ...engine.log import Refusal
from ...engine.nodes import Node
from ...engine.state import Mode, Result, State
from ...formal.relations import ANY
from .items import Item, Step
from .reader import Outcome, Reader
from .run import Run
from .tabs import depends_on_tab_width


class Refused(NamedTuple):
    """A value that a `validate` refused, and the item around it."""

    refusal: Refusal
    start: int
    stop: int
    item: Item | None


class Passed(Exception):
    """A reading has come far enough."""


class Rereader(Reader):
    """Finds how far a parse got, and notes on the way what might have held it back."""

    has_values = False

    def __init__(self, run: Run, earlier: "Rereader | None" = None, change: int = 0) -> None:
        """What an `earlier` reading found before `change` still holds."""
        super().__init__(run)
        self.earlier, self.change = earlier.outcomes if earlier else {}, change
        self.refusals: list[Refused] = []
        self.asked: dict[tuple[int, nodes.Switch], bool] = {}  # for a switch at a place: if in a lookahead
        self.horizon: float = inf
        self.checks_tabs = False
        self.mixed_tabs: dict[int, int] = {}  # a token whose nesting depends on the width of a tab, and the other

    def passes(self, horizon: float = inf) -> bool:
        """Read until it is clear whether the parse gets to a token at or after `horizon`, or to its end."""
        self.horizon = horizon
        try:
            return self.read() is not None
        except Passed:
            return True

    def recall(self, key: object) -> Outcome | None:
        outcome = self.earlier.get(key)
        return outcome if outcome and outcome.reach < self.change else self.outcomes.get(key)

    # Tokens

    def match(self, node: nodes.Token, position: int) -> tuple[object, int] | None:
        if node.pattern:
            return super().match(node, position)
        if (node, position) not in self.log.matches:
            with suppress(Exception):  # a leaf's own code, on text that the parse never gave it
                return super().match(node, position)
        logged = self.log.matches.get((node, position))
        self.reach = max(self.reach, self.got_to(node, position))
        return (None, logged) if isinstance(logged, int) else None

    def got_to(self, node: nodes.Token, position: int) -> int:
        """Where a token that did not match at `position` gave up."""
        logged = None if node.pattern else self.log.matches.get((node, position))
        return max(position, logged[0]) if isinstance(logged, tuple) else position

    def take(self, step: Step, position: int) -> None:
        if step.start >= self.horizon:
            raise Passed
        super().take(step, position)

    def place(self, node: nodes.Token, state: State, mode: Mode, end: int) -> tuple[int, float, Any] | None:
        placed, anchor = super().place(node, state, mode, end), state.anchor
        is_held_to_it = self.checks_tabs and anchor and (state.aligned or mode.relation != ANY)
        if (
            is_held_to_it
            and self.starts_line(state)
            and depends_on_tab_width(self.source, state.position, anchor.latest)
        ):
            self.mixed_tabs.setdefault(state.position, anchor.latest)
            return placed and (placed[0], placed[1], anchor)  # later lines are not compared with this one
        return placed

    def switch(self, node: nodes.Switch, state: State, mode: Mode) -> Result:
        self.asked[state.position, node] = self.silent
        return super().switch(node, state, mode)

    def comments(self, node: nodes.Comments, state: State, mode: Mode) -> Result:
        return None, state

    # Sequences

    def sequence(self, node: nodes.Sequence, state: State, mode: Mode) -> Steps:
        return (yield from self.in_turn(node.parts, state.position, state, mode))

    fold = enclosed = sequence

    def in_turn(self, parts: Iterable[Node], start: int, state: State, mode: Mode) -> Steps:
        """The remaining parts of something that began at `start`."""
        for part in parts:
            result = yield part, state, mode
            if result is None:
                return None
            _, state = result
        return None, state

    # What the user's code decided

    def map(self, node: nodes.Map, state: State, mode: Mode) -> Steps:
        return (yield node.body, state, mode)

    def validate(self, node: nodes.Validate, state: State, mode: Mode) -> Steps:
        result = yield node.body, state, mode
        if result is None:
            return None
        stop = result[1].position
        refusal = self.log.refusals.get((node, state.position, stop))
        if refusal is None or stop in self.run.accepted or any(state.position <= at <= stop for at in self.edits):
            return result
        if not self.silent:
            self.refusals.append(Refused(refusal, state.position, stop, self.item))
        return None

    def bind(self, node: nodes.Bind, state: State, mode: Mode) -> Steps:
        result = yield node.body, state, mode
        return result and (yield from self.follow(node, state, mode, result[1]))

    def generate(self, node: nodes.Generate, state: State, mode: Mode) -> Steps:
        return (yield from self.follow(node, state, mode, state))

    def follow(self, node: nodes.Bind | nodes.Generate, entry: State, mode: Mode, state: State) -> Steps:
        following = self.log.continuation(node, mode, entry, in_any_column=bool(self.run.changes))
        if following is None:
            return None
        self.enter(node.name, state.position)
        result = yield from self.in_turn(following, entry.position, state, mode)
        self.leave()
        return result
