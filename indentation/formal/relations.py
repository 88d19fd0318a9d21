"""Relations between an inner and an outer baseline, and the sets of baselines they act on.

Every relation here is in the paper's Rel+ (each outer baseline has an inner one) and maps an
interval to an interval, so two numbers describe any set of candidate baselines.
"""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from .errors import GrammarError

LARGEST_DISTANCE = 1_000_000


class Baselines(NamedTuple):
    """The candidate baselines from `low` to `high`, both included. `high=None` is unbounded."""

    low: int = 0
    high: int | None = None

    def __contains__(self, column: object) -> bool:
        return isinstance(column, int) and self.low <= column and (self.high is None or column <= self.high)

    def __and__(self, other: "Baselines") -> "Baselines":
        highs = [high for high in (self.high, other.high) if high is not None]
        return Baselines(max(self.low, other.low), min(highs, default=None))

    def __str__(self) -> str:
        if self.low == self.high:
            return f"{{{self.low}}}"
        return f"{{{self.low}..{'' if self.high is None else self.high}}}"


@dataclass(frozen=True, slots=True, repr=False)
class Relation:
    """How an inner baseline stands to the outer: `EQ`, `GT`, `GE`, `ANY`, `column(n)` or `offset(low, high)`."""

    kind: Literal["offset", "column", "any"]
    low: int = 0
    high: int | None = None

    def inner(self, outer: Baselines) -> Baselines:
        """The paper's inverse image: the inner baselines that some of `outer` allows."""
        if self.kind != "offset":
            return Baselines(self.low, self.high)
        unbounded = outer.high is None or self.high is None
        return Baselines(outer.low + self.low, None if unbounded else (outer.high or 0) + (self.high or 0))

    def outer(self, inner: Baselines) -> Baselines:
        """The paper's image: the outer baselines that some of `inner` allows, where `inner` is itself allowed."""
        if self.kind != "offset":
            return Baselines()
        low = 0 if self.high is None else max(0, inner.low - self.high)
        return Baselines(low, None if inner.high is None else inner.high - self.low)

    def compose(self, outer: "Relation") -> "Relation | None":
        """The one relation for `indent(outer, indent(self, p))`, or None if the notation has none."""
        if self.kind != "offset":
            return self
        if outer.kind == "any":
            return ANY if self.low == 0 else None
        low, high = self.inner(Baselines(outer.low, outer.high))
        if max(low, high or 0) > LARGEST_DISTANCE or (outer.kind == "column" and low != high):
            return None
        return Relation(outer.kind, low, high)

    def __str__(self) -> str:
        if self in SYMBOLS:
            return SYMBOLS[self]
        if self.kind == "column":
            return f"@{self.low}"
        return f"+{self.low}" if self.low == self.high else f"+{self.low}..{self.high or ''}"

    def __repr__(self) -> str:
        return f"<Relation {self}>"


def column(n: int) -> Relation:
    """The inner baseline is column `n`, whatever the outer one is."""
    _check_distance(n, "a column")
    return Relation("column", n, n)


def offset(low: int, high: int | None = None) -> Relation:
    """The inner baseline is `low` to `high` columns right of the outer. `high=None` is no bound."""
    _check_distance(low, "an offset")
    if high is not None:
        _check_distance(high, "an offset")
        if high < low:
            raise GrammarError(f"an offset from {low} to {high} is empty; put the smaller bound first")
    return Relation("offset", low, high)


def _check_distance(value: object, what: str) -> None:
    if type(value) is not int or not 0 <= value <= LARGEST_DISTANCE:
        raise GrammarError(f"{what} must be a whole number from 0 to {LARGEST_DISTANCE:,}, not {value!r}")


EQ = offset(0, 0)
GT = offset(1)
GE = offset(0)
ANY = Relation("any")
SYMBOLS = {EQ: "=", GT: ">", GE: ">=", ANY: "any"}
