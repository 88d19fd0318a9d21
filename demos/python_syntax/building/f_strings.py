"""The texts and fields of f-strings and t-strings. Each gives a list of nodes, since `{x=}` gives two."""

import ast
import re
import sys
from typing import NamedTuple, cast

from indentation import Span

from . import literals
from .places import Refusal, at, newer
from .strings import merged

_MOST_NESTED_FIELDS = 3 if sys.version_info >= (3, 12) else 2

_DOUBLED_BRACE = re.compile(r"([{}])\1")
_DOUBLED_BRACE_OR_ESCAPE = re.compile(r"([{}])\1|\\N\{[^{}]*\}|\\\\")  # the `}` of `\N{BELL}` is not half of a pair
_REST_OF_HEAD = re.compile(r"(?:[\s\\=]|#[^\r\n]*)*")
_STRING_OR_COMMENT = re.compile(f"{literals.ANY_QUOTED}|(#[^\\r\\n]*)")


class Head(NamedTuple):
    """A replacement field, up to its format."""

    value: tuple[ast.expr, Span]
    equals: str | None
    conversion: str | None


class Field(NamedTuple):
    head: Head
    spec: ast.JoinedStr | None
    span: Span


def text(spelled: str, span: Span, is_raw: bool) -> list[ast.expr]:
    doubled = _DOUBLED_BRACE if is_raw else _DOUBLED_BRACE_OR_ESCAPE
    spelled = doubled.sub(lambda found: found[1] or found[0], spelled)
    return [at(ast.Constant(literals.decoded(spelled, is_raw)), span)]


def joined_string(groups: list[list[ast.expr]], span: Span) -> ast.JoinedStr:
    return at(ast.JoinedStr(merged(part for group in groups for part in group)), span)


def formatted_value(field: Field) -> list[ast.expr]:
    value, _ = field.head.value
    return [*_echo(field), at(ast.FormattedValue(value, _conversion(field), field.spec), field.span)]


def interpolation(field: Field) -> list[ast.expr]:
    value, place = field.head.value
    source = _as_shown(place.part(field.span.start + 1, place.end))
    return [*_echo(field), at(newer.Interpolation(value, source, _conversion(field), field.spec), field.span)]


def _conversion(field: Field) -> int:
    if field.head.conversion:
        return ord(field.head.conversion)
    return ord("r") if field.head.equals and field.spec is None else -1


def _echo(field: Field) -> list[ast.expr]:
    """`{x = }` shows its own text before the value."""
    if not field.head.equals:
        return []
    code = _code_of(field)
    return [at(ast.Constant(_as_shown(code)), code)]


def _as_shown(code: Span) -> str:
    without_comments = _STRING_OR_COMMENT.sub(lambda found: "" if found[1] else found[0], code.text)
    return literals.decoded(without_comments, is_raw=True)


def _code_of(field: Field) -> Span:
    """From after the brace up to the conversion, the format or the end."""
    _, place = field.head.value
    rest = _REST_OF_HEAD.match(cast(str, place.source), place.end)
    return place.part(field.span.start + 1, rest.end() if rest else place.end)


# Checks


def check_field(field: Field) -> Refusal:
    if _depth(field.spec) >= _MOST_NESTED_FIELDS:
        return f"fields can stand in each other's formats only {_MOST_NESTED_FIELDS} deep", field.span
    return _check_code_before_3_12(_code_of(field)) if sys.version_info < (3, 12) else None


def _depth(spec: ast.expr | None) -> int:
    parts = spec.values if isinstance(spec, ast.JoinedStr) else []
    return max((1 + _depth(part.format_spec) for part in parts if isinstance(part, ast.FormattedValue)), default=0)


def _check_code_before_3_12(code: Span) -> Refusal:
    if (index := code.text.find("\\")) >= 0:
        return "before Python 3.12, a field cannot hold a backslash", code.part(code.start + index, code.end)
    for found in _STRING_OR_COMMENT.finditer(code.text):
        if found[1]:
            return "before Python 3.12, a field cannot hold a comment", code.part(code.start + found.start(), code.end)
    return None


def check_as_one_token(quote: str, parts: object, span: Span) -> Refusal:
    """Python 3.11 first reads an f-string as a plain one."""
    source = cast(str, span.source)
    found = re.compile(literals.quoted(quote)).match(source, source.index(quote, span.start))
    if found is None:
        return "before Python 3.12, a field can run over lines only within triple quotes", span
    if found.end() < span.end:
        closing = span.part(found.end() - len(quote), span.end)
        return "before Python 3.12, a field cannot hold its string's own quote", closing
    return None
