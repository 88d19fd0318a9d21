"""The state of the monad, and the arithmetic of rules 2 and 8 on it."""

from dataclasses import dataclass
from functools import cache
from math import inf
from typing import Any, TypeAlias

from ..formal.relations import GT, Relation, column

# (position, low, high, aligned, anchor), a bare tuple for speed.
#   position   indexes the input, and is past any spacing
#   low, high  bound the candidate baselines: 0 <= low <= high, and the interval only ever narrows
#   aligned    says that the next token must be on the baseline
#   anchor     is None, except in a replay, where it names the tokens that set the baseline
State: TypeAlias = tuple[int, int, float, bool, Any]
Result: TypeAlias = tuple[Any, State] | None


@dataclass(frozen=True, eq=False)
class Mode:
    """A token mode. With `by_line`, it binds only the tokens that start a line."""

    relation: Relation
    by_line: bool


@cache
def token_mode(relation: Relation, by_line: bool) -> Mode:
    """Equal modes are one object, which makes them quick to hash."""
    return Mode(relation, by_line)


INITIAL_MODE = token_mode(GT, False)
SAME_LINE = token_mode(column(0), True)  # no line starts in column 0


def initial_state(position: int) -> State:
    return position, 0, inf, False, None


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
