"""The stretches of an input that a pass steps over: the broken items, and for a while some that are sound."""

from bisect import bisect_left, bisect_right
from typing import NamedTuple

from ...engine.source import Gap, Source
from ...errors import ParseError
from ...positions import Span
from ..lines import opens_endless_comment, past_comments
from ..rereading import Item, Repair

_ROUNDS_KEPT = 2  # before an open item, for a message to speak of


class Hole(NamedTuple):
    start: int
    stop: int  # the first token after it
    column: int  # of its latest item
    error: ParseError  # the latest in it
    repair: Repair | None  # that would mend it, if it is a line outside any item


class Holes:
    """In order, and never touching: a new hole takes in those that it meets."""

    def __init__(self, source: Source) -> None:
        self._source, self._gaps = source, source.gaps
        self._holes: list[Hole] = []
        self.latest = 0  # where the item starts that was left out last
        self.hidden: dict[int, int] = {}  # where the stretch starts that is hidden in a repetition, by its own start

    def add(
        self, start: int, end: int, stop: int, column: int, error: ParseError, repair: Repair | None = None
    ) -> bool:
        """Leave out an item for an error. Says whether that is more than before."""
        source = self._source
        first = bisect_left(self._holes, start, key=lambda other: other.stop)
        last = bisect_right(self._holes, stop, key=lambda other: other.start)
        met = self._holes[first:last]
        if stop <= start or any(other.start <= start and stop <= other.stop for other in met):
            return False
        self.show([key for key, hidden in self.hidden.items() if self._gaps[hidden].stop >= start])
        end = max([end, *(other.error.skipped.end for other in met if other.error.skipped and other.start < stop)])
        end = past_comments(source, end) if source.starts_line(stop, end, 0) else end
        comments = source.trails.comments(source.skip(source.skipper, end, 0)[1]) if source.skipper else []
        for other in met:
            comments += [comment for comment in self._gaps.pop(other.start).comments if not start <= comment[0] < stop]
        hole = Hole(start, stop, column, error, repair)
        if met:
            hole = Hole(min(start, met[0].start), max(stop, met[-1].stop), column, error, None)
        self._holes[first:last], self.latest = [hole], start
        self._gaps[hole.start] = Gap(hole.stop, sorted(comments))
        if opens_endless_comment(source, start):  # what skipping gives in place of the comment's position
            self._gaps[~start] = self._gaps[len(source.stream) + 1] = Gap(stop)
        earlier = error.skipped or Span(source.places, start, end)
        error.skipped = earlier.part(min(start, earlier.start), max(start, end, earlier.end))
        return True

    def undo(self, hole: Hole) -> Repair:
        """Put it back, so that it can be read with its repair."""
        assert hole.repair
        self._holes.remove(hole)
        del self._gaps[hole.start]
        return hole.repair

    def before(self, position: int) -> Hole | None:
        """The last one that ends at or before `position`."""
        index = bisect_right(self._holes, position, key=lambda hole: hole.stop)
        return self._holes[index - 1] if index else None

    def after(self, position: int) -> Hole | None:
        """The first one that ends after `position`."""
        index = bisect_right(self._holes, position, key=lambda hole: hole.stop)
        return self._holes[index] if index < len(self._holes) else None

    # Without hiding, each error would cost a pass over all that lies before it.

    def hide_before(self, item: Item) -> None:
        """Step over the earlier siblings of an item and of those around it, but for the first and the latest."""
        for each in item.outwards():
            rounds = (
                [start for start in each.repetition.rounds if start < min(each.start, self.latest)]
                if each.repetition
                else []
            )
            if each.repetition and each.repetition.node.has_checkpoints and len(rounds) > _ROUNDS_KEPT + 1:
                start = self.hidden.get(each.repetition.state.position, rounds[1])
                if start < rounds[-_ROUNDS_KEPT] and (start not in self._gaps or start in self.hidden.values()):
                    self.hidden[each.repetition.state.position] = start
                    self._gaps[start] = Gap(rounds[-_ROUNDS_KEPT])

    def show_all_but_around(self, item: Item | None) -> bool:
        """A repetition that has ended lacked items, which may have misled what follows. Says whether any had."""
        still_open = {each.repetition.state.position for each in (item.outwards() if item else []) if each.repetition}
        ended = [key for key in self.hidden if key not in still_open]
        self.show(ended)
        return bool(ended)

    def show(self, keys: list[int]) -> None:
        for key in keys:
            del self._gaps[self.hidden.pop(key)]
