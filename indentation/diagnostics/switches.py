"""Finding the switches that a failure is for want of."""

from collections.abc import Collection
from typing import Any, NamedTuple

from ..engine import nodes
from ..engine.interpreter import Steps
from ..engine.state import Mode, Result, State
from .lines import end_of_line
from .names import name_token
from .narrowing import narrower_for
from .rereading import Outcomes
from .scene import Scene
from .scouting import Scout, Step
from .trials import Trial

_MOST_ROUNDS = 4
_MOST_ITEMS_AROUND = 12


class Use(NamedTuple):
    """A switch that is off, and a place where it would have let a token be read."""

    position: int
    switch: nodes.Switch
    heads_item: bool = False  # that token is a fixed one, such as a keyword, and an item starts with it

    @property
    def reason(self) -> str:
        return self.switch.reason or f"this needs the switch `{self.switch.name}`, which is off"


class _SwitchedOn(Trial):
    """From `start` on, so are the switches with these names."""

    def __init__(self, scout: Scout, start: int, names: Collection[str]) -> None:
        super().__init__(scout, start)
        self.landmarks = scout.landmarks  # items that were read without fault can still be hopped over
        self.narrower = narrower_for(self.run.narrowers, self.switches, others_are_off=False)
        self.names = names

    def switch(self, node: nodes.Switch, state: State, mode: Mode) -> Result:
        is_on = node.name in self.switches or (node.name in self.names and state.position >= self.change)
        return (None, state) if is_on else None


class _Hopeful(_SwitchedOn):
    """Any other switch is on where that allows something, and off where that would forbid something.

    So one trial shows whether any of them could help, and `uses` has the few that came into play.
    """

    def __init__(self, scout: Scout, start: int, names: Collection[str], harmful: Collection[str]) -> None:
        super().__init__(scout, start, names)
        self.harmful = harmful
        self.is_negated = self.would_forbid = False
        self.keyword_end = -1  # of the latest fixed token
        self.other_outcomes: Outcomes = {}
        self.uses: list[Use] = []
        self.pending: list[Use] = []  # no token has followed them yet

    def switch(self, node: nodes.Switch, state: State, mode: Mode) -> Result:
        if self.is_negated or node.name in self.switches or node.name in self.harmful or state.position < self.change:
            return super().switch(node, state, mode)
        self.pending.append(Use(state.position, node))
        return None, state

    def place(self, node: nodes.Token, state: State, mode: Mode, end: int) -> tuple[int, float, Any] | None:
        if self.pending and any(name.literal for name in name_token(node)):
            self.keyword_end = end
        return super().place(node, state, mode, end)

    def take(self, step: Step, position: int) -> None:
        heads_item = self.keyword_end == step.end and step.item is not None and step.item.start == step.state.position
        self.uses += [use._replace(heads_item=heads_item) for use in self.pending]
        self.pending.clear()
        super().take(step, position)

    def sequence(self, node: nodes.Sequence, state: State, mode: Mode) -> Steps:
        taken, pending = len(self.uses), len(self.pending)
        result = yield from super().sequence(node, state, mode)
        if result is None:
            del self.pending[pending if len(self.uses) == taken else 0 :]
        return result

    def negate(self, node: nodes.Not, state: State, mode: Mode) -> Steps:
        self.turn_over()
        result = yield from super().negate(node, state, mode)
        self.turn_over()
        if result and not self.silent and state.position >= self.change:
            # A switch may also help by what it forbids, as when it reserves a word.
            pending = len(self.pending)
            forbidden = yield from self.silently(self.in_turn([node.body], state.position, state, mode))
            if forbidden and len(self.pending) > pending and self.keyword_end == forbidden[1].end > state.end:
                heads_item = self.item is not None and self.item.start == state.position
                self.uses += [use._replace(heads_item=heads_item) for use in self.pending[pending:]]
                self.would_forbid = True
            del self.pending[pending:]
        return result

    def turn_over(self) -> None:
        self.is_negated = not self.is_negated
        self.outcomes, self.other_outcomes = self.other_outcomes, self.outcomes


