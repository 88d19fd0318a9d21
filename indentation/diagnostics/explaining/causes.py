"""From a failure to its cause: which repairs are tried, and what the best of them says."""

from collections.abc import Iterable, Iterator
from math import inf

from ...errors import ParseError
from ..lines import PAIRS, is_first_on_line, on_one_line
from ..quoting import cite, lexeme, line_of, spelling
from ..rereading import Accept, Bracket, Edit, Item, Move, Repair, Rereader, TurnOn
from . import edits, moves, wording
from .failure import Failure, Fault
from .lexical import open_comment, open_string, runaway_string
from .search import Search, Trial
from .switches import Use, trial_of, wanted_switches

_MOST_REFUSALS = 3
_TAB = "a tab cannot indent a line; use spaces"


def find_fault(search: Search) -> Fault:
    failure = search.failure
    fault = open_comment(failure) or _refusal(search) or runaway_string(failure) or _repaired(search)
    if blame := failure.recorder.blames.get(failure.position):
        blamed = failure.error(*blame)
        blamed.detail = fault.error
        return fault._replace(error=blamed)
    return fault


def _trials(search: Search, switched: list[Trial]) -> Iterator[Trial]:
    """All the repairs. Where several get equally far, the first is taken, so this order says which is likelier."""
    failure = search.failure

    def tried(repairs: Iterable[Repair]) -> Iterator[Trial]:
        return filter(search.is_convincing, map(search.attempt, repairs))

    starting = [miss for miss in failure.misplaced if miss.state.aligned]
    continuing = [miss for miss in failure.misplaced if not miss.state.aligned]
    headers = [trial for trial in map(search.attempt, edits.last_word_above(failure)) if trial.opens_block]
    for trial in headers:  # a word that is a statement by itself is seldom meant
        if failure.last_token_is_item_like(trial.later_items[failure.position]):
            yield trial
    if failure.at_line_start:
        yield from tried(moves.indented_start(failure))
        for trial in map(search.attempt, moves.refused_token(failure, starting)):
            if search.is_convincing(trial) or (trial.is_a_guess and any(miss.opens_block for miss in starting)):
                yield trial
    if failure.unclosed and (failure.stops_short or not switched):
        return  # counting has said more than a trial could
    yield from tried(edits.missing_signs(failure))
    if failure.at_line_start:
        yield from tried(edits.missing_operands(failure) if failure.level_item or failure.at_end else [])
        likely = [miss for miss in continuing if miss.needed or not failure.starts_sound_item]
        yield from tried(moves.refused_token(failure, likely))
        yield from headers if failure.misplaced else []
        yield from moves.misread_lines(search)
    yield from switched
    yield from [] if failure.at_line_start else moves.misread_lines(search)
    yield from [] if failure.is_stray_line else tried(edits.other_edits(failure))
    if failure.at_line_start:
        yield from tried(moves.whole_blocks(failure))
    else:  # two items on one line
        yield from (trial for trial in tried(moves.refused_token(failure, starting)) if not trial.is_a_guess)


def _repaired(search: Search) -> Fault:
    failure = search.failure
    if failure.position in failure.source.after_tab and failure.misplaced:
        return failure.fault(failure.error(failure.position, _TAB))
    uses = wanted_switches(search)
    switched = [trial_of(search, uses)] if uses else []
    uses = [use for use in uses if use.switch.reason] or uses
    for trial in switched:
        trial.progress = inf  # later lines may well need other switches
        if _allows_a_kind_of_item(failure, trial, uses[0].position):
            return _switched_off(failure, trial, uses)
    best = search.best(_trials(search, switched))
    match best and best.repair:
        case TurnOn() if best and not (failure.stops_short and uses[0].position >= failure.position):
            return _switched_off(failure, best, uses)
        case Move() as move if best:
            fault = _moved(failure, best, move)
        case Edit() as edit if best:
            fault = best.applied_to(failure.fault(_edited(failure, edit)))
        case _:
            fault = _unexpected(failure)
    fault.error.notes += tuple(f"or else {use.reason}" for use in uses[:1])
    return fault


# What each kind of repair says


def _refusal(search: Search) -> Fault | None:
    """A refusal backtracks like any failure, so it is the cause only if the parse would get further without it."""
    failure, reading = search.failure, search.failure.reading
    by_stop = {refused.stop: refused for refused in reversed(reading.refusals)}
    for stop in sorted(by_stop, reverse=True)[:_MOST_REFUSALS]:
        trial = search.attempt(Accept(stop))
        has_no_rival = stop >= failure.position and (trial.is_a_guess or not (failure.needs or failure.could_end))
        if has_no_rival or trial.progress > failure.position:
            (reason, position), start, _, item = by_stop[stop]
            if position > start or item is None:
                reading = Rereader(reading.run.changed_at(position))
                reading.passes(horizon=position + 1)
                item = reading.item_at(position)
            return Fault(failure.source.error(position, reason), item, position, trial.repair, False, position > start)
    return None


def _allows_a_kind_of_item(failure: Failure, trial: Trial, position: int) -> bool:
    """Whether a switch lets an item start with a keyword. No other repair is then as likely."""
    is_keyword = lexeme(failure.source, position) in edits.keywords_of(trial.run)
    is_in_place = failure.next_item is not None or not failure.at_line_start
    return is_keyword and is_in_place and trial.item_at(position).start == position


