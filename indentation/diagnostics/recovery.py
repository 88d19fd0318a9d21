"""Every error in one run, and the rest of the tree: a broken item is left out, and the parse goes on.

No grammar has to say how. An item ends before the next line that starts at or left of its column.
"""

from bisect import bisect_left
from functools import cached_property

from ..engine import nodes
from ..engine.state import Result
from ..engine.survey import walk
from ..errors import ParseError
from ..positions import Span
from .brackets import CLOSERS, BracketPairs
from .causes import find_fault
from .holes import Hole, Holes
from .lines import first_token, next_line, opens_comment
from .names import name_token
from .quoting import lexeme, line_of
from .rereading import Run
from .resuming import Progress
from .scene import Extent, Fault, Scene, extent_of
from .scouting import Scout, scouted

# Each parent that goes with its child costs a pass. After this many, all that start on one line go at once.
_MOST_WIDENINGS = 10


def recover(
    run: Run, result: Result, raised: ParseError | None, max_errors: int | None
) -> tuple[object, list[ParseError]]:
    """The value without the broken items, and the errors. `run` gave `result`, or was cut short by `raised`."""
    recovery = _Recovery(run, max_errors)
    if result and recovery.tabs_are_sound(run):
        return result[0], []
    goes_on = recovery.meet_raised(raised) if raised else recovery.examine(run)
    value = recovery.finish() if goes_on else None
    return value, sorted(recovery.errors, key=lambda error: error.index)


