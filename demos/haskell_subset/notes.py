"""What stands beside a node's syntax. None of it counts in `==`, `repr` or `walk`."""

import re
from typing import Any, NamedTuple

from indentation import Span

_HADDOCK = r"(?:-- |\{- ?)([|^$]|\*+)"


class Comment(NamedTuple):
    """`text` is as written. The lines of one Haddock comment are one `Comment`."""

    text: str
    span: Span

    @property
    def marker(self) -> str | None:
        """For Haddock's: `|` or `^` for what follows or precedes, `*` for a heading, and `$` for a named chunk."""
        start = re.match(_HADDOCK, self.text)
        return start[1][0] if start else None

    @property
    def doc(self) -> str | None:
        """For Haddock's: the text without the marker and the signs that make it a comment."""
        start = re.match(_HADDOCK, self.text)
        if not start:
            return None
        rest = self.text[start.end() :]
        if self.text.startswith("{-"):
            return rest.removesuffix("-}").strip()
        return re.sub(r"(?:\r\n?|\n)[ \t]*-- ?", "\n", rest).strip()


class Name(NamedTuple):
    """`span` is the name alone, without its parentheses or backquotes. `node` is the node or the pragma that has it."""

    text: str
    span: Span
    node: Any


class Pragma(NamedTuple):
    """`{-# text #-}`. The text is on one line, without comments, and with its layout written out."""

    text: str
    span: Span

    @property
    def name(self) -> str:
        """Its first word, in capitals."""
        return re.split(r"\W", self.text, maxsplit=1)[0].upper()
