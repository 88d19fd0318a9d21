"""Section 2.4 of the report: punctuation, names and operators."""

from indentation import Parser, alt, peek

from .characters import (
    CLOSED,
    CONID,
    ID_CHAR,
    MORE_SYMBOL,
    NAME_ENDS,
    OPENS,
    QUALIFIER,
    SMALL,
    SYMBOL,
    keyword,
    large_name,
    lex,
    prefix,
    reserved,
    small_name,
    tight,
)
from .extensions import tokens as more
from .make import make
from .syntax import Operator

comma, semicolon, backquote, open_brace, close_brace = map(lex.symbol, ",;`{}")
open_paren, close_paren, open_bracket, close_bracket = map(lex.symbol, "()[]")
equals, dots, backslash = map(reserved, ["=", "..", "\\"])
has_type, arrow, left_arrow, implies = (reserved(sign) | more.in_unicode(sign) for sign in ["::", "->", "<-", "=>"])
bar = more.closing_bar.should_fail() >> reserved("|")
minus = reserved("-")
negation = more.no_negation.should_fail() >> minus
bang, tilde, at_sign = prefix("!"), prefix("~"), tight("@")
where = keyword("where")

# Names

_qualified_varid = lex.regex(f"{QUALIFIER}+(?!m?do(?!{ID_CHAR})){SMALL}{ID_CHAR}*").desc("a qualified variable")
_unqualified_conid = lex.regex(CONID + NAME_ENDS).desc("an unqualified capitalised name")

varid = (more.varid | more.reserved_id.should_fail() >> small_name).named("varid").desc("a variable")
conid = more.with_hashes(_unqualified_conid).named("conid").desc("an unqualified constructor")
qvarid = (varid | more.with_hashes(_qualified_varid).desc("a qualified variable")).named("qvarid")
qconid = more.with_hashes(large_name).named("qconid").desc("a constructor")
modid = large_name.named("modid").desc("a module name")

# Operators

_RESERVED_OP = rf"(?:\.\.|::|=>?|\\|\||<-|->)(?!{MORE_SYMBOL})"
_PATTERN_SIGN = rf"(?!{CLOSED})[!~]{OPENS}|@{OPENS}|{CLOSED}@(?!{MORE_SYMBOL})"
_symbols = more.reserved_op.should_fail() >> lex.regex(f"(?!{_RESERVED_OP}|{_PATTERN_SIGN}){SYMBOL}+").desc("symbols")
_colon_next = lex.regex(rf"(?:[^\W\d]{ID_CHAR}*\.)*:").desc("a colon")

sym = _symbols.named("sym").desc("an operator")
qsym = sym | lex.regex(f"{QUALIFIER}+{SYMBOL}+").desc("a qualified operator")
varsym, qvarsym = (_colon_next.should_fail() >> symbols for symbols in (sym, qsym))
consym, qconsym = (peek(_colon_next).desc("an operator") >> symbols for symbols in (sym, qsym))

var = (varid | open_paren >> varsym << close_paren).named("var").desc("a variable")
qvar = (qvarid | open_paren >> qvarsym << close_paren).named("qvar").desc("a variable")
con = (conid | open_paren >> consym << close_paren).named("con").desc("a constructor")
qcon = (qconid | open_paren >> qconsym << close_paren).named("qcon").desc("a constructor")
tuple_con = (open_paren >> comma.many() << close_paren).map(lambda commas: f"({''.join(commas)})")
nil = (open_bracket >> close_bracket).result("[]")
gcon = alt(qcon, tuple_con, nil).named("gcon")
gtycon = alt(qconid, tuple_con, nil, (open_paren >> arrow >> close_paren).result("(->)")).named("gtycon")


def _operator(name: str, symbolic: Parser[str], alphabetic: Parser[str]) -> Parser[Operator]:
    return make(Operator, symbolic | backquote >> alphabetic << backquote).named(name).desc("an operator")


varop = _operator("varop", varsym, varid)
conop = _operator("conop", consym, conid).desc("a constructor operator")
qconop = _operator("qconop", qconsym, qconid).desc("a constructor operator")
qop = _operator("qop", qsym, qvarid | qconid | keyword("_"))
