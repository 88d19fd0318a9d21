"""A failure in its surroundings: the lines, items and brackets that an explanation can speak of."""

from functools import cached_property
from itertools import takewhile
from typing import NamedTuple

from ..engine import nodes
from ..engine.source import TextSource
from ..engine.state import SAME_LINE
from ..errors import ParseError
from ..positions import LINE_BREAK
from . import wording
from .brackets import BracketPairs
from .failure import Bracket
from .quoting import lexeme
from .replay import Replay
from .rereading import Item
from .scouting import Scout
from .trials import reads_as_sibling


class Extent(NamedTuple):
    """An item as recovery sees it: from `start`, every line that is right of `column`."""

    start: int
    column: int


class Fault(NamedTuple):
    """An error, and what recovery leaves out for it: `extent` or the outermost item, up to `position` at least."""

    error: ParseError
    extent: Extent | None
    position: int
    is_about_a_part: bool = False  # a `validate` has picked one item out of many, perhaps long before the failure


def extent_of(item: Item | None) -> Extent | None:
    return Extent(item.start, item.column) if item else None


class Scene:
    def __init__(self, scout: Scout, pairs: BracketPairs, floor: int = 0) -> None:
        """`scout` has failed. No line before `floor` may be blamed."""
        self.scout, self.source, self.pairs, self.floor = scout, scout.source, pairs, floor
        replay = Replay(scout.run, scout)
        replay.reread()
        self.failure = replay.failure()
        self.position = scout.goal = self.failure.position
        self.at_end = self.position >= len(self.source.stream)
        self.at_line_start = self.failure.is_at_line_start(self.source)

    @cached_property
    def stops_short(self) -> bool:
        """Whether an item lacks something, and the next line is no part of it."""
        if self.failure.could_end or not self.at_line_start:
            return False
        if self.at_end:
            return True
        needs = [miss for miss in self.failure.needs if miss.names]
        if not needs or lexeme(self.source, self.position)[:1].isspace():  # an odd blank hides the line's column
            return False
        return not any(miss.fits(self.source) for miss in needs) or self.starts_sound_item

    @cached_property
    def starts_sound_item(self) -> bool:
        """Whether the line of the failure is level with an open item, and would be a fine sibling to it."""
        state, item = self.failure.state, self.level_item
        return state is not None and item is not None and reads_as_sibling(self.scout, item, state)

    @property
    def level_item(self) -> Item | None:
        """The open item in whose column the failure starts a line."""
        items = self.latest_item.outwards() if self.latest_item and self.at_line_start and not self.at_end else []
        return next((item for item in items if item.column == self.source.columns[self.position]), None)

    def error(self, position: int, reason: str, *notes: str) -> ParseError:
        error = self.source.error(position, reason, (name.text for name in self.failure.names), notes)
        error.incomplete = self.at_end and not self._line_is_over()
        return error

    def _line_is_over(self) -> bool:
        """At the end of the input: whether all that could follow had to stand on a line that has ended."""
        state, source = self.failure.state, self.source
        if state is None or not isinstance(source, TextSource):
            return False
        tokens = [miss for miss in self.failure.misses if isinstance(miss.node, nodes.Token)]
        if not tokens or any(miss.mode is not SAME_LINE or miss.state.aligned for miss in tokens):
            return False
        end = source.trimmed(state.end)
        if source.skipper is None:
            return LINE_BREAK.search(source.stream, end) is not None
        return source.skipper.has_line_break(source.stream, end, len(source.stream))

    @property
    def place(self) -> int:
        """Where to show the failure: an item that stops short, just after its last token."""
        state = self.failure.state
        return self.source.trimmed(state.end) if state and self.stops_short else self.position

    @property
    def line_and_column(self) -> tuple[int, int]:
        """Of `place`. In a sequence of tokens, no index stands for the end of one."""
        places, place = self.source.places, self.place
        if isinstance(self.source, TextSource) or not self.stops_short or place == 0:
            return places.start_of(place)
        is_line_end = not lexeme(self.source, place - 1).strip()
        return places.start_of(place - 1) if is_line_end else places.end_of(place)

    def error_here(self, *notes: str) -> ParseError:
        error = self.error(self.place, self.unexpected, *notes)
        error._point_at(self.source.places, *self.line_and_column)
        return error

    @property
    def last_position(self) -> int:
        """The last of the input that is known to belong to the broken item."""
        return max(0, self.place - 1) if self.stops_short else self.position

    @property
    def unexpected(self) -> str:
        return wording.unexpected(self.source, self.failure, self.stops_short)

    @property
    def unexpected_there(self) -> str:
        """The failure, for a note to an error that points elsewhere."""
        line, column = self.line_and_column
        return f"at {line}:{column}, {self.unexpected}"

    # Items

    @property
    def latest_item(self) -> Item | None:
        """The innermost one around the last token that was read."""
        return self.scout.last_step.item if self.scout.last_step else None

    @cached_property
    def recent_start(self) -> int:
        """Where the outermost item starts; in a long one, where the scout last hopped to."""
        last = self.scout.last_step
        if last is None or last.item is None:
            return self.scout.run.start.position
        outermost = last.item.outwards()[-1].start
        starts = takewhile(lambda start: start >= outermost, (step.state.position for step in last.backwards()))
        return min([last.item.start, *starts])

    @cached_property
    def could_start_item(self) -> bool:
        """Whether the failure is in a block's column."""
        return any(miss.state.aligned and miss.fits(self.source) for miss in self.failure.misses)

    @property
    def is_own_item(self) -> bool:
        """Whether the failure is at the start of a line that no earlier item has a claim to."""
        return self.at_line_start and not self.stops_short and (self.could_start_item or self.failure.could_end)

    @cached_property
    def broken_item(self) -> Item | None:
        """The innermost item that began before the failure, and cannot be finished."""
        for miss in self.failure.needs if self.failure.state else self.failure.misses:
            item = miss.item
            while item and item.start >= self.position:
                item = item.outer
            if item:
                return item
        return self.latest_item

    @property
    def extent(self) -> Extent | None:
        if self.is_own_item:
            return Extent(self.position, self.source.columns[self.position])
        return extent_of(self.broken_item)

    # Brackets

    def is_never_closed(self, bracket: Bracket) -> bool:
        opener = self.source.places.between(bracket.start, bracket.end).strip()
        if self.at_end or not opener or bracket.closer is None or not bracket.closer.text:
            return self.stops_short or self.at_end
        return self.pairs.closing_of(bracket.start, opener, bracket.closer.text) is None
