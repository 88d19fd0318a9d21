"""What can be known about a terminal before it runs.

This reads two things that are not public: the closures of parsy's `string` and `regex`, and the trees of
Python's regex parser. Anything unforeseen in either counts as unknown, which is slower but still right.
"""

import re
from collections.abc import Iterable
from functools import lru_cache
from importlib import import_module
from typing import Any, NamedTuple

import parsy

_regex_parser = import_module("re._parser")
_regex_compiler = import_module("re._compiler")
_STRING_CODE = parsy.string("").wrapped_fn.__code__
_REGEX_CODE = parsy.regex("").wrapped_fn.__code__

# A set of first characters is a bit mask over ASCII, in which `?` also stands for everything else.
ALL_HEADS = (1 << 128) - 1
OTHER = ord("?")


def heads_of(chars: Iterable[str]) -> int:
    return sum(1 << code for code in {ord(char) if char.isascii() else OTHER for char in chars})


def plain_pattern(parser: object) -> tuple[re.Pattern[str] | None, int | str]:
    """The pattern and group that mean the same as a parsy parser, if it is a bare `string` or `regex`."""
    function: Any = getattr(parser, "wrapped_fn", None)
    code = getattr(function, "__code__", None)
    if type(parser) is parsy.Parser and (code is _STRING_CODE or code is _REGEX_CODE):
        cells = {name: cell.cell_contents for name, cell in zip(code.co_freevars, function.__closure__, strict=True)}
        if cells.get("transform") is parsy.noop and type(cells.get("expected_string")) is str:
            return re.compile(re.escape(cells["expected_string"])), 0
        pattern, groups = cells.get("exp"), cells.get("group", ())
        if isinstance(pattern, re.Pattern) and isinstance(pattern.pattern, str) and len(groups) == 1:
            return pattern, groups[0]
    return None, 0


class Shape(NamedTuple):
    heads: int
    nullable: bool
    literal: str | None  # the one text it matches, if there is only one
    exact: bool  # it matches that text wherever it stands


@lru_cache(maxsize=2048)
def shape(pattern: re.Pattern[str]) -> Shape:
    tree = _regex_parser.parse(pattern.pattern, pattern.flags)
    consuming = [item for item in tree if _regex_parser.SubPattern(tree.state, [item]).getwidth()[1]]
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
                one = _regex_compiler.compile(_regex_parser.SubPattern(_regex_parser.State(), [(op, value)]), flags)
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
