"""The spelling and value of numbers and strings."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from itertools import groupby
from typing import TYPE_CHECKING, Literal, cast, get_args

import parsy

from indentation import GrammarError, Parser, Span, between, fail, token

if TYPE_CHECKING:
    from .escapes import EscapeTable, OwnEscapes

Escapes = Literal["backslash", "doubled", "none"]

_DIGITS = "[0-9]+(?:_[0-9]+)*"
_NUMBER_ENDS = r"(?!\w|\.[0-9])"
# Python refuses to convert much longer decimals, which takes quadratic time.
_SHORT_ENOUGH = "(?![0-9_]{4001})"
INTEGER = f"(?:0[xX](?:_?[0-9a-fA-F])+|0[oO](?:_?[0-7])+|0[bB](?:_?[01])+|{_SHORT_ENOUGH}{_DIGITS}){_NUMBER_ENDS}"
FLOAT = rf"{_DIGITS}(?:\.{_DIGITS}(?:[eE][+-]?[0-9]+)?|[eE][+-]?[0-9]+){_NUMBER_ENDS}"

_LETTER_ESCAPES = {"n": "\n", "t": "\t", "r": "\r", "b": "\b", "f": "\f", "0": "\0", "\n": ""}
_HEX = "[0-9a-fA-F]"
_CODE_ESCAPE = (
    f"x{_HEX}{{2}}"
    rf"|u[dD][89abAB]{_HEX}{{2}}\\u[dD][c-fC-F]{_HEX}{{2}}"  # a surrogate pair, as in JSON
    f"|(?:u|U0000)(?![dD][89a-fA-F]){_HEX}{{4}}"
    f"|U00(?:0[1-9a-fA-F]|10){_HEX}{{4}}"
)


def integer_value(text: str) -> int:
    return int(text, 0 if re.match("[+-]?0[xXoObB]", text) else 10)


@dataclass(frozen=True)
class StringSyntax:
    """Strings between a pair of one `quote`. `longer` has the other quotes that start with this one."""

    quote: str
    longer: tuple[str, ...]
    escapes: "Escapes | OwnEscapes"
    multiline: bool

    @property
    def pattern(self) -> str:
        return self.opening + self.body + re.escape(self.quote)

    @property
    def opening(self) -> str:
        return "".join(f"(?!{re.escape(longer)})" for longer in self.longer) + re.escape(self.quote)

    @property
    def body(self) -> str:
        quote, first = re.escape(self.quote), re.escape(self.quote[0])
        stops = first + ("" if self.multiline else r"\r\n")
        others = [f"(?!{quote}){first}"] if len(self.quote) > 1 else []
        if not isinstance(self.escapes, str):
            stops += (character := re.escape(self.escapes.character))
            others.append(f"{character}(?:{self.escapes.skipping_pattern(self.multiline)})")
        elif self.escapes == "backslash":
            stops += r"\\"
            line_break = r"|\r\n?|\n" if self.multiline else ""
            others.append(rf"""\\(?:[ntrbf0\\/"'{first}]|{_CODE_ESCAPE}{line_break})""")
        elif self.escapes == "doubled":
            others.append(quote * 2)
        plain = f"[^{stops}]*"
        return f"(?>{plain}(?:(?:{'|'.join(others)}){plain})*)" if others else plain

    def parser(self, regex: Callable[[str, bool], Parser[str]]) -> Parser[str]:
        """`regex` makes a token from a pattern, and whether it may span lines."""
        own = self.escapes
        if isinstance(own, str):
            return regex(self.pattern, self.multiline).with_kind("string").map(self.value)

        def read(spelling: str, span: Span) -> str | tuple[str, Span]:
            size = len(self.quote)
            return own.read(spelling[size:-size], span.part(span.start + size, span.end - size))

        whole = regex(self.pattern, self.multiline or own.joins_lines).with_kind("string")
        text = whole.with_span().combine(read).validate(lambda found: None if isinstance(found, str) else found)
        return cast(Parser[str], text)

    def mistake(self) -> Parser[str]:
        """Always fails, but reads a string piece by piece, so that the error says what is wrong with it."""
        escape = r"\\" if isinstance(self.escapes, str) else re.escape(self.escapes.character)
        if self.multiline:
            unclosed = between(_piece(self.opening), _piece(rf"{self.body}{escape}?\Z"), fail(f"`{self.quote}`"))
        else:
            opening = _piece(rf"{self.opening}(?={self.body}{escape}?(?![^\r\n]))")
            unclosed = opening.validate(lambda _: "this string is never closed")
        if self.escapes != "backslash":
            return unclosed
        up_to_escape = _piece(rf"{self.opening}{self.body}(?=\\[^\r\n])")
        return up_to_escape >> fail(r"a known escape, such as \n, \t, \\ or \u00e9") | unclosed

    def value(self, spelling: str) -> str:
        text = spelling[len(self.quote) : -len(self.quote)]
        if "\r" in text:
            text = re.sub(r"\r\n?", "\n", text)
        if self.escapes == "backslash" and "\\" in text:
            return re.sub(rf"\\({_CODE_ESCAPE}|.|\n)", _unescape, text)
        return text.replace(self.quote * 2, self.quote) if self.escapes == "doubled" else text


def _piece(pattern: str) -> Parser[str]:
    return token(parsy.regex(pattern))


def string_syntaxes(
    quotes: Iterable[str], escapes: "Escapes | EscapeTable", escape_char: str, multiline: bool
) -> list[StringSyntax]:
    """In a `str` each character is a quote, and so is a run of one character, as in Python's long strings."""
    style: Escapes | OwnEscapes
    if isinstance(escapes, Mapping):
        from . import escapes as own  # few programs need it

        style = own.OwnEscapes(escape_char, escapes)
    elif (style := escapes) not in get_args(Escapes):
        raise GrammarError(f'escapes is "backslash", "doubled", "none" or a dict, not {escapes!r}')
    elif escape_char != "\\":
        raise GrammarError("with an escape_char, escapes must be a dict of what may follow it")
    marks = ["".join(run) for _, run in groupby(quotes)] if isinstance(quotes, str) else list(quotes)
    if not marks or not all(marks):
        raise GrammarError("a string needs quotes")
    if not isinstance(style, str) and any(mark.startswith(escape_char) for mark in marks):
        raise GrammarError('a quote cannot be the escape_char; for two quotes that stand for one use escapes="doubled"')
    return [
        StringSyntax(
            mark, tuple(other for other in marks if other != mark and other.startswith(mark)), style, multiline
        )
        for mark in marks
    ]


def _unescape(match: re.Match[str]) -> str:
    escape = match[1]
    if len(escape) == 1:
        return _LETTER_ESCAPES.get(escape, escape)
    if "\\" in escape:
        return bytes.fromhex(escape[1:].replace("\\u", "")).decode("utf-16-be")
    return chr(int(escape[1:], 16))
