"""The few pragmas that cannot pass for comments, and what the grammar is given in their place."""

import re
from typing import TypeAlias

from indentation import Span

from ..extensions.tokens import PRAGMA_MARK
from ..scanning import DECLARATION_PRAGMAS, Gaps
from ..settings.pragmas import comment_end

Places: TypeAlias = list[tuple[int, int]]

# GHC gives a column even to one that it does not know.
_NEVER_OF_EXPRESSION = re.compile(
    rf"\{{-#\s*(?:{DECLARATION_PRAGMAS}|LINE|COLUMN"
    r"|(?:NO)?UNPACK|SOURCE|OVERLAP\w+|INCOHERENT|CTYPE|LANGUAGE|OPTIONS\w*)\b",
    re.IGNORECASE,
)
_OF_DECLARATION = re.compile(rf"\{{-#\s*(?:{DECLARATION_PRAGMAS}|SCC)\b", re.IGNORECASE)
_SEMICOLON = re.compile(r"[ \t]*;")


def as_comments(text: str, places: Places) -> str:
    """The text, with each pragma emptied whose strings hold a `{-` or a `-}` that does not pair up."""
    quoting = [(start, end) for start, end in places if text.find('"', start, end) >= 0]
    unpaired = [(start, end) for start, end in quoting if comment_end(text[start:end], 0) != end - start]
    return _overwritten(text, {start + 3: re.sub("[{}]", " ", text[start + 3 : end - 3]) for start, end in unpaired})


def marked(text: str, places: Places, whole: Span, gaps: Gaps) -> tuple[str, dict[int, int]]:
    """The text with a token for each pragma that may start an item, since that sets the item's column.

    Also gives the next real token after each. Every character keeps its place.
    """
    marks, next_tokens = {}, {}
    for (start, end), (next_pragma, _) in zip(places, [*places[1:], (len(text), 0)], strict=False):
        if _SEMICOLON.match(text, end) and _OF_DECLARATION.match(text, start):
            marks[start] = ";{-"
        elif not _NEVER_OF_EXPRESSION.match(text, start):
            up_to_next = whole.part(start, min(gaps.token_after(end), next_pragma))
            if _may_start_statement(up_to_next, text):
                marks[start] = PRAGMA_MARK + "{-"
        if start in marks:
            next_tokens[start] = gaps.token_after(end)
    return _overwritten(text, marks), next_tokens


def _may_start_statement(up_to_next: Span, text: str) -> bool:
    before = text[max(0, up_to_next.start - up_to_next.column + 1) : up_to_next.start]
    is_first = before.rstrip(" \t").endswith(("\n", "\r", "do", "rec")) or not before.strip()
    return is_first and up_to_next.end_column > up_to_next.column


def _overwritten(text: str, replacements: dict[int, str]) -> str:
    pieces, done = [], 0
    for start, new in replacements.items():
        pieces += [text[done:start], new]
        done = start + len(new)
    return "".join(pieces) + text[done:]
