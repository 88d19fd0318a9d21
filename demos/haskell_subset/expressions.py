"""Chapter 3 of the report: expressions.

Where the report's alternatives share a prefix that can hold an expression, they are factored here, so
that no input is read more than a few times.
"""

from indentation import GE, Forward, Parser, alt, forward, peek, position, seq

from . import build
from . import syntax as s
from .layout import after, braces, layout, parens, squares
from .lexical import (
    arrow,
    bar,
    close_paren,
    comma,
    dots,
    equals,
    has_type,
    keyword,
    left_arrow,
    minus,
    qcon,
    qop,
    qvar,
    reserved,
    semicolon,
)
from .literals import literal
from .patterns import apat, gcon, pat
from .types import qualified_type

exp: Forward[s.Expression] = forward("exp")
decl: Forward[s.Declaration] = forward("decl")  # defined in declarations.py
stmt: Forward[s.Statement] = forward("stmt")
open_exp: Forward[s.Expression] = forward("open_exp")  # may stop before an operator, for a left section
infixexp: Forward[s.Expression] = forward("infixexp")

decls = layout(decl).named("decls")

# Atoms

in_parens: Parser[build.Ending] = alt(
    (qop << peek(close_paren)).map(lambda operator: lambda first, span: s.LeftSection(first, operator, span)),
    (comma >> exp).many().map(build.group),
)
up_to = seq(dots >> exp.optional())
in_squares: Parser[build.Ending] = alt(
    (bar >> stmt.sep_by(comma, min=1)).map(lambda quals: lambda first, span: s.Comprehension(first, quals, span)),
    seq(after(comma, exp), up_to | (comma >> exp).many()).combine(build.list_or_range),
)
fbind = seq(qvar << equals, exp).combine_with_span(s.Field)
atom: Parser[s.Expression] = alt(
    seq(qvar | keyword("_")).combine_with_span(s.Variable),  # GHC reads `_` as a hole
    seq(seq(qcon).combine_with_span(s.Constructor), braces(seq().map(list))).combine_with_span(s.Record),
    seq(gcon).combine_with_span(s.Constructor),
    literal,
    parens(seq(minus.should_fail() >> qop, infixexp)).combine_with_span(s.RightSection),
    parens(seq(open_exp, in_parens)).combine_with_span(build.finish),
    squares(seq(exp, in_squares)).combine_with_span(build.finish),
)
update = seq(braces(fbind.sep_by(comma, min=1))).combine_with_span(lambda bindings, span: (bindings, span))
aexp = seq(atom, update.many()).combine(build.updates).named("aexp").desc("an expression")

# Right-hand sides

guard = stmt.named("guard")


def right_hand_side(name: str, sign: Parser[str]) -> Parser[s.RightHandSide]:
    guarded = seq(bar >> guard.sep_by(comma, min=1), sign >> exp).combine_with_span(s.Guarded)
    body = sign >> exp | guarded.at_least(1) << bar.should_fail()
    return seq(body, after(keyword("where"), decls)).combine_with_span(s.RightHandSide).named(name)


rhs = right_hand_side("rhs", equals)
alternative = seq(pat, right_hand_side("alt_rhs", arrow)).combine_with_span(s.Alternative).named("alt")

# Expressions


def branch(word: str) -> Parser[s.Expression]:
    """`[;] then exp`. The semicolon may be the one that a line on the baseline implies."""
    return (semicolon >> keyword(word) | position(GE, keyword(word), by_line=True)) >> exp


lexp: Parser[s.Expression] = alt(
    seq(reserved("\\") >> apat.at_least(1), arrow >> exp).combine_with_span(s.Lambda),
    seq(keyword("let") >> decls, keyword("in") >> exp).combine_with_span(s.Let),
    seq(keyword("if") >> exp, branch("then"), branch("else")).combine_with_span(s.If),
    seq(keyword("case") >> exp, keyword("of") >> layout(alternative)).combine_with_span(s.Case),
    seq(keyword("do") >> layout(stmt)).combine_with_span(s.Do),
    aexp.at_least(1).map(build.application),
).named("lexp")
operand = (seq(minus >> lexp).combine_with_span(s.Negation) | lexp).named("operand").desc("an expression")
operations = seq(qop, operand).many()
no_operator = qop.should_fail()
annotation = after(has_type, qualified_type << no_operator)

infixexp.become(seq(operand, operations).combine(build.chain))
open_exp.become(seq(operand, operations, annotation).combine(build.chain))
exp.become(open_exp << no_operator)

stmt.become(
    alt(
        seq(pat << left_arrow, exp).combine_with_span(s.Generator),
        seq(keyword("let") >> decls, after(keyword("in"), exp)).combine_with_span(build.let_statement),
        keyword("let").should_fail() >> exp,
    ).desc("an expression")
)
