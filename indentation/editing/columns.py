"""Where the next line may start: the baselines that the terminals at its start are held to."""

import re
from collections import Counter
from collections.abc import Iterable
from itertools import pairwise

from ..engine.state import inner_baselines
from ..parser import Parser
from ..positions import LINE_BREAK
from ..running import switch_names
from .cursor import Cursor, Want, line_start_of
from .language import check_text
from .reaching import reach
from .spelling import fixed_texts

USUAL_STEP = 4
_RUNS_ON = re.compile(r"[,\\]\Z|[(\[][^()\[\]]+\Z")  # the next line is lined up, and tells nothing of the step
_FIRST_WORD = re.compile(r"[ \t]*(\w+|[^\w\s])")


def next_columns(parser: Parser[object], text: str, index: int, *, switches: Iterable[str] = ()) -> list[int]:
    """The columns, from 1, in which a line that starts at `index` could begin, the likeliest first.

    Where any of many would do, as for a new block, the one that the file's own step of indentation gives is listed.
    """
    check_text(text, index)
    start = line_start_of(text, index)
    if text[start:index].strip():  # the line is broken here
        text, start = text[:index] + "\n" + text[index:], index + 1
    if not text[:start].strip():
        return [1]
    outside, inside, _ = reach(parser, text, start, switch_names(switches))
    first_word = _FIRST_WORD.match(text, start)
    columns = _columns(outside, text, first_word and first_word[1])
    if inside or not outside.wants:  # the line above is broken
        above = _LineAbove(inside or outside, text)
        within = _columns(inside, text, first_word and first_word[1]) if inside and inside.recent else []
        columns = (within or [above.column + above.step * above.usually_rises]) + columns
    return list(dict.fromkeys(columns))


def _columns(cursor: Cursor, text: str, word: str | None) -> list[int]:
    """If the line has a first `word`, such as `else`, the columns that take it come first."""
    candidates = dict.fromkeys(_candidates(cursor, _LineAbove(cursor, text)))
    columns = [column for column in candidates if _fits(cursor, column)]
    return sorted(columns, key=lambda column: not _fits(cursor, column, word)) if word else columns


class _LineAbove:
    """The last line before the cursor that has any text."""

    def __init__(self, cursor: Cursor, text: str) -> None:
        self._cursor = cursor
        head, source = cursor.head, cursor.source
        self.column = self.indentation(cursor.recent_from)
        tokens = [seen for start, seen in sorted(cursor.recent.items()) if head[start : seen.end].strip()]
        first, last = (tokens[0], max(tokens, key=lambda seen: seen.end)) if tokens else (None, None)
        self.bracket = first.bracket if first else None  # the one that it starts in
        self.is_raw = first is not None and first.terminal.kind == "text"
        # It is not the rest of a line that brackets, a continuation or a long string have kept open.
        self.is_own_line = first is not None and first.bracket is None and source.starts_line(*first.state[:3])
        ending = head[: last.end if last else None].rstrip()[-1:]
        tab_width = source.skipper.spacing.tab_width if source.skipper else None
        self.step, self.usually_rises = _habits(text, ending, tab_width)
        ends_in_sign = last is not None and bool(fixed_texts(last.terminal)) and ending not in ")]}\"'"
        self.ends_in_opener = ends_in_sign or ending == ":"

    def indentation(self, index: int) -> int:
        """The column in which the line of `index` starts."""
        head, start = self._cursor.head, line_start_of(self._cursor.head, index)
        while start < len(head) and head[start] in " \t":
            start += 1
        return self._cursor.source.column(start, 0)


def _habits(text: str, ending: str, tab_width: int | None) -> tuple[int, bool]:
    """The commonest rise in indentation, above all after lines with this ending; and whether most of those have one."""
    lines = [line.expandtabs(tab_width or 1).rstrip() for line in LINE_BREAK.split(text) if line.strip()]
    alike: Counter[int] = Counter()
    every: Counter[int] = Counter()
    for upper, lower in pairwise(lines):
        rise = max(0, len(lower) - len(lower.lstrip()) - len(upper) + len(upper.lstrip()))
        every[rise] += not _RUNS_ON.search(upper)
        alike[rise] += upper.endswith(ending)
    rises = [rise for rise in every if rise and (alike[rise] or every[rise])]
    step = max(rises, key=lambda rise: (alike[rise], every[rise]), default=USUAL_STEP)
    return step, 2 * alike[0] < alike.total()


def _candidates(cursor: Cursor, above: _LineAbove) -> list[int]:
    wants = [want for want in cursor.wants if want.lookahead is not False]
    items = [want for want in wants if want.state.aligned]
    open_columns = sorted({want.state.low for want in items if want.state.low == want.state.high}, reverse=True)
    new_columns = [_new_block(want, above, open_columns) for want in items if want.state.low < want.state.high]
    going_on = [want for want in wants if not want.state.aligned]
    in_brackets = [column for want in going_on for column in _in_brackets(want, cursor, above)]
    if not items and not in_brackets:
        return [column for want in going_on for column in _continuation(want, above)]
    # A line that went on from the item above it, or a line of a raw block, may be followed by another.
    again = [above.column] if above.is_own_line and any(_allows(want, above.column) for want in going_on) else []
    # An outer item that is unfinished goes on after the inner block, as `let` does with `in`.
    unfinished = [want for want in going_on if open_columns and 0 < want.state.low < open_columns[-1]]
    others = in_brackets + [column for want in unfinished for column in _continuation(want, above)]
    if above.is_raw:
        return again + open_columns + new_columns + others
    if above.ends_in_opener:
        return new_columns + open_columns + others + again
    return open_columns[:1] + new_columns + open_columns + others + again


def _new_block(want: Want, above: _LineAbove, open_columns: list[int]) -> int:
    low, high = want.state.low, want.state.high
    if low in open_columns:  # it may also stand in its parent's column
        parent = low
    elif low > 1:
        parent = low - 1
    elif want.bracket is None:
        return 1
    else:
        parent = above.column
    if above.is_own_line:
        parent = max(parent, above.column)
    return int(min(parent + above.step, high))


def _in_brackets(want: Want, cursor: Cursor, above: _LineAbove) -> list[int]:
    """As the line above; under the first token in the bracket, or a step in; and then for the closing bracket."""
    if want.bracket is None:
        return []
    margin = above.indentation(want.bracket)
    columns = [above.column] if above.bracket == want.bracket else []
    inside = sorted(start for start, found in cursor.recent.items() if found.bracket == want.bracket)
    if inside and want.bracket >= cursor.recent_from:
        columns.append(cursor.source.column(inside[0], 0))
    return [*columns, margin + above.step, margin]


def _continuation(want: Want, above: _LineAbove) -> list[int]:
    least, most = inner_baselines(want.mode.relation, want.state.low, want.state.high)
    if want.mode.by_line and most == 0:  # the line is joined to the last, and then any column will do
        return [max(want.state.low, 1) + above.step if above.is_own_line else above.column]
    deeper = max(least, want.state.low + above.step if want.state.low else 1)
    return [above.column] * _allows(want, above.column) + [int(min(deeper, most))]


def _allows(want: Want, column: int) -> bool:
    least, most = inner_baselines(want.mode.relation, want.state.low, want.state.high)
    return least <= column <= most


def _fits(cursor: Cursor, column: int, word: str | None = None) -> bool:
    """Lookaheads can refuse a column that the baselines allow."""
    if column < 1:
        return False
    cursor.move_to(column)
    if word:
        return cursor.takes(word)
    return any(want.fits and want.lookahead is None for want in cursor.explore())
