"""Where a parse got furthest: what it was looking for there, and the lines, items and brackets around that place."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from itertools import takewhile
from typing import NamedTuple

from ...engine import nodes
from ...engine.names import Name, first_names
from ...engine.source import TextSource
from ...engine.state import SAME_LINE, State
from ...errors import ParseError
from ...positions import LINE_BREAK
from ..lines import brackets_close, on_one_line, rest_of_line
from ..quoting import lexeme
from ..rereading import Bracket, Item, Miss, Recorder, Repair, Rereader, Step

END_OF_LINE = Name("end of line")
_MOST_BRACKETS = 3  # that are counted


class Fault(NamedTuple):
    """An error, and for recovery the broken item, a place that is known to be in it, and what would mend it."""

    error: ParseError
    item: Item
    through: int
    repair: Repair | None = None
    is_mended: bool = False  # with the repair, the parse gets well past it
    is_about_a_part: bool = False  # a `validate` has picked one item out of many, perhaps long before the failure


class Failure:
    def __init__(self, reading: Rereader, floor: int = 0) -> None:
        """`reading` has failed. Nothing before `floor` may be blamed."""
        self.reading, self.source, self.floor = reading, reading.source, floor
        self.recorder = recorder = Recorder(reading.run, reading, reading.last_step)
        recorder.read()
        length = len(self.source.stream)
        self.position = max((miss.position for miss in recorder.misses), default=min(reading.reach, length))
        is_read_as_text = recorder.misses and (recorder.open_comment or 0) < self.position <= length
        if recorder.open_comment is not None and not is_read_as_text:
            self.position = recorder.open_comment
        self.misses = [miss for miss in dict.fromkeys(recorder.misses) if miss.position == self.position]
        self.names = names_of(self.misses)
        self.needs = [miss for miss in self.misses if miss.needed and not isinstance(miss.node, nodes.End)]
        self.misplaced = [miss for miss in self.misses if miss.end is not None]
        # The state here, unless the failure lies inside a token.
        self.state = next((miss.state for miss in self.misses if miss.state.position == self.position), None)
        self.at_end, self.column = self.position >= length, self.source.columns[self.position]
        self.at_line_start = self.state is not None and reading.starts_line(self.state)
        self.fitting = [miss for miss in self.misses if self.fits(miss)]
        self.could_end = any(isinstance(miss.node, nodes.End) and miss.needed for miss in self.misses)
        self.could_end_item = self.could_end and any(miss.state.aligned for miss in self.misses)
        self.open_items = reading.last_step.open_items if reading.last_step else []
        self.bracket = next((miss.bracket for miss in [*self.needs, *self.misses] if miss.bracket), None)
        self.brackets = [self.bracket] if self.bracket else []  # those that are open, the innermost first
        while self.brackets and self.brackets[-1].outer:
            self.brackets.append(self.brackets[-1].outer)

    def fits(self, miss: Miss) -> bool:
        """Whether the right text, where the next token stands, would have been taken."""
        state = miss.state
        if isinstance(miss.node, nodes.End | nodes.LineStart) or state.position != self.position:
            return True
        if self.at_end:
            return False
        if miss.mode.by_line and not state.aligned and not self.reading.starts_line(state):
            return True
        low, high = miss.columns
        return low <= self.source.column(state.position, state.trail) <= high

    @cached_property
    def stops_short(self) -> bool:
        """Whether an item lacks something, and the next line is no part of it."""
        if self.could_end or not self.at_line_start or self.at_end:
            return self.at_line_start and not self.could_end
        needs = [miss for miss in self.needs if miss.names]
        if not needs or lexeme(self.source, self.position)[:1].isspace():  # an odd blank hides the line's column
            return False
        return not any(map(self.fits, needs)) or self.starts_sound_item

    @cached_property
    def is_stray_line(self) -> bool:
        """Whether all that came before is whole, and no text at all could start a line in this column."""
        has_a_use = any(isinstance(miss.node, nodes.Token) for miss in self.fitting)
        return self.at_line_start and self.could_end and not self.at_end and not has_a_use

    @cached_property
    def starts_sound_item(self) -> bool:
        """Whether the line of the failure is level with an open item, and would be a fine sibling to it."""
        item, state = self.level_item, self.state
        if item is None or item.entry is None or state is None:
            return False
        last = rest_of_line(self.source, self.position)[-1]
        sibling = self._sibling(item, state)
        sibling.passes(horizon=last.stop)
        return sibling.frontier >= last.end

    def last_token_is_item_like(self, item: Item) -> bool:
        """Whether the last token that was read would, read in the same way, be all of such an item."""
        word = self.reading.last_step
        if word is None:
            return False
        sibling = self._sibling(item, word.state)
        return sibling.passes() and sibling.last_step is not None and sibling.last_step.node is word.node

    def _sibling(self, item: Item, state: State) -> Rereader:
        assert item.entry
        node, _, mode = item.entry
        column = self.source.columns[state.position]
        entry = node, state.between(column, column, None).flagged(False), mode
        return Rereader(self.reading.run.of_item(replace(item, entry=entry)))

    def steps(self) -> Iterator[Step]:
        """The tokens that led here, the latest first."""
        return self.reading.last_step.backwards() if self.reading.last_step else iter(())

    def line_heads(self) -> Iterator[Step]:
        return (step for step in self.steps() if self.reading.starts_line(step.state))

    def is_within_line(self, head: Step) -> bool:
        """Whether the failure is in the line that `head` starts, which would be read alike in any open block."""
        items = [*head.open_items[:1], *(head.previous.open_items if head.previous else [])]
        are_alike = len({item.entry and item.entry[0].children for item in items}) == 1
        return are_alike and head.state.aligned and not self.at_line_start and head is next(self.line_heads())

    # The error's attributes

    @property
    def place(self) -> int:
        """Where to show the failure: an item that stops short, just after its last token."""
        return self.source.trimmed(self.state.end) if self.state and self.stops_short else self.position

    def line_and_column(self, place: int, after_token: bool) -> tuple[int, int]:
        """In a sequence of tokens, no index stands for the end of one."""
        places = self.source.places
        if isinstance(self.source, TextSource) or not after_token or place == 0:
            return places.start_of(place)
        return places.end_of(place) if lexeme(self.source, place - 1).strip() else places.start_of(place - 1)

    @property
    def expected(self) -> list[Name]:
        """What could stand at `place`, in the column where it is."""
        if self.stops_short or self.at_end:
            return names_of([miss for miss in self.misses if miss.needed or not miss.state.aligned or self.at_end])
        return names_of(self.fitting) + [END_OF_LINE] * (self.could_end_item and not self.at_line_start)

    def error(self, position: int, reason: str, *notes: str, after_token: bool = False) -> ParseError:
        error = self.source.error(position, reason, (name.text for name in self.expected), notes)
        error.incomplete = self.at_end and not self._line_is_over()
        error._point_at(self.source.places, *self.line_and_column(position, after_token))
        return error

    def _line_is_over(self) -> bool:
        """At the end of the input: whether all that could follow had to stand on a line that has ended."""
        source = self.source
        if self.state is None or not isinstance(source, TextSource) or self.recorder.joins_next_line:
            return False
        tokens = [miss for miss in self.misses if isinstance(miss.node, nodes.Token)]
        if not tokens or any(miss.mode is not SAME_LINE or miss.state.aligned for miss in tokens):
            return False
        end = source.trimmed(self.state.end)
        if source.skipper is None:
            return LINE_BREAK.search(source.stream, end) is not None
        return source.skipper.has_line_break(source.stream, end, len(source.stream))

    # Items

    @cached_property
    def level_item(self) -> Item | None:
        """The open item in whose column the failure starts a line."""
        return next((item for item in self.open_items if self.at_line_start and item.column == self.column), None)

    @cached_property
    def next_item(self) -> Item | None:
        """The one that would start here, if the failure is in a block's column."""
        return next((miss.item for miss in self.fitting if miss.item and miss.item.start == self.position), None)

    @cached_property
    def broken_item(self) -> Item:
        """The line of the failure, if no earlier item has a claim to it; or else the innermost that cannot end."""
        if self.at_line_start and not self.stops_short and (self.next_item or self.could_end):
            return self.next_item or Item(self.position, self.column)
        for miss in self.needs if self.state else self.misses:
            item = miss.item
            while item and item.start >= self.position:
                item = item.outer
            if item:
                return item
        return self.reading.item_at(self.position)

    def fault(self, error: ParseError, repair: Repair | None = None) -> Fault:
        """For the broken item."""
        ends_above = self.stops_short or (self.level_item is not None and not self.bracket)
        return Fault(
            error, self.broken_item, self.state.end - 1 if self.state and ends_above else self.position, repair
        )

    # Brackets

    @cached_property
    def unclosed(self) -> Bracket | None:
        """A bracket from an earlier line that nothing closes. One that took in later items comes before the rest."""
        around = self.brackets
        overrun = [bracket for bracket in around[:0:-1][:_MOST_BRACKETS] if self.left_its_item(bracket)]
        is_line_end = self.at_line_start or not lexeme(self.source, self.position).strip("\r\n")
        for bracket in overrun + around[:1]:
            depth = sum(self.pair(other) == self.pair(bracket) for other in around if other.start >= bracket.start)
            has_left_its_line = is_line_end or not on_one_line(self.source, bracket.start, self.position)
            if has_left_its_line and self.is_never_closed(bracket, depth):
                return bracket
        return None

    def left_its_item(self, bracket: Bracket) -> bool:
        """Whether a line in it starts no further right than the item around it."""
        heads = takewhile(lambda head: head.start > bracket.start, self.line_heads())
        return any(bracket.item and self.source.columns[head.start] <= bracket.item.column for head in heads)

    def pair(self, bracket: Bracket) -> tuple[str, str]:
        """The texts that open and close it. The second is empty unless it is one fixed token."""
        closers = first_names(bracket.node.parts[-1])
        closer = closers[0].text if len(closers) == 1 and closers[0].literal else ""
        return self.source.places.between(bracket.start, bracket.end).strip(), closer

    def is_never_closed(self, bracket: Bracket, depth: int = 1) -> bool:
        opener, closer = pair = self.pair(bracket)
        if self.at_end or not opener or not closer or closer in opener:
            return self.at_end or (self.at_line_start and not any(map(self.fits, self.needs)))
        return not brackets_close(self.source, self.position, pair, bracket.item.column if bracket.item else 0, depth)


def names_of(misses: list[Miss]) -> list[Name]:
    return list(dict.fromkeys(name for miss in misses for name in miss.names))
