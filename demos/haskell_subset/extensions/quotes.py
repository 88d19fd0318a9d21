"""Template Haskell's splices and quotes, and quasi-quotes."""

import parsy

from indentation import Parser, alt, between, column, indent, seq, success, switch, token

from .. import syntax as s
from ..characters import ID_CHAR, LOOSE_QUALIFIER, lex
from ..layout import layout
from ..lexical import bar, close_paren, comma, equals, gcon, gtycon, has_type, open_paren, qsym, qvar, varid
from ..make import make
from ..rules import atom, exp, infixexp, qualified_type, topdecl
from .patterns import typed_pat
from .switches import advice, extension
from .tokens import close_quote, close_typed_quote, splice_sign, template_haskell, unicode_syntax
from .types import kind, tick, with_kind

splice = make(s.Splice, splice_sign, atom.memo()).named("splice")  # may be tried as a term and as a type

# Quotes

_open_typed = lex.symbol("[||") | lex.symbol("[e||")
_open_untyped = lex.regex(r"\[\|(?!\|)") | lex.regex(r"\[e\|(?!\|)")
_untyped = between(_open_untyped, exp, close_quote) | unicode_syntax >> between(lex.symbol("⟦"), exp, lex.symbol("⟧"))
_type_name = gtycon | varid | open_paren >> qsym << close_paren
_quoted_type = seq(qualified_type, kind.optional()).combine(with_kind)

quote = (
    template_haskell
    >> alt(
        make(s.ExpressionQuote, success(True), between(_open_typed, exp, close_typed_quote)),
        make(s.ExpressionQuote, success(False), _untyped),
        make(s.PatternQuote, between(lex.symbol("[p|"), typed_pat, close_quote)),
        make(s.TypeQuote, between(lex.symbol("[t|"), _quoted_type, close_quote)),
        make(s.DeclarationQuote, between(lex.symbol("[d|"), layout(topdecl).memo(), close_quote)),
        make(s.NameQuote, tick.result(False), qvar | gcon),
        make(s.NameQuote, lex.symbol("''").result(True), _type_name),
    )
).named("quote")
_quote_start = template_haskell >> lex.regex(r"\[[edpt]\|").desc("a quote")

# Quasi-quotes. Their text is taken as it stands: no comment, spacing or layout counts inside.


def _verbatim(pattern: str, group: int = 0) -> Parser[str]:
    return token(parsy.regex(pattern, group=group))


_quasi_quotes = extension("QuasiQuotes")
_open_quasi = _verbatim(rf"\[(?={LOOSE_QUALIFIER}*[^\W\dA-Z]{ID_CHAR}*+\|)")
_quoter = _verbatim(rf"((?:{ID_CHAR}|\.)+)", group=1).desc("a quoter")
_text = _verbatim(r"\|((?:[^|]++|\|(?!\]))*+)", group=1).desc("quoted text")
_quasi_parts = between(_open_quasi, seq(_quoter, _text), indent(column(0), close_quote))
quasi_quote = (_quasi_quotes >> _quote_start.should_fail() >> _quasi_parts.combine_with_span(s.QuasiQuote)).named(
    "quasi_quote"
)

no_quote = (_quote_start | _quasi_quotes >> _open_quasi).should_fail()  # `[x|x<-xs]` is then no list

# At the top level, any expression is a splice. There, with the extension off, a missing `=` is as likely a cause.

_bare_splices = switch(
    "TemplateHaskell",
    f"this lacks its `=`, or is a splice and needs the extension TemplateHaskell: {advice('TemplateHaskell')}",
)
_spliced = alt(_bare_splices >> infixexp, splice, quasi_quote) << alt(equals, bar, has_type, comma).should_fail()
declaration_splice = make(s.SpliceDeclaration, _spliced).named("declaration_splice")
