"""Python's two oddities of indentation, for a `Spacing` with `python_lines`."""

import re
from collections.abc import MutableSequence

from ..positions import BOM

_BLANKS = " \t\f"


def starts_its_line(text: str, index: int) -> bool:
    """Whether only blanks stand before `index` on its line."""
    while index and text[index - 1] in _BLANKS:
        index -= 1
    return index == 0 or text[index - 1] in "\r\n" or (index == 1 and text[0] == BOM)


def restart_at_form_feeds(text: str, columns: MutableSequence[int], tab_width: int | None) -> None:
    """Count each line's indentation from the last form feed in it."""
    for found in re.finditer(r"\f[ \t\f]*", text):
        if starts_its_line(text, found.start()):
            columns[found.end()] = len(found[0].rpartition("\f")[2].expandtabs(tab_width or 1)) + 1


def indent_at_continuations(text: str, columns: MutableSequence[int], continuation: str) -> None:
    """A continuation that is alone on its line, and indented, gives its column to what starts the next line."""
    for found in re.finditer(rf"{re.escape(continuation)}(?:\r\n?|\n)[ \t\f]*", text):
        if columns[found.start()] > 1 and starts_its_line(text, found.start()):
            columns[found.end()] = columns[found.start()]
