"""The refusal of nesting that depends on the width of a tab."""

from ..engine.source import Source, TextSource
from .quoting import line_of, spelling

_TAB_WIDTHS = (1, 2, 4, 8)


def check_tabs(source: Source, position: int, other: int) -> None:
    """Refuse a token that is left of, level with or right of another depending on the width of a tab."""
    if not isinstance(source, TextSource):
        return
    mine, theirs = (source.stream[index - source.places.start_of(index)[1] + 1 : index] for index in (position, other))
    gaps = (len(mine.expandtabs(width)) - len(theirs.expandtabs(width)) for width in _TAB_WIDTHS)
    if len({(gap > 0) - (gap < 0) for gap in gaps}) > 1:
        reason = (
            f"tabs and spaces are mixed: where {spelling(source, position)} stands relative to "
            f"{spelling(source, other)} (line {line_of(source, other)}) depends on the tab width; indent both alike"
        )
        raise source.error(position, reason)
