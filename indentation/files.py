"""The one place where bytes become text."""

import codecs
import io
import os
import sys
from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain, islice, repeat, takewhile
from typing import IO, Any, NamedTuple, TypeVar

from .errors import ParseError
from .formal.errors import GrammarError
from .parser import Parser
from .positions import BOM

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
_LONGEST_MARK = 4
_BYTE_ORDER = "le" if sys.byteorder == "little" else "be"
_WITHOUT_MARK = {"utf-8-sig": "utf-8", "utf-16": f"utf-16-{_BYTE_ORDER}", "utf-32": f"utf-32-{_BYTE_ORDER}"}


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
        decoder = Decoder(file, encoding)
        text = decoder.read()
        if decoder.bad_byte:
            raise ParseError((), text, decoder.bad_byte.position, reason=decoder.bad_byte.reason)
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


class BadByte(NamedTuple):
    position: int  # of the character that stands in for it
    reason: str


class Decoder:
    """The text of a file, with `\\n` for each line end. It notes the first bad byte, and reads on."""

    def __init__(self, file: IO[bytes] | IO[str], encoding: str | None) -> None:
        self._file, self._encoding = file, encoding
        self._line_ends = io.IncrementalNewlineDecoder(None, translate=True)
        self._has_begun = False
        self._length = 0
        self.bad_byte: BadByte | None = None

    def read(self) -> str:
        """All of it at once."""
        try:
            content = self._file.read()
        except UnicodeDecodeError as error:
            return "".join(self._salvage(error)) + self._finish()
        parts = [self._add(content)] if isinstance(content, str) else self._decode(iter([content]))
        return "".join(parts) + self._finish()

    def lines(self) -> Iterator[str]:
        """In pieces that end where a line does."""
        unfinished: list[str] = []
        for piece in self._pieces():
            lines, line_break, rest = piece.rpartition("\n")
            if line_break:
                yield "".join([*unfinished, lines, line_break])
                unfinished = []
            unfinished.append(rest)
        yield "".join(unfinished) + self._finish()

    def _pieces(self) -> Iterator[str]:
        try:
            if isinstance(self._file, io.TextIOWrapper):
                yield from self._read_text(self._file)
                return
            first: Any = self._file.read(_PIECE)
            pieces: Iterator[Any] = chain([first], takewhile(bool, map(self._file.read, repeat(_PIECE))))
            yield from map(self._add, pieces) if isinstance(first, str) else self._decode(pieces)
        except UnicodeDecodeError as error:
            yield from self._salvage(error)

    def _add(self, text: str) -> str:
        if text and not self._has_begun:
            text, self._has_begun = text.removeprefix(BOM), True
        text = self._line_ends.decode(text)
        self._length += len(text)
        return text

    def _finish(self) -> str:
        """The line end for a CR that was held back to see whether LF follows."""
        text = self._line_ends.decode("", final=True)
        self._length += len(text)
        return text

    def _meet(self, error: UnicodeDecodeError) -> str:
        text = self._finish()
        shown = "in this encoding" if error.encoding == "charmap" else error.encoding.upper()
        remedy = "open it with another encoding" if isinstance(self._file, io.TextIOBase) else "set the encoding option"
        byte = error.object[error.start]
        reason = f"byte 0x{byte:02X} is not valid {shown}; save the file as UTF-8, or {remedy}, as in cp1252"
        self.bad_byte = self.bad_byte or BadByte(self._length, reason)
        return text

    # A file of bytes

    def _decode(self, pieces: Iterator[bytes]) -> Iterator[str]:
        start = b""
        while len(start) < _LONGEST_MARK and (more := next(pieces, b"")):
            start += more
        decoder = codecs.getincrementaldecoder(_encoding(start, self._encoding))()
        for piece in chain([start], pieces, [b""]):
            state = decoder.getstate()
            try:
                yield self._add(decoder.decode(piece, final=not piece))
            except UnicodeDecodeError as error:
                valid = max(0, len(piece) - len(error.object[error.start :]))
                decoder.setstate(state)
                decoder.errors = "replace"
                yield self._add(decoder.decode(piece[:valid])) + self._meet(error)
                yield self._add(decoder.decode(piece[valid:], final=not piece))

    # A file that decodes by itself. When it meets a bad byte, it drops the text that it had for the same `read`.

    def _read_text(self, file: IO[str]) -> Iterator[str]:
        yield from self._read_text_while_sound(file)
        while True:
            characters: list[str] = []
            try:
                characters.extend(islice(iter(partial(file.read, 1), ""), _PIECE))
            except UnicodeDecodeError:
                yield self._add("".join(characters))
                raise
            if not characters:
                return
            yield self._add("".join(characters))

    def _read_text_while_sound(self, file: IO[str]) -> Iterator[str]:
        """In large pieces, if the file can go back to the start of one that fails."""
        while True:
            try:
                start = file.tell()
            except OSError:
                return
            try:
                piece = file.read(_PIECE)
            except UnicodeDecodeError:
                file.seek(start)
                return
            if not piece:
                return
            yield self._add(piece)

    def _salvage(self, error: UnicodeDecodeError) -> Iterator[str]:
        # Most code pages call themselves "charmap", and agree with ASCII.
        encoding = getattr(self._file, "encoding", "ascii") if error.encoding == "charmap" else error.encoding
        yield self._add(error.object[: error.start].decode(encoding, "replace")) + self._meet(error)
        yield self._add(error.object[error.start :].decode(encoding, "replace"))


def _encoding(start: bytes, encoding: str | None) -> str:
    chosen = next((name for mark, name in _MARKS.items() if start.startswith(mark)), encoding)
    if chosen is None and b"\0" in start[:_LONGEST_MARK]:
        reason = "this looks like UTF-16 or UTF-32 without a byte-order mark; set the encoding option, as in utf-16-le"
        raise ParseError((), "", 0, reason=reason)
    chosen = chosen or "utf-8"
    "".encode(chosen)  # a LookupError, unless it is an encoding of text
    return _WITHOUT_MARK.get(codecs.lookup(chosen).name, chosen)
