"""The values of single tokens: names, numbers and plain strings."""

import ast
import re
import sys
import unicodedata

from indentation import Span

from .places import Refusal, at

# Names


def check_identifier(text: str) -> str | None:
    if text.isidentifier():
        return None
    wrong = next(char for index, char in enumerate(text) if not ("_" * bool(index) + char).isidentifier())
    return f"`{wrong}` (U+{ord(wrong):04X}) cannot stand here in a name"


def identifier(text: str) -> str:
    return text if text.isascii() else unicodedata.normalize("NFKC", text)


# Numbers


def check_number(text: str) -> str | None:
    digits, limit = text.replace("_", "").lstrip("0"), sys.get_int_max_str_digits()
    if 0 < limit < len(digits) and digits.isdigit():
        return f"a decimal integer has at most {limit} digits; write this one in hexadecimal"
    return None


def number(text: str, span: Span) -> ast.Constant:
    text = text.replace("_", "")
    value: complex
    if text.isdigit():
        value = int(text.lstrip("0") or "0")
    elif text[1] in "xXoObB":
        value = int(text, 0)
    elif text[-1] in "jJ":
        value = complex(text)
    else:
        value = float(text)
    return at(ast.Constant(value), span)


# The spelling of strings, as regular expressions


def opening(quote: str) -> str:
    return quote if len(quote) == 3 else f"{quote}(?!{quote * 2})"


def ordinary(quote: str, but: str = "") -> str:
    """Characters that neither close the string nor start an escape."""
    if len(quote) == 3:
        return rf"[^\\{quote[0]}{but}]++|(?!{quote}){quote[0]}"
    return rf"[^\\{quote}{but}\r\n]++"


def quoted(quote: str) -> str:
    return rf"{opening(quote)}(?:{ordinary(quote)}|\\\r\n|\\[\s\S])*+{quote}"


QUOTES = ["'''", '"""', "'", '"']
ANY_QUOTED = "|".join(map(quoted, QUOTES))

# Their values

_SIMPLE_ESCAPES = dict(zip("\\'\"abfnrtv", "\\'\"\a\b\f\n\r\t\v", strict=True)) | {"\n": ""}
_HEX_DIGITS = {"x": 2, "u": 4, "U": 8}
_BYTES_ESCAPE = re.compile(r"\\([0-7]{1,3}|x[0-9a-fA-F]{0,2}|.)", re.DOTALL)
_TEXT_ESCAPE = re.compile(
    r"\\([0-7]{1,3}|x[0-9a-fA-F]{0,2}|u[0-9a-fA-F]{0,4}|U[0-9a-fA-F]{0,8}|N\{[-0-9A-Za-z ]*\}|.)", re.DOTALL
)
_NOT_ASCII = re.compile(r"[^\0-\x7f]")


def check_string(token: tuple[str, Span]) -> Refusal:
    text, span = token
    prefix = _prefix(text).lower()
    if "b" in prefix and (found := _NOT_ASCII.search(text)):
        return "bytes can hold only ASCII characters", span.part(span.start + found.start(), span.end)
    return None if "r" in prefix else check_escapes(token, is_bytes="b" in prefix)


def check_escapes(token: tuple[str, Span], is_bytes: bool = False) -> Refusal:
    text, span = token
    if "\\" in text:
        for escape in (_BYTES_ESCAPE if is_bytes else _TEXT_ESCAPE).finditer(text):
            try:
                _meaning(escape)
            except ValueError as error:
                return str(error), span.part(span.start + escape.start(), span.end)
    return None


def string(text: str, span: Span) -> ast.Constant:
    spelled = _prefix(text)
    prefix = spelled.lower()
    quotes = 3 if text.startswith(("'''", '"""'), len(prefix)) else 1
    value = decoded(text[len(prefix) + quotes : -quotes], is_raw="r" in prefix, is_bytes="b" in prefix)
    if "b" in prefix:
        return at(ast.Constant(bytes(ord(char) % 256 for char in value)), span)  # `\777` wraps around
    return at(ast.Constant(value, "u" if spelled == "u" else None), span)


def decoded(text: str, is_raw: bool, is_bytes: bool = False) -> str:
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    if is_raw or "\\" not in text:
        return text
    return (_BYTES_ESCAPE if is_bytes else _TEXT_ESCAPE).sub(_meaning, text)


def _prefix(text: str) -> str:
    return text[: text.index(text[-1])]


def _meaning(escape: re.Match[str]) -> str:
    """What an escape stands for. Raises `ValueError` with the reason if it is malformed."""
    letter, rest = escape[1][0], escape[1][1:]
    if letter in "01234567":
        return chr(int(escape[1], 8))
    if letter in _SIMPLE_ESCAPES:
        return _SIMPLE_ESCAPES[letter]
    if letter not in ("x" if escape.re is _BYTES_ESCAPE else "xuUN"):
        return escape[0]
    if letter == "N":
        return _character_named(rest[1:-1])
    if len(rest) < _HEX_DIGITS[letter]:
        raise ValueError(f"`\\{letter}` takes {_HEX_DIGITS[letter]} hexadecimal digits")
    if int(rest, 16) > sys.maxunicode:
        raise ValueError(f"`{escape[0]}` is beyond the last Unicode character")
    return chr(int(rest, 16))


def _character_named(name: str) -> str:
    if not name:
        raise ValueError("`\\N` takes the name of a character in braces")
    try:
        return chr(ord(unicodedata.lookup(name)))  # `ord` refuses the name of a sequence
    except (KeyError, TypeError):
        raise ValueError(f"no Unicode character is named `{name}`") from None
