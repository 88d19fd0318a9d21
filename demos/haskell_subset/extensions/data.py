"""Data types: existential constructors, GADT syntax, kinds and roles, and the ways to derive."""

from indentation import Forward, alt, forward, seq, success

from .. import build
from .. import syntax as s
from ..characters import keyword
from ..layout import layout, record
from ..lexical import arrow, comma, con, has_type, implies, qcon, qvar, tilde, where
from ..make import make
from ..rules import (
    atype,
    constr,
    constrs,
    data_context,
    dclasses,
    deriving,
    fielddecl,
    qualified_type,
    simpletype,
    strict,
)
from .switches import extension
from .types import (
    declared_operator,
    forall,
    forall_type,
    kind,
    kind_signatures,
    kinded_type,
    optype,
    quantifier,
    suffix,
    with_kind,
)

data_keyword = keyword("data") | keyword("newtype")

# Constructors

lazy_type = make(s.LazyType, extension("StrictData") >> tilde >> atype)

_context = optype << implies
existential = (
    extension("ExistentialQuantification", "GADTs")
    >> alt(
        make(s.ExistentialConstructor, quantifier, _context.optional(), constr),
        make(s.ExistentialConstructor, success(None), _context, constr),
    )
).named("existential_constr")

_gadt_type: Forward[s.Type] = forward("gadt_type")
_gadt_operand = alt(forall(_gadt_type), strict, make(s.RecordType, record(fielddecl.sep_by(comma))), optype)
_gadt_results = seq(arrow, _gadt_operand).many() << arrow.should_fail()
_gadt_type.become(seq(_gadt_operand, _gadt_results, suffix(implies, _gadt_type)).combine(build.function_type))

_gadt_constr = make(s.GadtConstructor, con.sep_by(comma, min=1) << has_type, _gadt_type).named("gadt_constr")
gadt_constrs = (extension("GADTs", "GADTSyntax") >> where >> layout(_gadt_constr)).named("gadt_constrs")

# Deriving

_strategy = keyword("stock") | keyword("anyclass") | keyword("newtype")
_strategies = extension("DerivingStrategies")
_deriving_via = extension("DerivingVia")
_via = _deriving_via >> keyword("via") >> kinded_type
_clause = alt(
    make(s.DerivingClause, keyword("deriving") >> _strategy, dclasses, success(None)),
    make(s.DerivingClause, keyword("deriving") >> success(None), dclasses, _via.optional()),
).named("deriving_clause")


def _as_in_the_report(clauses: list[s.DerivingClause]) -> s.Type | list[s.DerivingClause]:
    """One plain clause has the same tree whichever extensions are on."""
    first = clauses[0]
    return clauses if len(clauses) > 1 or first.strategy or first.via else first.classes


deriving_clauses = (_strategies | _deriving_via) >> _clause.at_least(1).map(_as_in_the_report)
dclass = seq(forall_type | optype, (kind_signatures >> kind).optional()).combine(with_kind).named("dclass")

_standalone = extension("StandaloneDeriving") >> keyword("deriving")
_instance = keyword("instance") >> (forall_type | qualified_type)
_standalone_deriving = make(
    s.StandaloneDeriving, _standalone >> (_strategies >> _strategy).optional(), _via.optional(), _instance
).named("standalone_deriving")

# Declarations

head_with_kind = seq(simpletype, (kind_signatures >> kind).optional()).combine(with_kind).named("head_with_kind")
_head_and_kind = kind_signatures >> seq(simpletype, kind).combine(with_kind)
_role = alt(*map(keyword, ["nominal", "representational", "phantom", "_"]))
_type = keyword("type")

topdecl = alt(
    make(s.Gadt, data_keyword, data_context, head_with_kind, gadt_constrs, deriving),
    make(s.Data, keyword("data"), data_context, _head_and_kind, constr.times(0), deriving),
    make(s.TypeData, extension("TypeData") >> _type >> keyword("data") >> head_with_kind, gadt_constrs | constrs),
    make(s.KindSignature, extension("StandaloneKindSignatures") >> _type >> (con | declared_operator), kind),
    make(s.RoleAnnotation, extension("RoleAnnotations") >> _type >> keyword("role") >> (qcon | qvar), _role.many()),
    _standalone_deriving,
).named("extended_data")
