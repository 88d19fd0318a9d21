"""Sections 2.5 and 2.6 of the report: numbers, characters and strings."""

import parsy

from indentation import Parser, alt, fail, success, token

from .characters import lex
from .extensions.tokens import multiline_start
from .make import make
from .syntax import Literal

_HEX = "[0-9a-fA-F]"
ESCAPE = (
    r"""[abfnrtv\\"']|\^[@-_]|NUL|SOH|STX|ETX|EOT|ENQ|ACK|BEL|BS|HT|LF|VT|FF|CR|SO|SI|DLE|DC[1-4]|NAK|SYN|ETB|CAN"""
    "|EM|SUB|ESC|FS|GS|RS|US|SP|DEL"
    # Codes up to U+10FFFF, in each base.
    "|0*(?:[0-9]{1,6}|10[0-9]{5}|110[0-9]{4}|111[0-3][0-9]{3}|11140[0-9]{2}|111410[0-9]|111411[01])(?![0-9])"
    "|[oO]0*(?:[0-7]{1,6}|[0-3][0-7]{6}|4[01][0-7]{5})(?![0-7])"
    f"|[xX]0*(?:{_HEX}{{1,5}}|10{_HEX}{{4}})(?!{_HEX})"
)
_CONTROL = r"\x00-\x1f\x7f-\x9f"
# The tail of an escape is read as plain characters, so that there is only one way to match.
_STRING_START = rf'"[^"\\{_CONTROL}]*(?:\\(?:&|[ \t\r\n\f\v]+\\|(?={ESCAPE})(?:\^.|[^^]))[^"\\{_CONTROL}]*)*'
_up_to_mistake: Parser[str] = token(parsy.regex(rf"{_STRING_START}(?=\\(?![&\s]|{ESCAPE})|(?![\r\n])[{_CONTROL}])"))


def literal_token(kind: str, pattern: str) -> Parser[Literal]:
    return make(Literal, success(kind), lex.regex(pattern))


float_ = literal_token("float", r"[0-9]+(?:\.[0-9]+(?:[eE][+-]?[0-9]+)?|[eE][+-]?[0-9]+)(?![0-9]|_+[0-9])")
integer = literal_token("integer", rf"0[xX]{_HEX}+|0[oO][0-7]+|[0-9]+(?![0-9]|_+[0-9]|\.[0-9])")
number = alt(float_.desc("a float"), integer.desc("an integer")).desc("a number")
char = literal_token("char", rf"'(?:[^'\\{_CONTROL}]|\\(?:{ESCAPE}))'").desc("a character")
_bad_string = _up_to_mistake.desc("a string up to a bad escape") >> fail(r"an escape such as \n or \t")
_good_string = literal_token("string", _STRING_START + '"').desc("a string")
string = (multiline_start.should_fail() >> (_good_string | _bad_string)).desc("a string")
literal = (number | char | string).named("literal")
