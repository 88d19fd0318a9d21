"""Strings that stand side by side, as one node."""

import ast
import sys
from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import Any, cast

from indentation import Span

from .places import Refusal, at, changed, newer, start_of


def check_mixing(pieces: Sequence[ast.expr], span: Span) -> Refusal:
    for piece in pieces[1:]:
        if _is_bytes(piece) != _is_bytes(pieces[0]):
            return "bytes and text cannot be joined", start_of(piece, span)
    return None


def _is_bytes(piece: ast.expr) -> bool:
    return isinstance(piece, ast.Constant) and isinstance(piece.value, bytes)


def concatenation(pieces: Sequence[ast.expr]) -> ast.expr:
    formatted = [piece for piece in pieces if isinstance(piece, ast.JoinedStr)]
    if not formatted:
        return _joined(cast(list[ast.Constant], pieces))
    values = merged(part for piece in pieces for part in getattr(piece, "values", [piece]))
    if sys.version_info < (3, 12):  # there the first string alone decides whether the texts are marked `u`
        kind = getattr(pieces[0], "kind", None)
        values = [changed(value, kind=kind) if isinstance(value, ast.Constant) else value for value in values]
    return changed(formatted[0], values=values, **_extent(pieces))


def template(pieces: list[ast.JoinedStr], span: Span) -> ast.expr:
    whole: ast.expr = newer.TemplateStr(merged(part for piece in pieces for part in piece.values))
    return at(whole, span)


def merged(values: Iterable[ast.expr]) -> list[ast.expr]:
    """With neighbouring texts as one, and no empty one."""
    found: list[ast.expr] = []
    for is_text, run in groupby(values, lambda value: isinstance(value, ast.Constant)):
        if not is_text:
            found += run
        elif (joined := _joined(cast(list[ast.Constant], list(run)))).value:
            found.append(joined)
    return found


def _joined(texts: list[ast.Constant]) -> ast.Constant:
    if len(texts) == 1:
        return texts[0]
    values: list[Any] = [text.value for text in texts]
    return changed(texts[0], value=(b"" if _is_bytes(texts[0]) else "").join(values), **_extent(texts))


def _extent(nodes: Sequence[ast.expr]) -> dict[str, int | None]:
    first, last = nodes[0], nodes[-1]
    start = {"lineno": first.lineno, "col_offset": first.col_offset}
    return {**start, "end_lineno": last.end_lineno, "end_col_offset": last.end_col_offset}
