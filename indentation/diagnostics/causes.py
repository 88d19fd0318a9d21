"""From a failure to its cause. An explanation that could be wrong is tried out before it is given."""

from collections.abc import Iterator
from itertools import islice

from .brackets import lacking_opener
from .failure import Bracket, Miss
from .lexical import open_comment, open_string, runaway_string
from .misplacing import indented_start, misread_line, refused_continuation, refused_line, stray_line, tab_in_indentation
from .names import Name
from .quoting import cite, lexeme, line_of, spelling
from .rereading import Item
from .scene import Fault, Scene, extent_of
from .scouting import Scout
from .switches import Use, wanted_switches
from .trials import Accepted, InsertedToken

# How many trials of each kind one error may cost.
_MOST_REFUSALS = 3
_MOST_INSERTIONS = 4
_NEARBY = 40


def find_fault(scene: Scene) -> Fault:
    fault = (
        open_comment(scene)
        or _refusal(scene)
        or tab_in_indentation(scene)
        or runaway_string(scene)
        or _stray_bracket(scene)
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
            error = scene.source.error(position, reason)
            return Fault(error, extent_of(item), position if item else start, is_about_a_part=position > start)
    return None


def _item_at(scene: Scene, position: int) -> Item | None:
    scout = scene.scout
    if not any(step.state.position <= position < step.end for step in scout.steps.values()):
        scout = Scout(scout.run, [position])
        scout.checks_tabs = False
        scout.reread()
    return next((step.item for step in scout.steps.values() if step.state.position <= position < step.end), None)


def _stray_bracket(scene: Scene) -> Fault | None:
    item = scene.latest_item
    if item is None or scene.failure.misplaced or scene.failure.bracket or scene.stops_short:
        return None
    start = item.outwards()[-1].start
    opener = lacking_opener(scene.source, start, scene.position) if start == scene.recent_start else None
    if opener is None:
        return None
    return Fault(scene.error_here(f"no `{opener}` is open here"), scene.extent, scene.position)


def _switch_or_repair(scene: Scene) -> Fault | None:
    """If both would mend the input, the likelier is the reason, and the other a note."""
    repair = indented_start(scene) or refused_line(scene)
    if repair is None and scene.stops_short and (fault := _open_bracket(scene)):
        return fault
    repair = repair or _missing_token(scene) or refused_continuation(scene)
    uses = wanted_switches(scene)
    if uses and uses[0].heads_item and (scene.could_start_item or not scene.at_line_start):
        return _switched_off(scene, uses)
    # Many a line could be read in some other column, so that says little against a switch that this line needs.
    if repair is None and (scene.at_line_start or not uses):
        repair = misread_line(scene)
    if repair is None and uses and scene.stops_short and uses[0].position >= scene.position:
        repair = _plain(scene)  # the switch would only tie the next line to it
    if repair is None:
        return _switched_off(scene, uses) if uses else None
    repair.error.notes += tuple(f"or else {use.reason}" for use in uses[:1])
    return repair


def _switched_off(scene: Scene, uses: list[Use]) -> Fault:
    first, *others = uses
    notes = [f"also, {use.reason}" for use in others]
    item = scene.broken_item
    while item and item.start > first.position:
        item = item.outer
    if scene.stops_short or (item and item.start == first.position < scene.position):
        notes.append(f"or else {scene.unexpected_there}")
    extent = scene.extent if first.position >= scene.position else extent_of(item)
    return Fault(scene.error(first.position, first.reason, *notes), extent, scene.last_position)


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
            # Between two lines, a sign belongs at the end of the first, and a word at the start of the second.
            scene.stops_short = scene.stops_short or (scene.at_line_start and not name.text.isalpha())
            return _plain(scene)._replace(extent=extent)
        note = f"without it, {cite(source, scene.position)} is unexpected"
        if scene.stops_short:
            note = f"without it, line {scene.line_and_column[0]} stops short"
        error = scene.error(position, f"expected {name} before {spelling(source, position)}", note)
        return Fault(error, extent, scene.last_position)
    return None


def _insertions(scene: Scene) -> Iterator[tuple[Miss, Name]]:
    seen = set()
    hopeless = -1
    for miss in [*scene.failure.needs, *scene.failure.earlier]:
        position = miss.state.position
        for name in miss.names:
            if not name.literal or (position, name) in seen or position < scene.floor or position == hopeless:
                continue
            seen.add((position, name))
            if name.text in scene.source.places.between(position, min(scene.position, position + _NEARBY)).split():
                hopeless = position  # what was wanted here came a little later, so this was a false start
            else:
                yield miss, name


def _open_bracket(scene: Scene) -> Fault | None:
    bracket, source = scene.failure.bracket, scene.source
    if bracket is None:
        return None
    is_line_end = not lexeme(source, scene.position).strip("\r\n")
    has_left_its_line = is_line_end or line_of(source, scene.position) != line_of(source, bracket.start)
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
