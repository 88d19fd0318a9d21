"""The one place where bytes become text."""

import codecs
import os
from collections.abc import Callable
from typing import BinaryIO, TypeVar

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
    parser: Parser[T] | Callable[[str], T], file: str | os.PathLike[str] | BinaryIO, *, encoding: str | None = None
) -> T:
    """Parse a path or an open binary file, with its name in any error. `parser` may be a function of the text.

    A byte-order mark decides the encoding; without one it is `encoding`, or UTF-8. Line ends become `\\n`.
    """
    if isinstance(file, str | os.PathLike):
        with open(file, "rb") as opened:
            return parse_file(parser, opened, encoding=encoding)
    try:
        text = LINE_BREAK.sub("\n", _decode(file.read(), encoding))
        return parser.parse(text) if isinstance(parser, Parser) else parser(text)
    except (ParseError, GrammarError) as error:
        if error.path is None and error.line is not None:
            error.path = str(getattr(file, "name", "<file>"))
        raise


def _decode(data: bytes, encoding: str | None) -> str:
    chosen = next((name for mark, name in _MARKS.items() if data.startswith(mark)), encoding)
    if chosen is None and b"\0" in data[:4]:
        reason = "this looks like UTF-16 or UTF-32 without a byte-order mark; set the encoding option, as in utf-16-le"
        raise ParseError((), "", 0, reason=reason)
    chosen = chosen or "utf-8"
    try:
        return data.decode(chosen).removeprefix(BOM)
    except UnicodeDecodeError as error:
        reason = (
            f"byte 0x{data[error.start]:02X} is not valid {chosen.upper()}; "
            "save the file as UTF-8, or set the encoding option, as in cp1252"
        )
        before = data[: error.start].decode(chosen, "replace")
        raise ParseError((), data.decode(chosen, "replace"), len(before), reason=reason) from None
