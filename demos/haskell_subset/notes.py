"""What stands beside a node's syntax. None of it counts in `==`, `repr` or `walk`."""

import re
from typing import NamedTuple

from indentation import Span


class Pragma(NamedTuple):
    """`{-# text #-}`. The text is on one line, without comments, and with its layout written out."""

    text: str
    span: Span

    @property
    def name(self) -> str:
        """Its first word, in capitals."""
        return re.split(r"\W", self.text, maxsplit=1)[0].upper()
