"""Generated code for a terminal: its column, its text and the spacing after it."""

import re

from ..engine import nodes
from ..engine.patterns import OTHER, heads_of, shape
from ..engine.state import Mode
from ..spacing import Spacing, embed
from .writer import At, Constants, Flag, Writer, plus


def is_one_character(pattern: re.Pattern[str]) -> bool:
    """Whether a test of the next character is the whole match."""
    _, _, literal, exact = shape(pattern)
    return exact and len(literal or "") == 1 and heads_of(literal or "") not in (1, 1 << OTHER)


def check_column(out: Writer, at: At, mode: Mode) -> At:
    """Rule 2, specialised by the flag and the token mode."""
    found = f"columns[{at.position}]"
    relation = mode.relation
    exempt = f" or not run.source.starts_line({at.position})" if mode.by_line else ""
    if at.flag is Flag.CHECKED or (at.flag is Flag.DOWN and relation.kind == "any"):
        return at
    if at.flag is Flag.UP and at.pinned:
        out.open(f"if {found} == {at.low}")
        return at
    if at.flag is Flag.UP:
        column = out.variable("c", found)
        out.open(f"if {at.low} <= {column} <= {at.high}")
        return at._replace(low=column, high=column)
    if relation.kind == "column":
        out.open(f"if {found} == {relation.low:d}{exempt}")
        return at
    if at.pinned:
        if relation.high is None:
            out.open(f"if {found} > {plus(at.low, relation.low - 1)}{exempt}")
        else:
            out.open(f"if {relation.low:d} <= {found} - {at.low} <= {relation.high:d}{exempt}")
        return at
    column, low = out.variable("c", found), at.low
    high = out.variable(
        "high", f"{at.high} if {plus(column, 1 - relation.low)} > {at.high}{exempt} else {plus(column, -relation.low)}"
    )
    if relation.high is not None:
        least = plus(column, -relation.high)
        low = out.variable("low", f"{low} if {least} <= {low}{exempt} else {least}")
    out.open(f"if {low} <= {high}")
    return at._replace(low=low, high=high)


def match_text(
    out: Writer, constants: Constants, node: nodes.Token, pattern: re.Pattern[str], start: str, record_end: bool
) -> tuple[str, str]:
    """Match a token and its spacing. Gives expressions for the value and the next position."""
    space, literal = node.space, shape(pattern).literal
    value = constants.name(literal, "literal", literal) if literal and node.group == 0 else None
    if value and is_one_character(pattern):
        end = plus(start, 1)
        position = out.variable("p", end)
        if space:
            _skip_plain(out, constants, space, position)
    else:
        fused = _fuse(pattern, space) if space else None
        matcher = fused or pattern
        match = out.variable("m", f"{constants.name(matcher.match, 'match', matcher)}(text, {start})")
        out.open(f"if {match}")
        position = out.variable("p", f"{match}.end()")
        group = 1 if fused else 0
        end = plus(start, len(literal)) if literal else f"{match}.end({group})"
        value = value or f"{match}[{constants.name(node.group, 'group') if node.group else group}]"
        if space and not fused:
            _skip_plain(out, constants, space, position)
    if space and space._special:
        with out.branch():
            out.open(f"if {constants.head_test(f'heads[{position}]', shape(space._special).heads)}")
            out.write(f"{position} = run.source.skip({constants.name(space, 'spacing')}, {position})")
        out.open(f"if {position} >= 0")
    if record_end:
        out.write(f"ends[{position}] = {end}")
    return value, position


def _fuse(pattern: re.Pattern[str], space: Spacing) -> re.Pattern[str] | None:
    """One pattern for the token, as group 1, and its spacing. None if that would renumber groups."""
    if pattern.groups or space._plain.groups:
        return None
    try:
        return re.compile(f"({embed(pattern)}){space._plain.pattern}")
    except re.error:  # global flags in a place where `embed` does not look
        return None


def _skip_plain(out: Writer, constants: Constants, space: Spacing, position: str) -> None:
    spacing = shape(space._plain).heads
    skipped = f"{constants.name(space._plain.match, 'match', space._plain)}(text, {position}).end()"
    with out.branch():
        out.open(f"if {constants.head_test(f'heads[{position}]', spacing)}")
        if " " in space.whitespace:  # a single blank is by far the commonest spacing, and needs no match
            more = constants.head_test(f"heads[{position} + 1]", spacing)
            skipped = f"{position} + 1 if heads[{position}] == 32 and not {more} else {skipped}"
        out.write(f"{position} = {skipped}")
