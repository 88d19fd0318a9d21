"""Chapter 5 of the report: modules, imports and exports."""

from typing import TypeVar

from indentation import ANY, GT, Parser, alt, position, seq, success

from . import syntax as s
from .declarations import topdecl, where
from .layout import after, layout, parens
from .lexical import (
    comma,
    con,
    dots,
    keyword,
    lex,
    modid,
    qcon,
    qvar,
    semicolon,
    var,
)

T = TypeVar("T")


def entity(variable: Parser[str], type_name: Parser[str], member: Parser[str]) -> Parser[s.Entity]:
    members = parens(dots.times(1) | member.sep_by(comma))
    parts = seq(variable, success(None)) | seq(type_name, members.optional())
    return parts.combine_with_span(s.Entity).desc("a name")


def entity_list(item: Parser[T]) -> Parser[list[T]]:
    return parens(item.sep_by(comma) << comma.optional())


def present(word: str) -> Parser[bool]:
    return keyword(word).result(True).optional(False)


export = alt(
    entity(qvar, qcon, qvar | qcon),
    seq(keyword("module") >> modid).combine_with_span(s.ModuleExport),
).named("export")
imports = entity_list(entity(var, con, var | con))
imported = keyword("import") >> present("qualified"), modid, after(keyword("as"), modid)
impdecl = alt(
    seq(*imported, present("hiding"), imports).combine_with_span(s.Import),
    seq(*imported, success(False), success(None)).combine_with_span(s.Import),
).named("impdecl")

no_later_import = position(ANY, semicolon.many() >> keyword("import")).should_fail("a declaration (imports come first)")
header = seq(keyword("module") >> modid, entity_list(export).optional() << where).combine_with_span(s.Header)
body = layout((impdecl | topdecl << no_later_import).desc("a declaration")).named("body")

contents = seq(header.optional(), body).combine_with_span(s.Module)
module = lex.document(position(GT, contents, by_line=True)).named("module")
