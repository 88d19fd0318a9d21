"""Tuples with items left out, and unboxed tuples and sums."""

from collections.abc import Callable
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
tuple_section = make(s.TupleSection, _sections >> parens(peek(comma) >> (exp | gap).sep_by(comma))).named(
    "tuple_section"
)

# Unboxed

_open = lex.symbol("(#")
_sum_bar = extension("UnboxedSums", "UnboxedTuples") >> (bar | lex.regex(r"\|(?=#\))"))
constructor = (
    (unboxed >> between(_open, comma.at_least(1) | _sum_bar.at_least(1), close_unboxed))
    .map(lambda signs: f"(#{' '.join(signs).replace(', ', ',')}#)")
    .named("unboxed_con")
)


def _tuple_or_sum(
    item: Parser[T], tuple_node: Callable[[list[T], Span], T], sum_node: Callable[[int, T, int, Span], T]
) -> Parser[T]:
    """Both start alike, and are told apart afterwards so that the first item is read once."""

    def choose(before: list[str], items: list[T], after: list[str], span: Span) -> T:
        return sum_node(len(before), items[0], len(after), span) if before or after else tuple_node(items, span)

    def further(first: T, rest: tuple[list[T], list[str]]) -> tuple[list[str], list[T], list[str]]:
        return [], [first, *rest[0]], rest[1]

    no_bars, no_items = _sum_bar.times(0), item.times(0)
    inside = alt(
        seq(_sum_bar.at_least(1), item.times(1), _sum_bar.many()),
        seq(item, seq(no_items, _sum_bar.at_least(1)) | seq((comma >> item).many(), no_bars)).combine(further),
    )
    return unboxed >> between(_open, inside, close_unboxed).combine_with_span(choose)


def _tuple_or_sum_type(first: s.Type, rest: tuple[bool, list[s.Type]], span: Span) -> s.Type:
    is_sum, others = rest
    return (s.UnboxedSumType if is_sum else s.UnboxedTupleType)([first, *others], span)


_empty = unboxed >> _open >> close_unboxed
expression = alt(
    make(lambda _, span: s.UnboxedTuple([], span), _empty),
    _tuple_or_sum(exp | gap, s.UnboxedTuple, s.UnboxedSum),
).named("unboxed_exp")
pattern = alt(
    make(lambda _, span: s.UnboxedTuplePattern([], span), _empty),
    _tuple_or_sum(bracketed_pat, s.UnboxedTuplePattern, s.UnboxedSumPattern),
).named("unboxed_pat")

_other_types = (_sum_bar >> kinded_type).at_least(1).tag(True) | (comma >> kinded_type).many().tag(False)
type_ = alt(
    make(s.TypeConstructor, constructor),
    make(lambda _, span: s.UnboxedTupleType([], span), _empty),
    unboxed >> between(_open, seq(kinded_type, _other_types), close_unboxed).combine_with_span(_tuple_or_sum_type),
).named("unboxed_type")
