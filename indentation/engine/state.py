"""The state of the monad, and the arithmetic of rules 2 and 8 on it."""

from dataclasses import dataclass
from functools import partial
from math import inf
from typing import Any, NamedTuple, TypeAlias
from weakref import WeakValueDictionary

from ..formal.relations import GT, Relation, column


class State(NamedTuple):
    """All that one parser hands to the next. Nothing else may carry over, or a failed alternative would show."""

    position: int  # indexes the input, and is past any spacing
    end: int  # where the previous token ended: end <= position
    trail: int  # the joined lines and kept comments so far; see trails.py
    low: int  # the candidate baselines: 0 <= low <= high, and the interval only ever narrows
    high: float
    aligned: bool  # the next token must be on the baseline
    anchor: Any  # None, except in a rereading, where it names the tokens that set the baseline

    def flagged(self, aligned: bool) -> "State":
        position, end, trail, low, high, _, anchor = self
        return state_of((position, end, trail, low, high, aligned, anchor))

    def between(self, low: int, high: float, anchor: Any) -> "State":
        """The same place, with other baselines."""
        position, end, trail, _, _, aligned, _ = self
        return state_of((position, end, trail, low, high, aligned, anchor))


# A `State` from a tuple of its fields, in half the time that calling the class takes.
state_of: "partial[State]" = partial(tuple.__new__, State)

Result: TypeAlias = tuple[Any, State] | None


@dataclass(frozen=True, eq=False)
class Mode:
    """A token mode. With `by_line`, it binds only the tokens that start a line."""

    relation: Relation
    by_line: bool

    def __reduce__(self) -> tuple[object, ...]:
        return token_mode, (self.relation, self.by_line)


_modes: WeakValueDictionary[tuple[Relation, bool], Mode] = WeakValueDictionary()


def token_mode(relation: Relation, by_line: bool) -> Mode:
    """Equal modes are one object, which makes them quick to hash."""
    return _modes.get((relation, by_line)) or _modes.setdefault((relation, by_line), Mode(relation, by_line))


INITIAL_MODE = token_mode(GT, False)
SAME_LINE = token_mode(column(0), True)  # no line starts in column 0


def initial_state(position: int) -> State:
    return State(position, position, 0, 0, inf, False, None)


def inner_baselines(relation: Relation, low: int, high: float) -> tuple[int, float]:
    most = inf if relation.high is None else relation.high
    return (low + relation.low, high + most) if relation.kind == "offset" else (relation.low, most)


def outer_baselines(relation: Relation, low: int, high: float, inner_low: int, inner_high: float) -> tuple[int, float]:
    """What is left of `low..high` once the inner baseline is known to lie in `inner_low..inner_high`."""
    if relation.kind != "offset":
        return low, high
    if relation.high is not None:
        low = max(low, inner_low - relation.high)
    return low, min(high, inner_high - relation.low)