class _Recovery:
    def __init__(self, run: Run, max_errors: int | None) -> None:
        self.root, self.source = run.root, run.source
        self.max_errors = max_errors
        self.errors: list[ParseError] = []
        self.holes = Holes()
        self.pairs = BracketPairs(run.source)
        self.progress = Progress(run, self.holes.by_start)
        self.latest_hole = 0
        self.widenings = 0  # of the latest hole
        self.tab_error: ParseError | None = None
        self.margin_line = self.first_line = first_token(run.source, run.start.position)

    def finish(self) -> object:
        while True:
            try:
                result, is_fit = self.progress.parse()
            except ParseError as error:
                goes_on = self.meet_raised(error)
            else:
                if result and not self.tabs_are_sound(self.progress.run):
                    result = None
                if result and is_fit:
                    value, _ = result
                    return value
                if result:
                    self.progress.forget()
                goes_on = bool(result) or self.examine(self.progress.run)
            if not goes_on:
                return None

    def tabs_are_sound(self, run: Run) -> bool:
        try:
            if self.source.doubtful_tabs:
                self.scout(run)
        except ParseError:
            return False
        return True

    def scout(self, run: Run) -> Scout:
        tabs = self.source.doubtful_tabs
        return scouted(run, tabs[bisect_left(tabs, self.latest_hole) :])

    # Each of these leaves out some more of the input, and says whether it could.

    def examine(self, run: Run) -> bool:
        try:
            scout = self.scout(run)
        except ParseError as error:
            return self.meet_mixed_tabs(error)
        hole = self.holes.before(scout.furthest)
        scene = Scene(scout, self.pairs, floor=hole.stop if hole else 0)
        if hole and hole.stop == scene.position and self.is_aftermath(scene):
            self.widenings += 1
            extent = scene.extent if self.widenings <= _MOST_WIDENINGS else self.outermost_on_its_line(scene)
            return self.leave_out(hole.error, extent, scene.last_position)
        self.widenings = 0
        fault = find_fault(scene)
        # An error before a hole, or in the brackets that one left open, is the same mistake seen again.
        if not fault.is_about_a_part and (later := self.holes.after(fault.error.index)):
            return self.leave_out(later.error, fault.extent, fault.position)
        if hole and (hole.error.index == fault.error.index or self.is_tied_to(hole, fault)):
            return self.leave_out(hole.error, fault.extent, fault.position)
        return self.report(fault)

    def meet_mixed_tabs(self, error: ParseError) -> bool:
        line, hole = Extent(error.index, self.source.columns[error.index]), self.holes.before(error.index)
        if hole and hole.stop == error.index and hole.error is self.tab_error:
            return self.leave_out(hole.error, line, error.index)
        self.tab_error = error
        return self.report(Fault(error, line, error.index))

    def meet_raised(self, error: ParseError) -> bool:
        """An error that came from the limit on nesting, or from a callback."""
        source = self.source
        if error.index > len(source.stream) or source.places.start_of(error.index) != (error.line, error.column):
            self.errors.append(error)  # it speaks of some other input
            return False
        return self.report(Fault(error, None, error.index))

    def report(self, fault: Fault) -> bool:
        error, extent, position, _ = fault
        if self.max_errors is not None and len(self.errors) > self.max_errors:
            return self.leave_out(self.errors[-1], extent, position)
        if len(self.errors) == self.max_errors:
            reason = f"too many errors: the input from here on is not read (max_errors is {self.max_errors:,})"
            error, position = self.source.error(error.index, reason), len(self.source.stream)
        self.errors.append(error)
        return self.leave_out(error, extent, position)

    def leave_out(self, error: ParseError, extent: Extent | None, position: int) -> bool:
        """Skip an item, at least as far as the line of `position`. Failing that, the outermost one around it."""
        source = self.source
        if extent and self.skip(error, extent, position):
            return True
        start = self.margin_before(min(position, extent.start if extent else position))
        return start < len(source.stream) and self.skip(error, Extent(start, source.columns[start]), position)

    def skip(self, error: ParseError, extent: Extent, position: int) -> bool:
        source, (start, column) = self.source, extent
        length = len(source.stream)
        end, stop = next_line(source, max(start, position)) if position < length else (source.trimmed(length), length)
        while stop < length and source.columns[stop] > column and not opens_comment(source, stop):
            end, stop = next_line(source, stop)
        _, trail = source.skip(source.skipper, end, 0) if source.skipper else (end, 0)
        hole = Hole(start, stop, error, self.pairs.open_until(start, end), source.trails.comments(trail))
        if not self.holes.add(hole):
            return False
        if opens_comment(source, start):  # what skipping gives instead of the comment's position
            self.holes.by_start[~start] = self.holes.by_start[length + 1] = hole
        self.progress.change(start)
        self.latest_hole = start
        if error.skipped:
            start, end = min(start, error.skipped.start), max(end, error.skipped.end)
        error.skipped = Span(source.places, start, max(start, end))
        return True

    # Telling a second mistake from the effects of the first

    def is_aftermath(self, scene: Scene) -> bool:
        """For a failure just after a hole: whether it comes from the hole."""
        if opens_comment(self.source, scene.position):
            return False
        if not scene.failure.could_end and not scene.could_start_item:
            return True  # what was left out was needed
        # A line such as `else:` or `)` belongs to the item that has gone.
        text = lexeme(self.source, scene.position)
        is_later_part = text in CLOSERS or (text.isalpha() and (self.keywords is None or text in self.keywords))
        return is_later_part and not any(miss.state.aligned for miss in scene.failure.misplaced)

    def outermost_on_its_line(self, scene: Scene) -> Extent | None:
        if scene.is_own_item or scene.broken_item is None:
            return scene.extent
        line = line_of(self.source, scene.broken_item.start)
        on_line = [item for item in scene.broken_item.outwards() if line_of(self.source, item.start) == line]
        return extent_of(on_line[-1])

    def is_tied_to(self, hole: Hole, fault: Fault) -> bool:
        """Whether the item just after a hole is broken, and lies in its brackets or is what its error pointed at."""
        start = fault.extent.start if fault.extent else self.margin_before(fault.position)
        return start == hole.stop <= max(hole.open_until, hole.error.index)

    @cached_property
    def keywords(self) -> set[str] | None:
        """None if some may hide behind `bind` or `generate`."""
        found: set[str] = set()
        for node in walk(self.root):
            if isinstance(node, nodes.Bind | nodes.Generate):
                return None
            if isinstance(node, nodes.Token):
                found.update(name.text for name in name_token(node))
        return found

    def margin_before(self, position: int) -> int:
        """The last line up to `position` that is no further right than the input's first, and not left out."""
        source = self.source
        if position < self.margin_line:
            self.margin_line = self.first_line
        start = self.margin_line
        while start < len(source.stream):
            hole = self.holes.by_start.get(start)
            start = hole.stop if hole else next_line(source, start)[1]
            if start > position or start >= len(source.stream):
                break
            if source.columns[start] <= source.columns[self.first_line] and start not in self.holes.by_start:
                self.margin_line = start
        return self.margin_line
