"""What to call a terminal in a message."""

import re
import string
from typing import NamedTuple

from ..engine.patterns import OTHER, shape


class Name(NamedTuple):
    """What to call a terminal. A literal is shown in backquotes."""

    text: str
    literal: bool = False

    def __str__(self) -> str:
        return f"`{self.text}`" if self.literal else self.text


def name_pattern(pattern: re.Pattern[str]) -> Name:
    """A name for a pattern that was given none, from the characters it starts with."""
    heads, _, literal, _ = shape(pattern)
    if literal:
        return Name(literal, True)
    if words := re.fullmatch(r"(?:\(\?i\))?(\w+(?:\|\w+){0,3})", pattern.pattern):
        return Name(" or ".join(f"`{word}`" for word in words[1].split("|")))
    first = {chr(code) for code in range(128) if heads >> code & 1 and code != OTHER}
    for name, needed, allowed in [
        ("a number", string.digits, "+-."),
        ("a quoted string", "\"'", ""),
        ("a word", string.ascii_letters, string.digits + "_-$'."),
        ("white space", string.whitespace, "\x1c\x1d\x1e\x1f"),
    ]:
        if first & set(needed) and first <= set(needed + allowed):
            return Name(name)
    if 0 < len(first) <= 3:
        return Name("text starting with " + " or ".join(f"`{char}`" for char in sorted(first)))
    return Name("a symbol" if first and first <= set(string.punctuation) else "text")


def name_expectation(expected: object) -> Name:
    """A name for what a parsy parser says it expected, which may be a name, a literal or a regex."""
    text = str(expected)
    if re.search(r"\\[dwsDWS]|\[.+\]|[.)][*+]", text):
        try:
            return name_pattern(re.compile(text))
        except re.error:
            pass
    return Name(text, literal=not any(char.isalpha() for char in text))
