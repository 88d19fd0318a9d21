"""A text with stretches replaced, and the way back from its places to those of the original."""

import re
from bisect import bisect_left, bisect_right
from typing import NamedTuple

_LINE_BREAK = re.compile(r"[\r\n]")
_WITHIN_LINES = re.compile(r"[^\r\n]+")


class Edit(NamedTuple):
    """`original[old_start:old_end]` became `text[start:end]`. `macro` is the one that was expanded, if any."""

    start: int
    end: int
    old_start: int
    old_end: int
    macro: str | None = None


class EditedText:
    """Edits are made from left to right, and every line keeps its number."""

    def __init__(self, original: str) -> None:
        self.original = original
        self._edits = [Edit(0, 0, 0, 0)]
        self._starts = [0]
        self._pieces: list[str] = []
        self._owed_line_breaks = ""

    def clear(self, start: int, end: int) -> None:
        """Leave only the line breaks."""
        self._pay_line_breaks(start)
        self._edit(start, end, self._line_breaks(start, end))

    def replace(self, start: int, end: int, new: str, macro: str | None = None) -> None:
        """`new` is on one line, and what follows goes on from it. Any line breaks taken out come after that."""
        self._pay_line_breaks(start)
        self._edit(start, end, new, macro)
        self._owed_line_breaks += self._line_breaks(start, end)

    def text(self) -> str:
        self._pay_line_breaks(len(self.original))
        return "".join(self._pieces) + self.original[self._edits[-1].old_end :]

    def old_start(self, index: int) -> int:
        """Where the text at `index` came from. All that a macro gave comes from its call."""
        edit = self._last_edit_from(index)
        return edit.old_start if index < edit.end else edit.old_end + index - edit.end

    def old_end(self, index: int) -> int:
        """Likewise for the text that ends at `index`."""
        edit = self._edits[bisect_left(self._starts, index, lo=1) - 1]
        return edit.old_end + max(0, index - edit.end)

    def macro_at(self, index: int) -> str | None:
        edit = self._last_edit_from(index)
        return edit.macro if index <= edit.end else None

    def shift_of(self, start: int, end: int) -> int | None:
        """How much further on a stretch stood in the original. None if it has an edit."""
        edit = self._edits[bisect_right(self._starts, end - 1 if end > start else start) - 1]
        return edit.old_end - edit.end if edit.end <= start else None

    def _last_edit_from(self, index: int) -> Edit:
        return self._edits[bisect_right(self._starts, index) - 1]

    def _edit(self, old_start: int, old_end: int, new: str, macro: str | None = None) -> None:
        last = self._edits[-1]
        self._pieces += [self.original[last.old_end : old_start], new]
        start = last.end + old_start - last.old_end
        self._starts.append(start)
        self._edits.append(Edit(start, start + len(new), old_start, old_end, macro))

    def _pay_line_breaks(self, before: int) -> None:
        if self._owed_line_breaks and (end := _LINE_BREAK.search(self.original, self._edits[-1].old_end, before)):
            self._edit(end.start(), end.start(), self._owed_line_breaks)
            self._owed_line_breaks = ""

    def _line_breaks(self, start: int, end: int) -> str:
        return _WITHIN_LINES.sub("", self.original[start:end])
