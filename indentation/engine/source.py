"""The input of one parse, with the tables that answer questions about its layout in constant time."""

import re
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from ..errors import ParseError
from ..positions import BOM, LINE_BREAK, Text, TokenPlaces, column_table, one_byte_each
from . import margins
from .skipping import Skipper
from .tabs import doubtful_places
from .trails import Join, Trails

_BLANK = " \t\r\n\f\v"
_LONG_COMMENT = 200
_TAB_IN_INDENTATION = re.compile(rf"(?:\A{BOM}?|[\r\n]) *(\t[ \t]*)")


class Gap(NamedTuple):
    """A stretch that a parse steps over, as far as `stop`. It keeps these comments, which follow what is left out."""

    stop: int
    comments: Sequence[tuple[int, int]] = ()


class _Source:
    def __init__(self) -> None:
        self.trails = Trails()
        self.gaps: dict[int, Gap] = {}  # by their starts; only recovery makes them

    def cross(self, position: int, trail: int) -> tuple[int, int]:
        """The position and trail after any gaps that start here."""
        while gap := self.gaps.get(position):
            for start, end in gap.comments:
                trail = self.trails.with_comment(trail, start, end)
            position = gap.stop
        return position, trail


class TextSource(_Source):
    """`skipper` is the grammar's first spacing. It says how tabs count, and which line breaks do not."""

    def __init__(self, places: Text, skipper: Skipper | None, may_rewind: bool) -> None:
        super().__init__()
        self.stream = places.text
        self.places = places
        self.skipper = skipper
        self.first = int(self.stream.startswith(BOM))
        # If the grammar may use `respace`, what looks like a comment that never closes may yet be read as text.
        # It then leads to the position past the end, where nothing matches, instead of failing the token before it.
        self.may_rewind = may_rewind
        self.open_comment = 0  # where the latest one opens, for the message
        # Where the spacing after a long comment ends. Many things that only look like one may share its closer.
        self._past_comments: dict[tuple[Skipper, int], int] = {}
        # `after_tab` has the tokens that cannot start an item, because a tab that is no indentation precedes them.
        self.columns, self.after_tab = places.table("columns", self._measure)

    def _measure(self) -> tuple[Any, set[int]]:
        text = self.stream
        columns, after_tab = column_table(text, self.places.tab_width, roomy=not self.skipper), set()
        columns.append(0)  # past the end
        if self.skipper and not self.skipper.spacing.indent_with_tabs and "\t" in text:
            for match in _TAB_IN_INDENTATION.finditer(text):
                columns[match.end()] = columns[match.start(1)]
                after_tab.add(match.end())
        if self.skipper and self.skipper.spacing.python_lines:
            margins.restart_at_form_feeds(text, columns, self.places.tab_width)
            if continuation := self.skipper.spacing.continuation:
                margins.indent_at_continuations(text, columns, continuation)
        return columns, after_tab

    @property
    def heads(self) -> bytes:
        """For each index, the character there as a code below 128."""
        return self.places.table("heads", self._heads)

    def _heads(self) -> bytes:
        return one_byte_each(" " + self.stream[1:] if self.first else self.stream) + b"\0\0"

    @cached_property
    def doubtful_tabs(self) -> list[int]:
        """Where a rereading has to look, to know that no width of a tab would change the nesting."""
        if self.skipper is None or not self.tab_width_is_open:
            return []
        return doubtful_places(self.stream, self.skipper)

    @property
    def tab_width_is_open(self) -> bool:
        return self.skipper is not None and self.skipper.spacing.indent_with_tabs and not self.places.tab_width

    def adopt(self, skipper: Skipper) -> None:
        """Count tabs as `skipper` does. For a grammar whose tokens all hide behind `generate` or `bind`."""
        self.skipper = skipper
        self.places.tab_width = skipper.spacing.tab_width
        if skipper.spacing.python_lines or (not self.tab_width_is_open and "\t" in self.stream):
            self.places.tables.clear()
            columns, self.after_tab = self._measure()
            self.columns[:] = type(columns)(self.columns.typecode, columns)  # compiled code holds this very table

    def column(self, position: int, trail: int) -> int:
        column: int = self.columns[position]
        return column + self.trails.shift(trail, position) if trail else column

    def skip(self, skipper: Skipper, position: int, trail: int) -> tuple[int, int]:
        """The position and trail after any spacing. The position is `~p` if a comment opens at `p` and never closes."""
        text = self.stream
        if position > len(text):
            return position, trail
        position = skipper.skip_plain(text, position)
        passed: dict[tuple[Skipper, int], int] = {}  # the ends of long comments, each with the trail there
        while skipper.openers and (special := skipper.special_at(text, position)):
            if special.kind == "open comment":
                break
            if special.kind == "continuation":
                if not (skipper.spacing.python_lines and self._only_indents(position, trail)):
                    trail = self._join(trail, position, special.end)
            elif skipper.spacing.keep_comments:
                trail = self.trails.with_comment(trail, position, special.end)
            if special.end - position > _LONG_COMMENT:
                passed[skipper, special.end] = trail
            position = self._past_comments.get((skipper, special.end)) or skipper.skip_plain(text, special.end)
        else:
            special = None
        for key, trail_there in passed.items():
            if trail_there == trail:
                self._past_comments[key] = position
        if special:
            self.open_comment = position
            return len(text) + 1 if self.may_rewind else ~position, trail
        return position, trail

    def _only_indents(self, continuation: int, trail: int) -> bool:
        return not self.trails.shift(trail, continuation) and margins.starts_its_line(self.stream, continuation)

    def join_last_line(self, start: int, end: int, trail: int) -> int:
        """The trail after a token whose last line, if it has several, goes on from its first."""
        return self._join(trail, start, end) if LINE_BREAK.search(self.stream, start, end) else trail

    def join_next_line(self, position: int, end: int, trail: int) -> int:
        if end == self.first or position >= len(self.stream) or not self.starts_line(position, end, trail):
            return trail
        return self._join(trail, end, position)

    def _join(self, trail: int, marker: int, start: int) -> int:
        """Number the columns of the line from `start` on as if that line stood where the marker does."""
        line_break = LINE_BREAK.search(self.stream, start)
        stop = line_break.end() if line_break else len(self.stream) + 1
        return self.trails.with_join(trail, marker, Join(start, stop, self.column(marker, trail)))

    def trimmed(self, end: int) -> int:
        """`end`, less any blanks before it: a parsy leaf may have skipped its own spacing."""
        text, first = self.stream, self.first
        while end > first and text[end - 1] in _BLANK:
            end -= 1
        return end

    def starts_line(self, position: int, end: int, trail: int) -> bool:
        """Whether an end of the input, or a line break, lies between the token here and the one before.

        A break inside a block comment or before a joined line does not count.
        """
        text = self.stream
        start = end if end > self.first and text[end - 1] not in _BLANK else self.trimmed(end)
        if start == self.first or position >= len(text):
            return True
        line_break = LINE_BREAK.search(text, start, position)
        if line_break is None or (trail and self.trails.shift(trail, position)):
            return False
        if line_break.start() == start or self.skipper is None or not self.skipper.openers:
            return True
        return self.skipper.has_line_break(text, start, position)

    def error(self, index: int, reason: str, expected: Iterable[str] = (), notes: Iterable[str] = ()) -> ParseError:
        return ParseError(expected, self.stream, index, reason=reason, notes=notes, places=self.places)


