"""Section 3.17 of the report: patterns."""

from indentation import Forward, alt, forward, seq

from . import build
from . import syntax as s
from .layout import braces, parens, squares
from .lexical import at_sign, comma, equals, keyword, minus, nil, qcon, qconop, qvar, tilde, tuple_con, var
from .literals import literal, number

pat: Forward[s.Pattern] = forward("pat")
lpat: Forward[s.Pattern] = forward("lpat")
apat: Forward[s.Pattern] = forward("apat")

gcon = (qcon | tuple_con | nil).named("gcon")
fpat = seq(qvar << equals, pat).combine_with_span(s.Field)
pats = pat.sep_by(comma, min=1)
apat.become(
    alt(
        seq(var, (at_sign >> apat).optional()).combine_with_span(build.variable_pattern),
        seq(qcon, braces(fpat.sep_by(comma))).combine_with_span(s.RecordPattern),
        seq(gcon).combine_with_span(lambda name, span: s.ConstructorPattern(name, [], span)),
        literal,
        (keyword("_") >> seq()).combine_with_span(s.Wildcard),
        seq(parens(pats.memo())).combine_with_span(build.group_pattern),  # funlhs tries again at each `(`
        seq(squares(pats)).combine_with_span(s.ListPattern),
        seq(tilde >> apat).combine_with_span(s.LazyPattern),
    ).desc("a pattern")
)
lpat.become(
    alt(
        seq(gcon, apat.at_least(1)).combine_with_span(s.ConstructorPattern),
        seq(minus >> number).combine_with_span(s.NegativePattern),
        apat,
    ).desc("a pattern")
)
pat.become(seq(lpat, seq(qconop, lpat).many()).combine_with_span(build.chain_pattern))
