"""Lines, names, numbers and signs; and the nodes, lists and brackets that all rules use."""

import ast
from collections.abc import Callable
from operator import itemgetter
from typing import TypeVar

from indentation import Parser, Span, alt, line_start, seq
from layouts import Lexer, brackets

from .building import literals
from .building.places import N, Refusal, at

T = TypeVar("T")

lex = Lexer(
    whitespace=" \t\f\r\n",
    line_comment="#",
    continuation="\\",
    python_lines=True,
    reserved="""False None True and as assert async await break class continue def del elif else except finally for
        from global if import in is lambda nonlocal not or pass raise return try while with yield""",
    operators="""+ - * ** / // % @ << >> & | ^ ~ < > <= >= == != : := = -> . ...
        += -= *= **= /= //= %= @= <<= >>= &= |= ^=""",
    # Any character beyond ASCII may be meant as a letter. `identifier` then says which are not.
    name_start=r"[^\0-@\[-^`{-\x7f]",
    name_part=r"[^\0-/:-@\[-^`{-\x7f]",
)
keyword, symbol = lex.keyword, lex.symbol

newline = line_start.desc("end of line")
identifier = lex.identifier().validate(literals.check_identifier).map(literals.identifier)

_DIGITS = "[0-9](?:_?[0-9])*"
_EXPONENT = f"[eE][+-]?{_DIGITS}"
_FLOAT = rf"(?:{_DIGITS}\.(?:{_DIGITS})?|\.{_DIGITS})(?:{_EXPONENT})?|{_DIGITS}{_EXPONENT}"
_INTEGER = "0[xX](?:_?[0-9a-fA-F])+|0[oO](?:_?[0-7])+|0[bB](?:_?[01])+|[1-9](?:_?[0-9])*|0(?!or)(?:_?0)*"
_IMAGINARY = f"(?:{_FLOAT}|{_DIGITS})[jJ]"
_NUMBER = f"(?>{_IMAGINARY}|{_FLOAT}|{_INTEGER})(?!as|from)"  # of the keywords, only these may not touch a number
_touching_letter = lex.regex(r"(?<=[\w.])\w")

number: Parser[ast.Constant] = (
    lex.regex(_NUMBER)
    .with_kind("number")
    .blamed_for(_touching_letter, "this is not a valid number")
    .desc("a number")
    .validate(literals.check_number)
    .with_span()
    .combine(literals.number)
)


def node(make: Callable[..., N], *parts: Parser[object]) -> Parser[N]:
    """The parts in turn, as a node in their place. `make` is a class of `ast`, or a function from `building`."""
    return seq(*parts).with_span().combine(lambda values, span: at(make(*values), span))


def operator(meanings: dict[str, T]) -> Parser[T]:
    """One of these signs, as what it means."""
    return alt(*(symbol(sign).result(meaning) for sign, meaning in meanings.items()))


def commas(item: Parser[T]) -> Parser[list[T]]:
    """One or more, with commas between them and perhaps one after."""
    return item.sep_by(symbol(","), min=1) << symbol(",").optional()


def with_a_comma(item: Parser[T]) -> Parser[list[T]]:
    """`commas`, where one item alone needs its comma, as in a tuple."""
    return seq(item << symbol(","), or_none(commas(item))).combine(lambda first, others: [first, *others])


def or_none(items: Parser[list[T]]) -> Parser[list[T]]:
    """The items, or an empty list. With `optional([])`, all trees would share one list."""
    return items | seq().map(list)


def checked(parser: Parser[T], check: Callable[[T, Span], Refusal]) -> Parser[T]:
    """`validate`, for a check that points at a part of what was read, and so needs its span."""
    return parser.with_span().validate(lambda found: check(*found)).map(itemgetter(0))


def parentheses(inside: Parser[T]) -> Parser[T]:
    return brackets(symbol("("), inside, symbol(")"))


def square_brackets(inside: Parser[T]) -> Parser[T]:
    return brackets(symbol("["), inside, symbol("]"))


def braces(inside: Parser[T]) -> Parser[T]:
    return brackets(symbol("{"), inside, symbol("}"))
