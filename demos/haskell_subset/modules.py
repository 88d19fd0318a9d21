"""Chapters 4, 5 and 8 of the report: top-level declarations, imports and exports."""

from typing import TypeVar

from indentation import ANY, GT, Parser, alt, peek, position, seq, success

from . import syntax as s
from .expressions import binding, decl, decls
from .lexical import (
    after,
    bang,
    bar,
    braces,
    comma,
    con,
    conid,
    conop,
    dots,
    equals,
    has_type,
    keyword,
    layout,
    lex,
    modid,
    parens,
    qcon,
    qconid,
    qvar,
    semicolon,
    string,
    var,
)
from .types import apply_type, atype, btype, context, group_types, qualified_type, type_, tyvar

T = TypeVar("T")

where = keyword("where")

# Data types

tycon: Parser[s.Type] = seq(conid.desc("a type name")).combine_with_span(s.TypeConstructor)
qtycls: Parser[s.Type] = seq(qconid.desc("a class")).combine_with_span(s.TypeConstructor)
simpletype = seq(tycon, tyvar.many()).combine_with_span(apply_type).named("simpletype")

strict: Parser[s.Type] = seq(bang >> atype).combine_with_span(s.StrictType).desc("a type")
fielddecl = seq(var.sep_by(comma, min=1) << has_type, strict | type_).combine_with_span(s.Signature)
constr: Parser[s.DataConstructor] = (
    alt(
        seq(strict | btype, conop, strict | btype).combine_with_span(s.InfixConstructor),
        seq(con, braces(fielddecl.sep_by(comma))).combine_with_span(s.RecordConstructor),
        seq(con, (strict | atype).many()).combine_with_span(s.PrefixConstructor),
    )
    .named("constr")
    .desc("a constructor")
)
newfield = seq(var.times(1) << has_type, type_).combine_with_span(s.Signature)
newconstr: Parser[s.DataConstructor] = alt(
    seq(con, braces(newfield.times(1))).combine_with_span(s.RecordConstructor),
    seq(con, atype.times(1)).combine_with_span(s.PrefixConstructor),
).named("newconstr")
deriving = after(keyword("deriving"), qtycls | seq(parens(btype.sep_by(comma))).combine_with_span(group_types))
constrs = equals >> constr.sep_by(bar, min=1) | constr.times(0)

# Foreign declarations

c_convention = keyword("ccall") | keyword("stdcall")
other_convention = keyword("cplusplus") | keyword("jvm") | keyword("dotnet")
callconv = (c_convention | other_convention).desc("a calling convention")
impent = lex.regex(r'" *(?:static +)?(?:[^\s"]+\.h\b *)?(?:& *)?(?:[\w.]+ *)?"').desc('an entity such as "math.h sin"')
ftype = has_type >> qualified_type
safety = (keyword("safe") | keyword("unsafe")) << has_type.should_fail()
fdecl = keyword("foreign") >> alt(
    seq(keyword("import"), c_convention, safety.optional(), (peek(impent) >> string).optional(), var, ftype),
    seq(keyword("import"), other_convention, safety.optional(), string.optional(), var, ftype),
    seq(keyword("export"), callconv, success(None), string.optional(), var, ftype),
)

class_head = seq(tycon, tyvar.times(1)).combine_with_span(apply_type)
topdecl: Parser[s.TopDeclaration] = alt(
    seq(keyword("type") >> simpletype, equals >> type_).combine_with_span(s.TypeSynonym),
    seq(keyword("data"), context, simpletype, constrs, deriving).combine_with_span(s.Data),
    seq(keyword("newtype"), context, simpletype, equals >> newconstr.times(1), deriving).combine_with_span(s.Data),
    seq(keyword("class") >> context, class_head, after(where, decls)).combine_with_span(s.Class),
    seq(keyword("instance") >> context, btype, after(where, layout(binding))).combine_with_span(s.Instance),
    seq(keyword("default") >> parens(type_.sep_by(comma))).combine_with_span(s.Default),
    fdecl.combine_with_span(s.Foreign),
    decl,
).named("topdecl")

# Imports and exports


def entity(variable: Parser[str], type_name: Parser[str], member: Parser[str]) -> Parser[s.Entity]:
    members = parens(dots.times(1) | member.sep_by(comma))
    return (
        (seq(variable, success(None)) | seq(type_name, members.optional())).combine_with_span(s.Entity).desc("a name")
    )


def entity_list(item: Parser[T]) -> Parser[list[T]]:
    return parens(item.sep_by(comma) << comma.optional())


def present(word: str) -> Parser[bool]:
    return keyword(word).result(True).optional(False)


export = entity(qvar, qcon, qvar | qcon) | seq(keyword("module") >> modid).combine_with_span(s.ModuleExport)
imports = entity_list(entity(var, con, var | con))
imported = keyword("import") >> present("qualified"), modid, after(keyword("as"), modid)
impdecl = alt(
    seq(*imported, present("hiding"), imports).combine_with_span(s.Import),
    seq(*imported, success(False), success(None)).combine_with_span(s.Import),
).named("impdecl")

no_later_import = position(ANY, semicolon.many() >> keyword("import")).should_fail("a declaration (imports come first)")
header = seq(keyword("module") >> modid, entity_list(export).optional() << where).combine_with_span(s.Header)
body = layout((impdecl | topdecl << no_later_import).desc("a declaration")).named("body")

module = lex.document(position(GT, seq(header.optional(), body).combine_with_span(s.Module), by_line=True)).named(
    "module"
)
