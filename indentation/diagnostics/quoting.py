"""Pieces of the input, as a message shows them."""

import re
import unicodedata

from ..engine.source import Source, TextSource
from .lines import lexemes

_LONGEST_QUOTE = 30
_GROUP = re.compile(r"[(\[{][^)\]}\r\n]{0,40}[)\]}]")


def lexeme(source: Source, position: int) -> str:
    """A guess at the text of the token at `position`."""
    return next((found.text for found in lexemes(source, position)), "")


def spelling(source: Source, position: int, end: int | None = None) -> str:
    """The token at `position`, quoted. Without its `end`, a guess."""
    if position >= len(source.stream):
        return "end of input"
    text = source.stream[position:end] if end and isinstance(source, TextSource) else lexeme(source, position)
    if not text.strip("\r\n"):
        return "end of line"
    if text.isspace() or (len(text) == 1 and not text.isprintable()):
        name = "tab" if text[0] == "\t" else unicodedata.name(text[0], "a control character").lower()
        return f"U+{ord(text[0]):04X} ({name})"
    line = re.split(r"[\r\n]", text.strip())[0]
    return f"`{line[:_LONGEST_QUOTE]}...`" if len(line) > _LONGEST_QUOTE else f"`{line}`"


def cite(source: Source, position: int) -> str:
    """A token, and where to find it."""
    line, column = source.places.start_of(position)
    # A lone bracket does not say which item is meant.
    group = _GROUP.match(source.stream, position) if isinstance(source, TextSource) else None
    return f"{spelling(source, position, group.end() if group else None)} (column {column}, line {line})"


def line_of(source: Source, position: int) -> int:
    return source.places.start_of(position)[0]


def either(options: list[str]) -> str:
    return " or ".join(filter(None, [", ".join(options[:-1]), *options[-1:]]))
