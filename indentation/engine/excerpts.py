"""A text that was taken out of another, and the way back to its places there.

A parser gives only its value and its span, so the two are lined up afterwards. The value is the span's text less
quotes, margins and markers, and perhaps with escapes read.
"""

import re
from bisect import bisect_left, bisect_right
from functools import cached_property
from typing import Any, NamedTuple

from ..positions import Span, Text, TokenPlaces

_LINE = re.compile(r"\S(?:[^\r\n]*\S)?")  # less the blanks at its ends
_OPENING_QUOTE = re.compile(r"""(?:\w*(?:(["'`])\1\1|["'`]))?""")
_ESCAPE = re.compile(
    r"""\\(?:
        (?P<line_break>\r\n?|\n)
      | u[dD][89abAB]\w\w\\u[dD]\w{3} | [uxN]\{[\w -]+\} | x[0-9a-fA-F]{2} | u[0-9a-fA-F]{4} | U[0-9a-fA-F]{8}
      | [1-3][0-7]{2} | .
    ) | &\#?\w+; | \r\n?""",
    re.VERBOSE,
)


class _Piece(NamedTuple):
    """The characters from `start` to `end` of an excerpt are spelled from `old_start` to `old_end`."""

    start: int
    end: int
    old_start: int
    old_end: int

    @property
    def is_verbatim(self) -> bool:
        return self.end - self.start == self.old_end - self.old_start


class Excerpt(Text):
    """`text`, as read from `origin`. Indices are its own; lines and columns are those of the outermost input."""

    is_excerpt = True

    def __init__(self, text: str, origin: Span) -> None:
        super().__init__(text)
        self.origin = origin.inner if isinstance(origin, _MovedSpan) else origin
        places = self.origin._places
        self.depth: int = places.depth + 1 if isinstance(places, Excerpt) else 1
        self._spelled = self.origin if isinstance(places, Text) else _laid_out(places, origin.start, origin.end)

    def __reduce__(self) -> tuple[Any, ...]:
        return Excerpt, (self.text, self.origin)

    @cached_property
    def _pieces(self) -> list[_Piece]:
        return _line_up(self.text, self._spelled.text)

    def _old_start(self, index: int) -> int:
        if index >= len(self.text):
            return self._old_end(index) if self.text else len(self._spelled.text) // 2  # between its quotes
        piece = self._pieces[bisect_right(self._pieces, index, key=lambda piece: piece.start) - 1]
        return piece.old_start + (index - piece.start if piece.is_verbatim else 0)

    def _old_end(self, index: int) -> int:
        index = min(index, len(self.text))
        piece = self._pieces[bisect_left(self._pieces, index, key=lambda piece: piece.start) - 1]
        return piece.old_end - (piece.end - index if piece.is_verbatim else 0)

    def in_file(self, span: Span) -> Span:
        start = self._old_start(span.start)
        end = max(start, self._old_end(span.end)) if span.end > span.start and self.text else start
        outer = self._spelled.part(self._spelled.start + start, self._spelled.start + end)
        return _MovedSpan(outer._places.in_file(outer), span)

    def index_of(self, span: Span) -> int:
        return bisect_left(range(len(self.text)), span.start, key=lambda index: self.place_of(index).start)

    def place_of(self, index: int) -> Span:
        return self.in_file(Span(self, index, index))

    def start_of(self, index: int) -> tuple[int, int]:
        place = self.place_of(index)
        return place.line, place.column

    def end_of(self, index: int) -> tuple[int, int]:
        last = self.in_file(Span(self, max(0, index - 1), index))
        return last.end_line, last.end_column

    def line_at(self, line: int, column: int) -> tuple[str, int] | None:
        return self.origin._places.line_at(line, column) or self._spelled._places.line_at(line, column)


class _MovedSpan(Span):
    """A span of the outermost input that remembers the span of an excerpt which it stands for."""

    __slots__ = ("inner",)

    def __init__(self, outer: Span, inner: Span) -> None:
        super().__init__(outer._places, outer.start, outer.end)
        self.inner = inner

    @property
    def text(self) -> str:
        """As the inner grammar read it, since a callback may make its value from this."""
        return self.inner.text

    def through(self, last: Span) -> Span:
        whole = super().through(last)
        if isinstance(last, _MovedSpan) and last.inner._places is self.inner._places:
            return _MovedSpan(whole, self.inner.through(last.inner))
        return whole


