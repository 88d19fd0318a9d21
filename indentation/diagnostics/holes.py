"""The stretches of an input that recovery leaves out."""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass

from ..engine.source import Source
from ..errors import ParseError


@dataclass
class Hole:
    start: int
    stop: int  # the first token after it
    error: ParseError  # the last one in it
    open_until: int  # where the last of the brackets that it opens is closed
    comments: list[tuple[int, int]]  # those that follow its items, if the spacing keeps comments

    def cross(self, source: Source, trail: int) -> tuple[int, int]:
        """The position and trail after it."""
        for start, end in self.comments:
            trail = source.trails.with_comment(trail, start, end)
        return self.stop, trail


class Holes:
    """In order, and never touching: a new hole takes in those that it meets."""

    def __init__(self) -> None:
        self._holes: list[Hole] = []
        self.by_start: dict[int, Hole] = {}

    def add(self, hole: Hole) -> bool:
        """Whether that leaves out more than before."""
        first = bisect_left(self._holes, hole.start, key=lambda other: other.stop)
        last = bisect_right(self._holes, hole.stop, key=lambda other: other.start)
        met = self._holes[first:last]
        if hole.stop <= hole.start or any(other.start <= hole.start and hole.stop <= other.stop for other in met):
            return False
        others = [comment for other in met for comment in other.comments if not hole.start <= comment[0] < hole.stop]
        hole.comments = sorted(hole.comments + others)
        for other in met:
            del self.by_start[other.start]
            hole.start, hole.stop = min(hole.start, other.start), max(hole.stop, other.stop)
            hole.open_until = max(hole.open_until, other.open_until)
        self._holes[first:last] = [hole]
        self.by_start[hole.start] = hole
        return True

    def before(self, position: int) -> Hole | None:
        """The last one that ends at or before `position`."""
        index = bisect_right(self._holes, position, key=lambda hole: hole.stop)
        return self._holes[index - 1] if index else None

    def after(self, position: int) -> Hole | None:
        """The first one that ends after `position`."""
        index = bisect_right(self._holes, position, key=lambda hole: hole.stop)
        return self._holes[index] if index < len(self._holes) else None
