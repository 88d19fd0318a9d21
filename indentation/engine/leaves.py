"""Seeing through parsy's plain parsers, so that they can run without being called.

This reads parsy's closures, which are not public. Each reading is first tried on a parser whose answer is
known; whatever is not as expected stays opaque, which is slower but still right.
"""

import re
from collections.abc import Callable
from types import CodeType
from typing import Any, NamedTuple, TypeAlias

import parsy

from ..formal.errors import GrammarError


class Leaf(NamedTuple):
    """What a parsy parser amounts to: a pattern and its group, a test of one item, or (with neither) anything."""

    pattern: re.Pattern[str] | None = None
    group: int | str = 0
    test: Callable[[Any], object] | None = None
    description: str | None = None


_OPAQUE = Leaf()
_Cells: TypeAlias = dict[str, Any]
_Reader: TypeAlias = Callable[[_Cells], Leaf]


def read_leaf(parser: object) -> Leaf:
    code, cells = closure_of(parser)
    return _READERS[code](cells) if code in _READERS else _OPAQUE


def closure_of(parser: object) -> tuple[CodeType | None, _Cells]:
    """The code of a parsy parser, which tells its kind, and the variables that it closes over."""
    function: Any = getattr(parser, "wrapped_fn", None) if type(parser) is parsy.Parser else None
    try:
        contents = [cell.cell_contents for cell in function.__closure__]
        return function.__code__, dict(zip(function.__code__.co_freevars, contents, strict=True))
    except (AttributeError, TypeError, ValueError):
        return None, {}


def _string(cells: _Cells) -> Leaf:
    text = cells["expected_string"]
    is_plain = cells["transform"] is parsy.noop and type(text) is str
    return Leaf(re.compile(re.escape(text))) if is_plain else _OPAQUE


def _regex(cells: _Cells) -> Leaf:
    pattern, groups = cells["exp"], cells["group"]
    if not isinstance(pattern, re.Pattern) or not isinstance(pattern.pattern, str):
        return _OPAQUE
    for group in groups:
        if group not in pattern.groupindex and group not in range(pattern.groups + 1):
            raise GrammarError(f"the pattern {pattern.pattern!r} has no group {group!r}")
    return Leaf(pattern, groups[0]) if len(groups) == 1 else _OPAQUE


def _test(cells: _Cells) -> Leaf:
    return Leaf(test=cells["func"], description=str(cells["description"]))


def _trusted_readers() -> dict[CodeType, _Reader]:
    samples: list[tuple[_Reader, object, Leaf]] = [
        (_string, parsy.string("a."), Leaf(re.compile(r"a\."))),
        (_regex, parsy.regex("(b)", re.IGNORECASE, 1), Leaf(re.compile("(b)", re.IGNORECASE), 1)),
        (_test, parsy.test_item(bool, "c"), Leaf(test=bool, description="c")),
    ]
    readers = {}
    for reader, sample, expected in samples:
        code, cells = closure_of(sample)
        try:
            if code and reader(cells) == expected:
                readers[code] = reader
        except (AttributeError, LookupError, TypeError, ValueError):
            continue
    return readers


_READERS = _trusted_readers()
