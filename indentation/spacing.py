"""What may stand between two tokens."""

import re
from dataclasses import dataclass

from .formal.errors import GrammarError


@dataclass(frozen=True, kw_only=True)
class Spacing:
    """White space and comments, which `token(p, space=...)` skips after each token.

    `line_comment` is the text that opens one, or a compiled pattern for it. `block_comment` is a pair of
    delimiters. `continuation` joins a line that it ends to the next. Without a `tab_width` a tab is one
    column, and nesting that would change with the width is an error. With `indent_with_tabs=False` a line's
    indentation ends at its first tab, and no item starts after it. `keep_comments` feeds `comments`. With
    `skip_blank_lines=False`, skipping stops at the start of a blank line, so that a token can match it.
    `python_lines` adds Python's finer rules: a form feed starts a line's indentation afresh; a continuation needs
    a line break right after it, and a line after that; and one that starts a line only indents it.
    """

    whitespace: str = " \t\r\n\f\v"
    line_comment: str | re.Pattern[str] | None = None
    block_comment: tuple[str, str] | None = None
    nested_comments: bool = False
    continuation: str | None = None
    tab_width: int | None = None
    indent_with_tabs: bool = True
    keep_comments: bool = False
    skip_blank_lines: bool = True
    python_lines: bool = False

    def __post_init__(self) -> None:
        block = self.block_comment
        if block is not None:
            if isinstance(block, str) or len(block) != 2 or not all(block):
                raise GrammarError('block_comment takes an opening and a closing text, such as ("/*", "*/")')
            object.__setattr__(self, "block_comment", tuple(block))
        if self.line_comment is not None and not isinstance(self.line_comment, str | re.Pattern):
            raise GrammarError(f"line_comment takes a text or a compiled pattern, not {self.line_comment!r}")
        if "" in (self.line_comment, self.continuation):
            raise GrammarError("line_comment and continuation cannot be empty")
        if self.tab_width is not None and (type(self.tab_width) is not int or self.tab_width < 1):
            raise GrammarError(f"tab_width must be a whole number from 1, not {self.tab_width!r}")
