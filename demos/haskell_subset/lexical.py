"""Chapter 2 of the Haskell 2010 report: spacing, punctuation and names."""

import re
import unicodedata
from collections import defaultdict
from itertools import groupby

from indentation import Parser, peek, seq
from layouts import Lexer

from .syntax import Operator


def _beyond_ascii() -> dict[str, str]:
    """Regex ranges for the kinds of character that `re` has no class for. All lie in the first two planes."""
    kinds = dict.fromkeys(["Lu", "Lt"], "large") | dict.fromkeys(["Pc", "Pd", "Po", "Sm", "Sc", "Sk", "So"], "symbol")
    ranges: dict[str, str] = defaultdict(str)
    code = 0x80
    for kind, run in groupby(map(kinds.get, map(unicodedata.category, map(chr, range(code, 0x1FC00))))):
        first, code = code, code + len(list(run))
        if kind:
            ranges[kind] += chr(first) if code == first + 1 else f"{chr(first)}-{chr(code - 1)}"
    return ranges


_UNICODE = _beyond_ascii()
_ASCII_SYMBOL = r"!#$%&*+./<=>?@\\^|~:\-"
_SYMBOL = f"[{_ASCII_SYMBOL}{_UNICODE['symbol']}]"
# The exact classes are slow to compile. A looser one will do where anything extra would be an error anyway.
_MORE_SYMBOL = rf"[{_ASCII_SYMBOL}]|[^\x00-\x7f\w\s]"
_ID_CHAR = "[\\w'\u0300-\u036f]"
_LARGE = f"[A-Z{_UNICODE['large']}]"
_SMALL = f"[^\\W\\dA-Z{_UNICODE['large']}]"
_RESERVED_ID = (
    "case|class|data|default|deriving|do|else|foreign|if|import|in|infix|infixl|infixr|instance|let|module"
    "|newtype|of|then|type|where|_"
)
_CONID = f"{_LARGE}{_ID_CHAR}*"
_QUALIFIER = rf"(?:{_CONID}\.)"
_NAME_ENDS = rf"(?!{_ID_CHAR}|\.(?:[^\W\d]|{_MORE_SYMBOL}))"
_VARID = f"(?!(?:{_RESERVED_ID})(?!{_ID_CHAR})){_SMALL}{_ID_CHAR}*"

# As in GHC since 9.0, what touches `!`, `~` and `@` decides whether they are operators.
_CLOSED = r"""(?:(?<=[\w)\]"'])|(?<=\})(?<!-\}))"""
_OPENS = r"""(?=[\w(\["']|\{(?!-))"""
_NOT_AN_OPERATOR = (
    rf"(?:\.\.|::|=>?|\\|\||<-|->)(?!{_MORE_SYMBOL})|(?!{_CLOSED})[!~]{_OPENS}|@{_OPENS}|{_CLOSED}@(?!{_MORE_SYMBOL})"
)
_SYMBOLS = f"(?!{_NOT_AN_OPERATOR}){_SYMBOL}+"

lex = Lexer(
    whitespace=" \t\r\n\f\v\u00a0\u1680\u202f\u205f\u3000" + "".join(map(chr, range(0x2000, 0x200B))),
    line_comment=re.compile(rf"--+(?!{_SYMBOL})|\A#!"),
    block_comment=("{-", "-}"),
    nested_comments=True,
    tab_width=8,
    name_part=_ID_CHAR,
)
keyword = lex.keyword


def reserved(operator: str) -> Parser[str]:
    return lex.regex(f"{re.escape(operator)}(?!{_MORE_SYMBOL})")


comma, semicolon, backquote, open_brace, close_brace = map(lex.symbol, ",;`{}")
open_paren, close_paren, open_bracket, close_bracket = map(lex.symbol, "()[]")
equals, bar, has_type, arrow, left_arrow, implies, dots, minus = map(
    reserved, ["=", "|", "::", "->", "<-", "=>", "..", "-"]
)
bang, tilde = (lex.regex(f"(?!{_CLOSED}){char}{_OPENS}") for char in "!~")
at_sign = lex.regex(f"{_CLOSED}@{_OPENS}")


# Names

varid = lex.regex(_VARID).desc("a variable")
conid = lex.regex(_CONID + _NAME_ENDS).desc("an unqualified constructor")
qvarid = varid | lex.regex(f"{_QUALIFIER}+(?!m?do(?!{_ID_CHAR})){_SMALL}{_ID_CHAR}*").desc("a qualified variable")
qconid = lex.regex(f"{_QUALIFIER}*{_CONID}{_NAME_ENDS}").desc("a constructor")
modid = qconid.desc("a module name")

_symbols = lex.regex(_SYMBOLS).desc("an operator")
_qualified_symbols = lex.regex(f"{_QUALIFIER}+{_SYMBOL}+").desc("a qualified operator")
_colon_next = lex.regex(rf"(?:[^\W\d]{_ID_CHAR}*\.)*:").desc("a colon")
qsym = _symbols | _qualified_symbols
varsym, qvarsym = (_colon_next.should_fail() >> symbols for symbols in (_symbols, qsym))
consym, qconsym = (peek(_colon_next).desc("an operator") >> symbols for symbols in (_symbols, qsym))

var = (varid | open_paren >> varsym << close_paren).named("var").desc("a variable")
qvar = (qvarid | open_paren >> qvarsym << close_paren).named("qvar").desc("a variable")
con = (conid | open_paren >> consym << close_paren).named("con").desc("a constructor")
qcon = (qconid | open_paren >> qconsym << close_paren).named("qcon").desc("a constructor")
tuple_con = (open_paren >> comma.many() << close_paren).map(lambda commas: f"({''.join(commas)})")
nil = (open_bracket >> close_bracket).result("[]")


def _operator(name: str, symbolic: Parser[str], alphabetic: Parser[str]) -> Parser[Operator]:
    spelling = symbolic | backquote >> alphabetic << backquote
    return seq(spelling).combine_with_span(Operator).named(name).desc("an operator")


varop = _operator("varop", varsym, varid)
conop = _operator("conop", consym, conid).desc("a constructor operator")
qconop = _operator("qconop", qconsym, qconid).desc("a constructor operator")
qop = _operator("qop", qsym, qvarid | qconid)
