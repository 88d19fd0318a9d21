"""The extensions that bear on layout: new kinds of block, and new places for the old ones."""

from indentation import GE, GT, Parser, Span, align, alt, indent, line_start, peek, position

from .. import syntax as s
from ..characters import ID_CHAR, LOOSE_QUALIFIER, keyword, lex
from ..layout import braces, layout
from ..lexical import arrow, backslash, bar, has_type, qop
from ..make import make
from ..rules import aexp, alt_rhs, alts, apat, block_exp, gdpat, stmt
from .patterns import read_once
from .switches import either, extension, still_on, turned_off
from .tokens import argument_start, block_arguments, mdo, rec
from .types import type_applications, type_argument

# LambdaCase. Before GHC 9.4 `cases` was a variable, and in `\cases -> x` it is still read as one.

_lambda_case = extension("LambdaCase") >> backslash
_lambda_cases = _lambda_case >> keyword("cases") >> arrow.should_fail()
_cases_alternative = make(s.CasesAlternative, apat.many(), alt_rhs).named("cases_alt")
lambda_case = alt(
    make(s.LambdaCase, _lambda_case >> keyword("case") >> alts),
    make(s.LambdaCases, _lambda_cases >> layout(_cases_alternative)),
).named("lambda_case")
no_lambda_cases = _lambda_cases.should_fail()

# MultiWayIf. The first `|` sets a column, but a line that starts there goes on with the same `if`.

_branches = gdpat.at_least(1) << bar.should_fail()
_branches_by_layout = indent(GT, align(position(GE, _branches, by_line=True)))
multi_way_if = make(
    s.MultiWayIf, extension("MultiWayIf") >> keyword("if") >> (braces(_branches) | _branches_by_layout)
).named("multi_way_if")

# NondecreasingIndentation. A `do` block may stand in the column of the block around it.

_indented_stmts = read_once(layout(stmt))
_on_baseline = extension("NondecreasingIndentation") >> line_start >> peek(align(lex.regex("[^{]").desc("a statement")))
# GHC would end this block alone at an operator in their common column. Here both would end, so that is refused.
_no_operator = (line_start >> align(qop | has_type)).should_fail("a statement")
stmts = either(_on_baseline.result(None), read_once(layout(stmt, GE)) << _no_operator, _indented_stmts).named("stmts")

# RecursiveDo and QualifiedDo

_qualified_keyword = lex.regex(f"{LOOSE_QUALIFIER}+m?do(?!{ID_CHAR})").desc("a qualified `do`")


def _qualified_do(word: str, statements: s.Block[s.Statement], span: Span) -> s.QualifiedDo:
    module, _, plain_word = word.rpartition(".")
    return s.QualifiedDo(module, plain_word, statements, span)


other_do = alt(
    make(s.RecursiveDo, mdo >> stmts),
    make(_qualified_do, extension("QualifiedDo") >> _qualified_keyword, stmts),
).named("other_do")
rec_statement = make(s.RecStatement, rec >> _indented_stmts).named("rec_stmt")

# BlockArguments

_block_argument = either(block_arguments, block_exp, multi_way_if)  # GHC lets this one block pass without them
argument = type_applications >> type_argument | _block_argument
# A faulty argument must fail its application. Left over, it would be tried again by each block around it.
no_argument_left = argument_start.should_fail()
arguments_of_block = (block_arguments >> (aexp | argument)).many() << no_argument_left

# NoDoAndIfThenElse


def branch_start(word: str, after_semicolon: Parser[str]) -> Parser[str]:
    """`then` or `else`, which a semicolon may precede unless that has been turned off."""
    name = "DoAndIfThenElse"
    return turned_off(name) >> keyword(word) | still_on(name, after_semicolon) >> after_semicolon
