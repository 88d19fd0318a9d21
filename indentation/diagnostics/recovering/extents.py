"""How much has to go: where a broken item ends, and which parent cannot do without it."""

from ...engine import nodes
from ...engine.names import first_names
from ...engine.source import Source
from ...engine.state import INITIAL_MODE, State
from ...engine.survey import walk
from ..explaining.failure import Failure
from ..lines import PAIRS, Lexeme, first_token, last_of_item, opens_endless_comment
from ..quoting import lexeme
from ..rereading import Item, Run
from .holes import Hole


def has_ended(source: Source, item: Item, after: State) -> bool:
    """Whether layout agrees that an item ends here."""
    if after.position == len(source.stream):
        return True
    return source.starts_line(after.position, after.end, after.trail) and source.columns[after.position] <= item.column


def last_by_layout(run: Run, item: Item, through: int) -> Lexeme:
    """An item that cannot be read has the lines under it, and those in its column that start no such item."""
    source, last = run.source, last_of_item(run.source, item.start, item.column, through)
    if "line starts" not in run.cache:
        aligned = (
            node for node in walk(nodes.Choice((run.root, *run.log.followed()))) if isinstance(node, nodes.Align)
        )
        run.cache["line starts"] = {name.text for node in aligned for name in first_names(node) if name.is_keyword}
    own_starts = {name.text for name in first_names(item.entry[0])} if item.entry else None
    later_parts = {*run.cache["line starts"], *PAIRS.values()} - own_starts if own_starts is not None else set()
    while source.columns[last.stop] == item.column and lexeme(source, last.stop) in later_parts:
        last = last_of_item(source, last.stop, item.column, last.stop)
    return last


def in_need_of(hole: Hole, failure: Failure) -> Item | None:
    """The item that fails because it cannot do without what was left out, if there is one."""
    if hole.stop != failure.position or opens_endless_comment(failure.source, hole.stop):
        return None
    following, run = failure.next_item, failure.reading.run
    is_block_empty = following and following.opens_block and following.column < hole.column
    starting = [miss.item for miss in failure.fitting if miss.item and miss.item.start == failure.position]
    if not is_block_empty and (failure.could_end or any(item.repetition for item in starting)):
        return None
    item = (following and following.outer) or failure.broken_item
    while item.outer and item.outer.has_failed and item.column > failure.column:
        item = item.outer
    if item.entry and item is not following:
        return item
    return Item(first_token(run.source, 0), 0, entry=(run.root, run.start, INITIAL_MODE))  # the whole input
