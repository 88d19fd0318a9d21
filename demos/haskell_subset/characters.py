"""Sections 2.2 and 2.3 of the Haskell 2010 report: the classes of characters, and the spacing between tokens."""

import re
import unicodedata
from collections import defaultdict
from itertools import groupby

from indentation import Parser
from layouts import Lexer

# Where capitals and symbols lie. Between these are ideographs, syllables and private use, which are slow to go through.
_BLOCKS = [
    (0x80, 0x3400), (0x4DC0, 0x4E00), (0xA490, 0xAC00), (0xFB00, 0x13000), (0x16A00, 0x17000), (0x1BC00, 0x1FC00),
]  # fmt: skip


def _beyond_ascii() -> dict[str, str]:
    """Regex ranges for the kinds of character that `re` has no class for."""
    kinds = dict.fromkeys(["Lu", "Lt"], "large") | dict.fromkeys(["Pc", "Pd", "Po", "Sm", "Sc", "Sk", "So"], "symbol")
    ranges: dict[str, str] = defaultdict(str)
    for code, end in _BLOCKS:
        for kind, run in groupby(map(kinds.get, map(unicodedata.category, map(chr, range(code, end))))):
            first, code = code, code + len(list(run))
            if kind:
                ranges[kind] += chr(first) if code == first + 1 else f"{chr(first)}-{chr(code - 1)}"
    return ranges


_UNICODE = _beyond_ascii()
_ASCII_SYMBOL = r"!#$%&*+./<=>?@\\^|~:\-"
SYMBOL = f"[{_ASCII_SYMBOL}{_UNICODE['symbol']}]"
# The exact classes are slow to compile. A looser one will do where anything extra would be an error anyway.
MORE_SYMBOL = rf"[{_ASCII_SYMBOL}]|[^\x00-\x7f\w\s]"
ID_CHAR = "[\\w'\u0300-\u036f]"
LARGE = f"[A-Z{_UNICODE['large']}]"
SMALL = f"[^\\W\\dA-Z{_UNICODE['large']}]"
RESERVED_ID = (
    "(?:case|class|data|default|deriving|do|else|foreign|if|import|in|infix|infixl|infixr|instance|let|module"
    f"|newtype|of|then|type|where|_)(?!{ID_CHAR})"
)
CONID = f"{LARGE}{ID_CHAR}*"
QUALIFIER = rf"(?:{CONID}\.)"
LOOSE_QUALIFIER = rf"(?:[^\W\da-z_]{ID_CHAR}*+\.)"
NAME_ENDS = rf"(?!{ID_CHAR}|\.(?:[^\W\d]|{MORE_SYMBOL}))"

# As in GHC since 9.0, what touches a sign such as `!` decides whether it is an operator.
CLOSED = r"""(?:(?<=[\w)\]"'])|(?<=\})(?<!-\}))"""
OPENS = r"""(?=[\w(\["']|\{(?!-))"""

lex = Lexer(
    whitespace=" \t\r\n\f\v\u00a0\u1680\u202f\u205f\u3000" + "".join(map(chr, range(0x2000, 0x200B))),
    line_comment=re.compile(rf"--+(?!{SYMBOL})|(?<![^\r\n])#!"),
    block_comment=("{-", "-}"),
    nested_comments=True,
    tab_width=8,
    name_part=ID_CHAR,
)
keyword = lex.keyword
small_name = lex.regex(f"(?!{RESERVED_ID}){SMALL}{ID_CHAR}*").desc("a name in lower case")
large_name = lex.regex(f"{QUALIFIER}*{CONID}{NAME_ENDS}").desc("a capitalised name")


def reserved(sign: str) -> Parser[str]:
    """`sign`, unless it only starts a longer operator."""
    return lex.regex(f"{re.escape(sign)}(?!{MORE_SYMBOL})")


def prefix(sign: str) -> Parser[str]:
    """`sign`, where it touches the term after it and none before it: `f !x`."""
    return lex.regex(f"(?!{CLOSED}){re.escape(sign)}{OPENS}")


def tight(sign: str) -> Parser[str]:
    """`sign`, where it touches a term on either side: `x@y`."""
    return lex.regex(f"{CLOSED}{re.escape(sign)}{OPENS}")
