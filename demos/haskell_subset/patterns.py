"""Section 3.17 of the report: patterns."""

from indentation import Forward, Span, alt, forward, seq

from . import syntax as s
from .lexical import (
    at_sign,
    braces,
    comma,
    equals,
    keyword,
    literal,
    minus,
    nil,
    number,
    parens,
    qcon,
    qconop,
    qvar,
    squares,
    tilde,
    tuple_con,
    var,
)


def _variable(name: str, pattern: s.Pattern | None, span: Span) -> s.Pattern:
    return s.AsPattern(name, pattern, span) if pattern else s.VariablePattern(name, span)


def _group(items: list[s.Pattern], span: Span) -> s.Pattern:
    return s.TuplePattern(items, span) if len(items) > 1 else s.ParenthesizedPattern(items[0], span)


def _chain(first: s.Pattern, rest: list[tuple[s.Operator, s.Pattern]], span: Span) -> s.Pattern:
    return s.ChainPattern([first, *(item for pair in rest for item in pair)], span) if rest else first


pat: Forward[s.Pattern] = forward("pat")
apat: Forward[s.Pattern] = forward("apat")

gcon = (qcon | tuple_con | nil).named("gcon")
fpat = seq(qvar << equals, pat).combine_with_span(s.Field)
apat.become(
    alt(
        seq(var, (at_sign >> apat).optional()).combine_with_span(_variable),
        seq(qcon, braces(fpat.sep_by(comma))).combine_with_span(s.RecordPattern),
        seq(gcon).combine_with_span(lambda name, span: s.ConstructorPattern(name, [], span)),
        literal,
        (keyword("_") >> seq()).combine_with_span(s.Wildcard),
        seq(parens(pat.sep_by(comma, min=1).memo())).combine_with_span(_group),  # funlhs retries at each `(`
        seq(squares(pat.sep_by(comma, min=1))).combine_with_span(s.ListPattern),
        seq(tilde >> apat).combine_with_span(s.LazyPattern),
    ).desc("a pattern")
)
lpat = (
    alt(
        seq(gcon, apat.at_least(1)).combine_with_span(s.ConstructorPattern),
        seq(minus >> number).combine_with_span(s.NegativePattern),
        apat,
    )
    .named("lpat")
    .desc("a pattern")
)
pat.become(seq(lpat, seq(qconop, lpat).many()).combine_with_span(_chain))
