"""F-strings and t-strings, and strings that stand side by side."""

import ast
import re
import sys
from itertools import groupby
from typing import Any, NamedTuple, TypeAlias, cast

from indentation import Span

from . import literals
from .places import Refusal, at, changed, newer, start_of

# A plain string, or the texts and fields of an f-string.
Piece: TypeAlias = ast.Constant | list[ast.expr]

_FIELD_END = re.compile(r"[#!:}]")
_EQUALS = re.compile(r"(?:\s|\\|#.*)*=\s*")
_DOUBLED_BRACE = re.compile(r"([{}])\1")
_DOUBLED_BRACE_OR_ESCAPE = re.compile(r"([{}])\1|\\N\{[^{}]*\}|\\\\")  # the `}` of `\N{DASH}` is not half of a pair
_STRING_OR_COMMENT = re.compile("|".join([*map(literals.quoted, ["'''", '"""', "'", '"']), "#"]))


class Head(NamedTuple):
    """A replacement field, up to its format."""

    value: tuple[ast.expr, Span]
    equals: str | None
    conversion: str | None


def text(spelled: str, span: Span, is_raw: bool) -> list[ast.expr]:
    spelled = (_DOUBLED_BRACE if is_raw else _DOUBLED_BRACE_OR_ESCAPE).sub(lambda found: found[1] or found[0], spelled)
    return [at(ast.Constant(literals.decoded(spelled, is_raw)), span)]


def format_spec(groups: list[list[ast.expr]], span: Span) -> ast.JoinedStr:
    return at(ast.JoinedStr(_merged(parts(groups, span))), span)


def formatted_value(head: Head, spec: ast.JoinedStr | None, span: Span) -> list[ast.expr]:
    value, _ = head.value
    return [*_echo(head, span), at(ast.FormattedValue(value, _conversion(head, spec), spec), span)]


def interpolation(head: Head, spec: ast.JoinedStr | None, span: Span) -> list[ast.expr]:
    value, place = head.value
    source = span.part(span.start + 1, place.end).text
    return [*_echo(head, span), at(newer.Interpolation(value, source, _conversion(head, spec), spec), span)]


def _echo(head: Head, field: Span) -> list[ast.expr]:
    """`{x = }` shows its own text before the value."""
    _, place = head.value
    equals = head.equals and _EQUALS.match(cast(str, field.source), place.end)
    if not equals:
        return []
    echoed = field.part(field.start + 1, equals.end())
    return [at(ast.Constant(literals.decoded(echoed.text, is_raw=True)), echoed)]


def _conversion(head: Head, spec: ast.JoinedStr | None) -> int:
    if head.conversion:
        return ord(head.conversion)
    return ord("r") if head.equals and spec is None else -1


def parts(groups: list[list[ast.expr]], span: Span) -> list[ast.expr]:
    return [part for group in groups for part in group]


def check_as_one_token(quote: str, string: tuple[object, Span]) -> Refusal:
    """Python 3.11 first reads an f-string as a plain one."""
    _, span = string
    source = cast(str, span.source)
    found = re.compile(literals.quoted(quote)).match(source, source.index(quote, span.start))
    if found is None:
        return f"before Python 3.12, a field cannot run over lines in a string that opens with {quote}", span
    if found.end() < span.end:
        return "before Python 3.12, a field cannot hold its string's own quote", span.part(
            found.end() - len(quote), span.end
        )
    return None


def check_old_field(field: tuple[tuple[Head, object], Span]) -> Refusal:
    """What Python 3.11 refuses between a field's brace and its format."""
    (head, _), span = field
    _, place = head.value
    source = cast(str, span.source)
    after = _FIELD_END.search(source, place.end)
    start, end = span.start, after.end() if after else span.end
    if (index := source.find("\\", start, end)) >= 0:
        return "before Python 3.12, a field cannot hold a backslash", span.part(index, end)
    for found in _STRING_OR_COMMENT.finditer(source, start, end):
        if found[0] == "#":
            return "before Python 3.12, a field cannot hold a comment", span.part(found.start(), end)
    return None


# Strings side by side


def check_mixing(strings: tuple[list[Piece], Span]) -> Refusal:
    pieces, span = strings
    if len(pieces) > 1 and len(set(map(_is_bytes, pieces))) > 1:
        first_bytes = next(piece for piece in pieces if _is_bytes(piece))
        return "bytes and text cannot be joined", start_of(cast(ast.Constant, first_bytes), span)
    return None


def _is_bytes(piece: Piece) -> bool:
    return isinstance(piece, ast.Constant) and isinstance(piece.value, bytes)


def concatenation(pieces: list[Piece], span: Span) -> ast.expr:
    plain = [piece for piece in pieces if isinstance(piece, ast.Constant)]
    if len(plain) == len(pieces):
        return _joined(plain)
    values = _merged([part for piece in pieces for part in (piece if isinstance(piece, list) else [piece])])
    if sys.version_info < (3, 12):  # there the first string alone decides whether the texts are marked `u`
        kind = getattr(pieces[0], "kind", None)
        values = [changed(value, kind=kind) if isinstance(value, ast.Constant) else value for value in values]
    return at(ast.JoinedStr(values), span)


def template(pieces: list[list[ast.expr]], span: Span) -> ast.expr:
    whole: ast.expr = newer.TemplateStr(_merged(parts(pieces, span)))
    return at(whole, span)


def _merged(values: list[ast.expr]) -> list[ast.expr]:
    """With neighbouring texts as one, and no empty one."""
    merged: list[ast.expr] = []
    for is_text, run in groupby(values, lambda value: isinstance(value, ast.Constant)):
        if not is_text:
            merged += run
        elif (joined := _joined(cast(list[ast.Constant], list(run)))).value:
            merged.append(joined)
    return merged


def _joined(texts: list[ast.Constant]) -> ast.Constant:
    first, last = texts[0], texts[-1]
    if first is last:
        return first
    values: list[Any] = [text.value for text in texts]
    value = (b"" if _is_bytes(first) else "").join(values)
    return changed(first, value=value, end_lineno=last.end_lineno, end_col_offset=last.end_col_offset)
