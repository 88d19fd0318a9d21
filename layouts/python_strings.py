"""Where Python's strings and comments lie. An f-string is read by the rules of Python 3.12 on every version."""

import re
from collections.abc import Iterator
from functools import cache
from typing import Literal, NamedTuple

_OPENER = re.compile(r"""#[^\r\n]*|'(?:'')?|"(?:"")?""")
_PREFIX = re.compile(r"(?<![0-9A-Za-z_])(?<![^\0-\x7f\ufeff])(?i:r?[bft]|[bft]?r|u)\Z", re.ASCII)
_IN_FIELD = re.compile(rf"{_OPENER.pattern}|[(\[{{}}\]):]")
_ESCAPE = r"\\\r\n|\\[^{}]"
_CONTINUED = re.compile(r"(?>(?:[^\\\r\n]|\\[^\r\n])*\\(?:\r\n?|\n|\Z))+")
_NAMED_CHARACTER = r"\\N\{[\w -]*\}"


class Stretch(NamedTuple):
    """A comment or a string. `opening` indexes the `#` or the first quote; `end` is None if it is never closed.

    Then it `may_go_on` if it can hold the line break at the end of the source.
    """

    start: int
    opening: int
    end: int | None
    may_go_on: bool = False


class _Open(NamedTuple):
    """Something that is open in a string. Only a formatted string has more than text."""

    part: Literal["text", "field", "bracket", "format"]
    quote: str
    prefix: str


def strings_and_comments(source: str, fields: bool) -> Iterator[Stretch]:
    """In order, up to the first string that is never closed. Without `fields`, braces are text in any string."""
    end: int | None = 0
    while end is not None and (opener := _OPENER.search(source, end)):
        opening, end = opener.span()
        if source[opening] == "#":
            yield Stretch(opening, opening, end)
        else:
            prefix = _prefix(source, opening)
            end, may_go_on = _string_end(source, end, _Open("text", opener[0], prefix if fields else ""))
            yield Stretch(opening - len(prefix), opening, end, may_go_on)


def _prefix(source: str, quote: int) -> str:
    found = _PREFIX.search(source, max(quote - 2, 0), quote)
    return found[0].lower() if found else ""


def _string_end(source: str, index: int, string: _Open) -> tuple[int | None, bool]:
    stack = [string]
    while stack:
        top = stack[-1]
        in_code = top.part in ("field", "bracket")
        found = _IN_FIELD.search(source, index) if in_code else _text_up_to_mark(top).match(source, index)
        if found is None:
            return None, top.part != "text" or len(top.quote) == 3 or bool(_CONTINUED.fullmatch(source, index))
        index = found.end()
        mark = found[0] if in_code else found["mark"]
        if not in_code:
            if mark == "{":
                stack.append(top._replace(part="field"))
            else:
                stack.pop()
        elif mark[0] in "'\"":
            stack.append(_Open("text", mark, _prefix(source, found.start())))
        elif mark in "([{":
            stack.append(top._replace(part="bracket"))
        elif mark in ")]}":
            stack.pop()
        elif mark == ":" and top.part == "field":
            stack[-1] = top._replace(part="format")
    return index, False


@cache
def _text_up_to_mark(inside: _Open) -> re.Pattern[str]:
    """Literal text, and then what closes it or opens a field."""
    quote = inside.quote
    line_ends = r"\r\n" if len(quote) == 1 and inside.part == "text" else ""
    pieces = [rf"[^{quote[0]}\\{{}}{line_ends}]+", f"(?!{quote}){quote[0]}"]
    if not {"f", "t"} & set(inside.prefix):
        pieces += [_ESCAPE, r"[\\{}]"]
        marks = quote
    else:
        pieces += [_ESCAPE, r"\\"] if "r" in inside.prefix else [_NAMED_CHARACTER, _ESCAPE, r"\\"]
        pieces += [r"\{\{", r"\}"] if inside.part == "text" else []
        marks = rf"{quote}|\{{" if inside.part == "text" else "[{}]"
    return re.compile(f"(?>(?:{'|'.join(pieces)})*)(?P<mark>{marks})")
