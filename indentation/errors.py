"""The error for faults in the input, and how it is shown."""

import unicodedata
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from .formal.errors import printable
from .positions import Span, Text, TokenPlaces

if TYPE_CHECKING:
    _ParsyError = RuntimeError  # parsy has no types, and a base of type Any would hide every misspelt attribute
else:
    from parsy import ParseError as _ParsyError

_CONTEXT = 70


class ParseError(_ParsyError):
    """The input is at fault, at `stream[index]`.

    `line` and `column` count from 1. `expected` names what could have stood there, `reason` is the first
    line of the message, and `notes` are any further ones. `path` is set when the input came from a file.
    `detail` is the failure further on, when `blamed_for` has moved the blame here. `incomplete` says that
    more input could mend it. `skipped` is what `parse_recovering` left out for it.
    """

    # For an error from a parse within a parse: recovers that one, and gives all its errors.
    _find_all: Callable[[], list["ParseError"]] | None = None

    def __init__(
        self,
        expected: Iterable[str],
        stream: Sequence[object],
        index: int,
        *,
        reason: str | None = None,
        notes: Iterable[str] = (),
        tab_width: int | None = None,
        places: Text | TokenPlaces | None = None,
    ) -> None:
        self.expected = frozenset(expected)
        self.stream = stream
        self.index = index
        self.reason = reason or "expected " + " or ".join(sorted(self.expected))
        self.notes = tuple(notes)
        self.path: str | None = None
        self.detail: ParseError | None = None
        self.incomplete = False
        self.skipped: Span | None = None
        self.args = (self.reason,)
        # The engine passes its own `places`: finding the lines afresh for each error would take quadratic time.
        places = places or (Text(stream, tab_width) if isinstance(stream, str) else TokenPlaces(stream))
        self._point_at(places, *places.start_of(index))

    def _point_at(self, places: Text | TokenPlaces, line: int, column: int) -> None:
        self.line, self.column = line, column
        self._source_line = places.line_at(line, column)

    def __str__(self) -> str:
        place = f"{self.line}:{self.column}" if self.path is None else f"{self.path}:{self.line}:{self.column}"
        lines = [printable(f"{place}: {self.reason}"), *(printable(f"  {note}") for note in self.notes)]
        lines += _excerpt(*self._source_line) if self._source_line else []
        return "\n".join([*lines, f"  at {self.detail}"] if self.detail else lines)

    def __reduce__(self) -> tuple[object, ...]:
        state = {**self.__dict__, "args": self.args, "_find_all": None}
        if not isinstance(self.stream, str):
            # Another lexer's tokens and `locate` may not pickle, so only their texts and places travel.
            places = TokenPlaces(self.stream)
            tokens = [_PlainToken(places.spelling(index), *places.start_of(index)) for index in range(len(self.stream))]
            state["stream"] = tokens
            state["skipped"] = self.skipped and Span(TokenPlaces(tokens), self.skipped.start, self.skipped.end)
        return _blank, (type(self),), state


class _PlainToken(NamedTuple):
    text: str
    line: int
    column: int


def _blank(kind: type[ParseError]) -> ParseError:
    return kind.__new__(kind)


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
