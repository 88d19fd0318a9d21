"""From a fault to a hole: which errors are new, and what else is wrong in a broken item."""

from ...engine.source import Source
from ...engine.state import State
from ...errors import ParseError
from ...positions import Span
from ..explaining.causes import find_fault
from ..explaining.failure import Failure, Fault
from ..explaining.search import Search
from ..lines import on_one_line
from ..rereading import Edit, Item, Reader, Repair, Rereader, Run, StandIn
from .extents import has_ended, in_need_of, last_by_layout
from .holes import Holes
from .repairs import edit_for_both, with_best_edit

_DEEPEST_READING_ON = 30  # broken items within one another


class Losses:
    """The errors so far, and the holes that they have left."""

    def __init__(self, source: Source, max_errors: int | None) -> None:
        self.source, self.max_errors = source, max_errors
        self.errors: dict[ParseError, None] = {}
        self.holes = Holes(source)
        self.overflow: ParseError | None = None  # says that there are too many
        self.depth = 0

    def report(self, error: ParseError) -> ParseError:
        """The error to charge: this one, unless there are too many."""
        if len(self.errors) == self.max_errors and error not in self.errors:
            reason = f"too many errors: the input from here on is not read (max_errors is {self.max_errors:,})"
            self.overflow = self.source.error(min(error.index, len(self.source.stream)), reason)
        self.errors[self.overflow or error] = None
        return self.overflow or error

    def examine(self, reading: Rereader) -> tuple[Fault, Search | None]:
        """The fault of a failure. If it comes of leaving something out, it has the error that did so."""
        hole = self.holes.before(reading.reach)
        failure = Failure(reading, floor=hole.stop if hole else 0)
        if hole and (item := in_need_of(hole, failure)):
            repair: Repair = StandIn(hole.stop, hole.column)
            if hole.repair and not failure.next_item and item.is_whole_input:  # it was no item, so none can stand in
                repair = self.holes.undo(hole)
            return Fault(hole.error, item, hole.stop - 1, repair), None
        is_level_with_it = hole and (hole.stop, hole.column) == (failure.position, failure.column)
        if hole and is_level_with_it and failure.is_stray_line:  # no block stands in that column
            return Fault(hole.error, Item(hole.stop, hole.column), hole.stop), None
        search = Search(failure)
        fault = find_fault(search)
        if not fault.is_about_a_part and (later := self.holes.after(fault.error.index)):
            return fault._replace(error=later.error), search
        # An error from a parse within this one may have an index in another text.
        earlier = hole.error.index if hole and hole.error.stream is self.source.stream else -1
        if hole and (earlier == fault.error.index or fault.item.start == hole.stop <= earlier):
            return fault._replace(error=hole.error), search
        return fault, search

    def leave_out(self, run: Run, fault: Fault, search: Search | None = None) -> bool:
        """Report a fault and the others in its item, and make that a hole. False if nothing more can be left out."""
        error, length = self.report(fault.error), len(self.source.stream)
        fault = with_best_edit(fault, search)
        _, item, through, repair, _, _ = fault
        after, start = None, min(item.start, repair.start) if isinstance(repair, Edit) else item.start
        if item.entry and self.depth < _DEEPEST_READING_ON:
            self.depth += 1
            after, through = self.read_on(run, fault, search)
            self.depth -= 1
        if self.overflow:
            end, stop = length, length
        elif after and through < after.position <= length:
            end, stop = after.end, after.position
        else:
            _, end, stop, _, _ = last_by_layout(run, item, through)
        if self.holes.add(start, end, stop, item.column, error, None if item.entry else repair):
            return True
        return item.outer is not None and self.leave_out(run, Fault(error, item.outer, through))

    def leave_out_raiser(self, run: Run, reader: Reader, error: ParseError) -> bool:
        """The item whose callback raised the error, or the part of it that the error points at."""
        start = reader.item.start if reader.item else 0
        is_in_it = error.stream is self.source.stream and start <= error.index < reader.frontier
        # The lines of a text that a second grammar reads are no items of this one.
        is_in_a_part = is_in_it and error._find_all is None
        item = reader.item_at(error.index) if is_in_a_part else reader.item or reader.item_at(reader.frontier)
        first, *others = (error._find_all() if error._find_all else None) or [error]
        first.skipped = None
        goes_on = self.leave_out(run, Fault(first, item, max(item.start, error.index * is_in_it)))
        for other in others:
            if not self.overflow and self.report(other) is self.overflow:  # the item has gone, and now the rest
                self.holes.add(item.start, len(self.source.stream), len(self.source.stream), 0, self.report(other))
            other.skipped = first.skipped
        return goes_on

    def read_on(self, broken: Run, first: Fault, first_search: Search | None) -> tuple[State | None, int]:
        """Read a repaired item to its end, and report the mistakes in its other lines.

        Gives the state after it, if that was reached; and a place that is known to be in it.
        """
        _, item, through, repair, _, _ = first
        run = broken.repaired(repair) if repair else broken
        while not self.overflow:
            reader = Reader(run.of_item(item))
            result, raised = reader.attempt()
            if raised:
                is_nested = reader.item is not None and reader.item.start > item.start
                if isinstance(raised, ParseError) and is_nested and self.leave_out_raiser(run, reader, raised):
                    continue
                break
            after = result[1] if result and reader.frontier <= result[1].end else None
            if after and reader.pending_edit(after):
                break
            if after and has_ended(self.source, item, after):
                return after, through
            reading = Rereader(run)
            if reading.passes(horizon=max(reader.frontier, item.start + 1)):
                return after, through
            if first_search and repair and (better := edit_for_both(first_search, repair, reading)):
                run, first_search = broken.repaired(better), None
                continue
            first_search = None
            fault, search = self.examine(reading)
            if fault.error is not first.error and fault.error.index == first.error.index:
                break
            around = [*fault.item.outwards()[1:], *reading.item_at(reading.frontier).outwards()[1:]]
            is_nested = item.is_whole_input or any(outer.start == item.start for outer in around)
            if fault.item.start > item.start and is_nested and self.leave_out(run, fault, search):
                run, through = run.changed_at(self.holes.latest), max(through, self.holes.latest)
                continue
            # A later part, such as an `else`, starts a line in the item's own column.
            heads = [step.start for step in reading.steps.values() if step.state.aligned and step.start > through]
            is_apart = is_nested or any(self.source.columns[head] == item.column for head in heads)
            fault = with_best_edit(fault, search)
            is_another = fault.is_mended and not on_one_line(self.source, through, fault.error.index)
            if fault.item.start != item.start or not (is_apart or is_another):
                break
            error = self.report(fault.error)
            error.skipped = error.skipped or Span(self.source.places, item.start, reader.frontier)
            through = max(through, fault.through)
            if fault.repair is None or fault.repair.start in run.changes:
                break
            run = run.repaired(fault.repair)
        return None, through
