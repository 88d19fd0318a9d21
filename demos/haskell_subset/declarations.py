"""Chapters 4 and 8 of the report: declarations. Each `more.rule` is what extensions add at that place."""

from indentation import Forward, Parser, alt, forward, peek, seq, success
from layouts import commit

from . import build
from . import syntax as s
from .characters import keyword, lex
from .extensions import additions as more
from .extensions.switches import still_on
from .layout import layout, parens, record
from .lexical import bang, bar, comma, con, conid, conop, equals, has_type, implies, qconid, var, varop, where
from .literals import string
from .make import make
from .patterns import parameters
from .rules import (
    atype,
    btype,
    constr,
    constrs,
    data_context,
    dclasses,
    decl,
    deriving,
    fielddecl,
    pat,
    qualified_type,
    rhs,
    signature,
    simpletype,
    strict,
    topdecl,
    type_,
)
from .types import context

# Declarations that can nest

funlhs: Forward[s.PrefixHead | s.InfixHead] = forward("funlhs")
funlhs.become(
    alt(
        make(s.PrefixHead, var, parameters),
        make(s.InfixHead, pat, varop, pat),
        make(s.PrefixHead, parens(funlhs), parameters),
    )
)
binding = (make(s.FunctionClause, funlhs, rhs) | make(s.PatternBinding, more.typed_pat, rhs)).named("binding")

vars_ = var.sep_by(comma, min=1).named("vars")
no_rhs = (equals | bar).should_fail()  # to GHC, `x :: Int = 1` is a binding
signature.become(make(s.Signature, vars_ << has_type, qualified_type) << no_rhs)

associativity = keyword("infixl") | keyword("infixr") | keyword("infix")
precedence = lex.regex(r"(?:0[xXoO])?0*[0-9](?![0-9])").desc("a precedence from 0 to 9")
op = varop | conop
ops = op.times(1) + commit(comma, op, many=True)
fixity = make(build.fixity, associativity, precedence.optional(), more.fixity_namespace, ops).named("fixity")

decl.become(alt(signature, fixity, binding, more.decl).desc("a declaration"))

# Data types

tycon = make(s.TypeConstructor, (conid | more.tycon).desc("a type name"))
qtycls = make(s.TypeConstructor, qconid.desc("a class"))


def declared(head: Forward[s.Type], variables: Parser[list[s.Type]]) -> Parser[s.Type]:
    """What a declaration defines. GHC allows parentheses around it."""
    return alt(
        more.infix_head,
        seq(tycon, variables).combine(build.type_application),
        seq(make(s.ParenthesizedType, parens(head)), more.further_binders).combine(build.type_application),
    )


simpletype.become(declared(simpletype, more.binder.many()))
data_context.become((more.optype << still_on("DatatypeContexts", implies) << implies).optional())

strict.become((make(s.StrictType, bang >> atype) | more.lazy_type).desc("a type"))
fielddecl.become(make(s.Signature, vars_ << has_type, strict | type_))
constr.become(
    alt(
        make(s.InfixConstructor, strict | btype, conop, strict | btype),
        make(s.RecordConstructor, con, record(fielddecl.sep_by(comma))),
        make(s.PrefixConstructor, con, (strict | atype).many()),
    )
)
constrs.become(equals >> (more.constr | constr).desc("a constructor").sep_by(bar, min=1) | constr.times(0))

newfield = make(s.Signature, var.times(1) << has_type, type_)
newconstr: Parser[s.DataConstructor] = alt(
    make(s.RecordConstructor, con, record(newfield.times(1))),
    make(s.PrefixConstructor, con, atype.times(1)),
).named("newconstr")

dclasses.become(qtycls | make(build.group_type, parens(more.dclass.sep_by(comma))))
deriving.become(more.deriving | commit(keyword("deriving"), dclasses))

# Classes

class_head: Forward[s.Type] = forward("class_head")
class_head.become(declared(class_head, more.class_variables | more.binder.times(1)))
cdecls = layout((more.cdecl | decl).named("cdecl")).named("cdecls")
idecls = layout((more.idecl | binding).named("idecl")).named("idecls")

# Foreign declarations

c_convention = keyword("ccall") | keyword("stdcall")
other_convention = keyword("cplusplus") | keyword("jvm") | keyword("dotnet") | more.callconv
callconv = (c_convention | other_convention).desc("a calling convention")
impent = lex.regex(r'" *(?:static +)?(?:[^\s"]+\.h\b *|[^\s"]+ +)?(?:& *)?(?:[\w.]+ *)?"').desc(
    'an entity such as "math.h sin"'
)
ftype = has_type >> qualified_type
safety = (keyword("safe") | keyword("unsafe") | more.safety) << has_type.should_fail()
ffi = still_on("ForeignFunctionInterface", keyword("foreign") >> (keyword("import") | keyword("export")))
foreign = ffi >> keyword("foreign")
foreign_import, foreign_export = foreign >> keyword("import"), foreign >> keyword("export")
c_entity = peek(impent) >> string
fdecl = alt(
    make(s.Foreign, foreign_import, c_convention, safety.optional(), c_entity.optional(), var, ftype),
    make(s.Foreign, foreign_import, other_convention, safety.optional(), string.optional(), var, ftype),
    make(s.Foreign, foreign_export, callconv, success(None), string.optional(), var, ftype),
).named("fdecl")

# The top level

topdecl.become(
    alt(
        more.topdecl,
        make(s.TypeSynonym, keyword("type") >> simpletype, equals >> more.kinded_type),
        make(s.Data, keyword("data"), data_context, simpletype, constrs, deriving),
        make(s.Data, keyword("newtype"), data_context, simpletype, equals >> newconstr.times(1), deriving),
        make(build.class_, keyword("class") >> context, class_head, more.dependencies, commit(where, cdecls)),
        make(s.Instance, keyword("instance") >> context, more.instance_head, commit(where, idecls)),
        make(s.Default, keyword("default") >> parens(type_.sep_by(comma))),
        fdecl,
        decl,
        more.declaration_splice,
    )
)
