"""What can be bound or deleted. A target is read as an expression, so that a wrong one can be named."""

from .building import targets as build
from .building.expressions import starred, tuple_
from .forwards import primary
from .tokens import checked, commas, node, symbol, with_a_comma

_starred = node(starred, symbol("*") >> primary)
_element = (_starred | primary).desc("a target")
_elements = node(tuple_, with_a_comma(_element)) | _element

target = checked(_element, build.check_stored).map(build.stored).named("target")
target_list = checked(_elements, build.check_stored).map(build.stored).named("target_list")
del_targets = commas(checked(primary.desc("a target"), build.check_deleted).map(build.deleted))
