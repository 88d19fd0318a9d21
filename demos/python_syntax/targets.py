"""What can be bound or deleted. A target is read as an expression, so that a wrong one can be named."""

import ast

from indentation import seq

from .building import targets as build
from .building.expressions import loaded
from .forwards import primary
from .tokens import checked, commas, symbol, with_a_comma

_starred = seq(symbol("*") >> primary).combine_with_span(loaded(ast.Starred))
_element = (_starred | primary).desc("a target")
_elements = seq(with_a_comma(_element)).combine_with_span(loaded(ast.Tuple)) | _element

target = checked(_element, build.check_stored).map(build.stored).named("target")
target_list = checked(_elements, build.check_stored).map(build.stored).named("target_list")
del_targets = commas(checked(primary.desc("a target"), build.check_deleted).map(build.deleted))
