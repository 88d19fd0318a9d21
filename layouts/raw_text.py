"""The two parsy parsers behind `Lexer.raw_block`."""

import re
from typing import Any

import parsy

from indentation import Spacing

_LINE = re.compile(r"(?:\r\n?|\n)([ \t]*)([^\r\n]*)")
_REST_OF_LINE = re.compile(r"[^\r\n]*")


def header(text: str, space: Spacing) -> Any:
    """`text` as the last thing on its line but for a comment."""
    opener = space.line_comment
    comment = "" if opener is None else rf"(?:(?:{_pattern(opener)})[^\r\n]*)?"
    return parsy.regex(rf"{re.escape(text)}[ \t]*{comment}(?=[\r\n])").desc(text)


def _pattern(opener: str | re.Pattern[str]) -> str:
    return re.escape(opener) if isinstance(opener, str) else opener.pattern


def lines(tab_width: int | None) -> Any:
    """From here, every line that is blank or indented as far as this one."""

    def read(text: str, index: int) -> Any:
        first = _REST_OF_LINE.match(text, index)
        if not first or not first[0]:
            return parsy.Result.failure(index, "indented text")
        start = index
        while start and text[start - 1] in " \t":
            start -= 1
        margin = text[start:index]
        found, kept, end = [first[0]], 1, first.end()
        for line in _LINE.finditer(text, end):
            indentation, content = line.groups()
            extra = _beyond(margin, indentation, tab_width)
            if content and extra is None:
                break
            found.append((extra or "") + content)
            if content:
                kept, end = len(found), line.end()
        return parsy.Result.success(end, "".join(line + "\n" for line in found[:kept]))

    return parsy.Parser(read)


def _beyond(margin: str, indentation: str, tab_width: int | None) -> str | None:
    """The part of `indentation` past `margin`, or None if it falls short."""
    if tab_width and not indentation.startswith(margin):
        margin, indentation = margin.expandtabs(tab_width), indentation.expandtabs(tab_width)
    return indentation[len(margin) :] if indentation.startswith(margin) else None
