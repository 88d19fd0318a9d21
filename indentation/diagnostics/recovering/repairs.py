"""The repair with which a broken item is read on."""

from ..explaining.edits import all_edits
from ..explaining.failure import Fault
from ..explaining.search import Search
from ..lines import rest_of_line
from ..rereading import Edit, Move, Repair, Rereader, TurnOn


def with_best_edit(fault: Fault, search: Search | None) -> Fault:
    """A message can do without a repair, or with one that is partly a guess. Reading on needs the best there is."""
    if search is None:
        return fault
    failure, goal = search.failure, search.goal
    is_dynamic = bool(failure.reading.log.follows)
    lacks_one = fault.repair is None and (fault.item is failure.broken_item or failure.unclosed)
    if not lacks_one and not (is_dynamic and isinstance(fault.repair, Edit) and fault.repair in search.trials):
        return fault
    if failure.unclosed:  # what it took in beyond its line proves nothing
        goal = min(goal, rest_of_line(failure.source, failure.unclosed.start)[-1].start)
    if is_dynamic or goal != search.goal:
        search = Search(failure, goal, with_callbacks=is_dynamic)
    best = search.best(map(search.attempt, all_edits(failure)))
    return best.applied_to(fault) if best else fault


def edit_for_both(search: Search, repair: Repair, reading: Rereader) -> Repair | None:
    """A reading with `repair` has failed again. That is no second mistake if another repair would mend both."""
    if isinstance(repair, Move | TurnOn):
        return None
    first, further = search.attempt(repair), Search(search.failure, goal=reading.reach)
    trials = (further.attempt(edit) for edit in all_edits(search.failure) if edit != repair)
    best = further.best(trial for trial in trials if trial.agrees_with(first))
    return best.repair if best and further.is_convincing(best) else None
