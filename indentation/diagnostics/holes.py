"""The stretches of an input that recovery leaves out."""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass

from ..errors import ParseError


@dataclass
class Hole:
    start: int
    stop: int  # the first token after it
    error: ParseError  # the last one in it
    open_until: int  # where the last of the brackets that it opens is closed


class Holes:
    """In order, and never touching: a new hole takes in those that it meets."""

    def __init__(self) -> None:
        self._holes: list[Hole] = []
        self.jumps: dict[int, int] = {}

    def add(self, hole: Hole) -> bool:
        """Whether that leaves out more than before."""
        first = bisect_left(self._holes, hole.start, key=lambda other: other.stop)
        last = bisect_right(self._holes, hole.stop, key=lambda other: other.start)
        met = self._holes[first:last]
        if hole.stop <= hole.start or any(other.start <= hole.start and hole.stop <= other.stop for other in met):
            return False
        for other in met:
            del self.jumps[other.start]
            hole.start, hole.stop = min(hole.start, other.start), max(hole.stop, other.stop)
            hole.open_until = max(hole.open_until, other.open_until)
        self._holes[first:last] = [hole]
        self.jumps[hole.start] = hole.stop
        return True

    def before(self, position: int) -> Hole | None:
        """The last one that ends at or before `position`."""
        index = bisect_right(self._holes, position, key=lambda hole: hole.stop)
        return self._holes[index - 1] if index else None

    def after(self, position: int) -> Hole | None:
        """The first one that ends after `position`."""
        index = bisect_right(self._holes, position, key=lambda hole: hole.stop)
        return self._holes[index] if index < len(self._holes) else None
