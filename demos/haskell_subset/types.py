"""Section 4.1 of the report: types and contexts. Each `more.rule` is what extensions add at that place."""

from indentation import alt, seq
from layouts import commit

from . import build
from . import syntax as s
from .characters import keyword
from .extensions import additions as more
from .layout import parens, squares
from .lexical import arrow, comma, gtycon, implies, varid
from .make import make
from .rules import atype, btype, qualified_type, type_, tyvar

tyvar.become(make(s.TypeVariable, keyword("forall").should_fail() >> varid).desc("a type variable"))
atype.become(
    alt(
        tyvar,
        make(s.TypeConstructor, gtycon),
        more.atype,
        make(build.group_type, parens(more.kinded_type.sep_by(comma, min=1))),
        squares(seq(more.kinded_type, more.further_types)).combine_with_span(build.list_type),
    ).desc("a type")
)
btype.become(seq(atype, (atype | more.type_argument).many()).combine(build.type_application))

operand = (more.quantified_type | more.optype).desc("a type")
results = seq(arrow, operand << more.result_ends).many() << arrow.should_fail()
type_.become(seq(operand, results, more.type_suffix).combine(build.function_type))

# Like GHC's parser, this reads a context as a type and leaves its form to a later pass.
context = (more.optype << implies).optional()
qualified_type.become(seq(type_, commit(implies, more.after_context(type_))).combine(build.qualified_type))