class TokenSource(_Source):
    """The same for a sequence of tokens, in which `end` is always `position`."""

    skipper = None
    tab_width_is_open = may_rewind = False
    doubtful_tabs: Sequence[int] = ()
    after_tab: frozenset[int] = frozenset()
    first = open_comment = 0
    heads = b""

    def __init__(self, stream: Sequence[Any]) -> None:
        super().__init__()
        self.places = TokenPlaces(stream)
        self.stream = self.places.tokens
        self.columns: Any = _TokenColumns(self.places)

    def tabulate(self) -> bool:
        """Find all columns at once, for a parse that will need most of them. False if some token has none."""
        try:
            if isinstance(self.columns, _TokenColumns):
                self.columns = self.places.all_columns()
        except Exception:  # that is a fault only if the parse reaches the token
            return False
        return True

    def adopt(self, skipper: Skipper) -> None:
        raise TypeError("this parser skips white space, so it reads text, not a sequence of tokens")

    def column(self, position: int, trail: int) -> int:
        column: int = self.columns[position]
        return column + self.trails.shift(trail, position) if trail else column

    def skip(self, skipper: Skipper, position: int, trail: int) -> tuple[int, int]:
        return position, trail

    def join_last_line(self, start: int, end: int, trail: int) -> int:
        if end == len(self.stream) or self.starts_line(end, end, 0) or self._line(end) == self._line(start):
            return trail
        return self._join(trail, start, end)

    def join_next_line(self, position: int, end: int, trail: int) -> int:
        if position in (0, len(self.stream)) or not self.starts_line(position, end, trail):
            return trail
        return self._join(trail, position - 1, position)

    def _join(self, trail: int, marker: int, start: int) -> int:
        stop = start + 1
        while stop < len(self.stream) and self._line(stop) == self._line(start):
            stop += 1
        return self.trails.with_join(trail, marker, Join(start, stop, self.column(marker, trail)))

    def _line(self, position: int) -> int:
        return self.places.start_of(position)[0]

    def trimmed(self, end: int) -> int:
        return end

    def starts_line(self, position: int, end: int, trail: int) -> bool:
        if position in (0, len(self.stream)):
            return True
        line = self._line(position)
        if line == self._line(position - 1) or (trail and self.trails.shift(trail, position)):
            return False
        previous_line, previous_column = self.places.end_of(position)
        return previous_column == 1 or line > previous_line

    def error(self, index: int, reason: str, expected: Iterable[str] = (), notes: Iterable[str] = ()) -> ParseError:
        return ParseError(expected, self.places.given, index, reason=reason, notes=notes, places=self.places)


class _TokenColumns:
    def __init__(self, places: TokenPlaces) -> None:
        self._places = places

    def __getitem__(self, index: int) -> int:
        return self._places.start_of(index)[1] if index < len(self._places.tokens) else 0


Source = TextSource | TokenSource


def open_source(
    stream: object, skipper: Skipper | None, may_rewind: bool = False, tables: dict[str, Any] | None = None
) -> Source:
    if isinstance(stream, str | Text):
        places = stream if isinstance(stream, Text) else Text(stream, None, tables)
        places.tab_width = skipper.spacing.tab_width if skipper else None
        return TextSource(places, skipper, may_rewind)
    if isinstance(stream, bytes | bytearray) or not isinstance(stream, Sequence):
        raise TypeError(f"a parser reads a str or a sequence of tokens, not {type(stream).__name__}; see parse_file")
    source = TokenSource(stream)
    if skipper:
        source.adopt(skipper)
    return source
