"""String literals. A plain one is a token; an f-string is a small language of its own, in which spacing is text."""

import ast
import sys
from functools import partial
from operator import itemgetter

from indentation import Forward, Parser, alt, forward, seq
from layouts import brackets

from .building import expressions as build_expression
from .building import literals
from .building import strings as build
from .building.expressions import loaded
from .building.places import node
from .forwards import bitwise_or, disjunction, for_clauses
from .tokens import keyword, lex, symbol, with_a_comma

QUOTES = ["'''", '"""', "'", '"']
_MOST_NESTED_FIELDS = 3 if sys.version_info >= (3, 12) else 2
tight = lex.tight

# Plain strings and bytes

_PREFIX = "(?:[rR][bB]?|[bB][rR]?|[uU])?"
_whole = "|".join(literals.quoted(quote) for quote in QUOTES)
plain_string = (
    lex.regex(f"{_PREFIX}(?:{_whole})")
    .with_kind("string")
    .with_span()
    .validate(literals.check_string)
    .combine(literals.string)
)

# What a replacement field may hold. A `:` starts its format, so a lambda or `:=` needs parentheses there.

_no_lambda: Forward[ast.expr] = forward("field_element")
_conditional = seq(disjunction, keyword("if").desc("an operator") >> disjunction, keyword("else") >> _no_lambda)
_no_lambda.become(_conditional.combine_with_span(build_expression.conditional) | disjunction)

_starred = seq(symbol("*") >> bitwise_or).combine_with_span(loaded(ast.Starred))
_tuple = seq(with_a_comma(_starred | _no_lambda)).combine_with_span(loaded(ast.Tuple))
_generator = seq(_no_lambda, for_clauses).combine_with_span(node(ast.GeneratorExp))
_yield_from = seq(keyword("yield") >> keyword("from") >> _no_lambda).combine_with_span(node(ast.YieldFrom))
_yield = seq(keyword("yield") >> (_tuple | _starred | _no_lambda).optional()).combine_with_span(node(ast.Yield))
_value = alt(_yield_from, _yield, _tuple, _starred if sys.version_info >= (3, 12) else _generator, _no_lambda)
_conversion = tight.symbol("!") >> (lex if sys.version_info >= (3, 12) else tight).regex("[sra]").with_kind(
    "name"
).desc("`s`, `r` or `a`")

field_head = (
    seq(_value.desc("an expression").with_span(), symbol("=").optional(), _conversion.optional())
    .combine(build.Head)
    .named("field_head")
)


def _field(format_parts: Parser[list[list[ast.expr]]], is_template: bool = False) -> Parser[list[ast.expr]]:
    colon = tight.regex(":").with_kind("symbol")  # not `symbol`, which would leave the `:=` of `{x:=5}` alone
    format_spec = (colon >> format_parts).with_span().combine(build.format_spec)
    field = brackets(symbol("{"), seq(field_head, format_spec.optional()), tight.symbol("}"))
    if sys.version_info < (3, 12):
        field = field.with_span().validate(build.check_old_field).map(itemgetter(0))
    return field.combine_with_span(build.interpolation if is_template else build.formatted_value)


def _text(quote: str, is_raw: bool, doubled_braces: bool) -> Parser[list[ast.expr]]:
    """The stretch up to a field or the closing quote."""
    pieces = [] if is_raw else [r"\\N\{[\w -]*\}"]
    pieces += [r"\\\r\n", r"\\[^{}]", r"\\", literals.ordinary(quote, but="{}")]
    pieces += [r"\{\{", r"\}\}"] if doubled_braces else []
    text = tight.regex(f"(?:{'|'.join(pieces)})++").with_kind("string").desc("text").with_span()
    checked = text if is_raw else text.validate(literals.check_escapes)
    return checked.combine(partial(build.text, is_raw=is_raw))


def _interpolated(letter: str, quote: str, is_raw: bool) -> Parser[list[ast.expr]]:
    format_text = _text(quote, is_raw, doubled_braces=False)
    format_parts = format_text.many()
    for _ in range(_MOST_NESTED_FIELDS - 1):
        format_parts = (format_text | _field(format_parts)).many()
    parts = (_text(quote, is_raw, doubled_braces=True) | _field(format_parts, is_template=letter == "t")).many()

    either_case = f"[{letter}{letter.upper()}]"
    prefix = f"(?:{either_case}[rR]|[rR]{either_case})" if is_raw else either_case
    opening = tight.regex(prefix + literals.opening(quote)).with_kind("string")
    whole = brackets(opening, parts, lex.regex(quote).with_kind("string")).with_span()
    if sys.version_info < (3, 12):
        whole = whole.validate(partial(build.check_as_one_token, quote))
    return whole.combine(build.parts)


def _in_any_quotes(letter: str) -> Parser[list[ast.expr]]:
    forms = [_interpolated(letter, quote, is_raw) for is_raw in (False, True) for quote in QUOTES]
    return alt(*forms).named(f"{letter}_string")


# Strings that stand side by side are one

_piece = (plain_string | _in_any_quotes("f")).desc("a string")
strings: Parser[ast.expr] = _piece.at_least(1).with_span().validate(build.check_mixing).combine(build.concatenation)
if sys.version_info >= (3, 14):
    strings |= _in_any_quotes("t").desc("a string").at_least(1).with_span().combine(build.template)
strings = strings.named("strings")
