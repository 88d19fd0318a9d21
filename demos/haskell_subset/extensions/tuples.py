"""Tuples with items left out, and unboxed tuples and sums."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from indentation import Parser, Span, alt, between, peek, seq

from .. import syntax as s
from ..characters import lex
from ..layout import parens
from ..lexical import bar, close_paren, comma
from ..make import make
from ..rules import exp
from .patterns import bracketed_pat
from .switches import extension
from .tokens import close_unboxed, unboxed
from .types import kinded_type

T = TypeVar("T")

_sections = extension("TupleSections")
gap = _sections >> peek(alt(comma, close_paren, close_unboxed)) >> make(s.Gap)
_starts_with_gap = parens(peek(comma) >> (exp | gap).sep_by(comma))
tuple_section = make(s.TupleSection, _sections >> _starts_with_gap).named("tuple_section")

# Unboxed

_sum_bar = extension("UnboxedSums", "UnboxedTuples") >> (bar | lex.regex(r"\|(?=#\))"))


def _unboxed(inside: Parser[T]) -> Parser[T]:
    return unboxed >> between(lex.symbol("(#"), inside, close_unboxed)


_signs = comma.at_least(1).concat() | _sum_bar.at_least(1).map(" ".join)
constructor = _unboxed(_signs).map("(#{}#)".format).named("unboxed_con")


def _check_sum(parts: tuple[int, Sequence[object], int]) -> str | None:
    bars_before, items, bars_after = parts
    return "an unboxed sum has one item between its bars" if bars_before + bars_after and len(items) != 1 else None


def _tuple_or_sum(
    item: Parser[T], tuple_node: Callable[[list[T], Span], T], sum_node: Callable[[int, T, int, Span], T]
) -> Parser[T]:
    """Both start alike, and are told apart afterwards so that the first item is read once."""

    def choose(bars_before: int, items: list[T], bars_after: int, span: Span) -> T:
        is_sum = bars_before or bars_after
        return sum_node(bars_before, items[0], bars_after, span) if is_sum else tuple_node(items, span)

    bars = _sum_bar.many().map(len)
    items = peek(close_unboxed) >> item.times(0) | item.sep_by(comma)
    return _unboxed(seq(bars, items, bars).validate(_check_sum)).combine_with_span(choose)


expression = _tuple_or_sum(exp | gap, s.UnboxedTuple, s.UnboxedSum).named("unboxed_exp")
pattern = _tuple_or_sum(bracketed_pat, s.UnboxedTuplePattern, s.UnboxedSumPattern).named("unboxed_pat")


def _tuple_or_sum_type(first: s.Type, alternatives: list[s.Type], items: list[s.Type], span: Span) -> s.Type:
    return s.UnboxedSumType([first, *alternatives], span) if alternatives else s.UnboxedTupleType([first, *items], span)


_no_types = kinded_type.times(0)
_alternatives = (_sum_bar >> kinded_type).at_least(1) << peek(close_unboxed) | _no_types
type_ = alt(
    make(s.TypeConstructor, constructor),
    make(s.UnboxedTupleType, _unboxed(_no_types)),
    _unboxed(seq(kinded_type, _alternatives, (comma >> kinded_type).many())).combine_with_span(_tuple_or_sum_type),
).named("unboxed_type")
