"""String literals. Those that stand side by side are one."""

import ast
import sys

from indentation import Parser

from .building import literals
from .building import strings as build
from .f_strings import interpolated
from .tokens import checked, lex

_PREFIX = "(?:[rR][bB]?|[bB][rR]?|[uU])?"

_token = lex.regex(f"{_PREFIX}(?:{literals.ANY_QUOTED})").with_kind("string")
plain_string = _token.with_span().validate(literals.check_string).combine(literals.string)
f_string = interpolated("f").named("f_string")

_pieces = (plain_string | f_string).desc("a string").at_least(1)
_joined: Parser[ast.expr] = checked(_pieces, build.check_mixing).map(build.concatenation)
if sys.version_info >= (3, 14):
    t_string = interpolated("t").desc("a string").named("t_string")
    _joined |= t_string.at_least(1).with_span().combine(build.template)
strings = _joined.named("strings")
