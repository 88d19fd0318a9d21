"""What may stand between two tokens."""

import re
from dataclasses import dataclass
from functools import cached_property

from .formal.errors import GrammarError


@dataclass(frozen=True, kw_only=True)
class Spacing:
    """White space and comments, which `token(p, space=...)` skips after each token.

    `line_comment` is the text that opens one, or a compiled pattern for it. `block_comment` is a pair of
    delimiters. `continuation` joins a line that it ends to the next. Without a `tab_width` a tab is one
    column, and nesting that would change with the width is an error.
    """

    whitespace: str = " \t\r\n\f\v"
    line_comment: str | re.Pattern[str] | None = None
    block_comment: tuple[str, str] | None = None
    nested_comments: bool = False
    continuation: str | None = None
    tab_width: int | None = None

    def __post_init__(self) -> None:
        block = self.block_comment
        if block is not None:
            if isinstance(block, str) or len(block) != 2 or not all(block):
                raise GrammarError('block_comment takes an opening and a closing text, such as ("/*", "*/")')
            object.__setattr__(self, "block_comment", tuple(block))
        if self.line_comment is not None and not isinstance(self.line_comment, str | re.Pattern):
            raise GrammarError(f"line_comment takes a text or a compiled pattern, not {self.line_comment!r}")
        if "" in (self.whitespace, self.line_comment, self.continuation):
            raise GrammarError("whitespace, line_comment and continuation cannot be empty")
        if self.tab_width is not None and (type(self.tab_width) is not int or self.tab_width < 1):
            raise GrammarError(f"tab_width must be a whole number from 1, not {self.tab_width!r}")

    @cached_property
    def _plain(self) -> re.Pattern[str]:
        """White space and line comments: the part that a pattern can skip."""
        blank = f"[{re.escape(self.whitespace)}]*"
        if self.line_comment is None:
            return re.compile(blank)
        opener = re.escape(self.line_comment) if isinstance(self.line_comment, str) else embed(self.line_comment)
        if self.block_comment and re.match(opener, self.block_comment[0]):
            opener = f"(?!{re.escape(self.block_comment[0])}){opener}"
        comment = rf"{opener}[^\r\n]*{blank}"
        # The empty branch spares the engine a repeat context when no comment follows.
        return re.compile(f"{blank}(?:{comment}(?:{comment})*|)")

    @cached_property
    def _special(self) -> re.Pattern[str] | None:
        """What opens the rest: a block comment, or a continuation."""
        options = []
        if self.block_comment:
            options.append(f"(?P<comment>{re.escape(self.block_comment[0])})")
        if self.continuation:
            options.append(rf"{re.escape(self.continuation)}[ \t]*(?:\r\n?|\n|\Z)")
        return re.compile("|".join(options)) if options else None

    @cached_property
    def _delimiter(self) -> re.Pattern[str]:
        """What matters inside a block comment."""
        opening, closing = map(re.escape, self.block_comment or ())
        return re.compile(f"{closing}|({opening})" if self.nested_comments else closing)


_FLAG_LETTERS = {re.ASCII: "a", re.IGNORECASE: "i", re.MULTILINE: "m", re.DOTALL: "s", re.VERBOSE: "x"}


def embed(pattern: re.Pattern[str]) -> str:
    """A pattern as a group that keeps its flags inside a larger pattern."""
    letters = "".join(letter for flag, letter in _FLAG_LETTERS.items() if pattern.flags & flag)
    body = re.sub(r"\A(?:\s*\(\?[aimsux]+\))+", "", pattern.pattern)
    return f"(?{letters}:{body}\n)" if "x" in letters else f"(?{letters}:{body})"
