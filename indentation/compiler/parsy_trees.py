"""The characters that a composed parsy parser must start with, so that a choice can pass it by.

Like `engine.leaves`, this reads parsy's closures, and only after it has given the known answers for a sample.
"""

import string
from functools import cache
from typing import Any

import parsy

from ..engine.leaves import closure_of, read_leaf
from ..engine.patterns import heads_of, shape

_DEEPEST = 50
# `?` stands for all that is not ASCII.
_CLASSES = [(parsy.digit, string.digits + "?"), (parsy.letter, string.ascii_letters + "?")]


def required_heads(parser: object) -> int | None:
    """At any other character the parser fails, and runs none of the user's code. None if that is not known."""
    return _try_reading(parser) if _reads_sample_right() else None


@cache
def _reads_sample_right() -> bool:
    some, letter = parsy.digit.at_least(1).concat(), parsy.string("a")
    required = (parsy.regex("b+").desc("c") >> letter) | some
    return _try_reading(required) == heads_of("b?" + string.digits) and _try_reading(letter.many()) is None


def _try_reading(parser: object) -> int | None:
    try:
        return _read(parser, _DEEPEST)
    except Exception:  # private parts may change in any way
        return None


def _read(parser: Any, depth: int) -> int | None:
    if pattern := read_leaf(parser).pattern:
        return None if shape(pattern).nullable else shape(pattern).heads
    for known, characters in _CLASSES:
        if parser is known:
            return heads_of(characters)
    code, cells = closure_of(parser)
    kind = _kinds().get(code) if depth else None
    if kind == "wrapper" or (kind == "times" and cells["min"] > 0 and cells["max"] > 0):
        return _read(cells["self"], depth - 1)
    if kind == "seq":
        return _read(cells["parsers"][0], depth - 1)
    if kind != "alt":
        return None
    heads = 0
    for option in cells["parsers"]:
        found = _read(option, depth - 1)
        if found is None:
            return None
        heads |= found
    return heads


@cache
def _kinds() -> dict[object, str]:
    leaf = parsy.string("a")
    samples = [
        ("wrapper", leaf.desc("")),
        ("wrapper", leaf.bind(parsy.success)),
        ("times", leaf.times(1)),
        ("seq", parsy.seq(leaf, leaf)),
        ("alt", parsy.alt(leaf, leaf)),
    ]
    return {code: kind for kind, sample in samples if (code := closure_of(sample)[0])}