def _switched_off(failure: Failure, trial: Trial, uses: list[Use]) -> Fault:
    first, *others = uses
    notes, item = [f"also, {use.reason}" for use in others], trial.item_at(first.position)
    if failure.stops_short or item.start == first.position < failure.position:
        notes.append(f"or else {wording.unexpected_there(failure)}")
    return failure.fault(failure.error(first.position, first.reason, *notes), trial.repair)._replace(item=item)


def _moved(failure: Failure, trial: Trial, move: Move) -> Fault:
    source, position = failure.source, move.start
    column, is_refused = source.columns[position] + move.by, position == failure.position
    _, later = trial.steps_around(position)
    moved = later[0] if later else None  # a trial can pass before that, at a `generate` that never ran
    following = next((step for step in later if trial.starts_line(step.state) and step.start > move.stop), None)
    aims = [miss for miss in failure.misplaced if miss.nearest_column(failure.column) == column]
    if position in source.after_tab:
        words = [_TAB]
    elif is_refused and aims:
        # If it could start an item of one open block, the others are worth naming too.
        aim = next((miss for miss in reversed(aims) if miss.state.aligned), aims[-1])
        exact = [miss for miss in failure.misplaced if miss.state.aligned and miss.state.low == miss.state.high]
        words = wording.misplacement(source, position, exact if aim in exact else [aim])
    else:
        below = following.start if following and source.columns[following.start] == column else None
        words = [wording.moved_line(source, position, column, moved, below), *wording.as_it_stands(failure, position)]
    error = failure.error(position, *words)
    is_block_longer = following and failure.broken_item.start in [item.start for item in following.open_items]
    starts_item = moved is None or moved.state.aligned
    could_be_right = failure.stops_short and failure.level_item and starts_item and not is_block_longer
    if is_refused and (could_be_right or not failure.at_line_start):
        return failure.fault(error)
    return Fault(error, (moved and moved.item) or Item(position, column), move.stop - 1, move)


def _edited(failure: Failure, edit: Edit) -> ParseError:
    source, bracket, (start, stop, token) = failure.source, failure.bracket, edit
    name, before = token and token.name, next((step for step in failure.steps() if step.end <= start), None)
    is_between_lines = start == stop and is_first_on_line(source, start)
    # Between two lines, a keyword belongs at the start of an item, and all else at the end of the line above.
    starts_item = start == failure.position or any(item.start == start for item in failure.open_items)
    ends_line = is_between_lines and not (name and name.is_keyword and starts_item)
    if start == failure.position and ends_line:
        failure.stops_short = True
    place = before.end if ends_line and before else start
    is_a_way_off = is_between_lines or any(start == stop == opening.start for opening in failure.brackets)
    is_near = start == failure.position or (not is_a_way_off and on_one_line(source, start, failure.place))
    closes = bracket and (start == bracket.start < stop or (name and name.text == failure.pair(bracket)[1]))
    if bracket and closes and (not is_near or ends_line or failure.is_never_closed(bracket)):
        return _never_closed(failure, bracket)
    if is_near:
        error = _unexpected(failure).error
        if name and name.is_keyword and start < stop and edits.is_misspelt(lexeme(source, start), name.text):
            error.notes += (f"is {spelling(source, start)} a misspelt {name}?",)
        return error
    found = "end of line" if ends_line else spelling(source, start)
    reason = f"unexpected {found}; expected {name}" if name else f"unexpected {found}"
    reason = f"expected {name} before {found}" if start == stop and not ends_line else reason
    return failure.error(place, reason, *wording.as_it_stands(failure, None), after_token=ends_line)


# Where no repair is needed, or none is found


def _never_closed(failure: Failure, bracket: Bracket) -> ParseError:
    reason = f"this {spelling(failure.source, bracket.start, bracket.end)} is never closed"
    return failure.error(bracket.start, reason, wording.unexpected_there(failure))


def _unexpected(failure: Failure) -> Fault:
    source, position = failure.source, failure.position
    if fault := open_string(failure):
        return fault
    if bracket := failure.unclosed:
        return Fault(_never_closed(failure, bracket), failure.reading.item_at(bracket.start), bracket.start)
    misplaced = [miss for miss in failure.misplaced if miss.needed or (failure.at_line_start and miss.state.aligned)]
    has_a_use = failure.next_item or any(miss.names and failure.fits(miss) for miss in failure.needs)
    if misplaced and not has_a_use and not failure.stops_short:  # no text would do in this column
        return failure.fault(failure.error(position, *wording.misplacement(source, position, misplaced)))
    words = [wording.unexpected(failure), *_context(failure)]
    return failure.fault(failure.error(failure.place, *words, after_token=failure.stops_short))


def _context(failure: Failure) -> Iterator[str]:
    source, bracket, item = failure.source, failure.bracket, failure.broken_item
    headers = {miss.state.anchor.latest if miss.opens_block else None for miss in failure.needs if miss.names}
    if failure.stops_short and len(headers) == 1 and (header := headers.pop()) is not None:
        yield f"expected an indented block under {cite(source, header)}"
    if failure.is_stray_line and failure.open_items and failure.column > failure.open_items[0].column:
        yield wording.UNEXPECTED_INDENT
    if bracket and item.start <= bracket.start and not on_one_line(source, bracket.start, failure.place):
        opening = spelling(source, bracket.start, bracket.end)
        yield f"the {opening} on line {line_of(source, bracket.start)} is still open"
    if not (bracket or failure.misplaced or failure.stops_short):
        text = source.places.between(item.start, failure.position)
        for opener, closer in PAIRS.items():
            if closer == lexeme(source, failure.position) and text.count(opener) <= text.count(closer):
                yield f"no `{opener}` is open here"
