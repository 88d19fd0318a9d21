"""The words and signs to which extensions give a meaning, and which are then no longer names or operators."""

from indentation import Parser, alt, peek, switch

from ..characters import (
    CLOSED,
    ID_CHAR,
    LOOSE_QUALIFIER,
    MORE_SYMBOL,
    OPENS,
    RESERVED_ID,
    keyword,
    large_name,
    lex,
    prefix,
    reserved,
    small_name,
)
from .switches import extension, turned_off

# The extensions that more than one file asks about.

arrows = extension("Arrows")
block_arguments = extension("BlockArguments")
lexical_negation = extension("LexicalNegation")
magic_hash = extension("MagicHash")
multiline_strings = extension("MultilineStrings")
negative_literals = extension("NegativeLiterals", "LexicalNegation")
pattern_synonyms = extension("PatternSynonyms")
record_dot = extension("OverloadedRecordDot")
template_haskell = extension("TemplateHaskell", "TemplateHaskellQuotes")
transform_list_comp = extension("TransformListComp")
types_as_arguments = extension("RequiredTypeArguments")
unboxed = extension("UnboxedTuples", "UnboxedSums")
unicode_syntax = extension("UnicodeSyntax")

# Words

mdo = extension("RecursiveDo") >> keyword("mdo")
rec = extension("RecursiveDo", "Arrows") >> keyword("rec")
proc = arrows >> keyword("proc")
static = extension("StaticPointers") >> keyword("static")
pattern = pattern_synonyms >> keyword("pattern")
by = transform_list_comp >> keyword("by")
using = transform_list_comp >> keyword("using")
_forall = types_as_arguments >> keyword("forall")
reserved_id = alt(mdo, rec, proc, static, pattern, by, using, _forall).named("extension_keyword")

varid = alt(
    magic_hash >> large_name.should_fail() >> lex.regex(rf"[^\W\d]{ID_CHAR}*+#+").desc("a variable with a hash"),
    turned_off("ForeignFunctionInterface") >> keyword("foreign"),
)
_name_with_hashes = lex.regex(rf"{LOOSE_QUALIFIER}*{ID_CHAR}++#+").desc("a name with a hash")


def with_hashes(name: Parser[str]) -> Parser[str]:
    """`name`, which under MagicHash may end in `#`."""
    return magic_hash >> peek(name) >> _name_with_hashes | name


# Signs

_UNICODE = {"::": "∷", "=>": "⇒", "->": "→", "<-": "←", "forall": "∀", "*": "★", "%1 ->": "⊸"}
ARROW_TAILS = {"-<": "⤙", ">-": "⤚", "-<<": "⤛", ">>-": "⤜"}


def in_unicode(sign: str) -> Parser[str]:
    return unicode_syntax >> reserved((_UNICODE | ARROW_TAILS)[sign])


splice_sign = template_haskell >> (prefix("$").result(False) | prefix("$$").result(True))
close_quote, close_typed_quote = lex.symbol("|]"), lex.symbol("||]")
close_banana = lex.symbol("|)")
close_unboxed = lex.symbol("#)")
arrow_tail = arrows >> alt(*(reserved(tail) | in_unicode(tail).result(tail) for tail in ARROW_TAILS))
multiplicity_sign = extension("LinearTypes") >> prefix("%")
prefix_minus = prefix("-")
literal_minus = alt(
    negative_literals >> lex.regex(f"(?!{CLOSED})-(?=[0-9])"),
    extension("MagicHash", "ExtendedLiterals") >> lex.regex(rf"(?!{CLOSED})-(?=[0-9](?:[\w.]|(?<=[eE])[+-])*+#)"),
)
implicit_name = extension("ImplicitParams") >> lex.regex(r"\?(?=\w)") >> small_name
_LABEL = rf"""#((?!'){ID_CHAR}+|"(?:[^"\\\r\n]|\\.)*")"""
label_name = extension("OverloadedLabels") >> lex.regex(_LABEL, group=1).desc("a label")

# What `pragmas.marking` writes for a pragma in front of an expression. It is no character of Haskell's.
PRAGMA_MARK, PRAGMAS_ARE_MARKED = "⟬", "MarkedPragmas"
pragma = switch(PRAGMAS_ARE_MARKED) >> lex.symbol(PRAGMA_MARK).desc("an expression")

multiline_start = multiline_strings >> lex.symbol('"""')
closing_bar = template_haskell >> close_quote | arrows >> close_banana
no_negation = lexical_negation | literal_minus
# Everything above that would otherwise be an operator. So `($x y)` is no section, and `a |]` lacks no operand.
reserved_op = alt(
    splice_sign,
    template_haskell >> close_typed_quote,
    unboxed >> (close_unboxed | lex.regex(r"(?<=\()#")),
    arrow_tail,
    multiplicity_sign,
    lexical_negation >> prefix_minus,
    literal_minus,
    implicit_name,
    label_name,
    record_dot >> lex.regex(rf"\.{OPENS}"),
    *map(in_unicode, _UNICODE),
).named("extension_sign")

# The first token of anything that could be an argument, where a block can be one or take one.
_WORD_START = rf"(?:case|do|if|let|_)(?!{ID_CHAR})|(?!{RESERVED_ID}|(?:{ID_CHAR}++\.)+(?:{MORE_SYMBOL}))\w"
_TERM_START = rf"""[(\["']|\\(?!{MORE_SYMBOL})|{_WORD_START}"""
argument_start = (
    block_arguments >> alt(mdo, proc, splice_sign, reserved_id.should_fail() >> lex.regex(_TERM_START).desc("a term"))
).named("argument_start")
