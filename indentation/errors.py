"""The error for faults in the input, and how it is shown."""

import unicodedata
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from .formal.errors import printable
from .positions import Text, TokenPlaces

if TYPE_CHECKING:
    _ParsyError = RuntimeError  # parsy has no types, and a base of type Any would hide every misspelt attribute
else:
    from parsy import ParseError as _ParsyError

_CONTEXT = 70


class ParseError(_ParsyError):
    """The input is at fault, at `stream[index]`.

    `line` and `column` count from 1. `expected` names what could have stood there, `reason` is the first
    line of the message, and `notes` are any further ones. `path` is set when the input came from a file.
    `detail` is the failure further on, when `blamed_for` has moved the blame here.
    """

    def __init__(
        self,
        expected: Iterable[str],
        stream: Sequence[object],
        index: int,
        *,
        reason: str | None = None,
        notes: Iterable[str] = (),
        tab_width: int | None = None,
    ) -> None:
        self.expected = frozenset(expected)
        self.stream = stream
        self.index = index
        self.reason = reason or "expected " + " or ".join(sorted(self.expected))
        self.notes = tuple(notes)
        self.path: str | None = None
        self.detail: ParseError | None = None
        self.args = (self.reason,)
        places = Text(stream, tab_width) if isinstance(stream, str) else TokenPlaces(stream)
        self.line, self.column = places.start_of(index)
        self._source_line = places.line_at(self.line, self.column)

    def __str__(self) -> str:
        place = f"{self.line}:{self.column}" if self.path is None else f"{self.path}:{self.line}:{self.column}"
        lines = [printable(f"{place}: {self.reason}"), *(printable(f"  {note}") for note in self.notes)]
        lines += _excerpt(*self._source_line) if self._source_line else []
        return "\n".join([*lines, f"  at {self.detail}"] if self.detail else lines)

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (self.expected, "", 0), {**self.__dict__, "args": self.args}


def _excerpt(line: str, offset: int) -> list[str]:
    """The line, cut to the part near `offset`, and a caret under that character."""
    before = "..." + line[offset - _CONTEXT : offset] if offset > _CONTEXT + 20 else line[:offset]
    after = line[offset : offset + _CONTEXT] + "..." if len(line) - offset > _CONTEXT + 20 else line[offset:]
    before, after = ("\t".join(map(printable, part.split("\t"))) for part in (before, after))
    # Copying the tabs keeps the caret right whatever width the terminal gives them.
    return [before + after, "".join(char if char == "\t" else " " * _width(char) for char in before) + "^"]


def _width(char: str) -> int:
    if unicodedata.category(char) in ("Mn", "Me"):
        return 0
    return 2 if unicodedata.east_asian_width(char) in "WF" else 1
