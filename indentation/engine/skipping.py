"""A `Spacing` as patterns. No other module knows how comments and continuations are spelled."""

import re
from functools import cached_property, lru_cache
from itertools import chain
from typing import Literal, NamedTuple

from ..positions import LINE_BREAK
from ..spacing import Spacing
from .patterns import embed


class Special(NamedTuple):
    """A piece of spacing that one pattern cannot skip, or that has to be noted."""

    kind: Literal["line comment", "block comment", "open comment", "continuation"]
    end: int


class Skipper:
    """Spacing is plain stretches, each one match of `plain`, with `Special` pieces between them."""

    def __init__(self, spacing: Spacing) -> None:
        self.spacing = spacing
        self.leaves_trail = spacing.keep_comments or spacing.continuation is not None
        opener = spacing.line_comment
        self._line_opener = re.compile(re.escape(opener)) if isinstance(opener, str) else opener
        # Inside a larger pattern, an opener's groups would be renumbered or named twice.
        is_plain = not (spacing.keep_comments or (self._line_opener and self._line_opener.groups))
        self.plain_opener = self._line_opener if is_plain else None

    @cached_property
    def plain(self) -> re.Pattern[str]:
        """White space, and comments that `plain_opener` opens. It always matches, and has no groups."""
        blank, block = self.blank, self.spacing.block_comment
        if self.plain_opener is None:
            return re.compile(blank)
        opener = embed(self.plain_opener)
        if block and self.plain_opener.match(block[0]):
            opener = f"(?!{re.escape(block[0])}){opener}"
        comment = rf"{opener}[^\r\n]*{blank}"
        # The empty branch spares the engine a repeat context when no comment follows.
        return re.compile(f"{blank}(?:{comment}(?:{comment})*|)")

    @cached_property
    def blank(self) -> str:
        """The source of a pattern for white space alone."""
        whitespace = self.spacing.whitespace
        if self.spacing.skip_blank_lines or "\n" not in whitespace:
            return _any_run_of(whitespace)
        inline = _any_run_of(whitespace.replace("\r", "").replace("\n", ""))
        line_break, blank_line = r"(?:\r\n?|\n)", rf"{inline}[\r\n]"
        at_blank_line = rf"(?:(?<=\n)|(?<=\r)(?!\n)){blank_line}"
        return f"(?:(?!{at_blank_line}){inline}(?:{line_break}(?!{blank_line}){inline})*{line_break}?|)"

    @cached_property
    def openers(self) -> dict[str, re.Pattern[str]]:
        """What opens each kind of special piece, in the order to try them."""
        spacing, openers = self.spacing, {}
        if spacing.block_comment:
            openers["block comment"] = re.compile(re.escape(spacing.block_comment[0]))
        if self._line_opener and not self.plain_opener:
            openers["line comment"] = self._line_opener
        if spacing.continuation:
            ending = r"(?>\r\n?|\n)(?!\Z)" if spacing.python_lines else r"[ \t]*(?:\r\n?|\n|\Z)"
            openers["continuation"] = re.compile(re.escape(spacing.continuation) + ending)
        return openers

    def skip_plain(self, text: str, position: int) -> int:
        plain = self.plain.match(text, position)
        return plain.end() if plain else position

    def special_at(self, text: str, position: int) -> Special | None:
        for kind, pattern in self.openers.items():
            opener = pattern.match(text, position)
            if opener is None:
                continue
            if kind == "block comment":
                return self._block_comment(text, opener.end())
            if kind == "continuation":
                return Special("continuation", opener.end())
            line_break = LINE_BREAK.search(text, opener.end())
            end = line_break.start() if line_break else len(text)
            if end > position:
                return Special("line comment", end)
        return None

    def has_line_break(self, text: str, start: int, stop: int) -> bool:
        """Whether this stretch of spacing has a line break that is in no block comment and after no continuation."""
        while start < stop:
            plain_end = self.skip_plain(text, start)
            if LINE_BREAK.search(text, start, min(plain_end, stop)):
                return True
            special = self.special_at(text, plain_end) if plain_end < stop else None
            if special is None or special.kind == "open comment":
                return LINE_BREAK.search(text, plain_end, stop) is not None
            start = special.end
        return False

    def _block_comment(self, text: str, inside: int) -> Special:
        first = self._delimiter.search(text, inside)
        if first is None:
            end = None
        elif first.lastindex:
            end = self._end_past_openers(text, inside)
        else:
            end = first.end()
        return Special("open comment", len(text)) if end is None else Special("block comment", end)

    def _end_past_openers(self, text: str, position: int) -> int | None:
        """Where the comment around `position` ends, if it does.

        What only looks like a comment, as `/*.txt` does in raw text, is skipped as one before it is read as text.
        To search afresh from each would take quadratic time, so every place on the way notes where it leads.
        """
        known = _comment_ends(self, len(text), hash(text))
        passed: list[list[int]] = [[]]  # for each comment that is open
        while passed:
            passed[-1].append(position)
            if position in known:
                end = known[position]
            elif (delimiter := self._delimiter.search(text, position)) is None or not delimiter.lastindex:
                end = delimiter.end() if delimiter else None
            elif self.spacing.nested_comments:
                position = delimiter.end()
                passed.append([])
                continue
            else:
                position = delimiter.start() + 1  # the closer may overlap it
                continue
            if end is None:
                known.update(dict.fromkeys(chain.from_iterable(passed)))
                return None
            known.update(dict.fromkeys(passed.pop(), end))
            position = end
        return position

    @cached_property
    def _delimiter(self) -> re.Pattern[str]:
        opening, closing = map(re.escape, self.spacing.block_comment or ())
        return re.compile(f"{closing}|({opening})")


@lru_cache(maxsize=4)
def _comment_ends(skipper: Skipper, length: int, fingerprint: int) -> dict[int, int | None]:
    """A table for one text. The text itself is not kept."""
    return {}


def _any_run_of(characters: str) -> str:
    return f"[{re.escape(characters)}]*" if characters else ""


@lru_cache(maxsize=128)
def skipper_for(spacing: Spacing) -> Skipper:
    return Skipper(spacing)
