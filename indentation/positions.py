"""Lines and columns, in text and in sequences of tokens."""

import re
from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from itertools import accumulate
from operator import itemgetter
from typing import Any, TypeVar, overload

T = TypeVar("T")

BOM = "\ufeff"
LINE_BREAK = re.compile(r"\r\n?|\n")

_COUNTING = bytes(range(1, 256))
_SHORT_ROWS = [_COUNTING[:length] for length in range(256)]


def one_byte_each(text: str) -> bytes:
    """The text with `?` for what is not ASCII, and a NUL where it ends."""
    return text.encode("ascii", "replace") + b"\0"


def column_table(text: str, tab_width: int | None, roomy: bool = False) -> "array[int]":
    """The column of each index, and of the end. Built at once, because finding each column alone is quadratic.

    Its entries are single bytes if that will do, unless it has to be `roomy` enough for changes.
    """
    lengths = _line_lengths(text)
    tab_width = tab_width if "\t" in text else None
    longest = max(lengths)
    size = "I" if roomy or longest * (tab_width or 1) + 1 > 255 else "B"
    columns = array(size)
    if size == "B":
        columns.frombytes(b"".join(map(_SHORT_ROWS.__getitem__, lengths)))
    else:
        longest_row = array(size, range(1, longest + 1))
        for length in lengths:
            columns += longest_row[:length]
    if text.startswith(BOM):
        columns[1 : lengths[0]] = columns[: lengths[0] - 1]
    if tab_width:
        for match in re.finditer(r"\t[^\t\r\n]*", text):
            start, end = match.span()
            stop = (columns[start] - 1) // tab_width * tab_width + tab_width + 1
            columns[start + 1 : end + 1] = array(size, range(stop, stop + end - start))
    return columns


def _line_lengths(text: str) -> list[int]:
    # Unlike str, bytes splits at CR and LF alone.
    return list(map(len, one_byte_each(text).splitlines(keepends=True)))


class Text:
    """A text that knows its lines. `tables` may come from an earlier `Text` of the same text.

    If it is a window on a file, `first_line` is the number of its first line there, and `offset` its index.
    """

    offset = 0
    _latest: tuple[int | None, tuple[int, int]] = None, (1, 1)
    is_excerpt = False  # of another text, whose places its spans and errors are to have
    options: Any = None  # those of the parse that reads it, which a parse within that one takes over

    def __init__(
        self, text: str, tab_width: int | None = None, tables: dict[str, Any] | None = None, first_line: int = 1
    ) -> None:
        self.first_line = first_line
        self.text = text
        self.tab_width = tab_width
        self.tables = {} if tables is None else tables

    def table(self, name: str, build: Callable[[], T]) -> T:
        """Something that takes time in proportion to the text, built once."""
        if name not in self.tables:
            self.tables[name] = build()
        table: T = self.tables[name]
        return table

    def __getstate__(self) -> dict[str, Any]:
        window = {"first_line": self.first_line, "offset": self.offset}
        return {"text": self.text, "tab_width": self.tab_width, "tables": {}, **window}

    @cached_property
    def _line_starts(self) -> "array[int]":
        return self.table("line starts", self._find_line_starts)

    def _find_line_starts(self) -> "array[int]":
        starts = array("I", accumulate(_line_lengths(self.text)[:-1], initial=0))
        starts[0] = self.text.startswith(BOM)
        return starts

    @cached_property
    def _tabbed_columns(self) -> "array[int] | None":
        return self.table("tab stops", lambda: column_table(self.text, self.tab_width) if "\t" in self.text else None)

    def between(self, start: int, end: int) -> str:
        return self.text[start:end]

    def start_of(self, index: int) -> tuple[int, int]:
        latest, place = self._latest
        if index != latest:  # a line and its column are mostly asked for together
            starts = self._line_starts
            row = bisect_right(starts, index, 1) - 1
            tabbed = self.tab_width and self._tabbed_columns
            place = self.first_line + row, tabbed[index] if tabbed else index - starts[row] + 1 or 1
            self._latest = index, place
        return place

    end_of = start_of

    def in_file(self, span: "Span") -> "Span":
        """A span of this text, as the user's code is to see it."""
        return span

    def index_of(self, span: "Span") -> int:
        """Where a span from the user's code starts in this text."""
        return span.start

    def line_at(self, line: int, column: int) -> tuple[str, int] | None:
        """The text of a line, and how many of its characters stand before `column`."""
        if not 0 <= line - self.first_line < len(self._line_starts):
            return None
        start = self._line_starts[line - self.first_line]
        line_break = LINE_BREAK.search(self.text, start)
        end = line_break.start() if line_break else len(self.text)
        return self.text[start:end], bisect_left(range(start, end), (line, column), key=self.start_of)


class _TwoWindows(Text):
    """For a span that starts in one window on a file and ends in a later one."""

    def __init__(self, first: Text, last: Text) -> None:
        super().__init__(first.text, first.tab_width, first.tables, first.first_line)
        self.offset = first.offset
        self.last: Text = last.last if isinstance(last, _TwoWindows) else last

    def __getstate__(self) -> dict[str, Any]:
        return {**super().__getstate__(), "last": self.last}

    def between(self, start: int, end: int) -> str:
        distance = self.last.offset - self.offset
        if end > len(self.text) < distance:
            raise ValueError("parse_items has not kept all the text of this span")
        return (self.text if end <= len(self.text) else self.text[:distance] + self.last.text)[start:end]

    def end_of(self, index: int) -> tuple[int, int]:
        distance = self.last.offset - self.offset
        return self.last.end_of(index - distance) if index >= distance else super().end_of(index)


