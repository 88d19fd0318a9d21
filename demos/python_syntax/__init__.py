"""Python's own syntax, read from text into `ast` nodes. The rules are here, their callbacks in `building`."""

import ast
import re

from indentation import ParseError

from .compound_statements import module

__all__ = ["module", "parse"]

_NEVER_IN_SOURCE = re.compile("[\0\ud800-\udfff]")


def parse(text: str) -> ast.Module:
    """The tree that `ast.parse` gives. Raises `ParseError`."""
    if found := _NEVER_IN_SOURCE.search(text):  # not even in a comment, which the grammar does not look into
        raise ParseError((), text, found.start(), reason=f"source code cannot hold the character U+{ord(found[0]):04X}")
    return module.parse(text)
