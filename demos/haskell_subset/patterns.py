"""Section 3.17 of the report: patterns. Each `more.rule` is what extensions add at that place."""

from indentation import alt, seq

from . import build
from . import syntax as s
from .characters import keyword
from .extensions import additions as more
from .layout import parens, record, squares
from .lexical import at_sign, comma, equals, gcon, negation, qcon, qconop, qvar, tilde, var
from .literals import literal, number
from .make import make
from .rules import apat, pat

fpat = (make(s.Field, qvar << equals, more.bracketed_pat) | more.short_field).named("fpat")
pats = more.bracketed_pat.sep_by(comma, min=1).named("pats")
apat.become(
    alt(
        make(build.variable_pattern, var, (at_sign >> apat).optional()),
        make(build.group_pattern, parens(pats.memo())),  # funlhs tries again at each `(`
        make(s.RecordPattern, qcon, record(fpat.sep_by(comma))),
        make(build.constant_pattern, gcon | more.gcon),
        more.apat,
        literal,
        make(lambda _, span: s.Wildcard(span), keyword("_")),
        make(s.ListPattern, squares(pats)),
        make(s.LazyPattern, tilde >> apat),
    ).desc("a pattern")
)
lpat = (
    alt(
        make(s.ConstructorPattern, gcon | more.gcon, (apat | more.constructor_type_argument).at_least(1)),
        make(s.NegativePattern, negation >> (more.number | number)),
        apat,
    )
    .named("lpat")
    .desc("a pattern")
)
pat.become(seq(lpat, seq(qconop, lpat).many()).combine(build.chain_pattern))

parameters = (apat | more.type_parameter).at_least(1)
