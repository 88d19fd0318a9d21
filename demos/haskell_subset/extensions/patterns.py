"""Patterns: bangs, views, signatures, alternatives and n+k."""

from typing import TypeVar

from indentation import Forward, Parser, align, alt, forward, line_start, peek, seq

from .. import syntax as s
from ..characters import MORE_SYMBOL, lex, reserved
from ..lexical import arrow, bang, has_type, semicolon, varid
from ..literals import integer
from ..make import make
from ..rules import apat, exp, pat, qualified_type
from .switches import either, extension

T = TypeVar("T")

bang_pattern = make(s.BangPattern, extension("BangPatterns") >> bang >> apat).named("bang_pat")
_n_plus_k = make(s.NPlusKPattern, extension("NPlusKPatterns") >> varid, reserved("+") >> integer.desc("an integer"))

# Signatures

_signatures = extension("ScopedTypeVariables")


def _annotated(pattern: s.Pattern, type_: s.Type | None) -> s.Pattern:
    return s.AnnotatedPattern(pattern, type_, pattern.span.through(type_.span)) if type_ else pattern


typed_pat = seq(pat, (_signatures >> has_type >> qualified_type).optional()).combine(_annotated).named("typed_pat")

# Views

_views = extension("ViewPatterns")
_viewed: Forward[s.Pattern] = forward("viewed_pat")
_view = make(s.ViewPattern, exp, arrow >> _viewed).named("view_pat")
_item_ends = peek(lex.regex(rf"[,;)\]}}]|#\)|\|(?!{MORE_SYMBOL})").desc("the end of a pattern"))
_unviewed = _n_plus_k | typed_pat
_viewed.become(either(_views, _unviewed << _item_ends | _view.memo(), _unviewed))


def read_once(statements: Parser[T]) -> Parser[T]:
    """A statement is tried as a pattern and then as an expression. With views, either try reads those within it."""
    return either(_views, statements.memo(), statements)


# Alternatives

_or_patterns = extension("OrPatterns")


def _any_of(first: s.Pattern, rest: list[s.Pattern]) -> s.Pattern:
    return s.OrPattern([first, *rest], first.span.through(rest[-1].span)) if rest else first


bracketed_pat = seq(_viewed, (_or_patterns >> semicolon >> _viewed).many()).combine(_any_of).named("bracketed_pat")
_case_pat = _n_plus_k | pat
_further_case_pat = alt(semicolon >> _case_pat, line_start >> align(_case_pat))
alt_pat = seq(_case_pat, (_or_patterns >> _further_case_pat).many()).combine(_any_of).named("alt_pat")
