"""Parsing that also shows that a grammar lowers, and that elimination keeps its verdict."""

from contextlib import suppress

import indentation as i
import languages
from indentation import formal


def lifted_accepts(parser, text):
    lowered = i.lower(parser)
    with suppress(i.ParseError):
        i.position(i.EQ, i.lift(formal.eliminate(lowered.grammar), lowered.terminals)).parse(text)
        return True
    return False


def parse(lex, parser, text):
    assert lifted_accepts(lex.document(parser), text)
    return languages.parse(lex.document(parser), text)


def error(lex, parser, text):
    assert not lifted_accepts(lex.document(parser), text)
    return str(languages.error_of(lex.document(parser), text))
