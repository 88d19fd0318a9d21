"""Reaching a cursor in spite of errors on the lines above it."""

from typing import NamedTuple

from ..engine import nodes
from ..engine.state import INITIAL_MODE, initial_state
from ..parser import Parser
from .cursor import Cursor, line_start_of
from .language import blanked, language_of
from .salvaging import items_among

_MOST_RESTARTS = 12


class Reached(NamedTuple):
    """Cursors that have been explored, and have no `wants` if the parse did not get to them."""

    outside: Cursor  # with the broken items left out
    inside: Cursor | None = None  # within the last of those, if the cursor is in it or comes right after it
    margin: int = 0  # how far that item is indented


def reach(parser: Parser[object], text: str, index: int, switches: frozenset[str]) -> Reached:
    language, head = language_of(parser), text[:index]
    cursor = Cursor(language, head, switches)
    if cursor.explore():
        return Reached(cursor)
    line = cursor.line_start_index
    errors = [error for error in parser.parse_recovering(text, switches=switches)[1] if error.index < line]
    if not errors:
        return Reached(cursor)
    skipped = [(error.skipped.start, min(error.skipped.end, line)) for error in errors if error.skipped]
    if len(skipped) > 1:  # the last error may be no more than that the item at the cursor is unfinished
        outside = Cursor(language, blanked(head, skipped[:-1]), switches)
        if head[max(end for _, end in skipped[:-1]) : line].strip() and outside.explore():
            return Reached(outside)
    outside = Cursor(language, blanked(head, skipped), switches)
    start, end = max(skipped, default=(0, 0))
    if outside.explore() and head[end:line].strip():
        return Reached(outside)

    # Which items stand here is not known, so all are tried, from the first line that the cursor can be reached from.
    items = [nodes.Repeat(item, item, 1, None) for item in items_among(language.nodes_met(cursor.first_log))]
    for restart in _enclosing_lines(head):
        state = initial_state(restart)._replace(end=len(head[:restart].rstrip()))
        cursor.starts = [(item, state, INITIAL_MODE) for item in items]
        if cursor.explore():
            break
    return Reached(outside, cursor, start - line_start_of(head, start) if outside.wants else -1)


def _enclosing_lines(head: str) -> list[int]:
    """Where the last line with text starts, and those above it that are no further right; and then the cursor."""
    starts, least, end = [len(head)], len(head), len(head)
    while end >= 0 and len(starts) < _MOST_RESTARTS:
        start = line_start_of(head, end)
        width = end - start - len(head[start:end].lstrip())
        if start + width < end and width <= least:
            starts.append(start + width)
            least = width
        end = start - 1
    return starts[::-1]
