"""Layout as the cause of a failure: which line is in the wrong column, if any is."""

from collections.abc import Iterator
from itertools import islice

from . import wording
from .failure import Miss
from .lines import end_of_line, next_line
from .quoting import cite
from .scene import Extent, Fault, Scene, extent_of
from .scouting import Step
from .trials import MovedLine

# These bound the trials that one error may cost.
_MOST_COLUMNS = 4
_MOST_LINES = 4
_MOST_MOVES = 16
_FURTHEST_LINE = 12
_FURTHEST_MOVE = 8  # for a line that is not itself refused


def tab_in_indentation(scene: Scene) -> Fault | None:
    if scene.position in scene.source.after_tab and scene.failure.misplaced:
        return _tab(scene, scene.position, scene.extent)
    return None


def _tab(scene: Scene, position: int, extent: Extent | None) -> Fault:
    return Fault(scene.error(position, "a tab cannot indent a line; use spaces"), extent, position)


def indented_start(scene: Scene) -> Fault | None:
    """A line at the margin is refused because the outermost block began further right: blame that beginning."""
    item = scene.latest_item
    if not (item and scene.at_line_start and scene.failure.misplaced):
        return None
    if scene.source.columns[scene.position] != 1 or item.outwards()[-1].column == 1:
        return None
    return misread_line(scene)


def refused_line(scene: Scene) -> Fault | None:
    """The token at the failure is right, and in another column it would start an item, or supply what one lacks."""
    misplaced = [
        miss for miss in scene.failure.misplaced if miss.state.aligned or (miss.needed and scene.at_line_start)
    ]
    return _moved_into_place(scene, misplaced) or _first_of_its_block(scene)


def refused_continuation(scene: Scene) -> Fault | None:
    """The token at the failure could lengthen the item above. So could much else, which makes this a weak guess."""
    misplaced = [miss for miss in scene.failure.misplaced if not miss.state.aligned and not miss.needed]
    return _moved_into_place(scene, misplaced) if scene.at_line_start else None


def _moved_into_place(scene: Scene, misplaced: list[Miss]) -> Fault | None:
    source, position = scene.source, scene.position
    misplaced = [miss for miss in misplaced if miss.columns[1] > 0]
    if not misplaced or (scene.stops_short and not any(miss.needed for miss in misplaced) and scene.starts_sound_item):
        return None
    column = source.columns[position]
    by_column = {_nearest(miss, column): miss for miss in sorted(misplaced, key=lambda miss: miss.state.aligned)}
    # To start an item is a likelier aim than to go on with one.
    ranked = sorted(by_column, key=lambda target: (not by_column[target].state.aligned, abs(target - column)))
    for target in ranked[:_MOST_COLUMNS]:
        miss, trial = by_column[target], MovedLine(scene.scout, position, target)
        verdict = trial.judge()
        if verdict.passed or (miss.opens_block and verdict.unsure and verdict.is_further):
            # If it could start an item of one open block, the others are worth naming too.
            shown = [other for other in misplaced if _is_exact(other)] if _is_exact(miss) else [miss]
            moved, _ = trial.first_steps()
            error = scene.error(position, *wording.misplacement(source, position, shown))
            if scene.stops_short and scene.level_item and (miss.opens_block or scene.starts_sound_item):
                return Fault(error, scene.extent, scene.last_position)  # the line may as well be right as it stands
            return Fault(error, extent_of(moved.item if moved else None), position)
    return None


def _first_of_its_block(scene: Scene) -> Fault | None:
    """Of all the columns in which a block could start, the lines below may have settled on one."""
    source, position = scene.source, scene.position
    misplaced = [miss for miss in scene.failure.misplaced if miss.opens_block]
    if not misplaced or not scene.at_line_start:
        return None
    least = min(miss.columns[0] for miss in misplaced)
    lines_by_column: dict[int, int] = {}
    below = position
    for _ in range(_FURTHEST_LINE):
        _, below = next_line(source, below)
        if below >= len(source.stream) or source.columns[below] < least:
            break
        lines_by_column.setdefault(source.columns[below], below)
    if not lines_by_column:
        return None
    target = min(lines_by_column)
    trial = MovedLine(scene.scout, position, target)
    if not trial.judge().passed:
        return None
    error = scene.error(position, wording.moved_line(source, position, target, None, lines_by_column[target]))
    return Fault(error, Extent(position, target), position)


