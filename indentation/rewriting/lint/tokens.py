"""What one token's pattern does on the text of another."""

import re
import string

from ...engine.nodes import Token
from ...engine.patterns import OTHER, shape

_FOLLOWERS = ["", *string.printable, *(" " + char for char in string.printable)]
_FAR_LOOKAHEAD = re.compile(r"\(\?[=!][^)]*[^\\][*+{]")


def fixed_text(token: Token) -> str | None:
    return shape(token.pattern).literal if token.pattern else None


def is_name(token: Token) -> bool:
    """Whether it reads any word, and no more."""
    pattern = token.pattern
    if pattern is None or fixed_text(token) or pattern.fullmatch("qz qz"):
        return False
    return any(pattern.fullmatch(word) for word in ("quiz", "Quiz", "QUIZ"))


def matches_wherever(first: Token, second: Token, to_the_same_end: bool) -> bool:
    """Whether `first` is sure to match where `second` does."""
    if first.fields and second.fields:
        return set(first.fields) <= set(second.fields) if _is_hashable(first.fields + second.fields) else False
    if first.pattern is None or second.pattern is None or shape(first.pattern).nullable:
        return False
    if shape(second.pattern).heads & ~shape(first.pattern).heads & ~(1 << OTHER):
        return False
    if to_the_same_end and first.space != second.space:
        return False
    text = fixed_text(second)
    if text is None:
        return not to_the_same_end and _is_start_of(first.pattern, second.pattern)
    if "(?<" in first.pattern.pattern or _FAR_LOOKAHEAD.search(first.pattern.pattern):
        return False
    tried = False
    for sample in (before + text + after for before in (" ", "\n") for after in _FOLLOWERS):
        if wanted := second.pattern.match(sample, 1):
            found, tried = first.pattern.match(sample, 1), True
            if found is None or (to_the_same_end and found.end() != wanted.end()):
                return False
    return tried


def _is_start_of(first: re.Pattern[str], second: re.Pattern[str]) -> bool:
    """As the pattern for a whole number is of that for a fraction."""
    rest = second.pattern.removeprefix(first.pattern)
    has_branches = "|" in second.pattern
    is_prefix = rest != second.pattern and not rest.startswith(("*", "+", "?", "{"))
    return is_prefix and not has_branches and first.flags == second.flags and not first.flags & re.VERBOSE


def _is_hashable(value: object) -> bool:
    try:
        hash(value)
    except TypeError:
        return False
    return True
