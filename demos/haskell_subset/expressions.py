"""Chapter 3 of the report, and the declarations of section 4.4 that nest inside expressions.

Where the report's alternatives share a prefix that can hold an expression, they are factored here, so
that no input is read more than a few times.
"""

from collections.abc import Callable
from typing import TypeAlias, TypeVar

from indentation import GE, Forward, Parser, Span, alt, forward, peek, position, seq

from . import syntax as s
from .lexical import (
    after,
    arrow,
    bar,
    braces,
    close_paren,
    comma,
    conop,
    dots,
    equals,
    has_type,
    keyword,
    layout,
    left_arrow,
    lex,
    literal,
    minus,
    parens,
    qcon,
    qop,
    qvar,
    reserved,
    semicolon,
    separated,
    squares,
    term_start,
    var,
    varop,
)
from .patterns import apat, gcon, pat
from .types import qualified_type

T = TypeVar("T")

# What is left to build once a shared first expression is known.
Ending: TypeAlias = Callable[[s.Expression, Span], s.Expression]


def _finish(first: s.Expression, ending: Ending, span: Span) -> s.Expression:
    return ending(first, span)


def _update(base: s.Expression, updates: list[tuple[list[s.Field[s.Expression]], Span]]) -> s.Expression:
    for bindings, span in updates:
        base = s.Record(base, bindings, base.span.through(span))
    return base


def _apply(items: list[s.Expression]) -> s.Expression:
    return s.Application(items[0], items[1:], items[0].span.through(items[-1].span)) if len(items) > 1 else items[0]


def _infix(
    first: s.Expression, rest: list[tuple[s.Operator, s.Expression]], type: s.Type | None = None
) -> s.Expression:
    if rest:
        first = s.Chain([first, *(item for pair in rest for item in pair)], first.span.through(rest[-1][1].span))
    return s.Annotated(first, type, first.span.through(type.span)) if type else first


def _group(rest: list[s.Expression]) -> Ending:
    return lambda first, span: s.Tuple([first, *rest], span) if rest else s.Parenthesized(first, span)


def _list(second: s.Expression | None, rest: list[s.Expression] | tuple[s.Expression | None]) -> Ending:
    if isinstance(rest, tuple):
        return lambda first, span: s.Range(first, second, rest[0], span)
    return lambda first, span: s.List([first, second, *rest] if second else [first], span)


def _let(declarations: s.Block[s.Declaration], body: s.Expression | None, span: Span) -> s.Statement:
    return s.Let(declarations, body, span) if body else s.LetStatement(declarations, span)


exp: Forward[s.Expression] = forward("exp")
decl: Forward[s.Declaration] = forward("decl")
stmt: Forward[s.Statement] = forward("stmt")
open_exp: Forward[s.Expression] = forward("open_exp")  # may stop before an operator, for a left section
infixexp: Forward[s.Expression] = forward("infixexp")

decls = layout(decl).named("decls")

# Atoms

in_parens: Parser[Ending] = alt(
    (qop << peek(close_paren)).map(lambda operator: lambda first, span: s.LeftSection(first, operator, span)),
    (comma >> exp).many().map(_group),
)
up_to = seq(dots >> exp.optional())
in_squares: Parser[Ending] = alt(
    (bar >> stmt.sep_by(comma, min=1)).map(lambda quals: lambda first, span: s.Comprehension(first, quals, span)),
    seq(after(comma, exp), up_to | (comma >> exp).many()).combine(_list),
)
fbind = seq(qvar << equals, exp).combine_with_span(s.Field)
atom: Parser[s.Expression] = alt(
    seq(qvar | keyword("_")).combine_with_span(s.Variable),  # GHC reads `_` as a hole
    seq(seq(qcon).combine_with_span(s.Constructor), braces(seq().map(list))).combine_with_span(s.Record),
    seq(gcon).combine_with_span(s.Constructor),
    literal,
    parens(seq(minus.should_fail() >> qop, infixexp)).combine_with_span(s.RightSection),
    parens(seq(open_exp, in_parens)).combine_with_span(_finish),
    squares(seq(exp, in_squares)).combine_with_span(_finish),
)
update = seq(braces(fbind.sep_by(comma, min=1))).combine_with_span(lambda bindings, span: (bindings, span))
aexp = seq(atom, update.many()).combine(_update).named("aexp").desc("an expression")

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


def whole_block(word: str, expression: Parser[T]) -> Parser[T]:
    """A block takes no arguments. What looks like one is an item out of line, and GHC blames the block for it."""
    return expression.not_followed_by(
        term_start, f"this `{word}` block is followed by something that does not line up with it"
    )


lexp: Parser[s.Expression] = alt(
    seq(reserved("\\") >> apat.at_least(1), arrow >> exp).combine_with_span(s.Lambda),
    seq(keyword("let") >> decls, keyword("in") >> exp).combine_with_span(s.Let),
    seq(keyword("if") >> exp, branch("then"), branch("else")).combine_with_span(s.If),
    whole_block("case", seq(keyword("case") >> exp, keyword("of") >> layout(alternative))).combine_with_span(s.Case),
    whole_block("do", seq(keyword("do") >> layout(stmt))).combine_with_span(s.Do),
    aexp.at_least(1).map(_apply),
).named("lexp")
operand = (seq(minus >> lexp).combine_with_span(s.Negation) | lexp).named("operand").desc("an expression")
operations = seq(qop, operand).many()
no_operator = qop.should_fail()
annotation = after(has_type, qualified_type << no_operator)

infixexp.become(seq(operand, operations).combine(_infix))
open_exp.become(seq(operand, operations, annotation).combine(_infix))
exp.become(open_exp << no_operator)

stmt.become(
    alt(
        seq(pat << left_arrow, exp).combine_with_span(s.Generator),
        seq(keyword("let") >> decls, after(keyword("in"), exp)).combine_with_span(_let),
        keyword("let").should_fail() >> exp,
    ).desc("an expression")
)

# Declarations

funlhs: Forward[s.PrefixHead | s.InfixHead] = forward("funlhs")
funlhs.become(
    alt(
        seq(var, apat.at_least(1)).combine_with_span(s.PrefixHead),
        seq(pat, varop, pat).combine_with_span(s.InfixHead),
        seq(parens(funlhs), apat.at_least(1)).combine_with_span(s.PrefixHead),
    )
)
signature = seq(var.sep_by(comma, min=1) << has_type, qualified_type).combine_with_span(s.Signature)
fixity = seq(
    keyword("infixl") | keyword("infixr") | keyword("infix"),
    lex.regex(r"(?:0[xXoO])?0*[0-9](?![0-9])").desc("a precedence from 0 to 9").optional(),
    separated(varop | conop, comma),
).combine_with_span(s.Fixity)
binding: Parser[s.Declaration] = alt(
    seq(funlhs, rhs).combine_with_span(s.FunctionClause),
    seq(pat, rhs).combine_with_span(s.PatternBinding),
).named("binding")
decl.become(alt(signature, fixity, binding).desc("a declaration"))