class TokenStream(Sequence[T]):
    """Tokens from another lexer, as input to a parser.

    A plain list will do when its tokens have `.line` and `.column` (both from 1). Otherwise `locate` gives
    that pair for a token. With `text`, errors show the source line; `tab_width` says how columns count tabs.
    """

    def __init__(
        self,
        tokens: Iterable[T],
        *,
        locate: Callable[[T], tuple[int, int]] | None = None,
        text: str | None = None,
        tab_width: int | None = None,
    ) -> None:
        self._tokens = tokens if isinstance(tokens, Sequence) else list(tokens)
        self._locate = locate or _line_and_column
        self._text = None if text is None else Text(text, tab_width)

    def __len__(self) -> int:
        return len(self._tokens)

    @overload
    def __getitem__(self, index: int) -> T: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[T]: ...
    def __getitem__(self, index: int | slice) -> T | Sequence[T]:
        return self._tokens[index]


class TokenPlaces:
    """For tokens, what `Text` is for characters."""

    is_excerpt = False
    options: Any = None

    def __init__(self, stream: Sequence[Any]) -> None:
        self.given = stream
        located = stream if isinstance(stream, TokenStream) else TokenStream(stream)
        self.tokens, self.locate, self.text = located._tokens, located._locate, located._text

    def in_file(self, span: "Span") -> "Span":
        return span

    def index_of(self, span: "Span") -> int:
        return span.start

    def start_of(self, index: int) -> tuple[int, int]:
        return self.locate(self.tokens[index]) if index < len(self.tokens) else self.end_of(index)

    def end_of(self, index: int) -> tuple[int, int]:
        """Just past the token before `index`."""
        if index == 0:
            return self.start_of(0) if self.tokens else (1, 1)
        line, column = self.start_of(index - 1)
        *earlier, last = LINE_BREAK.split(self.spelling(index - 1))
        return line + len(earlier), (1 if earlier else column) + len(last)

    def all_columns(self) -> list[int]:
        """The column of each token, and 0 for the end."""
        if self.locate is _line_and_column and self.start_of(0):
            return [token.column for token in self.tokens] + [0]
        return [*map(itemgetter(1), map(self.locate, self.tokens)), 0]

    def between(self, start: int, end: int) -> str:
        return " ".join(map(self.spelling, range(start, end)))

    def spelling(self, index: int) -> str:
        if index >= len(self.tokens):
            return ""
        token = self.tokens[index]
        spellings = (getattr(token, name, None) for name in ("text", "src", "string", "value"))
        return next((spelling for spelling in spellings if isinstance(spelling, str)), str(token))

    def line_at(self, line: int, column: int) -> tuple[str, int] | None:
        return self.text.line_at(line, column) if self.text else None


def _line_and_column(token: Any) -> tuple[int, int]:
    try:
        return token.line, token.column
    except AttributeError:
        raise TypeError(
            f"the token {token!r} has no .line and .column; pass TokenStream(tokens, locate=...) to say where it is"
        ) from None


class Span:
    """A stretch of the input, from its first token to just past its last.

    `start` and `end` index the input. Lines and columns count from 1, and are worked out when asked for.
    """

    __slots__ = ("_places", "end", "start")

    def __init__(self, places: Text | TokenPlaces, start: int, end: int) -> None:
        self._places = places
        self.start = start
        self.end = end

    @classmethod
    def of(cls, text: str, *, tab_width: int | None = None) -> "Span":
        """The whole of a text."""
        return cls(Text(text, tab_width), 0, len(text))

    @property
    def source(self) -> Sequence[Any]:
        """The whole input, which `start` and `end` index."""
        return self._places.text if isinstance(self._places, Text) else self._places.tokens

    @property
    def text(self) -> str:
        """The text that it covers. For a sequence of tokens, theirs with a space between."""
        return self._places.between(self.start, self.end)

    @property
    def line(self) -> int:
        return self._places.start_of(self.start)[0]

    @property
    def column(self) -> int:
        return self._places.start_of(self.start)[1]

    @property
    def end_line(self) -> int:
        return (self._places.end_of(self.end) if self.end > self.start else self._places.start_of(self.start))[0]

    @property
    def end_column(self) -> int:
        return (self._places.end_of(self.end) if self.end > self.start else self._places.start_of(self.start))[1]

    def part(self, start: int, end: int) -> "Span":
        """Another stretch of the same input."""
        return Span(self._places, start, end)

    def through(self, last: "Span") -> "Span":
        """From the start of this span to the end of `last`."""
        mine, theirs = self._places, last._places
        if mine is theirs or not isinstance(mine, Text) or not isinstance(theirs, Text):
            return Span(mine, self.start, last.end)
        end = last.end + theirs.offset - mine.offset
        return Span(_TwoWindows(mine, theirs) if end > len(mine.text) else mine, self.start, end)

    def _in_whole_input(self) -> tuple[int, int]:
        offset = getattr(self._places, "offset", 0)
        return self.start + offset, self.end + offset

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Span) and self._in_whole_input() == other._in_whole_input()

    def __deepcopy__(self, memo: object) -> "Span":
        return self  # `dataclasses.asdict` would otherwise copy the input's tables for each node

    def __hash__(self) -> int:
        return hash(self._in_whole_input())

    def __repr__(self) -> str:
        return f"<Span {self.line}:{self.column}-{self.end_line}:{self.end_column}>"
