"""From a `Span` to the place of a node, and back. CPython counts columns from 0, in bytes of UTF-8."""

import ast
import re
from array import array
from bisect import bisect_left
from collections.abc import Callable
from functools import lru_cache
from itertools import accumulate
from typing import Any, TypeAlias, TypeVar, cast

from indentation import Span

N = TypeVar("N", bound=ast.AST)

# What a function for `validate` gives.
Refusal: TypeAlias = tuple[str, Span] | None

newer: Any = ast  # for the nodes that Python 3.11's types lack

_LINE_BREAK = re.compile(r"\r\n?|\n")


def at(node: N, span: Span) -> N:
    """Give a new node its place."""
    placed: Any = node
    placed.lineno, placed.end_lineno = span.line, span.end_line
    start, end = span.column - 1, span.end_column - 1
    text: Any = span.source
    if not text.isascii():
        offsets = _byte_offsets(text)
        start, end = offsets[span.start] - offsets[span.start - start], offsets[span.end] - offsets[span.end - end]
    placed.col_offset, placed.end_col_offset = start, end
    return node


def node(kind: Callable[..., N]) -> Callable[..., N]:
    """A function for `combine_with_span`, where the values are the node's fields in order."""

    def build(*values: Any) -> N:
        return at(kind(*values[:-1]), values[-1])

    return build


def changed(original: N, **fields: object) -> N:
    """A copy in the same place, with other values in some fields."""
    copy = ast.AST.__new__(type(original))
    vars(copy).update(vars(original), **fields)
    return copy


def start_of(inner: ast.expr | ast.keyword, around: Span) -> Span:
    """Where a node starts, for an error. It lies in `around`."""
    text = cast(str, around.source)
    line_start = around.start - (around.column - 1)
    for _, line_break in zip(range(around.line, inner.lineno), _LINE_BREAK.finditer(text, around.start), strict=False):
        line_start = line_break.end()
    index = line_start + inner.col_offset
    if not text.isascii():
        offsets = _byte_offsets(text)
        index = bisect_left(offsets, offsets[line_start] + inner.col_offset)
    return around.part(index, index)


@lru_cache(maxsize=2)
def _byte_offsets(text: str) -> "array[int]":
    """How many bytes stand before each index. Encoding the start of a line for each node would be quadratic."""
    widths = bytearray(b"\1") * len(text)
    for found in re.finditer(r"[^\0-\x7f]", text):
        widths[found.start()] = len(found[0].encode(errors="surrogatepass"))
    return array("I", accumulate(widths, initial=0))
