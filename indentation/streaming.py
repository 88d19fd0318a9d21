"""Parsing a file item by item, with only a window of its text in memory."""

import os
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from contextlib import closing
from typing import IO, TYPE_CHECKING, Any, NamedTuple, TypeVar

from .engine.interpreter import Interpreter, Stuck
from .engine.nodes import Node, Sequence, node_of
from .engine.state import State, initial_state
from .engine.windows import Window, is_past_window
from .errors import ParseError
from .files import Decoder, name_of
from .formal.errors import GrammarError
from .parser import Parser
from .positions import Text
from .running import MAX_DEPTH, Options, Prepared, switch_names

if TYPE_CHECKING:
    from .diagnostics.rereading import Run

T = TypeVar("T")

# A pattern cannot say that it ran into the end of the window, so parsing stops this far before it.
LOOKAHEAD = 1 << 16
# A failure needs more: it may be a long token that the window has cut off.
LOOKAHEAD_AFTER_FAILURE = 1 << 22
_LOOKAHEADS_PER_WINDOW = 4
# Items are given out after this many characters, so that their values need not live long.
_BATCH = 1 << 12


def parse_items(
    parser: Parser[list[T]],
    file: str | os.PathLike[str] | IO[bytes] | IO[str],
    *,
    encoding: str | None = None,
    max_depth: int = MAX_DEPTH,
    compiled: bool | None = None,
    switches: Iterable[str] = (),
) -> Iterator[T]:
    """The items of the list that `parse_file` would give, one by one as the file is read.

    `parser` is a repetition, as in `lex.document(aligned(item))`. Lines and columns are those of the file.
    """
    return _Stream(parser._prepared, Options(max_depth, compiled, switch_names(switches))).read(file, encoding)


class _Item(NamedTuple):
    value: object
    node: Node
    before: State
    after: State


class _Stream:
    """Moves the window. An item is held back until the next has been read, since more text could make it longer."""

    def __init__(self, prepared: Prepared, options: Options) -> None:
        self.prepared, self.listing, self.options = prepared, prepared.listing, options
        self.text, self.first_line, self.offset = "", 1, 0
        self.is_last = False  # the window reaches the end of the file
        # Where the next window starts reading: before this item, in this state. What lies before has been given out.
        self.item, self.state = self.listing.first, initial_state(0)
        # For an item whose callback has raised: its place in the file, and where the window then ended.
        self.raised_in, self.raised_within = -1, 0

    def read(self, file: str | os.PathLike[str] | IO[bytes] | IO[str], encoding: str | None) -> Iterator[Any]:
        if isinstance(file, str | os.PathLike):
            with open(file, "rb") as opened:
                yield from self.read(opened, encoding)
            return
        decoder = Decoder(file, encoding)
        pieces = decoder.lines()
        try:
            while not self.is_last:
                self.widen(pieces)
                window, bad_byte, undecodable = self.open_window(), decoder.bad_byte, None
                if bad_byte and bad_byte.position < self.offset + len(self.text):
                    undecodable = window.error(bad_byte.position - self.offset, bad_byte.reason)
                with closing(self.prepared.engine(window, self.options)) as engine:
                    yield from self.read_window(window, engine, undecodable)
                self.drop_text_before(window.trimmed(self.state.end))
        except ParseError as error:
            error.path = error.path or name_of(file)
            raise

    def widen(self, pieces: Iterator[str]) -> None:
        """At least double the window, so that a large item takes linear time."""
        parts, wanted = [self.text], max(len(self.text), _LOOKAHEADS_PER_WINDOW * LOOKAHEAD)
        while wanted > 0 and (piece := next(pieces, None)) is not None:
            parts.append(piece)
            wanted -= len(piece)
        self.text, self.is_last = "".join(parts), wanted > 0

    def open_window(self) -> Window:
        facts = self.prepared.facts
        places = Text(self.text, facts.skipper.spacing.tab_width if facts.skipper else None, first_line=self.first_line)
        places.offset = self.offset
        window = Window(places, facts.skipper, facts.may_rewind)
        if self.item is self.listing.first:
            self.state = initial_state(window.first)
        return window

    def drop_text_before(self, index: int) -> None:
        """A line break stays before it, so that nothing takes the window's start for the file's."""
        cut = max(0, self.text.rfind("\n", 0, index))
        self.first_line += self.text.count("\n", 0, cut)
        self.text, self.offset = self.text[cut:], self.offset + cut
        self.state = self.state._replace(position=self.state.position - cut, end=self.state.end - cut, trail=0)

    def read_window(self, window: Window, engine: Interpreter, undecodable: ParseError | None) -> Iterator[Any]:
        parse = _WindowParse(self, window, engine, undecodable)
        while parse.has_more:
            error = parse.read_some()
            if error or (self.is_last and not parse.has_more):
                yield from (item.value for item in parse.items)
                if error:
                    raise error
                return
            # The last item stays, and more if it is on a joined line, where a window cannot start.
            for count in range(len(parse.items) - 1, 0, -1):
                _, node, state, _ = parse.items[count]
                if not window.trails.shift(state.trail, state.position):
                    self.item, self.state = node, state
                    yield from (item.value for item in parse.items[:count])
                    del parse.items[:count]
                    break

    def keeps_raising(self, position: int) -> bool:
        """Whether the item here has raised for so long that the cause cannot be a token which the window has cut."""
        start, end = self.offset + position, self.offset + len(self.text)
        if self.raised_in != start:
            self.raised_in, self.raised_within = start, end
        return self.is_last or end - self.raised_within > LOOKAHEAD_AFTER_FAILURE


