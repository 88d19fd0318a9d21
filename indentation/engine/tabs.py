"""Finding the few lines whose nesting could depend on the width of a tab. A rereading then looks at just those."""

import re
from collections.abc import Iterator

from ..positions import BOM, LINE_BREAK
from .skipping import Skipper

WIDEST_TAB = 8

_TAB_LED = re.compile(r"\n\t+(?![\t \n])")
_SPACE_LED = re.compile(r"\n +(?![\t \n])")
_MIXED = re.compile(r"\n(?:\t+ | +\t)[\t ]*(?![\t \n])")
_INNER_TAB = re.compile(r"\t(?<![\t\n]\t)")


def doubtful_places(text: str, skipper: Skipper) -> list[int]:
    """In order, an index on each line that mixes tabs and spaces, or that changes from the one to the other."""
    if "\t" not in text:
        return []
    # With one kind of line break, and one before the first line, the patterns can start with a literal, which is quick.
    lines = "\n" + text.replace("\r", "\n").replace(BOM, "\n", int(text.startswith(BOM)))
    mixed = (match.start() for match in _MIXED.finditer(lines))
    return sorted({*mixed, *_changes_of_style(lines), *_tabs_before_a_block(text, lines, skipper)})


def _changes_of_style(lines: str) -> Iterator[int]:
    tabbed, spaced = _TAB_LED.search(lines), _SPACE_LED.search(lines)
    while tabbed and spaced:
        if tabbed.start() < spaced.start():
            yield spaced.start()
            tabbed = _TAB_LED.search(lines, spaced.start())
        else:
            yield tabbed.start()
            spaced = _SPACE_LED.search(lines, tabbed.start())


def _tabs_before_a_block(text: str, lines: str, skipper: Skipper) -> Iterator[int]:
    """A tab after other text matters only if a block starts behind it, and the next line may reach that block."""
    next_token = 0
    while tab := _INNER_TAB.search(lines, next_token + 1):
        column = tab.start() - lines.rfind("\n", 0, tab.start())
        line_break = LINE_BREAK.search(text, tab.start())
        if line_break is None:
            return
        next_token = max(line_break.end(), skipper.skip_plain(text, line_break.start()))
        indentation = lines[lines.rfind("\n", 0, next_token + 1) + 1 : next_token + 1]
        if len(indentation.expandtabs(WIDEST_TAB)) >= column or skipper.special_at(text, next_token):
            yield tab.start() - 1
