"""The repairs that move a line, the likeliest first."""

from collections.abc import Iterator
from itertools import islice, takewhile

from ..lines import end_of_line, last_of_item, lexemes
from ..rereading import Miss, Move, Step
from .failure import Failure
from .search import Search, Trial

_MOST_COLUMNS = 4
_MOST_LINES = 4  # that may be moved to any open column
_FURTHEST_LINE = 12  # that may be moved at all
_FURTHEST_MOVE = 8  # for a line that is not itself refused
_MOST_MOVES = 16


def _line_to(failure: Failure, start: int, column: int) -> Move:
    return Move(start, end_of_line(failure.source, start), column - failure.source.columns[start])


def refused_token(failure: Failure, misplaced: list[Miss]) -> list[Move]:
    """The token at the failure is right, and would be taken in another column."""
    source, position, here = failure.source, failure.position, failure.column
    nearest = {miss.nearest_column(here) for miss in misplaced} - {0}
    columns = sorted(nearest, key=lambda column: (abs(column - here), -column))[:_MOST_COLUMNS]
    # Of all the columns in which a block could start, the lines below may have settled on one.
    if least := min((miss.columns[0] for miss in misplaced if miss.opens_block), default=0):
        below = (source.columns[found.stop] for found in lexemes(source, position) if found.ends_line)
        columns += sorted(takewhile(lambda column: column >= least, islice(below, _FURTHEST_LINE)))[:1]
    return [_line_to(failure, position, column) for column in columns]


def indented_start(failure: Failure) -> list[Move]:
    """A line at the margin is refused because the outermost block began further right."""
    item = failure.open_items[-1] if failure.open_items and failure.misplaced else None
    is_indented = item and item.column > 1 == failure.column and item.start >= failure.floor
    return [_line_to(failure, item.start, 1)] if item and is_indented else []


def whole_blocks(failure: Failure) -> list[Move]:
    """The lines from the failure on are too far right, all alike; or else the block above them is."""
    source, position, column = failure.source, failure.position, failure.column
    outer = next((item for item in failure.open_items if item.column < column), None)
    inner = next((item for item in reversed(failure.open_items) if item.column > column), None)
    if outer and failure.misplaced:
        return [Move(position, last_of_item(source, position, column - 1, position).end, outer.column - column)]
    start = inner.repetition.state.position if inner and inner.repetition else -1
    return [Move(start, source.trimmed(position), column - inner.column)] if inner and start >= failure.floor else []


def misread_lines(search: Search) -> Iterator[Trial]:
    """A line was taken where it stands, for something that it was not meant to be."""
    for head, column in islice(_other_columns(search.failure), _MOST_MOVES):
        trial = search.attempt(_line_to(search.failure, head.start, column))
        _, moved = trial.steps_around(head.start)
        # Words that make no item will often do as more of the item above. That is seldom what was meant.
        if search.is_convincing(trial) and (not (head.is_in_line and moved) or moved[0].state.aligned):
            yield trial


def _other_columns(failure: Failure) -> Iterator[tuple[Step, int]]:
    """The first tokens of the latest lines, each with a column that it may have been meant for."""
    source, items = failure.source, failure.open_items
    below = refused = [failure.column] if failure.at_line_start and not failure.at_end else []
    for count, head in enumerate(islice(failure.line_heads(), _FURTHEST_LINE if items else 0)):
        column = source.columns[head.start]
        if head.start < failure.floor or (head.previous is None and column == 1) or failure.is_within_line(head):
            return
        begun = [item for item in items if head.start <= item.start < end_of_line(source, head.start)]
        above = [item.column for item in head.previous.open_items] if head.previous else []
        targets = []
        if count < _MOST_LINES:
            targets += (above or [1]) + [other + 1 for other in above if other >= column and not head.is_in_line]
        if count < _MOST_LINES or begun:
            # In line with the line below; or such that a block begun here is, with that line or the refused one.
            targets += below + [column + aim - item.column for aim in below + refused for item in begun]
        near = [to for to in dict.fromkeys(targets) if to > 0 and 0 < abs(to - column) <= _FURTHEST_MOVE]
        if head.state.low > 0 or head.state.aligned:  # or layout is off here
            yield from ((head, to) for to in sorted(near, key=lambda to: abs(to - column))[:_MOST_COLUMNS])
        if head.start <= items[-1].start:
            return
        below = [column]
