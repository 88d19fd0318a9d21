"""What a subclass of `Lexer` that was written for release 0.1.0 counts on.

Its `token` takes no `multiline`, and gets the whole of a raw block's text, as one parsy parser.
"""

import inspect
import re
from collections.abc import Callable
from typing import Any

import parsy

from indentation import GT, Parser, Spacing, align, indent, token

_LINE = re.compile(r"(?:\r\n?|\n)([ \t]*)([^\r\n]*)")
_TEXT = re.compile(r"[^\r\n]+")


def is_from_first_release(token_method: Callable[..., object]) -> bool:
    parameters = inspect.signature(token_method).parameters
    return "multiline" not in parameters and all(given.kind is not given.VAR_KEYWORD for given in parameters.values())


def raw_block(header: str, space: Spacing, make_token: Callable[[Any], Parser[str]]) -> Parser[str]:
    """`header` at the end of its line, and a block that is not empty."""
    comment = space.line_comment
    opener = "(?!)" if comment is None else re.escape(comment) if isinstance(comment, str) else comment.pattern
    header_line = parsy.regex(rf"{re.escape(header)}[ \t]*(?:(?:{opener})[^\r\n]*)?(?=[\r\n])").desc(header)
    lines = make_token(parsy.Parser(lambda text, index: _read_lines(text, index, space.tab_width)))
    opening: Parser[str] = token(header_line, space=Spacing(tab_width=space.tab_width))
    return opening >> indent(GT, align(lines.with_kind("text").desc("indented text")))


def _read_lines(text: str, index: int, tab_width: int | None) -> Any:
    """From here, every line that is blank or indented as far as this one."""
    first = _TEXT.match(text, index)
    if not first:
        return parsy.Result.failure(index, "indented text")
    start = index
    while start and text[start - 1] in " \t":
        start -= 1
    rows, kept, end = [first[0]], 1, first.end()
    for line in _LINE.finditer(text, end):
        indentation, content = line.groups()
        extra = _beyond(text[start:index], indentation, tab_width)
        if content and extra is None:
            break
        rows.append((extra or "") + content)
        if content:
            kept, end = len(rows), line.end()
    return parsy.Result.success(end, "".join(row + "\n" for row in rows[:kept]))


def _beyond(margin: str, indentation: str, tab_width: int | None) -> str | None:
    """The part of `indentation` past `margin`, or None if it falls short."""
    if tab_width and not indentation.startswith(margin):
        margin, indentation = margin.expandtabs(tab_width), indentation.expandtabs(tab_width)
    return indentation[len(margin) :] if indentation.startswith(margin) else None
