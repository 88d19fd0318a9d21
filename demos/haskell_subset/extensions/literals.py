"""Literals: other ways to write numbers, unboxed and negative ones, and strings of several lines."""

import parsy

from indentation import Parser, alt, column, fail, indent, token

from .. import literals as report
from .. import syntax as s
from ..characters import lex
from ..literals import ESCAPE, literal_token
from ..make import make
from .switches import extension
from .tokens import literal_minus, magic_hash, multiline_strings

_DECIMAL = "[0-9](?:_*[0-9])*+"
_HEXADECIMAL = "[0-9a-fA-F](?:_*[0-9a-fA-F])*+"
_EXPONENT = f"_*[eE][+-]?{_DECIMAL}"
_BINARY_EXPONENT = f"_*[pP][+-]?{_DECIMAL}"

_underscores = extension("NumericUnderscores")
_HAS_UNDERSCORE = r"(?:[^\W_]|\.(?=\w)|(?<=[eEpP])[+-])*+_+\w"
_underscores_allowed = _underscores | lex.regex(_HAS_UNDERSCORE).desc("a number with an underscore").should_fail()

_HEX_FLOAT = rf"0[xX]_*{_HEXADECIMAL}(?:\.{_HEXADECIMAL}(?:{_BINARY_EXPONENT})?|{_BINARY_EXPONENT})"
_FLOAT = rf"{_DECIMAL}(?:\.{_DECIMAL}(?:{_EXPONENT})?|{_EXPONENT})"
_INTEGER = f"0[xX]_*{_HEXADECIMAL}|0[oO]_*[0-7](?:_*[0-7])*+|{_DECIMAL}"
_binary = literal_token("integer", "0[bB]_*[01](?:_*[01])*+").desc("a binary integer")
_hex_float = literal_token("float", _HEX_FLOAT).desc("a hexadecimal float")

_number = alt(
    extension("BinaryLiterals") >> _underscores_allowed >> _binary,
    extension("HexFloatLiterals") >> _underscores_allowed >> _hex_float,
    _underscores >> literal_token("float", _FLOAT).desc("a float with underscores"),
    _underscores >> literal_token("integer", _INTEGER).desc("an integer with underscores"),
)
number = _number.named("extended_number").desc("a number")
_any_number = number | report.number
_negative = make(s.NegativeLiteral, literal_minus >> _any_number)

# A suffix touches its literal, so what stands before it is no white space and ends no comment.
_TOUCHES = r"(?<![\s}])"
_signed = _negative | _any_number
_size = lex.regex(rf"{_TOUCHES}#(?:Int|Word)(?:8|16|32|64)?").desc("a size such as #Int8")
_hash, _two_hashes = lex.regex(f"{_TOUCHES}#"), lex.regex(f"{_TOUCHES}##")
_unboxed = alt(
    extension("ExtendedLiterals") >> make(s.UnboxedLiteral, _signed, _size),
    magic_hash >> make(s.UnboxedLiteral, _signed, _two_hashes | _hash),
    magic_hash >> make(s.UnboxedLiteral, report.char | report.string, _hash),
).named("unboxed_literal")

_multiline_start: Parser[str] = token(parsy.regex(rf'"""(?:[^"\\]|"(?!"")|\\(?:&|\s+\\|{ESCAPE}))*+'))
_multiline_end = indent(column(0), lex.symbol('"""') | fail(r"an escape such as \n or \t"))
multiline_string = make(
    s.MultilineString, multiline_strings >> _multiline_start.desc("a multiline string") + _multiline_end
).named("multiline_string")

literal = alt(multiline_string, _unboxed, _negative, number).named("extended_literal")
