"""Records: fields without values, and the dot."""

from indentation import Span, alt, peek

from .. import build
from .. import syntax as s
from ..characters import prefix, tight
from ..layout import parens
from ..lexical import close_brace, comma, dots, equals, qvar, varid
from ..make import make
from ..rules import exp
from .switches import extension
from .tokens import record_dot

short_field = alt(
    make(s.FieldPun, extension("NamedFieldPuns") >> qvar) << peek(comma | close_brace),
    make(lambda _, span: s.FieldWildcard(span), extension("RecordWildCards") >> dots) << peek(close_brace),
).named("short_field")


def _access(name: str, span: Span) -> build.Suffix[s.Expression]:
    return lambda record: s.FieldAccess(record, name, record.span.through(span))


_dot = tight(".")
field_access = make(_access, record_dot >> _dot >> varid).named("field_access")
projection = make(s.Projection, record_dot >> parens(prefix(".") >> varid.sep_by(_dot, min=1))).named("projection")
field_path = make(s.FieldPath, extension("OverloadedRecordUpdate") >> varid.sep_by(_dot, min=2), equals >> exp)
