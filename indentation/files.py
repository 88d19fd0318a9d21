"""The one place where bytes become text."""

import codecs
import io
import os
from collections.abc import Callable, Iterator
from typing import IO, Any, TypeVar

from .errors import ParseError
from .formal.errors import GrammarError
from .parser import Parser
from .positions import BOM, LINE_BREAK, Text

T = TypeVar("T")

_PIECE = 1 << 16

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
    name = name_of(file)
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


def name_of(file: IO[bytes] | IO[str]) -> str:
    return str(getattr(file, "name", "<file>"))


def _read(file: IO[bytes] | IO[str], encoding: str | None) -> str:
    try:
        content = file.read()
        return (content if isinstance(content, str) else content.decode(_encoding(content, encoding))).removeprefix(BOM)
    except UnicodeDecodeError as error:
        raise _undecodable(error, file) from None


def read_lines(file: IO[bytes] | IO[str], encoding: str | None) -> Iterator[str]:
    """The text that `parse_file` would parse, in pieces that end where a line does."""
    line, unfinished = 1, [""]
    try:
        for piece in _decoded_pieces(file, encoding):
            lines, line_break, rest = piece.rpartition("\n")
            if line_break:
                yield "".join([*unfinished, lines, line_break])
                line, unfinished = line + piece.count("\n"), []
            unfinished.append(rest)
    except UnicodeDecodeError as error:
        raise _undecodable(error, file, "".join(unfinished), line) from None
    yield "".join(unfinished)


def _decoded_pieces(file: IO[bytes] | IO[str], encoding: str | None) -> Iterator[str]:
    piece: Any = file.read(_PIECE)
    decoder = None if isinstance(piece, str) else codecs.getincrementaldecoder(_encoding(piece, encoding))()
    text = io.IncrementalNewlineDecoder(decoder, translate=True)
    yield text.decode(piece).removeprefix(BOM)
    while piece:
        piece = file.read(_PIECE)
        yield text.decode(piece, final=not piece)


def _encoding(start: bytes, encoding: str | None) -> str:
    chosen = next((name for mark, name in _MARKS.items() if start.startswith(mark)), encoding)
    if chosen is None and b"\0" in start[:4]:
        reason = "this looks like UTF-16 or UTF-32 without a byte-order mark; set the encoding option, as in utf-16-le"
        raise ParseError((), "", 0, reason=reason)
    return chosen or "utf-8"


def _undecodable(error: UnicodeDecodeError, file: object, start: str = "", line: int = 1) -> ParseError:
    """`start` is the text, from the start of `line`, that came before the bytes in `error`."""
    data = error.object
    # Most code pages call themselves "charmap", and agree with ASCII.
    encoding, shown = (
        ("ascii", "in this encoding") if error.encoding == "charmap" else (error.encoding, error.encoding.upper())
    )
    remedy = "open it with another encoding" if isinstance(file, io.TextIOBase) else "set the encoding option"
    reason = f"byte 0x{data[error.start]:02X} is not valid {shown}; save the file as UTF-8, or {remedy}, as in cp1252"
    text = start + data.decode(encoding, "replace")
    index = len(start) + len(data[: error.start].decode(encoding, "replace"))
    return ParseError((), text, index, reason=reason, places=Text(text, first_line=line))