class _WindowParse:
    """Reads the items of one window, and tells a fault of the input from the want of text that is yet to come."""

    def __init__(self, stream: _Stream, window: Window, engine: Interpreter, undecodable: ParseError | None) -> None:
        self.stream, self.window, self.engine, self.undecodable = stream, window, engine, undecodable
        self.listing, self.text = stream.listing, stream.text
        self.items: list[_Item] = []  # those that have not been given out
        self.has_more = True
        self.node, self.state = stream.item, stream.state  # what is to be read next

    def read_some(self) -> Exception | None:
        """Add to `items`. With an error that no more text could change, only the whole ones before it are left."""
        checked, self.has_more = len(self.items), False
        error = self.read()
        error = self.mixed_tabs(checked) or error
        end = self.index_of(error)
        has_ended = self.stream.is_last and not self.has_more
        if self.undecodable and (error or has_ended or self.state.position > self.undecodable.index):
            # As in `parse_file`, a bad byte goes before other errors, which it may have caused.
            error, end = self.undecodable, min(end, self.undecodable.index)
        if error:
            self.items = self.items_before(end)
        return error

    def read(self) -> Exception | None:
        is_last = self.stream.is_last
        try:
            with self.window.stopping_at(None if is_last else max(0, len(self.text) - LOOKAHEAD)):
                is_sound = self.read_items()
        except Stuck:  # the rereading meets the same loop, and names it
            return self.explain()
        except Exception as raised:
            if (not is_last and is_past_window(raised)) or not self.stream.keeps_raising(self.state.position):
                return None
            return self.with_line_of_file(raised)
        return self.explain() if not is_sound and self.is_settled(self.state.position) else None

    def read_items(self) -> bool:
        """False if the text does not go on as the grammar says."""
        listing, limit = self.listing, self.window.limit
        enough = self.state.position + _BATCH
        while result := self.engine.launch(self.node, self.state):
            value, after = result
            if limit is not None and after.position >= limit:
                return True
            if self.node is listing.further and after.position <= self.state.position and after.end <= self.state.end:
                raise Stuck
            self.items.append(_Item(value, self.node, self.state, after))
            self.node, self.state = listing.further, after
            if self.undecodable and after.position > self.undecodable.index:
                return True
            if after.position > enough:
                self.has_more = True
                return True
        return bool(self.engine.launch(listing.empty if self.node is listing.first else listing.closing, self.state))

    # Errors

    def is_settled(self, failure: int) -> bool:
        return self.stream.is_last or failure + LOOKAHEAD_AFTER_FAILURE < len(self.text)

    def index_of(self, error: Exception | None) -> int:
        return error.index if isinstance(error, ParseError) and error.stream is self.text else len(self.text)

    def with_line_of_file(self, error: Exception) -> Exception:
        """An error that a callback has made from a span's `source` counts lines from the start of the window."""
        if not isinstance(error, ParseError) or error.stream is not self.text:
            return error
        if error.line == self.text.count("\n", 0, error.index) + 1:
            error.line += self.stream.first_line - 1
        return error

    def run_of(self, node: Node, start: State) -> "Run":
        return self.stream.prepared.ended(self.engine, node, start)

    def explain(self) -> Exception | None:
        from .diagnostics.diagnosis import explain

        node, state = (self.items[-1].node, self.items[-1].before) if self.items else (self.node, self.state)
        try:
            error = explain(self.run_of(self.listing.whole if node is self.listing.first else self.listing.rest, state))
        except (GrammarError, ParseError) as certain:  # an endless loop, or mixed tabs
            return certain
        return error if self.stream.is_last or (self.is_settled(error.index) and not error.incomplete) else None

    def mixed_tabs(self, checked: int) -> ParseError | None:
        doubtful = self.window.doubtful_tabs
        for count, item in enumerate(self.items[checked:] if doubtful else (), checked + 1):
            start = self.window.trimmed(item.before.end)
            if bisect_left(doubtful, start) < bisect_left(doubtful, item.after.position + 1):
                from .diagnostics.diagnosis import check_mixed_tabs

                pair = self.items[max(0, count - 2) : count]
                try:
                    check_mixed_tabs(self.run_of(Sequence(tuple(one.node for one in pair), 0), pair[0].before))
                except ParseError as error:
                    return error
        return None

    def items_before(self, index: int) -> list[_Item]:
        """Those that end before a fault at `index`, and of which it is no part."""
        begun = [item for item in self.items if item.before.position <= index]
        return begun if not begun or self.ends_before(begun[-1], index) else begun[:-1]

    def ends_before(self, item: _Item, index: int) -> bool:
        from .diagnostics.diagnosis import expectations

        position, _, trail, low, high, _, _ = item.after
        if position < len(self.text) and low == high != self.window.column(position, trail):
            return False  # what follows is no sibling
        if position > index:
            return self.last_token_end(item) <= index  # a bad byte may lie in a comment after it
        try:
            furthest, _ = expectations(self.run_of(item.node, item.before))
        except ParseError:  # mixed tabs decide where it ends
            return False
        return furthest <= position or furthest < index  # or the fault is in a later part of it, such as an `else`

    def last_token_end(self, item: _Item) -> int:
        spanned = Parser[object](item.node).with_span()  # compiled code knows ends only if the grammar asks
        with closing(spanned._prepared.engine(self.window, self.stream.options)) as engine:
            result = engine.launch(node_of(spanned), item.before)
        return result[1].end if result else item.after.end
