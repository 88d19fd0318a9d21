"""Classes and instances: more variables, dependencies among them, and signatures in new places."""

from layouts import commit

from .. import syntax as s
from ..characters import keyword
from ..layout import parens
from ..lexical import arrow, bar, comma, qconid, varid
from ..make import make
from ..rules import signature, type_
from .switches import extension
from .types import binder, forall_type, optype

class_variables = extension("MultiParamTypeClasses", "NullaryTypeClasses") >> binder.many()

_dependency = make(s.Dependency, varid.many(), arrow >> varid.many()).named("fundep")
dependencies = commit(extension("FunctionalDependencies") >> bar, _dependency.sep_by(comma, min=1))

default_signature = make(s.DefaultSignature, extension("DefaultSignatures") >> keyword("default") >> signature)
instance_signature = extension("InstanceSigs") >> signature
instance_head = (forall_type | optype).desc("a type")

named_default = make(
    s.NamedDefault, extension("NamedDefaults") >> keyword("default") >> qconid, parens(type_.sep_by(comma))
).named("named_default")
