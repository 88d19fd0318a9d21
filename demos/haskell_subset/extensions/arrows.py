"""Arrow notation. As in GHC's parser, a command is read as an expression."""

from indentation import between, seq

from .. import build
from .. import syntax as s
from ..characters import lex, reserved
from ..lexical import arrow
from ..make import make
from ..rules import aexp, apat, block_exp, exp
from .tokens import arrow_tail, arrows, close_banana, proc, unicode_syntax


def _application(tail: str, right: s.Expression) -> build.Suffix[s.Expression]:
    return lambda left: s.ArrowApplication(left, tail, right, left.span.through(right.span))


abstraction = make(s.Proc, proc >> apat, arrow >> exp).named("proc")
application = seq(arrow_tail, exp).combine(_application).named("arrow_application")

_parts = seq(aexp, (aexp | block_exp).many()).named("form_parts")
_bananas = between(reserved("(|"), _parts, close_banana) | unicode_syntax >> between(
    lex.symbol("⦇"), _parts, lex.symbol("⦈")
)
form = (arrows >> _bananas).combine_with_span(s.ArrowForm).named("arrow_form")
