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

_deriving = keyword("deriving")
_strategies = extension("DerivingStrategies")
_strategy = _strategies >> (keyword("stock") | keyword("anyclass") | keyword("newtype"))
_via = extension("DerivingVia") >> keyword("via") >> kinded_type
_plain_clause = make(s.DerivingClause, _deriving >> success(None), dclasses, success(None))
_extended_clause = alt(
    make(s.DerivingClause, _deriving >> _strategy, dclasses, success(None)),
    make(s.DerivingClause, _deriving >> success(None), dclasses, _via),
).named("deriving_clause")
_further_clause = _strategies >> (_extended_clause | _plain_clause)

# A single plain clause is left to the report's rule.
deriving_clauses = alt(
    _extended_clause.times(1) + _further_clause.many(),
    _plain_clause.times(1) + _further_clause.at_least(1),
)
dclass = seq(forall_type | optype, (kind_signatures >> kind).optional()).combine(with_kind).named("dclass")

_standalone = extension("StandaloneDeriving") >> _deriving
_instance = keyword("instance") >> (forall_type | qualified_type)
_standalone_deriving = make(
    s.StandaloneDeriving, _standalone >> _strategy.optional(), _via.optional(), _instance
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
