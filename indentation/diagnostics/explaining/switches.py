"""The repair that turns switches on."""

from typing import NamedTuple

from ...engine import nodes
from ..rereading import ANY_SWITCH, TurnOn
from .search import Search, Trial

_MOST_SWITCHES = 4  # that one line may need


class Use(NamedTuple):
    """A switch that is off, and a place where the parse asks for it."""

    position: int
    switch: nodes.Switch

    @property
    def reason(self) -> str:
        return self.switch.reason or f"this needs the switch `{self.switch.name}`, which is off"


def wanted_switches(search: Search) -> list[Use]:
    """A least set with which the line of the failure is read. The first is the one that the failure is about."""
    failure, reading = search.failure, search.failure.reading
    if not reading.narrower.has_met_off_switch:
        return []
    items = failure.next_item.outwards() if failure.next_item else failure.open_items
    start = max(failure.floor, items[-1].start if items else 0)
    # Mostly no switch is of any use, which two trials of many at once show. One may also help by reserving a word.
    allowing = search.attempt(TurnOn(start, frozenset({ANY_SWITCH})))
    asked = [Use(*use) for use in allowing.asked if use[0] >= start]
    forbidding = [use for use in asked if allowing.asked[use]]
    if allowing.progress == reading.frontier and (
        not forbidding or trial_of(search, forbidding).progress == reading.frontier
    ):
        return []
    uses: list[Use] = []
    while len(uses) < _MOST_SWITCHES and (use := _best_further(search, uses, asked)):
        uses.append(use)
        trial = trial_of(search, uses)
        if trial.progress >= search.line_end or trial.is_a_guess:
            return uses
        asked = [Use(*other) for other in trial.asked if other[0] >= use.position]
    if uses or allowing.progress < search.line_end:
        return []
    return _pair(search, [use for use in asked if use not in forbidding and use.position <= search.goal])


def _pair(search: Search, asked: list[Use]) -> list[Use]:
    """Two that are of no use alone, since another alternative gets as far as the first would lead."""
    latest = {use.switch.name: use for use in sorted(asked, key=lambda use: use.position)}
    needed = sorted(latest.values(), key=lambda use: (use.switch.reason is not None, use.position))
    if not needed or trial_of(search, needed).progress < search.line_end:
        return []
    for use in list(needed):
        others = [other for other in needed if other is not use]
        if others and trial_of(search, others).progress >= search.line_end:
            needed = others
    return needed if len(needed) == 2 else []


def trial_of(search: Search, uses: list[Use]) -> Trial:
    return search.attempt(TurnOn(min(use.position for use in uses), frozenset(use.switch.name for use in uses)))


def _best_further(search: Search, uses: list[Use], asked: list[Use]) -> Use | None:
    """The one more that gets furthest, at the latest place from which it is enough: there its construct begins."""
    reached = trial_of(search, uses).reach if uses else search.goal
    asked = [use for use in asked if use.position <= reached]
    earliest = {use.switch.name: use for use in sorted(asked, key=lambda use: -use.position)}
    progress = {
        name: min(trial_of(search, [*uses, use]).progress, search.line_end + 1) for name, use in earliest.items()
    }
    best = max(progress.values(), default=0)
    helpful = [use for use in asked if progress[use.switch.name] == best > reached]
    # Where any of several would do, the grammar names the fittest first.
    helpful.sort(key=lambda use: (use.switch.reason is None, -use.position))
    return next((use for use in helpful if trial_of(search, [*uses, use]).progress >= best), None)
