"""The input of one parse, with the tables that answer questions about its layout in constant time."""

import re
from array import array
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

from ..errors import ParseError
from ..positions import BOM, LINE_BREAK, Text, TokenPlaces, column_table, one_byte_each
from ..spacing import Spacing

_BLANK = " \t\r\n\f\v" + BOM


class TextSource:
    def __init__(self, text: str, spacing: Spacing | None) -> None:
        self.stream = text
        self.spacing = spacing
        self.places = Text(text, spacing.tab_width if spacing else None)
        self.columns = column_table(text, self.places.tab_width, roomy=not spacing or bool(spacing.continuation))
        self.first = int(text.startswith(BOM))
        self._joined_lines: set[int] = set()
        self._leads: dict[int, int] = {}

    @cached_property
    def heads(self) -> bytes:
        return one_byte_each(self.stream)

    @cached_property
    def ends(self) -> "array[int]":
        """For each position that parsing has reached, where the token before it ended."""
        return array("i", [-1]) * (len(self.stream) + 1)

    @property
    def furthest(self) -> int:
        """The furthest position that has an entry in `ends`."""
        return max(0, len(self.ends.tobytes().rstrip(b"\xff")) - 1) // self.ends.itemsize

    @cached_property
    def _mixes_tabs(self) -> bool:
        text = self.stream
        return "\t" in text and bool(re.search(rf"[^\t\r\n{BOM}]\t|(?:^{BOM}?|[\r\n])\t* ", text))

    @property
    def tabs_may_mislead(self) -> bool:
        """False if no tab width could change the nesting; True only says that a replay has to look."""
        return self.spacing is not None and self.spacing.tab_width is None and self._mixes_tabs

    def adopt(self, spacing: Spacing) -> None:
        """Count tabs as `spacing` does. For a grammar whose tokens all hide behind `generate` or `bind`."""
        self.spacing = spacing
        if spacing.tab_width:
            self.places.tab_width = spacing.tab_width
            self.columns[:] = column_table(self.stream, spacing.tab_width, roomy=True)

    def advance(self, spacing: Spacing | None, end: int) -> int:
        """`skip`, from the end of a token."""
        position = self.skip(spacing, end) if spacing else end
        if position >= 0:
            self.ends[position] = end
        return position

    def lead(self, spacing: Spacing, start: int) -> int:
        """`skip`, before a document. Kept apart from `ends`, which most compiled grammars never need."""
        position = self.skip(spacing, start)
        self._leads[position] = start
        return position

    def skip(self, spacing: Spacing, position: int) -> int:
        """The position after any spacing, or `~p` for a comment that opens at `p` and never closes."""
        while True:
            position = self._skip_plain(spacing, position)
            after = self._skip_special(spacing, position)
            if after <= position:
                return after
            position = after

    def _skip_plain(self, spacing: Spacing, position: int) -> int:
        plain = spacing._plain.match(self.stream, position)
        return plain.end() if plain else position

    def _skip_special(self, spacing: Spacing, position: int) -> int:
        special = spacing._special and spacing._special.match(self.stream, position)
        if not special:
            return position
        if special.lastgroup != "comment":
            self._join(*special.span())
            return special.end()
        depth = 1
        for delimiter in spacing._delimiter.finditer(self.stream, special.end()):
            depth += 1 if delimiter.lastindex else -1
            if depth == 0:
                return delimiter.end()
        return ~position

    def _join(self, marker: int, line_start: int) -> None:
        """Number a continued line's columns as if it stood where the marker does."""
        if line_start not in self._joined_lines:
            self._joined_lines.add(line_start)
            line_break = LINE_BREAK.search(self.stream, line_start)
            for index in range(line_start, line_break.end() if line_break else len(self.columns)):
                self.columns[index] = min(self.columns[index] + self.columns[marker], 256**self.columns.itemsize - 1)

    def previous_end(self, position: int) -> int:
        end = self.ends[position]
        if end < 0:
            end = self._leads.get(position, position)
        while end and self.stream[end - 1] in _BLANK:  # a parsy leaf may have skipped its own spacing
            end -= 1
        return end

    def starts_line(self, position: int) -> bool:
        """Whether an end of the input, or a line break, lies between the token here and the one before.

        A break inside a block comment or after a continuation does not count.
        """
        text, start = self.stream, self.previous_end(position)
        if start == 0 or position == len(text):
            return True
        while line_break := LINE_BREAK.search(text, start, position):
            if self.spacing is None or self.spacing._special is None or line_break.start() == start:
                return True
            special = self._skip_plain(self.spacing, start)
            start = self._skip_special(self.spacing, special)
            if line_break.start() < special or start <= special:
                return True
        return False

    def error(self, index: int, reason: str, expected: Iterable[str] = (), notes: Iterable[str] = ()) -> ParseError:
        return ParseError(expected, self.stream, index, reason=reason, notes=notes, tab_width=self.places.tab_width)


class TokenSource:
    spacing = None
    tabs_may_mislead = False
    first = furthest = 0
    heads = b""

    def __init__(self, stream: Sequence[Any]) -> None:
        self.places = TokenPlaces(stream)
        self._given = stream
        self.stream = self.places.tokens
        self.columns = _TokenColumns(self.places)
        self.ends = range(len(stream) + 1)

    def adopt(self, spacing: Spacing) -> None:
        raise TypeError("this parser skips white space, so it reads text, not a sequence of tokens")

    def advance(self, spacing: Spacing | None, end: int) -> int:
        return end

    lead = advance

    def previous_end(self, position: int) -> int:
        return position

    def starts_line(self, position: int) -> bool:
        if position in (0, len(self.stream)):
            return True
        line, column = self.places.end_of(position)
        return column == 1 or self.places.start_of(position)[0] > line

    def error(self, index: int, reason: str, expected: Iterable[str] = (), notes: Iterable[str] = ()) -> ParseError:
        return ParseError(expected, self._given, index, reason=reason, notes=notes)


class _TokenColumns:
    def __init__(self, places: TokenPlaces) -> None:
        self._places = places

    def __getitem__(self, index: int) -> int:
        return self._places.start_of(index)[1]


Source = TextSource | TokenSource


def open_source(stream: object, spacing: Spacing | None) -> Source:
    if isinstance(stream, str):
        return TextSource(stream, spacing)
    if isinstance(stream, bytes | bytearray) or not isinstance(stream, Sequence):
        raise TypeError(f"a parser reads a str or a sequence of tokens, not {type(stream).__name__}; see parse_file")
    source = TokenSource(stream)
    if spacing:
        source.adopt(spacing)
    return source
