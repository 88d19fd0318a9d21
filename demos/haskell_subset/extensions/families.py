"""Type and data families, on their own and in classes and instances."""

from indentation import Parser, alt, seq, success
from layouts import commit

from .. import syntax as s
from ..characters import keyword
from ..layout import layout
from ..lexical import arrow, bar, equals, implies, varid, where
from ..make import make
from ..rules import constrs, deriving, simpletype
from .data import data_keyword, gadt_constrs
from .switches import extension
from .types import binder, explicit_forall, kind, kinded_type, optype, quantifier, with_kind

_families = extension("TypeFamilies")
_family, _instance = keyword("family"), keyword("instance")
_type, _data = keyword("type"), keyword("data")

_head = seq(simpletype, kind.optional()).combine(with_kind).named("family_head")
_binders = (explicit_forall >> quantifier).optional()
_equation = make(s.TypeEquation, _binders, optype, equals >> kinded_type).named("equation")

_result = extension("TypeFamilyDependencies") >> equals >> binder
_injectivity = bar >> make(s.Dependency, varid.times(1), arrow >> varid.at_least(1))
_equations = commit(where, layout(_equation))

_instance_head = seq(optype, kind.optional()).combine(with_kind)


def _data_instance(start: Parser[str]) -> Parser[s.DataInstance]:
    context = (optype << implies).optional()
    return make(s.DataInstance, start, _binders, context, _instance_head, gadt_constrs | constrs, deriving)


topdecl = (
    _families
    >> alt(
        make(s.TypeFamily, _type >> _family >> _head, _result.optional(), _injectivity.optional(), _equations),
        make(s.TypeInstance, _type >> _instance >> _equation),
        make(s.DataFamily, _data >> _family >> _head),
        _data_instance(data_keyword << _instance),
    )
).named("family_decl")

# In a class or an instance, the words `family` and `instance` may be left out.

_associated_type = _type >> _family.optional() >> _head
_type_instance = make(s.TypeInstance, _type >> (_instance | _family.should_fail()) >> _equation)
_nothing = success(None)

in_class = (
    _families
    >> alt(
        make(s.TypeFamily, _associated_type, _result, _injectivity, _nothing),
        _type_instance,
        make(s.TypeFamily, _associated_type, _nothing, _nothing, _nothing),
        make(s.DataFamily, _data >> _family.optional() >> _head),
    )
).named("associated_family")
in_instance = (_families >> (_type_instance | _data_instance(data_keyword << _instance.optional()))).named(
    "associated_instance"
)
