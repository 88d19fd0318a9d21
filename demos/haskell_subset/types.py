"""Section 4.1 of the report: types and contexts."""

from indentation import Forward, Parser, Span, alt, forward, seq

from . import syntax as s
from .lexical import (
    after,
    arrow,
    close_paren,
    comma,
    implies,
    keyword,
    nil,
    open_paren,
    parens,
    qconid,
    separated,
    squares,
    tuple_con,
    varid,
)


def apply_type(function: s.Type, arguments: list[s.Type], span: Span) -> s.Type:
    return s.TypeApplication(function, arguments, span) if arguments else function


def group_types(items: list[s.Type], span: Span) -> s.Type:
    if not items:
        return s.TypeConstructor("()", span)
    return s.TupleType(items, span) if len(items) > 1 else s.ParenthesizedType(items[0], span)


def _function(parts: list[s.Type], span: Span) -> s.Type:
    return s.FunctionType(parts, span) if len(parts) > 1 else parts[0]


def _qualified(context: s.Type, body: s.Type | None, span: Span) -> s.Type:
    return s.QualifiedType(context, body, span) if body else context


type_: Forward[s.Type] = forward("type")

tyvar: Parser[s.Type] = seq((keyword("forall").should_fail() >> varid).desc("a type variable")).combine_with_span(
    s.TypeVariable
)
gtycon = qconid | tuple_con | nil | (open_paren >> arrow >> close_paren).result("(->)")
atype: Parser[s.Type] = (
    alt(
        tyvar,
        seq(gtycon).combine_with_span(s.TypeConstructor),
        seq(parens(type_.sep_by(comma, min=1))).combine_with_span(group_types),
        seq(squares(type_)).combine_with_span(s.ListType),
    )
    .named("atype")
    .desc("a type")
)
btype = seq(atype, atype.many()).combine_with_span(apply_type).named("btype")
type_.become(seq(separated(btype, arrow)).combine_with_span(_function))

# Like GHC's parser, this reads a context as a type and leaves its form to a later pass.
context = (btype << implies).optional()
qualified_type = seq(type_, after(implies, type_)).combine_with_span(_qualified).named("qualified_type")
