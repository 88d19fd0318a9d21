"""Whether two nodes that were built apart do the same."""

from types import FunctionType

from ..engine import nodes
from ..engine.nodes import Node


def is_same(left: Node, right: Node, values_too: bool = True) -> bool:
    """Names in errors do not count. A node that the `Log` has to speak of is the same only as itself."""
    pending, assumed = [(left, right)], set()
    while pending:
        pair = left, right = pending.pop()
        if left is right or pair in assumed:
            continue
        if type(left) is not type(right) or len(left.children) != len(right.children):
            return False
        if _settings(left, values_too) != _settings(right, values_too):
            return False
        assumed.add(pair)
        pending += zip(left.children, right.children, strict=True)
    return True


def _settings(node: Node, values_too: bool) -> object:
    """All that decides what it does, beside its class and its children."""
    match node:
        case nodes.Token() if node.pattern or node.fields:
            return node.pattern, node.group, node.fields, node.space, node.multiline
        case nodes.Token() | nodes.Validate() | nodes.Bind() | nodes.Generate():
            return node
        case nodes.Map():
            return values_too and (_identity(node.function), node.spread, node.spanned, node.resumes)
        case nodes.Succeed():
            return values_too and (id(node.value), node.resumes)
        case nodes.Sequence():
            return values_too and node.pick
        case nodes.Repeat():
            return node.least, node.most, node.folds
    return [getattr(node, field, None) for field in _FIELDS.get(type(node), ())]


_FIELDS: dict[type, tuple[str, ...]] = {
    nodes.Skip: ("space", "rewinds"),
    nodes.Switch: ("name",),
    nodes.Indent: ("relation",),
    nodes.Position: ("mode",),
    nodes.FlagScope: ("aligned",),
}


def _identity(function: object) -> object:
    """A `lambda` that is evaluated twice gives two objects, which are alike if they have captured nothing."""
    if isinstance(function, FunctionType) and not (
        function.__closure__ or function.__defaults__ or function.__kwdefaults__
    ):
        return id(function.__code__), id(function.__globals__)
    return id(function)
