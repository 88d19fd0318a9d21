"""Seeing through composed parsy parsers: how they start, and a quicker function that does the same.

Like `engine.leaves`, this reads parsy's closures, and only after it has given the known answers for a sample.
"""

import operator
import string
from collections.abc import Callable
from functools import cache
from typing import Any, TypeAlias

import parsy

from ..engine.leaves import closure_of, read_leaf
from ..engine.patterns import heads_of, shape

# From a text and an index to the value and the end, or None.
Matcher: TypeAlias = Callable[[str, int], tuple[Any, int] | None]

_DEEPEST = 30
# `?` stands for all that is not ASCII.
_CLASSES = [(parsy.digit, string.digits + "?"), (parsy.letter, string.ascii_letters + "?")]


class _Opaque(Exception):
    """This part is not understood."""


def required_heads(parser: object) -> int | None:
    """At any other character the parser fails, and runs none of the user's code. None if that is not known."""
    return _attempt(_heads, parser) if _reads_sample_right() else None


def matcher(parser: object) -> Matcher | None:
    """It without parsy's bookkeeping. That never fails after the user's code has run, so a rereading may ask again."""
    return _attempt(_matcher, parser) if _reads_sample_right() else None


@cache
def _reads_sample_right() -> bool:
    number, letter = parsy.digit.at_least(1).concat().map(int), parsy.string("a")
    sample = (parsy.regex("b+").desc("c") + letter) | number
    match = _attempt(_matcher, sample)
    return (
        _attempt(_heads, sample) == heads_of("b?" + string.digits)
        and _attempt(_heads, letter.many()) is None
        and match is not None
        and [match(text, 1) for text in ("_bba", "_12a", "_b")] == [("bba", 4), (12, 3), None]
    )


def _attempt(read: Callable[[Any, int], Any], parser: object) -> Any:
    try:
        return read(parser, _DEEPEST)
    except Exception:  # also because private parts may change in any way
        return None


def _kind_of(parser: object, depth: int) -> tuple[str, dict[str, Any]]:
    code, cells = closure_of(parser)
    if depth == 0 or code not in _kinds():
        raise _Opaque
    return _kinds()[code], cells


@cache
def _kinds() -> dict[object, str]:
    """What the code of a parser, or of a function inside one, stands for."""
    leaf = parsy.string("a")
    parsers = {"desc": leaf.desc(""), "bind": leaf.bind(parsy.success), "times": leaf.times(1)}
    parsers |= {"seq": parsy.seq(leaf, leaf), "alt": parsy.alt(leaf, leaf)}
    kinds: dict[object, str] = {closure_of(sample)[0]: kind for kind, sample in parsers.items()}
    kinds |= {_bound(leaf.map(str)).__code__: "map", _bound(leaf.combine(str)).__code__: "combine"}
    return kinds | {_callback(sample).__code__: "pure" for sample in (leaf >> leaf, leaf << leaf, leaf.optional())}


def _bound(parser: object) -> Any:
    return closure_of(parser)[1]["bind_fn"]


def _callback(parser: object) -> Any:
    """What was given to `map` or `combine`."""
    (cell,) = _bound(parser).__closure__
    return cell.cell_contents


def _heads(parser: Any, depth: int) -> int:
    pattern = read_leaf(parser).pattern
    if pattern and not shape(pattern).nullable:
        return shape(pattern).heads
    for known, characters in _CLASSES:
        if parser is known:
            return heads_of(characters)
    kind, cells = _kind_of(parser, depth)
    if kind == "times" and min(cells["min"], cells["max"]) < 1:
        raise _Opaque
    heads = 0
    for first in cells["parsers"] if kind == "alt" else cells["parsers"][:1] if kind == "seq" else [cells["self"]]:
        heads |= _heads(first, depth - 1)
    return heads


def _matcher(parser: Any, depth: int, is_last: bool = True) -> Matcher:
    """`is_last` says that nothing can fail once this part has matched."""
    pattern, group, test, _ = read_leaf(parser)
    if pattern:
        return lambda text, index: (found[group], found.end()) if (found := pattern.match(text, index)) else None
    if test and any(parser is known for known, _ in _CLASSES):
        return lambda text, index: (text[index], index + 1) if index < len(text) and test(text[index]) else None
    kind, cells = _kind_of(parser, depth)
    match kind:
        case "desc":
            return _matcher(cells["self"], depth - 1, is_last)
        case "alt":
            return _first_of([_matcher(option, depth - 1, is_last) for option in cells["parsers"]])
        case "seq":
            return _in_turn([_matcher(part, depth - 1, False) for part in cells["parsers"]])
        case "times":
            return _repeated(_matcher(cells["self"], depth - 1, False), cells["min"], cells["max"])
    function, spreads = _callback(parser), {"map": False, "combine": True}[_kinds()[_bound(parser).__code__]]
    if not (is_last or _is_pure(function)):
        raise _Opaque
    return _mapped(_matcher(cells["self"], depth - 1, is_last), function, spreads)


def _is_pure(function: Any) -> bool:
    """Whether it is one that parsy's own methods pass to `map` or `combine`."""
    is_parsys = _kinds().get(getattr(function, "__code__", None)) == "pure"
    return is_parsys or function is operator.add or function == "".join


def _first_of(options: list[Matcher]) -> Matcher:
    def match(text: str, index: int) -> tuple[Any, int] | None:
        for option in options:
            if found := option(text, index):
                return found
        return None

    return match


def _in_turn(parts: list[Matcher]) -> Matcher:
    def match(text: str, index: int) -> tuple[Any, int] | None:
        values = []
        for part in parts:
            found = part(text, index)
            if found is None:
                return None
            value, index = found
            values.append(value)
        return values, index

    return match


def _repeated(item: Matcher, least: int, most: float) -> Matcher:
    def match(text: str, index: int) -> tuple[Any, int] | None:
        values: list[Any] = []
        while len(values) < most:
            found = item(text, index)
            if found is None:
                return (values, index) if len(values) >= least else None
            value, index = found
            values.append(value)
        return values, index

    return match


def _mapped(body: Matcher, function: Callable[..., object], spreads: bool) -> Matcher:
    def match(text: str, index: int) -> tuple[Any, int] | None:
        found = body(text, index)
        if found is None:
            return None
        value, end = found
        return function(*value) if spreads else function(value), end

    return match
