"""Parsing a file item by item, with only a window of its text in memory."""

import os
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from contextlib import closing
from typing import IO, Any, TypeVar

from .engine.interpreter import Interpreter, Stuck
from .engine.nodes import Node, Sequence
from .engine.source import TextSource
from .engine.state import State, initial_state
from .errors import ParseError
from .files import name_of, read_lines
from .parser import Parser
from .positions import Text
from .running import MAX_DEPTH, Options, Prepared, switch_names

T = TypeVar("T")

# A pattern cannot say that it ran into the end of the window, so an item counts only if this much follows it.
LOOKAHEAD = 1 << 16
# A failure needs more: it may be a long token that the window has cut off.
LOOKAHEAD_AFTER_FAILURE = 1 << 22
_LOOKAHEADS_PER_WINDOW = 4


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
    return _ItemReader(parser._prepared, Options(max_depth, compiled, switch_names(switches))).read(file, encoding)


class _ItemReader:
    def __init__(self, prepared: Prepared, options: Options) -> None:
        self.prepared, self.listing, self.options = prepared, prepared.listing, options
        self.text, self.first_line = "", 1
        # Where the next window starts reading: before this item, in this state. What lies before has been given out.
        self.item, self.state = self.listing.first, initial_state(0)

    def read(self, file: str | os.PathLike[str] | IO[bytes] | IO[str], encoding: str | None) -> Iterator[Any]:
        if isinstance(file, str | os.PathLike):
            with open(file, "rb") as opened:
                yield from self.read(opened, encoding)
            return
        facts, pieces, is_last = self.prepared.facts, read_lines(file, encoding), False
        tab_width = facts.skipper.spacing.tab_width if facts.skipper else None
        try:
            while not is_last:
                is_last = self.widen(pieces)
                source = TextSource(
                    Text(self.text, tab_width, first_line=self.first_line), facts.skipper, facts.may_rewind
                )
                with closing(self.prepared.engine(source, self.options)) as engine:
                    yield from self.read_window(engine, is_last)
                self.drop_text_before(source.trimmed(self.state.end))
        except ParseError as error:
            error.path = error.path or name_of(file)
            raise

    def widen(self, pieces: Iterator[str]) -> bool:
        """At least double the window, so that a large item takes linear time. True at the end of the file."""
        parts, wanted = [self.text], max(len(self.text), _LOOKAHEADS_PER_WINDOW * LOOKAHEAD)
        while wanted > 0 and (piece := next(pieces, None)) is not None:
            parts.append(piece)
            wanted -= len(piece)
        self.text = "".join(parts)
        return wanted > 0

    def drop_text_before(self, index: int) -> None:
        cut = self.text.rfind("\n", 0, index) + 1
        self.first_line += self.text.count("\n", 0, cut)
        self.text = self.text[cut:]
        self.state = self.state._replace(position=self.state.position - cut, end=self.state.end - cut, trail=0)

    def read_window(self, engine: Interpreter, is_last: bool) -> Iterator[Any]:
        """An item is held back until the next has been read, since more text could still have made it longer."""
        source, listing = engine.source, self.listing
        item, state = self.item, self.state
        held: list[object] = []
        is_stuck = False
        try:
            while (is_last or state.position + LOOKAHEAD < len(self.text)) and (result := engine.launch(item, state)):
                value, after = result
                if not is_last and after.position + LOOKAHEAD >= len(self.text):
                    return
                if item is listing.further and after.position <= state.position and after.end <= state.end:
                    raise Stuck
                self.check_tabs(engine, len(held) + 1, after)
                if held and not (state.trail and source.trails.shift(state.trail, state.position)):
                    yield from held  # a window cannot start on a joined line
                    held, self.item, self.state = [], item, state
                held.append(value)
                item, state = listing.further, after
            if is_last and engine.launch(listing.empty if item is listing.first else listing.closing, state):
                yield from held
                return
        except Stuck:  # the replay meets the same loop, and names it
            is_stuck = True
        if is_last or is_stuck or state.position + LOOKAHEAD_AFTER_FAILURE < len(self.text):
            yield from self.fail(engine, held, state, is_last)

    def fail(self, engine: Interpreter, held: list[object], state: State, is_last: bool) -> Iterator[Any]:
        """Raise the error, unless it is for want of text that is yet to come."""
        from .diagnostics.diagnosis import explain

        source = engine.source
        rest: Node = self.listing.whole if self.item is self.listing.first else self.listing.rest
        error = explain(self.prepared.ended(engine, rest, self.state))
        if not is_last and (error.incomplete or error.index + LOOKAHEAD_AFTER_FAILURE >= len(self.text)):
            return
        is_sibling = state.low < state.high or source.column(state.position, state.trail) == state.low
        if is_sibling and error.index >= state.position:  # or the error lies in what is held
            yield from held
        raise error

    def check_tabs(self, engine: Interpreter, count: int, after: State) -> None:
        """For the `count` items that have not been given out, which reach to `after`."""
        doubtful = engine.source.doubtful_tabs
        if doubtful and bisect_left(doubtful, self.state.end) < bisect_left(doubtful, after.position + 1):
            from .diagnostics.diagnosis import check_mixed_tabs

            items = Sequence((self.item, *[self.listing.further] * (count - 1)), 0)
            check_mixed_tabs(self.prepared.ended(engine, items, self.state))
