"""From a failure to its cause. An explanation that could be wrong is tried out before it is given."""

from collections.abc import Iterator
from itertools import islice

from .failure import Bracket, Miss
from .lexical import open_comment, open_string, runaway_string
from .misplacing import misread_line, refused_line, stray_line, tab_in_indentation
from .names import Name
from .quoting import cite, line_of, spelling
from .rereading import Item
from .scene import Fault, Scene, extent_of
from .scouting import Scout
from .switches import Wanted, reason_for, wanted_switches
from .trials import Accepted, InsertedToken

# How many trials of each kind one error may cost.
_MOST_REFUSALS = 3
_MOST_INSERTIONS = 4


def find_fault(scene: Scene) -> Fault:
    fault = (
        open_comment(scene)
        or _refusal(scene)
        or tab_in_indentation(scene)
        or runaway_string(scene)
        or _switch_or_repair(scene)
        or open_string(scene)
        or _open_bracket(scene)
        or stray_line(scene)
        or _plain(scene)
    )
    if scene.failure.blame is None:
        return fault
    blamed = scene.error(*scene.failure.blame)
    blamed.detail = fault.error
    return fault._replace(error=blamed)


def _refusal(scene: Scene) -> Fault | None:
    """A refusal backtracks like any failure, so it is the cause only if the parse would get further without it."""
    failure = scene.failure
    by_stop = {refused.stop: refused for refused in reversed(scene.scout.refusals)}
    for stop in sorted(by_stop, reverse=True)[:_MOST_REFUSALS]:
        verdict = Accepted(scene.scout, stop).judge()
        has_no_rival = stop >= scene.position and (verdict.unsure or not (failure.needs or failure.could_end))
        if has_no_rival or verdict.is_further:
            (reason, position), start, _, item = by_stop[stop]
            item = item if position <= start else _item_at(scene, position)
            return Fault(
                scene.source.error(position, reason), extent_of(item), position, is_about_a_part=position > start
            )
    return None


def _item_at(scene: Scene, position: int) -> Item | None:
    scout = scene.scout
    if not any(step.state.position <= position < step.end for step in scout.steps.values()):
        scout = Scout(scout.run, [position])
        scout.checks_tabs = False
        scout.reread()
    return next((step.item for step in scout.steps.values() if step.state.position <= position < step.end), None)


def _switch_or_repair(scene: Scene) -> Fault | None:
    """Inside a line, a construct that is switched off is likelier than a slip. Between lines it is the reverse."""
    wanted = wanted_switches(scene)
    if wanted and not scene.at_line_start:
        return _switched_off(scene, wanted)
    repair = refused_line(scene) or _missing_token(scene) or misread_line(scene)
    if repair and wanted:
        repair.error.notes += tuple(f"or else: {reason_for(switch)}" for switch in wanted.switches)
    return repair or (wanted and _switched_off(scene, wanted))


def _switched_off(scene: Scene, wanted: Wanted) -> Fault:
    reason, *others = map(reason_for, wanted.switches)
    notes = [f"also: {other}" for other in others]
    if scene.stops_short:
        notes.append(f"or else {scene.unexpected_there}")
    item = scene.broken_item
    while item and item.start > wanted.position:
        item = item.outer
    extent = scene.extent if wanted.position >= scene.position else extent_of(item)
    return Fault(scene.error(wanted.position, reason, *notes), extent, scene.last_position)


def _missing_token(scene: Scene) -> Fault | None:
    source = scene.source
    for miss, name in islice(_insertions(scene), _MOST_INSERTIONS):
        position = miss.state.position
        if not InsertedToken(scene.scout, miss, name).judge().passed:
            continue
        if miss.bracket and name == miss.bracket.closer and scene.is_never_closed(miss.bracket):
            return _never_closed(scene, miss.bracket)
        extent = extent_of(miss.item) if miss.item and miss.item.start < position else scene.extent
        if position == scene.position:
            return _plain(scene)._replace(extent=extent)
        note = f"without it, {cite(source, scene.position)} is unexpected"
        if scene.stops_short:
            note = f"without it, line {scene.line_and_column[0]} stops short"
        error = scene.error(position, f"expected {name} before {spelling(source, position)}", note)
        return Fault(error, extent, scene.last_position)
    return None


def _insertions(scene: Scene) -> Iterator[tuple[Miss, Name]]:
    seen = set()
    for miss in [*scene.failure.needs, *scene.failure.earlier]:
        for name in miss.names:
            if name.literal and (miss.state.position, name) not in seen and miss.state.position >= scene.floor:
                seen.add((miss.state.position, name))
                yield miss, name


def _open_bracket(scene: Scene) -> Fault | None:
    bracket, source = scene.failure.bracket, scene.source
    if bracket is None:
        return None
    has_left_its_line = scene.at_end or line_of(source, scene.position) != line_of(source, bracket.start)
    return _never_closed(scene, bracket) if has_left_its_line and scene.is_never_closed(bracket) else None


def _never_closed(scene: Scene, bracket: Bracket) -> Fault:
    reason = f"this {spelling(scene.source, bracket.start, bracket.end)} is never closed"
    return Fault(scene.error(bracket.start, reason, scene.unexpected_there), extent_of(bracket.item), bracket.start)


def _plain(scene: Scene) -> Fault:
    source, failure = scene.source, scene.failure
    notes = []
    headers = {miss.state.anchor.latest if miss.opens_block else None for miss in failure.needs if miss.names}
    if scene.stops_short and len(headers) == 1 and (header := headers.pop()) is not None:
        notes.append(f"expected an indented block under {cite(source, header)}")
    bracket = failure.bracket
    if bracket and (opened := line_of(source, bracket.start)) != scene.line_and_column[0]:
        notes.append(f"the {spelling(source, bracket.start, bracket.end)} on line {opened} is still open")
    return Fault(scene.error_here(*notes), scene.extent, scene.last_position)