def wanted_switches(scene: Scene) -> list[Use]:
    """A least set of switches with which the input is read past the line of the failure.

    The first is the one that the failure is about. Those without a reason are left out if others have one.
    """
    if not scene.scout.narrower.has_met_off_switch:
        return []
    is_next_item = scene.is_own_item and scene.level_item is not None and scene.level_item.outer is None
    uses = _Search(scene, scene.position if is_next_item else _first_doubtful_place(scene)).run()
    return [use for use in uses if use.switch.reason] or uses


def _first_doubtful_place(scene: Scene) -> int:
    """Each trial reads on from there, so in deep nesting it leaves out the outer items."""
    around = scene.latest_item.outwards() if scene.latest_item else []
    return max(scene.recent_start, around[_MOST_ITEMS_AROUND].start if len(around) > _MOST_ITEMS_AROUND else 0)


class _Search:
    def __init__(self, scene: Scene, start: int) -> None:
        self.scout = scene.scout
        self.start = start
        self.enough = max(end_of_line(scene.source, scene.position), self.scout.furthest) + 1

    def run(self) -> list[Use]:
        names: list[str] = []
        harmful: set[str] = set()
        best = self.scout.furthest
        for _ in range(_MOST_ROUNDS):
            hopeful = _Hopeful(self.scout, self.start, names, harmful)
            reached = self.progress(hopeful)
            uses = [use for use in hopeful.uses + hopeful.pending if use.position < self.enough]
            uses.sort(key=lambda use: use.position)
            tried = list(dict.fromkeys([*names, *(use.switch.name for use in uses)]))
            if (reached == best and not hopeful.would_forbid) or tried == names:
                return []
            if single := self.single(uses, max(reached, self.enough)):
                return single
            earlier, (names, best) = best, self.fewest(tried)
            if best >= self.enough:
                return self.locate([use for use in uses if use.switch.name in names], names, best)
            if reached < best:
                harmful.update(name for name in tried if name not in names)
            elif best <= earlier:
                return []
        return []

    def progress(self, trial: Trial) -> int:
        verdict = trial.judge()
        if verdict.passed or (verdict.unsure and verdict.is_further):
            return len(self.scout.source.stream) + 2
        return verdict.furthest

    def progress_with(self, names: list[str], start: int) -> int:
        return self.progress(_SwitchedOn(self.scout, start, names)) if names else self.scout.furthest

    def single(self, uses: list[Use], wanted: int) -> list[Use]:
        """One switch that does as well as all. The nearest to the failure is tried first."""
        before = [use for use in uses if use.position <= self.scout.goal]
        before.sort(key=lambda use: (use.switch.reason is None, -use.position))
        for name in dict.fromkeys(use.switch.name for use in before):
            if (reached := self.progress_with([name], self.start)) >= wanted:
                return self.locate([use for use in before if use.switch.name == name], [name], reached)
        return []

    def fewest(self, names: list[str]) -> tuple[list[str], int]:
        """Drop each that the parse does as well without. The earliest goes first: its harm could hide a later use."""
        best = self.progress_with(names, self.start)
        for name in names.copy():
            others = [other for other in names if other != name]
            if (reached := self.progress_with(others, self.start)) >= best:
                names, best = others, reached
        return names, best

    def locate(self, uses: list[Use], names: list[str], best: int) -> list[Use]:
        """The construct begins at the latest place from which it is enough to turn the switches on."""
        places = sorted({use.position for use in uses})
        low, high = 0, len(places) - 1
        while low < high:
            middle = (low + high + 1) // 2
            if self.progress_with(names, places[middle]) >= best:
                low = middle
            else:
                high = middle - 1
        first_uses: dict[str, Use] = {}
        for use in uses:
            known = first_uses.get(use.switch.name)
            # Of several tests at one place, the last is that of the alternative that was taken.
            is_better = known is None or (
                use.switch.reason and (known.position == use.position or not known.switch.reason)
            )
            if use.position >= places[low] and is_better:
                first_uses[use.switch.name] = use
        return list(first_uses.values())
