"""What can be known about a regex before it runs.

This reads the trees of Python's regex parser, which are not public. They are trusted only after they give the
known answers for some samples. Otherwise every pattern counts as unknown, which is slower but still right.
"""

import re
from collections.abc import Iterable
from functools import cache, lru_cache
from importlib import import_module
from typing import Any, NamedTuple

# A set of first characters is a bit mask over ASCII, in which `?` also stands for everything else.
ALL_HEADS = (1 << 128) - 1
OTHER = ord("?")


def heads_of(chars: Iterable[str]) -> int:
    return sum(1 << code for code in {ord(char) if char.isascii() else OTHER for char in chars})


_FLAG_LETTERS = {re.ASCII: "a", re.IGNORECASE: "i", re.MULTILINE: "m", re.DOTALL: "s", re.VERBOSE: "x"}


def embed(pattern: re.Pattern[str]) -> str:
    """A pattern as a group that keeps its flags inside a larger pattern."""
    letters = "".join(letter for flag, letter in _FLAG_LETTERS.items() if pattern.flags & flag)
    body = re.sub(r"\A(?:\s*\(\?[aimsux]+\))+", "", pattern.pattern)
    return f"(?{letters}:{body}\n)" if "x" in letters else f"(?{letters}:{body})"


class Shape(NamedTuple):
    heads: int
    nullable: bool
    literal: str | None  # the one text it matches, if there is only one
    exact: bool  # it matches that text wherever it stands


_UNKNOWN = Shape(ALL_HEADS, True, None, False)
_SAMPLES = {
    r"a\.": Shape(heads_of("a"), False, "a.", True),
    r"(?<!x)b(?=y)\b": Shape(heads_of("b"), False, "b", False),
    r"(?:[c-d]+?|(e)|(?>f))*": Shape(heads_of("cdef?"), True, None, False),
    r"g?(?i:h)i": Shape(heads_of("ghH?"), False, None, False),
}


@lru_cache(maxsize=2048)
def shape(pattern: re.Pattern[str]) -> Shape:
    return _try_reading(pattern) if _reads_samples_right() else _UNKNOWN


def may_be_empty(pattern: re.Pattern[str]) -> bool:
    """`Shape.nullable`; or if the pattern cannot be read, whether it matches the empty text."""
    return pattern.match("") is not None if shape(pattern) is _UNKNOWN else shape(pattern).nullable


@cache
def _reads_samples_right() -> bool:
    return all(_try_reading(re.compile(sample)) == expected for sample, expected in _SAMPLES.items())


def _try_reading(pattern: re.Pattern[str]) -> Shape:
    try:
        return _read(pattern)
    except Exception:  # a private module may change in any way
        return _UNKNOWN


def _read(pattern: re.Pattern[str]) -> Shape:
    parser = import_module("re._parser")
    tree = parser.parse(pattern.pattern, pattern.flags)
    consuming = [item for item in tree if parser.SubPattern(tree.state, [item]).getwidth()[1]]
    is_literal = all(op.name == "LITERAL" for op, _ in consuming) and not pattern.flags & re.IGNORECASE
    literal = "".join(chr(code) for _, code in consuming) if is_literal else None
    heads, _ = _heads(tree, pattern.flags)
    return Shape(heads, tree.getwidth()[0] == 0, literal or None, is_literal and len(consuming) == len(tree))


def _heads(tree: Any, flags: int) -> tuple[int, bool]:
    """The characters that a match can start with, and whether it can be empty."""
    heads = 0
    for op, value in tree:
        match op.name:
            case "AT" | "ASSERT" | "ASSERT_NOT":
                continue
            case "LITERAL" if not flags & re.IGNORECASE:
                first, nullable = heads_of(chr(value)), False
            case "LITERAL" | "NOT_LITERAL" | "IN" | "ANY":
                one = _compile_item(op, value, flags)
                first, nullable = heads_of(filter(one.match, map(chr, range(128)))) | 1 << OTHER, False
            case "SUBPATTERN":
                _, added, removed, inner = value
                kept = flags & ~(re.ASCII | re.UNICODE) if added & (re.ASCII | re.UNICODE) else flags
                first, nullable = _heads(inner, (kept | added) & ~removed)
            case "ATOMIC_GROUP":
                first, nullable = _heads(value, flags)
            case "MAX_REPEAT" | "MIN_REPEAT" | "POSSESSIVE_REPEAT":
                first, nullable = _heads(value[2], flags)
                nullable = nullable or value[0] == 0
            case "BRANCH":
                first, nullable = 0, False
                for branch_heads, branch_nullable in (_heads(branch, flags) for branch in value[1]):
                    first, nullable = first | branch_heads, nullable or branch_nullable
            case _:
                first, nullable = ALL_HEADS, True
        heads |= first
        if not nullable:
            return heads, False
    return heads, True


def _compile_item(op: Any, value: Any, flags: int) -> Any:
    parser = import_module("re._parser")
    if op.name == "IN":  # only ASCII is tried, and a class of many wider characters is slow to compile
        value = [item for item in value if not _is_beyond_ascii(item, flags)] or [(parser.LITERAL, 128)]
    return import_module("re._compiler").compile(parser.SubPattern(parser.State(), [(op, value)]), flags)


def _is_beyond_ascii(member: Any, flags: int) -> bool:
    op, value = member
    if flags & re.IGNORECASE or op.name not in ("LITERAL", "RANGE"):
        return False
    return bool((value if op.name == "LITERAL" else value[0]) > 128)
