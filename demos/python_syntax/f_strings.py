"""F-strings and t-strings. Each is a small language of its own, whose spacing is text: so its tokens are `tight`."""

import ast
import sys
from functools import partial

from indentation import Forward, Parser, alt, forward, seq
from layouts import brackets

from .building import expressions as build_expression
from .building import f_strings as build
from .building import literals
from .forwards import bitwise_or, disjunction, for_clauses
from .tokens import checked, keyword, lex, node, symbol, with_a_comma

tight = lex.tight

# What a replacement field may hold. A `:` starts its format, so a lambda or `:=` needs parentheses there.

element: Forward[ast.expr] = forward("field_element")
conditional = node(
    build_expression.conditional,
    disjunction,
    keyword("if").desc("an operator") >> disjunction,
    keyword("else") >> element,
)
element.become(conditional | disjunction)

starred = node(build_expression.starred, symbol("*") >> bitwise_or)
elements = node(build_expression.tuple_, with_a_comma(starred | element))
yield_from = node(ast.YieldFrom, keyword("yield") >> keyword("from") >> element)
yield_ = node(ast.Yield, keyword("yield") >> (elements | starred | element).optional())

if sys.version_info >= (3, 12):
    value = alt(yield_from, yield_, elements, starred, element)
    letter = lex.regex("[sra]")
else:  # it read a field as if it stood in parentheses
    generator = node(ast.GeneratorExp, element, for_clauses)
    value = alt(yield_from, yield_, elements, generator, element)
    letter = tight.regex("[sra]")

conversion = tight.symbol("!") >> letter.with_kind("name").desc("`s`, `r` or `a`")
head = seq(value.desc("an expression").with_span(), symbol("=").optional(), conversion.optional())
field_head = head.combine(build.Head).named("field_head")
colon = tight.regex(":").with_kind("symbol")  # `symbol` would leave the `:=` of `{x:=5}` alone

# What depends on the quotes and the prefix


def text(quote: str, is_raw: bool, doubled_braces: bool) -> Parser[list[ast.expr]]:
    """The stretch up to a brace or the closing quote."""
    pieces = [] if is_raw else [r"\\N\{[\w -]*\}"]
    pieces += [r"\\\r\n", r"\\[^{}]", r"\\", literals.ordinary(quote, but="{}")]
    pieces += [r"\{\{", r"\}\}"] if doubled_braces else []
    stretch = tight.regex(f"(?:{'|'.join(pieces)})++").with_kind("string").desc("text").with_span()
    if not is_raw:
        stretch = stretch.validate(literals.check_escapes)
    return stretch.combine(partial(build.text, is_raw=is_raw))


def replacement_field(quote: str, is_raw: bool) -> Parser[build.Field]:
    field: Forward[build.Field] = forward("replacement_field")
    format_part = text(quote, is_raw, doubled_braces=False) | field.map(build.formatted_value)
    format_spec = (colon >> format_part.many()).with_span().combine(build.joined_string)
    whole = brackets(symbol("{"), seq(field_head, format_spec.optional()), tight.symbol("}"))
    field.become(whole.combine_with_span(build.Field).validate(build.check_field))
    return field


def one_form(letter: str, quote: str, is_raw: bool) -> Parser[ast.JoinedStr]:
    either_case = f"[{letter}{letter.upper()}]"
    prefix = f"(?:{either_case}[rR]|[rR]{either_case})" if is_raw else either_case
    opening = tight.regex(prefix + literals.opening(quote)).with_kind("string")
    field = replacement_field(quote, is_raw).map(build.interpolation if letter == "t" else build.formatted_value)
    parts = (text(quote, is_raw, doubled_braces=True) | field).many()
    whole = brackets(opening, parts, lex.regex(quote).with_kind("string"))
    if sys.version_info < (3, 12):
        whole = checked(whole, partial(build.check_as_one_token, quote))
    return whole.with_span().combine(build.joined_string)


def interpolated(letter: str) -> Parser[ast.JoinedStr]:
    """A string with this letter in its prefix, raw or not, in any quotes."""
    return alt(*(one_form(letter, quote, is_raw) for is_raw in (False, True) for quote in literals.QUOTES))
