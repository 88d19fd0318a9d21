"""The refusal of nesting that depends on the width of a tab."""

from ...engine.source import Source
from ...errors import ParseError
from ...positions import BOM
from ..lines import start_of_line
from ..quoting import line_of, spelling

_TAB_WIDTHS = (1, 2, 4, 8)


def depends_on_tab_width(source: Source, position: int, other: int) -> bool:
    """Whether one token is left of, level with or right of another, depending on the width of a tab."""
    margins = (str(source.stream[start_of_line(source, index) : index]) for index in (position, other))
    mine, theirs = (margin.removeprefix(BOM) for margin in margins)
    gaps = (len(mine.expandtabs(width)) - len(theirs.expandtabs(width)) for width in _TAB_WIDTHS)
    return len({(gap > 0) - (gap < 0) for gap in gaps}) > 1


def mixed_tabs_error(source: Source, position: int, other: int) -> ParseError:
    reason = (
        f"tabs and spaces are mixed: where {spelling(source, position)} stands relative to "
        f"{spelling(source, other)} (line {line_of(source, other)}) depends on the tab width; indent both alike"
    )
    return source.error(position, reason)
