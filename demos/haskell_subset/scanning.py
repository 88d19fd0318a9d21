"""Finding the comments and pragmas in a module's text, which the grammar skips."""

import re
from collections.abc import Collection, Iterator
from functools import cache

from .characters import MORE_SYMBOL, SYMBOL
from .settings.pragmas import comment_end

STRING = r'"(?:[^"\\\r\n]++|\\\s++\\|\\\^.|\\.)*+"'
CHARACTER = r"(?<![\w'])'(?:[^'\\\r\n]|\\.[\w@-_]{0,9})'"
_MULTILINE_STRING = r'"""(?:[^"\\]++|"(?!"")|\\(?s:.))*+(?:"""|\Z)'
_QUASI_QUOTE = r"\[[^\W\d][\w.']*+\|(?:[^|]++|\|(?!\]))*+"

# GHC reads what is in these as code. Any other is a comment to it.
DECLARATION_PRAGMAS = (
    "INLINE|NOINLINE|NOTINLINE|INLINEABLE|INLINABLE|OPAQUE|SPECIALISE|SPECIALIZE"
    "|RULES|DEPRECATED|WARNING|ANN|MINIMAL|COMPLETE"
)
_PRAGMA_WITH_CODE = re.compile(rf"(?i)\{{-#\s*(?:{DECLARATION_PRAGMAS}|SCC|CORE|CTYPE)\b")
_CODE_TO_CLOSE = re.compile(
    rf"""(?:[^-{{"']++|{STRING}|{CHARACTER}|--(?:(?!-\}}|\{{-)[^\r\n])*+|-(?!\}})|\{{(?!-)|["'])*+"""
)


def comment_places(text: str, switches: Collection[str], *, blocks_only: bool = False) -> Iterator[tuple[int, int]]:
    """Where each comment or pragma starts and ends. One that is never closed is left to the grammar."""
    quotes = tuple(name for name in ("QuasiQuotes", "TemplateHaskellQuotes", "MultilineStrings") if name in switches)
    up_to_comment = _scanner(text.isascii(), quotes, blocks_only)
    end: int | None = 0
    while end is not None and (found := up_to_comment.match(text, end)):
        start = found.start("comment")
        end = block_end(text, start) if found["comment"] == "{-" else found.end()
        if end:
            yield start, end


class Gaps:
    """Finds the token after the white space and comments at an index, and remembers it."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._blanks = re.compile(rf"(?:[\s\ufeff]++|{_line_comment(text.isascii())})*+")
        self._known: dict[int, int] = {}

    def token_after(self, index: int) -> int:
        passed = []
        while index not in self._known:
            passed.append(index)
            blanks = self._blanks.match(self._text, index)
            stop = blanks.end() if blanks else index
            if end := block_end(self._text, stop):
                index = end
            else:
                self._known[index] = stop
        self._known |= dict.fromkeys(passed, self._known[index])
        return self._known[index]


def block_end(text: str, start: int) -> int | None:
    """The end of the comment or pragma at `start`. In a pragma, a string may hold `{-` or `-}`."""
    if has_code(text, start):
        index = start + 2
        while found := _CODE_TO_CLOSE.match(text, index):
            if text.startswith("#-}", found.end() - 1):
                return found.end() + 2
            if not (inner_end := comment_end(text, found.end())):
                break
            index = inner_end
    return comment_end(text, start)


def has_code(text: str, start: int) -> bool:
    return text.startswith("{-#", start) and bool(_PRAGMA_WITH_CODE.match(text, start))


def _line_comment(is_ascii: bool) -> str:
    symbol = MORE_SYMBOL if is_ascii else SYMBOL  # the exact class is slow to compile
    return rf"(?:--(?<!(?:{symbol})--)-*+(?!{symbol})|#!(?<![^\r\n]#!))[^\r\n]*+"


@cache
def _scanner(is_ascii: bool, quotes: tuple[str, ...], blocks_only: bool) -> re.Pattern[str]:
    """One match passes all the code up to the next comment, so that Python does not see each token."""
    line_comment = _line_comment(is_ascii)
    comment = r"\{-" if blocks_only else rf"\{{-|{line_comment}"
    passed = [r"""[^-{"'\[#]++""", STRING, CHARACTER]
    if blocks_only:
        passed.append(line_comment)
    if "MultilineStrings" in quotes:
        passed.insert(0, _MULTILINE_STRING)
    if "QuasiQuotes" in quotes:
        passed.append(r"(?!\[[edpt]\|)" * ("TemplateHaskellQuotes" in quotes) + _QUASI_QUOTE)
    return re.compile(rf"(?:{'|'.join(passed)}|(?!{comment}).)*+(?P<comment>{comment})")
