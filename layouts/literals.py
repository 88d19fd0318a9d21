"""The spelling and value of numbers and strings."""

import re

_DIGITS = "[0-9]+(?:_[0-9]+)*"
_NUMBER_ENDS = r"(?!\w|\.[0-9])"
# Python refuses to convert much longer decimals, which takes quadratic time.
_SHORT_ENOUGH = "(?![0-9_]{4001})"
INTEGER = f"(?:0[xX](?:_?[0-9a-fA-F])+|0[oO](?:_?[0-7])+|0[bB](?:_?[01])+|{_SHORT_ENOUGH}{_DIGITS}){_NUMBER_ENDS}"
FLOAT = rf"{_DIGITS}(?:\.{_DIGITS}(?:[eE][+-]?[0-9]+)?|[eE][+-]?[0-9]+){_NUMBER_ENDS}"

_LETTER_ESCAPES = {"n": "\n", "t": "\t", "r": "\r", "b": "\b", "f": "\f", "0": "\0"}
_HEX = "[0-9a-fA-F]"
_CODE_ESCAPE = (
    f"x{_HEX}{{2}}"
    rf"|u[dD][89abAB]{_HEX}{{2}}\\u[dD][c-fC-F]{_HEX}{{2}}"  # a surrogate pair, as in JSON
    f"|(?:u|U0000)(?![dD][89a-fA-F]){_HEX}{{4}}"
    f"|U00(?:0[1-9a-fA-F]|10){_HEX}{{4}}"
)


def integer_value(text: str) -> int:
    return int(text, 0 if re.match("[+-]?0[xXoObB]", text) else 10)


def _escape(quote: str) -> str:
    return rf"""(?:[ntrbf0\\/"'{re.escape(quote)}]|{_CODE_ESCAPE})"""


def _string_start(quote: str) -> str:
    plain = rf"[^{re.escape(quote)}\\\r\n]*"
    return rf"{re.escape(quote)}{plain}(?:\\{_escape(quote)}{plain})*"


def string_pattern(quote: str) -> str:
    return _string_start(quote) + re.escape(quote)


def bad_escape_pattern(quote: str) -> str:
    return rf"{_string_start(quote)}(?=\\(?!{_escape(quote)}))"


def string_value(text: str) -> str:
    return re.sub(rf"\\({_CODE_ESCAPE}|.)", _unescape, text[1:-1]) if "\\" in text else text[1:-1]


def _unescape(match: re.Match[str]) -> str:
    escape = match[1]
    if len(escape) == 1:
        return _LETTER_ESCAPES.get(escape, escape)
    if "\\" in escape:
        return bytes.fromhex(escape[1:].replace("\\u", "")).decode("utf-16-be")
    return chr(int(escape[1:], 16))
