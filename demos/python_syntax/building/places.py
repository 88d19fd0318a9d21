"""From a `Span` to the place of a node, and back. CPython counts columns from 0, in bytes of UTF-8."""

import ast
from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Callable
from typing import Any, TypeAlias, TypeVar, cast

from indentation import Span

N = TypeVar("N", bound=ast.AST)

# What a function for `validate` gives.
Refusal: TypeAlias = tuple[str, Span] | None

newer: Any = ast  # for the nodes that Python 3.11's types lack


class _Places:
    """The line and column of each index of one text. Every node asks for two, so they are worked out at once."""

    def __init__(self, anywhere: Span) -> None:
        self.text = cast(str, anywhere.source)
        code = self.text.removeprefix("\ufeff")  # a byte-order mark takes up no column
        self.lines = array("I", [0] * (len(self.text) - len(code)))
        self.columns = self.lines[:]
        rows = (code + " ").encode(errors="surrogatepass").splitlines(keepends=True)  # bytes split at CR and LF only
        counting = array("I", range(max(map(len, rows))))
        for number, row in enumerate(rows, anywhere.part(0, 0).line):
            starts = counting[: len(row)] if row.isascii() else _character_starts(row)
            self.columns += starts
            self.lines += array("I", [number]) * len(starts)


def _character_starts(row: bytes) -> "array[int]":
    return array("I", [offset for offset, byte in enumerate(row) if not 0x80 <= byte < 0xC0])


_latest = _Places(Span.of(""))


def _places_around(span: Span) -> _Places:
    global _latest
    places = _latest  # read once, as another thread may replace it
    if places.text is not span.source:
        places = _latest = _Places(span)
    return places


def at(node: N, span: Span) -> N:
    """Give a new node its place."""
    places = _places_around(span)
    new: Any = node
    new.lineno, new.col_offset = places.lines[span.start], places.columns[span.start]
    new.end_lineno, new.end_col_offset = places.lines[span.end], places.columns[span.end]
    return node


def placed(kind: Callable[..., N]) -> Callable[..., N]:
    """A function for `combine_with_span`: it makes a node of the values, in the place of the span."""

    def build(*values: Any) -> N:
        return at(kind(*values[:-1]), values[-1])

    return build


def changed(original: N, **fields: object) -> N:
    """A copy in the same place, with other values in some fields."""
    copy = ast.AST.__new__(type(original))
    vars(copy).update(vars(original), **fields)
    return copy


def start_of(inner: ast.expr | ast.keyword, around: Span) -> Span:
    """Where a node starts, for an error. `around` is any span of the same text."""
    places = _places_around(around)
    line_start, line_end = bisect_left(places.lines, inner.lineno), bisect_right(places.lines, inner.lineno)
    index = bisect_left(places.columns, inner.col_offset, line_start, line_end)
    return around.part(index, index)
