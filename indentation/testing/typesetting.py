"""From a list of steps to a text: the white space that puts each token in a column where it may stand."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from .. import formal
from ..engine.skipping import Skipper
from ..formal import Expression
from ..formal.relations import GT, Baselines, Relation
from .forms import Enter, Leave, Respace, StartsLine, Step, Word
from .inventing import Spelling, invent_match, match_end


class Gap(NamedTuple):
    """A wish for the space before a token. What the grammar does not allow there is passed over."""

    blanks: int = 1
    other_line: bool = False  # a new line where the same one is usual, and the other way round
    step: int | None = None  # how far to indent, if not as far as the rest of the text does
    extra: str | None = None  # "blank line", "line comment", "block comment" or "continuation"


_STEPS = [Gap(step=step) for step in (1, 3, 4, 6)]
_NEW_LINES = [Gap(other_line=True, step=step) for step in (None, None, 1, 5)]
_EXTRAS = [Gap(extra=extra) for extra in ("blank line", "line comment", "block comment", "continuation")]
# The more often a wish stands here, the likelier it is.
GAPS = [Gap()] * 20 + [Gap(blanks=0)] * 10 + _STEPS * 3 + _NEW_LINES + [Gap(blanks=3), *_EXTRAS]


class Spelled(NamedTuple):
    word: Word
    spelling: Spelling
    gap: Gap


def typeset(steps: Iterable[Step | Spelled], leading: Skipper | None, step: int) -> str | None:
    """None if some token can stand nowhere."""
    page = _Page(leading, step)
    for one in steps:
        if isinstance(one, Spelled):
            if not page.write(*one):
                return None
        elif isinstance(one, Enter):
            page.enter(one.layout)
        elif isinstance(one, Leave):
            page.leave(one.layout)
        elif isinstance(one, StartsLine):
            page.starts_line = one.wanted
        elif isinstance(one, Respace):
            page.skipper = one.skipper
    return page.finished()


class _Page:
    """Keeps the baselines as a parse of the text so far would."""

    def __init__(self, leading: Skipper | None, step: int) -> None:
        self.text, self.step = "", step
        self.baselines, self.aligned, self.mode = Baselines(), False, GT
        self.outer: list[tuple[Baselines, bool, Relation, int]] = []
        self.skipper = leading  # what is skipped before the next token
        self.starts_line: bool | None = None  # what the grammar asks of the next token
        self.last: tuple[Word, Spelling, int] | None = None  # the latest token, and where it starts
        self.item_lines = 0  # how many lines have been started by an aligned token
        self.ended_block: int | None = None  # the column of a block that has ended since the latest token

    def enter(self, layout: Expression) -> None:
        self.outer.append((self.baselines, self.aligned, self.mode, self.item_lines))
        if isinstance(layout, formal.Indentation):
            self.baselines = layout.relation.inner(self.baselines)
        elif isinstance(layout, formal.Position):
            self.mode = layout.relation
        else:
            self.aligned = True

    def leave(self, layout: Expression) -> None:
        baselines, aligned, self.mode, item_lines = self.outer.pop()
        if isinstance(layout, formal.Indentation):
            if self.item_lines > item_lines and self.baselines.low == self.baselines.high:
                self.ended_block = self.baselines.low
            self.baselines = baselines & layout.relation.outer(self.baselines)
        elif isinstance(layout, formal.Alignment):
            self.aligned = aligned and self.aligned

    def write(self, word: Word, spelling: Spelling, gap: Gap) -> bool:
        allowed = self.baselines if self.aligned else self.mode.inner(self.baselines)
        for before in self.candidates(allowed, gap):
            line = before[before.rfind("\n") + 1 :]
            is_first = not line.strip() and not before.endswith(self.continuation() + line)
            column = Baselines(len(line) + 1, len(line) + 1)
            is_free = word.by_line and not is_first and not self.aligned
            if not is_free and column.low not in allowed:
                continue
            # A token may hold the line break itself, if `respace` has gone back for it.
            if self.starts_line not in (None, is_first or spelling.text.lstrip(" \t").startswith("\n")):
                continue
            if self.is_read_apart(before, word, spelling):
                if self.aligned:
                    self.baselines, self.item_lines = column, self.item_lines + is_first
                elif not is_free:
                    self.baselines &= self.mode.outer(column)
                self.text, self.last = before + spelling.text, (word, spelling, len(before))
                self.skipper, self.aligned, self.starts_line, self.ended_block = word.token.space, False, None, None
                return True
        return False

    def finished(self) -> str:
        """With the white space that the last token wants to see after it."""
        wanted = self.last[1].after if self.last else ""
        return self.text if wanted.strip() else self.text + wanted

    # White space

    def candidates(self, allowed: Baselines, gap: Gap) -> Iterator[str]:
        """The text so far, with each way to go on from it, the best first."""
        text = self.text
        line = text[text.rfind("\n") + 1 :]
        indentation = " " * (self.column_for_line(allowed, gap) - 1)
        if not line.strip(" \t"):  # nothing has been written, or a token has ended the line
            yield text.removesuffix(line) + indentation
            yield text
            yield f"{text}\n{indentation}"
            return
        on_this_line = [text + " " * gap.blanks, text + " ", text, text + " " * (allowed.low - 1 - len(line))]
        on_the_next = [f"{text}\n{indentation}", text + "\n" + " " * (allowed.low - 1)]
        if extra := self.extra(gap.extra):
            if extra.endswith("\n"):
                on_the_next.insert(0, text + extra + indentation)
            if gap.extra in ("block comment", "continuation"):
                on_this_line.insert(0, text + extra + indentation * extra.endswith("\n"))
        follows_block = self.ended_block is not None and len(indentation) + 1 < self.ended_block
        wants_a_line = (self.aligned or follows_block) != gap.other_line or gap.extra == "line comment"
        yield from on_the_next + on_this_line if wants_a_line else on_this_line + on_the_next

    def column_for_line(self, allowed: Baselines, gap: Gap) -> int:
        low = max(allowed.low, 1)
        is_at_margin = low == 1 and (self.aligned or not self.text) and gap.step != 1
        column = low if is_at_margin else low + (gap.step or self.step) - 1
        if self.ended_block is not None:
            column = max(low, min(column, self.ended_block - 1))
        return column if allowed.high is None else min(column, allowed.high)

    def extra(self, kind: str | None) -> str:
        if self.skipper is None or kind is None:
            return ""
        spacing = self.skipper.spacing
        if kind == "line comment" and (opener := spacing.line_comment):
            return f" {opener if isinstance(opener, str) else invent_match(opener)} note\n"
        if kind == "block comment" and spacing.block_comment:
            return " {} note {} ".format(*spacing.block_comment)
        if kind == "continuation" and spacing.continuation:
            return " " + self.continuation()
        return "\n\n" if kind == "blank line" else ""

    def continuation(self) -> str:
        marker = self.skipper.spacing.continuation if self.skipper else None
        return f"{marker}\n" if marker else "\0"

    def is_read_apart(self, before: str, word: Word, spelling: Spelling) -> bool:
        """Whether the latest token and its spacing would end just where this one starts, and it would then match."""
        text, position = before + spelling.text + spelling.after, 0
        if self.last:
            last_word, _, start = self.last
            end = match_end(last_word.token, text, start)
            if end is None:
                return False
            position = end
        while self.skipper and position <= len(before):
            position = self.skipper.skip_plain(text, position)
            special = self.skipper.special_at(text, position)
            if special is None:
                break
            position = special.end
        return position == len(before) and match_end(word.token, text, position) == position + len(spelling.text)
