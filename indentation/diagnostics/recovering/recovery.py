"""The loop of recovery: parse, explain the failure, read on to the end of the broken item, and leave it out."""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from ...engine.state import Result
from ...errors import ParseError
from ..diagnosis import reread
from ..explaining.failure import Fault
from ..rereading import Item, Reader, Rereader, Run
from ..rereading.tabs import mixed_tabs_error
from .leaving_out import Losses

_PASSES_BEFORE_HIDING = 2  # hiding costs one more pass at the end


class Pass(NamedTuple):
    """A first pass over the input less its holes, which gave `result` or was cut short by `raised`."""

    run: Run
    result: Result
    raised: Exception | None


def recover(passes: Iterator[Pass], max_errors: int | None) -> tuple[object, list[ParseError]]:
    """The value without the broken items, or None if nothing can be saved; and the errors."""
    first, result, raised = next(passes)
    run, losses, count = first, Losses(first.source, max_errors), 1
    holes, tabs = losses.holes, first.source.doubtful_tabs
    while True:
        # Where the pass failed, and whether any more of the input could be left out.
        item, goes_on = None, True
        if isinstance(raised, ParseError):
            item, goes_on = _meet_raised(losses, run, raised)
        elif raised and not holes.hidden:
            raise raised
        elif (tabs or not result) and not raised:
            reading = reread(run, tabs[bisect_left(tabs, holes.latest) :])
            if reading.mixed_tabs or not result:
                item, goes_on = _meet_failure(losses, reading)
        if not goes_on or (item is None and not holes.hidden):
            return result[0] if result and goes_on else None, sorted(losses.errors, key=lambda error: error.index)
        holes.show_all_but_around(item)
        if item and count >= _PASSES_BEFORE_HIDING:
            holes.hide_before(item)
        run, result, raised = next(passes)
        run, count = replace(run, cache=first.cache), count + 1


def _meet_failure(losses: Losses, reading: Rereader) -> tuple[Item | None, bool]:
    source, holes, item = reading.source, losses.holes, reading.item_at(reading.frontier)
    for position, other in sorted(reading.mixed_tabs.items()):
        if not holes.after(position):
            hole, error = holes.before(position), mixed_tabs_error(source, position, other)
            is_the_same = hole and hole.stop == position and hole.error.reason[:20] == error.reason[:20]
            line = Item(position, source.columns[position])
            losses.leave_out(reading.run, Fault(hole.error if hole and is_the_same else error, line, position))
    if reading.mixed_tabs:
        return item, True
    # What came after a block, or a `validate` over it, may have been misled by the items that were hidden in it.
    if any(refused.start <= start < refused.stop for refused in reading.refusals for start in holes.hidden.values()):
        return None, True
    if holes.show_all_but_around(item):
        return item, True
    return item, losses.leave_out(reading.run, *losses.examine(reading))


def _meet_raised(losses: Losses, run: Run, error: ParseError) -> tuple[Item | None, bool]:
    """An error from a callback or from the limit on nesting. The interpreter has to meet it too, to say where."""
    for hops in True, False:
        reader = Reader(run)
        reader.hops = hops
        _, again = reader.attempt()
        if isinstance(again, ParseError) and (again.reason, again.index) == (error.reason, error.index):
            break
    item = reader.item or reader.item_at(reader.frontier)
    if any(start >= (reader.item.start if reader.item else 0) for start in losses.holes.hidden.values()):
        return None, True
    if losses.holes.show_all_but_around(item):
        return item, True
    return item, losses.leave_out_raiser(run, reader, error)