def _nearest(miss: Miss, column: int) -> int:
    low, high = miss.columns
    return int(min(max(column, low), high))


def _is_exact(miss: Miss) -> bool:
    low, high = miss.columns
    return low == high


def misread_line(scene: Scene) -> Fault | None:
    """A line that was taken where it stands, for something that it was not meant to be."""
    source = scene.source
    for head, target in islice(_moves(scene), _MOST_MOVES):
        position = head.state.position
        trial = MovedLine(scene.scout, position, target)
        if not trial.judge().passed:
            continue
        moved, following = trial.first_steps()
        if _is_in_line(head) and not (moved and moved.state.aligned):
            continue
        extent = extent_of(moved.item if moved else None)
        if position in source.after_tab:
            return _tab(scene, position, extent)
        below = following.state.position if following and source.columns[following.state.position] == target else None
        consequence = f"as it stands, {scene.unexpected_there}"
        if scene.failure.misplaced and scene.at_line_start and not scene.stops_short:
            consequence = f"as it stands, {cite(source, scene.position)} lines up with nothing"
        reason = wording.moved_line(source, position, target, moved, below)
        return Fault(scene.error(position, reason, *wording.reading_of(source, head), consequence), extent, position)
    return None


def _is_in_line(head: Step) -> bool:
    """Whether it starts an item in line with earlier ones.

    Words that make no item will often do as more of the item above. For such a line, that is seldom what was meant.
    """
    return head.state.aligned and head.state.low == head.state.high


def _moves(scene: Scene) -> Iterator[tuple[Step, int]]:
    """The first tokens of lines that may have been meant for another column, each with that column."""
    source, last = scene.source, scene.scout.last_step
    if last is None or last.item is None:
        return
    items = last.item.outwards()
    below = scene.position if scene.at_line_start and not scene.at_end else None
    heads = (step for step in last.backwards() if scene.scout.starts_line(step.state))
    for count, head in enumerate(islice(heads, _FURTHEST_LINE)):
        position, column = head.state.position, source.columns[head.state.position]
        if position < scene.floor:
            return
        begun = [item for item in items if position <= item.start < end_of_line(source, position)]
        if count < _MOST_LINES or begun:
            above = head.previous.item.outwards() if head.previous and head.previous.item else []
            targets = [item.column for item in above] or [1]
            targets += [item.column + 1 for item in above if item.column >= column and not _is_in_line(head)]
            if count >= _MOST_LINES:
                targets = []
            if below is not None:
                # In line with the line below; or such that a block begun here is, with that line or the refused one.
                targets.append(source.columns[below])
                aims = [below, scene.position] if scene.at_line_start and not scene.at_end else [below]
                targets += [column + source.columns[aim] - item.column for aim in aims for item in begun]
            near = [
                target for target in dict.fromkeys(targets) if target > 0 and 0 < abs(target - column) <= _FURTHEST_MOVE
            ]
            near.sort(key=lambda target: abs(target - column))
            yield from ((head, target) for target in near[:_MOST_COLUMNS])
        if position <= items[-1].start:
            return
        below = position


def stray_line(scene: Scene) -> Fault | None:
    """No text would do in this column, so the column is wrong whatever else is."""
    source, failure = scene.source, scene.failure
    if scene.stops_short or scene.could_start_item or any(miss.names and miss.fits(source) for miss in failure.needs):
        return None
    misplaced = [miss for miss in failure.misplaced if miss.needed or (scene.at_line_start and miss.state.aligned)]
    if not misplaced:
        return None
    error = scene.error(scene.position, *wording.misplacement(source, scene.position, misplaced))
    return Fault(error, scene.extent, scene.position)
