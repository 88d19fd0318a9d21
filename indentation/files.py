"""The one place where bytes become text."""

import codecs
import os
from collections.abc import Callable
from typing import IO, TypeVar

from .errors import ParseError
from .formal.errors import GrammarError
from .parser import Parser
from .positions import BOM, LINE_BREAK

T = TypeVar("T")

# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}


def parse_file(
    parser: Parser[T] | Callable[[str], T],
    file: str | os.PathLike[str] | IO[bytes] | IO[str],
    *,
    encoding: str | None = None,
) -> T:
    """Parse a path or an open file, with its name in any error. `parser` may be a function of the text.

    If that function gives a value and a list of errors, as `parse_recovering` does, those errors get the name too.
    A byte-order mark decides the encoding of bytes; without one it is `encoding`, or UTF-8. Line ends become `\\n`.
    """
    if isinstance(file, str | os.PathLike):
        with open(file, "rb") as opened:
            return parse_file(parser, opened, encoding=encoding)
    name = str(getattr(file, "name", "<file>"))
    try:
        text = LINE_BREAK.sub("\n", _read(file, encoding))
        result = parser.parse(text) if isinstance(parser, Parser) else parser(text)
    except (ParseError, GrammarError) as error:
        _add_name(error, name)
        raise
    if isinstance(result, tuple) and len(result) == 2 and isinstance(result[1], list):
        for recovered in result[1]:
            _add_name(recovered, name)
    return result


def _add_name(error: object, name: str) -> None:
    if isinstance(error, ParseError | GrammarError) and error.path is None and error.line is not None:
        error.path = name


def _read(file: IO[bytes] | IO[str], encoding: str | None) -> str:
    try:
        content = file.read()
    except UnicodeDecodeError as error:  # from a file opened as text
        raise _undecodable(error, error.object, error.encoding, "open it with another encoding") from None
    return content.removeprefix(BOM) if isinstance(content, str) else _decode(content, encoding)


def _decode(data: bytes, encoding: str | None) -> str:
    chosen = next((name for mark, name in _MARKS.items() if data.startswith(mark)), encoding)
    if chosen is None and b"\0" in data[:4]:
        reason = "this looks like UTF-16 or UTF-32 without a byte-order mark; set the encoding option, as in utf-16-le"
        raise ParseError((), "", 0, reason=reason)
    chosen = chosen or "utf-8"
    try:
        return data.decode(chosen).removeprefix(BOM)
    except UnicodeDecodeError as error:
        raise _undecodable(error, data, chosen, "set the encoding option") from None


def _undecodable(error: UnicodeDecodeError, data: bytes, encoding: str, remedy: str) -> ParseError:
    reason = (
        f"byte 0x{data[error.start]:02X} is not valid {encoding.upper()}; "
        f"save the file as UTF-8, or {remedy}, as in cp1252"
    )
    before = data[: error.start].decode(encoding, "replace")
    return ParseError((), data.decode(encoding, "replace"), len(before), reason=reason)
