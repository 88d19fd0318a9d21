"""Pattern synonyms."""

from indentation import Parser, alt, success
from layouts import commit

from .. import syntax as s
from ..layout import layout, record
from ..lexical import comma, con, conop, equals, has_type, left_arrow, var, where
from ..make import make
from ..rules import pat, qualified_type, rhs
from .patterns import typed_pat
from .tokens import pattern

_variable: Parser[s.Pattern] = make(s.VariablePattern, var)
_head = alt(
    make(s.RecordPattern, con, record(make(s.FieldPun, var).sep_by(comma, min=1))),
    make(s.ConstructorPattern, con, _variable.many()),
    make(
        lambda left, operator, right, span: s.ChainPattern([left, operator, right], span), _variable, conop, _variable
    ),
).named("synonym_head")
_clauses = commit(where, layout(make(s.PatternBinding, pat, rhs).named("synonym_clause")))

topdecl = alt(
    make(s.PatternSynonymSignature, pattern >> con.sep_by(comma, min=1), has_type >> qualified_type),
    make(s.PatternSynonym, pattern >> _head, equals.result(True), typed_pat, success(None)),
    make(s.PatternSynonym, pattern >> _head, left_arrow.result(False), typed_pat, _clauses),
).named("pattern_synonym")
