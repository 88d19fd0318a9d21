"""Chapter 3 of the report: expressions. Each `more.rule` is what extensions add at that place.

Where the report's alternatives share a prefix that can hold an expression, they are factored here, so
that no input is read more than a few times.
"""

from indentation import ANY, GE, Forward, Parser, align, alt, forward, indent, peek, position, seq
from layouts import commit

from . import build
from . import syntax as s
from .characters import keyword, lex
from .extensions import additions as more
from .layout import layout, parens, record, squares
from .lexical import (
    arrow,
    backslash,
    bar,
    close_paren,
    comma,
    dots,
    equals,
    gcon,
    has_type,
    left_arrow,
    negation,
    open_paren,
    qcon,
    qop,
    qvar,
    qvarid,
    qvarsym,
    semicolon,
    where,
)
from .literals import literal
from .make import make
from .patterns import parameters
from .rules import aexp, alt_rhs, alts, atom, block_exp, decl, exp, gdpat, infixexp, qualified_type, rhs, stmt

open_exp: Forward[s.Expression] = forward("open_exp")  # may stop before an operator, for a left section
decls = layout(decl).named("decls")

# Atoms

in_parens = alt(
    (qop << peek(close_paren)).map(build.left_section),
    (comma >> (exp | more.gap)).many().map(build.group),
).named("in_parens")

quals = more.read_once((stmt | more.qual).sep_by(comma, min=1)).named("quals")
up_to = seq(dots >> exp.optional())
in_squares = alt(
    seq(bar >> quals, more.parallel(quals)).combine(build.comprehension),
    seq(commit(comma, exp), up_to | (comma >> exp).many()).combine(build.list_or_range),
).named("in_squares")

fbind = alt(make(s.Field, qvar << equals, exp), more.short_field, more.field_path).named("fbind")
no_fields = record(fbind.times(0))
atom.become(
    alt(
        make(s.Variable, qvarid | keyword("_")),  # GHC reads `_` as a hole
        parens(seq(open_exp, in_parens)).combine_with_span(build.finish),
        make(s.Constructor, gcon << no_fields.should_fail()),
        more.atom,
        literal,
        make(s.Variable, open_paren >> qvarsym << close_paren),
        make(s.Record, make(s.Constructor, qcon), no_fields),
        parens(seq(negation.should_fail() >> qop, infixexp)).combine_with_span(s.RightSection),
        more.no_quote >> squares(seq(exp, in_squares)).combine_with_span(build.finish),
        more.type_in_parens,
    )
)
update = make(build.update, record(fbind.sep_by(comma, min=1)))
aexp.become(seq(atom, (update | more.field_access).many()).combine(build.suffixed).desc("an expression"))

# Right-hand sides

guards = (bar >> more.read_once(stmt.sep_by(comma, min=1))).named("guards")
gdrhs = make(s.Guarded, guards, equals >> exp).named("gdrhs")
gdpat.become(make(s.Guarded, guards, arrow >> exp))
rhs.become(make(s.RightHandSide, equals >> exp | gdrhs.at_least(1) << bar.should_fail(), commit(where, decls)))
alt_rhs.become(make(s.RightHandSide, arrow >> exp | gdpat.at_least(1) << bar.should_fail(), commit(where, decls)))
alts.become(layout(make(s.Alternative, more.alt_pat, alt_rhs).named("alt")))

# Expressions


def branch(word: str) -> Parser[s.Expression]:
    """`[;] then exp`. The semicolon may be the one that a line on the baseline implies."""
    return more.branch_start(word, semicolon >> keyword(word) | position(GE, keyword(word), by_line=True)) >> exp


# GHC holds the token after `if` to no column, since it may be the `|` that starts a block. In column 1 it is far more
# often the next declaration, so there a `then` must be near.
any_token = lex.regex(".").desc("an expression")
stray_token = lex.regex(r"(?<![\r\n]).|.(?=.*?\S\s++then\b|\s++then\b)").desc("an expression")
condition = exp | any_token.should_fail() >> indent(ANY, align(peek(stray_token) >> exp))

block_exp.become(
    alt(
        more.block_exp,
        make(s.Lambda, more.no_lambda_cases >> backslash >> parameters, arrow >> exp),
        make(s.Let, keyword("let") >> decls, keyword("in") >> exp),
        make(s.If, keyword("if") >> condition, branch("then"), branch("else")),
        make(s.Case, keyword("case") >> exp, keyword("of") >> alts),
        make(s.Do, keyword("do") >> more.stmts),
    )
)
fexp = seq(aexp, (aexp | more.argument).many() << more.no_argument_left).combine(build.application).named("fexp")
lexp = (fexp | seq(block_exp, more.block_arguments).combine(build.application)).named("lexp")

negated = make(s.Negation, negation >> lexp)
operand = (lexp | negated | more.pragma.at_least(1) >> (lexp | negated)).named("operand").desc("an expression")
operations = seq(qop, operand).many()
no_operator = (qop | more.arrow_tail).should_fail()
annotation = commit(has_type, qualified_type.map(build.annotation) << no_operator)

infixexp.become(seq(operand, operations).combine(build.chain))
open_exp.become(seq(operand, operations, more.arrow_application | annotation).combine(build.chain))
exp.become(open_exp << no_operator)

stmt.become(
    alt(
        make(s.Generator, more.typed_pat << left_arrow, exp),
        make(build.let_statement, keyword("let") >> decls, commit(keyword("in"), exp)),
        more.stmt,
        more.pragma >> stmt,
        keyword("let").should_fail() >> exp,
    ).desc("an expression")
)
