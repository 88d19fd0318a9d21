"""Section 4.1 of the report: types and contexts."""

from indentation import Forward, Parser, alt, forward, seq

from . import build
from . import syntax as s
from .layout import after, parens, separated, squares
from .lexical import arrow, close_paren, comma, implies, keyword, nil, open_paren, qconid, tuple_con, varid

type_: Forward[s.Type] = forward("type")
atype: Forward[s.Type] = forward("atype")

tyvarid = (keyword("forall").should_fail() >> varid).desc("a type variable")
tyvar: Parser[s.Type] = seq(tyvarid).combine_with_span(s.TypeVariable)
gtycon = qconid | tuple_con | nil | (open_paren >> arrow >> close_paren).result("(->)")
atype.become(
    alt(
        tyvar,
        seq(gtycon).combine_with_span(s.TypeConstructor),
        seq(parens(type_.sep_by(comma, min=1))).combine_with_span(build.group_type),
        seq(squares(type_)).combine_with_span(s.ListType),
    ).desc("a type")
)
btype = seq(atype, atype.many()).combine_with_span(build.type_application).named("btype")
type_.become(seq(separated(btype, arrow)).combine_with_span(build.function_type))

# Like GHC's parser, this reads a context as a type and leaves its form to a later pass.
context = (btype << implies).optional()
qualified_type = seq(type_, after(implies, type_)).combine_with_span(build.qualified_type).named("qualified_type")
