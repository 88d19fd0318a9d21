"""A failure in words that a user of the parsed language understands."""

from math import inf

from ...engine import nodes
from ...engine.names import Name
from ...engine.source import Source
from ..quoting import cite, either, line_of, spelling
from ..rereading import Miss, Step
from .failure import END_OF_LINE, Failure, names_of

UNEXPECTED_INDENT = "unexpected indent: nothing before this line opens a block"

_MOST_NAMES = 6
_FEW_NAMES = 3
_MOST_BLOCKS = 4


def unexpected(failure: Failure) -> str:
    """What stands at the failure, and what could have stood in that column."""
    if failure.stops_short:
        found = "end of input" if failure.at_end else "end of line"
        names = failure.names if len(failure.names) <= _FEW_NAMES else names_of(failure.needs) or failure.names
        needed, needs = names, [miss for miss in failure.needs if miss.names]
        if needs and all(miss.state.aligned and failure.fits(miss) for miss in needs):  # such as an `except`
            source, position = failure.source, failure.position
            following = f"{spelling(source, position)} (line {line_of(source, position)})"
            return f"expected {listing(names_of(needs), [])} before {following}"
    else:
        found, fitting = spelling(failure.source, failure.position), failure.fitting
        if failure.could_end_item:  # what may follow the last item is not what the user is after
            fitting = [miss for miss in fitting if miss.item and not isinstance(miss.node, nodes.LineStart)]
        names = names_of(fitting) + [END_OF_LINE] * (failure.could_end_item and not failure.at_line_start)
        names = list(dict.fromkeys(names or names_of(failure.fitting) or failure.names))
        needed = names_of([miss for miss in fitting if miss.needed])
    names = [name for name in names if str(name) != found]
    needed = [name for name in needed if name in names]
    return f"unexpected {found}; expected {listing(names, needed)}" if names else f"unexpected {found}"


def unexpected_there(failure: Failure) -> str:
    """The failure, for a note to an error that points elsewhere."""
    line, column = failure.line_and_column(failure.place, failure.stops_short)
    return f"at {line}:{column}, {unexpected(failure)}"


def listing(names: list[Name], needed: list[Name]) -> str:
    """`names`, given in the order in which they were tried. A long list starts with what the open construct needs."""
    if len(names) <= _FEW_NAMES or set(names) <= set(needed) or not needed:
        # Descriptions say more than single symbols, so they are the last to be cut.
        ordered = sorted(names, key=lambda name: (name.text.startswith("end of "), name.literal))
    else:
        # A construct's own separators are tried after whatever could lengthen the part before them.
        needed = sorted(needed, key=lambda name: not name.text.isalpha())
        ordered = needed + [name for name in reversed(names) if name not in needed]
    if len(ordered) <= _MOST_NAMES:
        return either([str(name) for name in ordered])
    shown = ordered[: _MOST_NAMES - 1]
    # What closes a construct is tried last of all.
    if needed and needed[-1] not in shown:
        shown[-1] = needed[-1]
    return either([*map(str, shown), f"{len(ordered) - len(shown)} more"])


def misplacement(source: Source, position: int, misplaced: list[Miss]) -> list[str]:
    """A reason and notes, for a token whose text is right and whose column is wrong."""
    found = spelling(source, position, max(miss.end or position for miss in misplaced))
    column = source.places.start_of(position)[1]
    exact = {miss.columns[0]: miss for miss in misplaced if miss.columns[0] == miss.columns[1]}
    ranges = [miss for miss in misplaced if miss.columns[0] != miss.columns[1] and miss.columns[0] - 1 not in exact]
    if len(exact) > 1 or ranges:
        exact.pop(0, None)  # "on the line above" is seldom meant, if any column would do
    nearest = sorted(sorted(exact, key=lambda low: abs(low - column))[:_MOST_BLOCKS], reverse=True)

    level, elsewhere = [], []
    for low in nearest:
        anchor = exact[low].state.anchor
        if anchor and source.columns[anchor.first] == low:
            # The top of the file is a poor landmark for the margin.
            level.append(cite(source, anchor.latest if low == 1 else anchor.first))
        else:
            elsewhere.append(_columns(source, exact[low]))
    if ranges:
        elsewhere.append(_columns(source, min(ranges, key=lambda miss: abs(miss.columns[0] - column))))
    advice = ", or ".join([f"line up with {either(level)}"] * bool(level) + elsewhere)

    state = misplaced[0].state
    if level and not source.starts_line(position, state.end, state.trail):
        return [
            f"{found} is in column {column}, on the same line as another item; it should {advice}",
            "each item starts a line of its own",
        ]
    reason = f"{found} is in column {column}; it should {advice}"
    if level and column > max(exact):
        return [reason, UNEXPECTED_INDENT]
    if level and column not in exact and all(miss.state.aligned for miss in exact.values()):
        return [reason, "this line's indentation matches no open block"]
    if any(miss.opens_block for miss in misplaced):
        return [reason, "expected an indented block here"]
    if any(miss.state.anchor for miss in ranges):
        return [reason, "a line that is indented no further ends the item above"]
    return [reason]


def _columns(source: Source, miss: Miss) -> str:
    (low, high), anchor = miss.columns, miss.state.anchor
    if high < 1:
        return "be on the line above"
    if anchor and high == inf and source.columns[anchor.latest] == low - 1:
        return f"be indented more than {cite(source, anchor.latest)}, to column {low} or beyond"
    return f"be in {column_range(miss)}" + (f", for the block of {cite(source, anchor.latest)}" if anchor else "")


def column_range(miss: Miss) -> str:
    low, high = miss.columns
    low = max(low, 1)
    return f"column {low}" if low == high else f"column {low} or beyond" if high == inf else f"columns {low} to {high}"


def moved_line(source: Source, position: int, column: int, moved: Step | None, below: int | None) -> str:
    """For a line that is read without fault, but wrongly. `moved` is how it is read once it starts in `column`.

    `below` is a later line that starts in that column.
    """
    anchor = moved.state.anchor if moved else None
    if moved and anchor and moved.state.aligned and source.columns[anchor.first] == column:
        advice = f"line up with {cite(source, anchor.latest if column == 1 else anchor.first)}"
    elif below is not None:
        advice = f"line up with {cite(source, below)}"
    elif anchor and source.columns[position] <= source.columns[anchor.latest] < column:
        advice = f"be indented more than {cite(source, anchor.latest)}"
    else:
        advice = f"be in column {column}"
    return f"{spelling(source, position)} is in column {source.places.start_of(position)[1]}; it should {advice}"


def as_it_stands(failure: Failure, moved: int | None) -> list[str]:
    """Notes for an error that lies before the failure. A line that starts at `moved` is in the wrong column."""
    source, consequence = failure.source, unexpected_there(failure)
    if moved == failure.position:
        return []
    if failure.misplaced and failure.at_line_start and not failure.stops_short:
        consequence = f"{cite(source, failure.position)} lines up with nothing"
    notes = [f"as it stands, {consequence}"]
    head = next((step for step in failure.line_heads() if step.start == moved), None)
    if head and (anchor := head.state.anchor):
        item, further = cite(source, anchor.latest), source.columns[head.start] - source.columns[anchor.latest]
        if further > 0 and not head.state.aligned:
            notes.insert(0, f"this line is indented more than {item}, so it continues that item")
        elif further == 0 and head.state.aligned:
            notes.insert(0, f"this line is level with {item}, so it ends that item and starts another")
    return notes