def _laid_out(places: TokenPlaces, start: int, end: int) -> Span:
    """Some tokens, as a text in which each has its line and column."""
    first_line, first_column = places.start_of(start)
    text, line, column = " " * (first_column - 1), first_line, first_column
    for index in range(start, end):
        next_line, next_column = places.start_of(index)
        text += "\n" * (next_line - line) + " " * (next_column - (column if next_line == line else 1))
        text += places.spelling(index)
        line, column = places.end_of(index + 1)
    return Span(Text(text, first_line=first_line), first_column - 1, len(text))


def _line_up(text: str, old: str) -> list[_Piece]:
    """Pieces that cover `text`, in order."""
    pieces = _as_a_whole(text, old) or _line_by_line(text, old)
    if not pieces:
        attempts = [_character_by_character(text, old, reads_escapes) for reads_escapes in (True, False)]
        pieces = max(attempts, key=lambda attempt: attempt[-1].end if attempt else 0)
    covering, end, old_end = [], 0, pieces[0].old_start if pieces else 0
    for piece in pieces:
        covering += _gap(text, old, _Piece(end, piece.start, old_end, piece.old_start))
        covering.append(piece)
        end, old_end = piece.end, piece.old_end
    kept = _alike(text[end:], old[old_end:])
    covering.append(_Piece(end, end + kept, old_end, old_end + kept))
    covering.append(_Piece(end + kept, len(text), old_end + kept, old_end + kept))
    return [piece for piece in covering if piece.end > piece.start]


def _gap(text: str, old: str, gap: _Piece) -> list[_Piece]:
    """White space between two lines. The indentation that is kept is the right part of what there was."""
    start, end, old_start, old_end = gap
    kept = _alike(text[start:end][::-1], old[old_start:old_end][::-1])
    return [_Piece(start, end - kept, old_start, old_end - kept), _Piece(end - kept, end, old_end - kept, old_end)]


def _alike(first: str, second: str) -> int:
    """How many characters they start with alike."""
    count = 0
    while count < min(len(first), len(second)) and first[count] == second[count]:
        count += 1
    return count


def _as_a_whole(text: str, old: str) -> list[_Piece]:
    """If the text stands there more than once, as in `f"f"`, the one between the quotes is near the middle."""
    middle = max(0, (len(old) - len(text) + 1) // 2)
    found = old.find(text, middle)
    if found < 0:
        found = old.rfind(text)
    return [_Piece(0, len(text), found, found + len(text))] if found >= 0 else []


def _line_by_line(text: str, old: str) -> list[_Piece]:
    """If each line of the text stands in a line of its own there, as in a raw block or a run of comments."""
    pieces, old_lines = [], _LINE.finditer(old)
    for line in _LINE.finditer(text):
        old_line = next((candidate for candidate in old_lines if line[0] in candidate[0]), None)
        if old_line is None:
            return []
        found = old_line.start() + old_line[0].rfind(line[0])
        pieces.append(_Piece(line.start(), line.end(), found, found + len(line[0])))
    return pieces


def _character_by_character(text: str, old: str, reads_escapes: bool) -> list[_Piece]:
    """As much of the text as can be followed, where an escape is one character and others may have been dropped."""
    opening = _OPENING_QUOTE.match(old)
    pieces: list[_Piece] = []
    index, old_index = 0, opening.end() if opening else 0
    while index < len(text) and old_index < len(old):
        char, old_char = text[index], old[old_index]
        escape = _ESCAPE.match(old, old_index) if reads_escapes else None
        if escape and (escape[0] == r"\\" or not text.startswith(escape[0], index)):
            if not escape["line_break"]:
                pieces.append(_Piece(index, index + 1, old_index, escape.end()))
                index += 1
            old_index = escape.end()
            continue
        if char == old_char or (char.isspace() and old_char.isspace()) or char.lower() == old_char.lower():
            pieces.append(_Piece(index, index + 1, old_index, old_index + 1))
            index += 1
        old_index += 1
    return pieces
