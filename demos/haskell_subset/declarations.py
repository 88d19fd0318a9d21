"""Chapters 4 and 8 of the report: declarations."""

from indentation import Forward, Parser, alt, forward, peek, seq, success

from . import build
from . import syntax as s
from .expressions import decl, decls, rhs
from .layout import after, braces, layout, parens, separated
from .lexical import bang, bar, comma, con, conid, conop, equals, has_type, keyword, lex, qconid, var, varop
from .literals import string
from .patterns import apat, pat
from .types import atype, btype, context, qualified_type, type_, tyvar

# Declarations that can nest

funlhs: Forward[s.PrefixHead | s.InfixHead] = forward("funlhs")
funlhs.become(
    alt(
        seq(var, apat.at_least(1)).combine_with_span(s.PrefixHead),
        seq(pat, varop, pat).combine_with_span(s.InfixHead),
        seq(parens(funlhs), apat.at_least(1)).combine_with_span(s.PrefixHead),
    )
)
signature = seq(var.sep_by(comma, min=1) << has_type, qualified_type).combine_with_span(s.Signature)
fixity = seq(
    keyword("infixl") | keyword("infixr") | keyword("infix"),
    lex.regex(r"(?:0[xXoO])?0*[0-9](?![0-9])").desc("a precedence from 0 to 9").optional(),
    separated(varop | conop, comma),
).combine_with_span(s.Fixity)
binding: Parser[s.Declaration] = alt(
    seq(funlhs, rhs).combine_with_span(s.FunctionClause),
    seq(pat, rhs).combine_with_span(s.PatternBinding),
).named("binding")
decl.become(alt(signature, fixity, binding).desc("a declaration"))

# Data types

tycon: Parser[s.Type] = seq(conid.desc("a type name")).combine_with_span(s.TypeConstructor)
qtycls: Parser[s.Type] = seq(qconid.desc("a class")).combine_with_span(s.TypeConstructor)


def declared(name: str, parameters: Parser[list[s.Type]]) -> Parser[s.Type]:
    """What a declaration defines. GHC allows parentheses around it."""
    head: Forward[s.Type] = forward(name)
    plain = seq(tycon, parameters).combine_with_span(build.type_application)
    head.become(plain | seq(parens(head)).combine_with_span(s.ParenthesizedType))
    return head


simpletype = declared("simpletype", tyvar.many())

strict: Parser[s.Type] = seq(bang >> atype).combine_with_span(s.StrictType).desc("a type")
fielddecl = seq(var.sep_by(comma, min=1) << has_type, strict | type_).combine_with_span(s.Signature)
constr: Parser[s.DataConstructor] = alt(
    seq(strict | btype, conop, strict | btype).combine_with_span(s.InfixConstructor),
    seq(con, braces(fielddecl.sep_by(comma))).combine_with_span(s.RecordConstructor),
    seq(con, (strict | atype).many()).combine_with_span(s.PrefixConstructor),
).named("constr")
newfield = seq(var.times(1) << has_type, type_).combine_with_span(s.Signature)
newconstr: Parser[s.DataConstructor] = alt(
    seq(con, braces(newfield.times(1))).combine_with_span(s.RecordConstructor),
    seq(con, atype.times(1)).combine_with_span(s.PrefixConstructor),
).named("newconstr")
deriving = after(keyword("deriving"), qtycls | seq(parens(btype.sep_by(comma))).combine_with_span(build.group_type))
constrs = equals >> constr.desc("a constructor").sep_by(bar, min=1) | constr.times(0)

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

# The top level

where = keyword("where")
class_head = declared("class_head", tyvar.times(1))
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
