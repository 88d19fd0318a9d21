"""What can be bound or deleted. A target is read as an expression, so that a wrong one can be named."""

import ast

from indentation import seq

from .building import targets as build
from .building.expressions import loaded
from .forwards import primary
from .tokens import commas, symbol, with_a_comma

_starred = seq(symbol("*") >> primary).combine_with_span(loaded(ast.Starred))
_element = (_starred | primary).desc("a target")
_elements = seq(with_a_comma(_element)).combine_with_span(loaded(ast.Tuple)) | _element

target = _element.with_span().validate(build.check_stored).combine(build.stored).named("target")
target_list = _elements.with_span().validate(build.check_stored).combine(build.stored).named("target_list")
del_targets = commas(primary.desc("a target").with_span().validate(build.check_deleted).combine(build.deleted))
