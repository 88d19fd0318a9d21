"""Compiled code for a node that has only just been built, as inside `bind` or `generate`.

Such a node runs once and is dropped, so compiling it would not pay. But few of them differ in their *form*,
such as "a choice of two". A template is a form compiled with holes, which it fills from the node it is given.
It holds nothing of any grammar, so all grammars share it.
"""

from collections.abc import Callable, Hashable
from functools import lru_cache
from operator import attrgetter
from typing import Any

from ..engine import nodes
from ..engine.nodes import Node
from ..engine.state import Mode
from ..formal.relations import Relation
from ..rewriting.factoring import Factoring
from .program import Entry, Program
from .writer import Hole, Target

# What else, beside its class, decides a node's code.
FORM_OF: dict[type, Callable[[Any], Hashable]] = {
    nodes.Sequence: lambda node: (len(node.parts), node.pick),
    nodes.Enclosed: lambda node: (len(node.parts), node.pick),
    nodes.Choice: lambda node: len(node.options),
    nodes.Repeat: lambda node: (node.first is node.further, node.least, node.most),
    nodes.Map: attrgetter("spread", "spanned"),
    nodes.Indent: attrgetter("relation.kind", "relation.low", "relation.high"),  # quicker to hash than the relation
    nodes.Position: attrgetter("mode"),
    nodes.FlagScope: attrgetter("aligned"),
}


@lru_cache(maxsize=512)
def template(kind: type, form: Hashable, mode: Mode, aligned: bool, target: Target) -> Entry:
    return Program(_with_holes(kind, form), aligned, mode, target, {}, Factoring(frozenset())).finished()


def _with_holes(kind: Any, form: Any) -> Node:
    body = Hole("node.body")
    function: Any = Hole("node.function")
    fields: tuple[object, ...]
    match kind:
        case nodes.Sequence | nodes.Enclosed:
            length, pick = form
            fields = tuple(Hole(f"node.parts[{index}]") for index in range(length)), pick
        case nodes.Choice:
            fields = (tuple(Hole(f"node.options[{index}]") for index in range(form)),)
        case nodes.Repeat:
            is_plain, least, most = form
            first = Hole("node.first")
            fields = first, first if is_plain else Hole("node.further"), least, most
        case nodes.Map:
            fields = body, function, *form
        case nodes.Bind | nodes.Validate:
            fields = body, function
        case nodes.Indent:
            fields = body, Relation(*form)
        case nodes.Position | nodes.FlagScope:
            fields = body, form
        case nodes.Peek | nodes.Align | nodes.Memo:
            fields = (body,)
        case nodes.Not | nodes.Label:
            fields = body, ""
        case nodes.Blamed:
            fields = body, body, ""
        case nodes.Rule:
            fields = "", body
        case nodes.Generate:
            fields = function, ""
        case nodes.Succeed:
            fields = (Hole("node.value"),)
        case _:
            return _Uncompiled()
    node: Node = kind(*fields)
    return node


class _Uncompiled(Node):
    """Stands for a leaf, which the interpreter runs about as fast."""

    step = "interpret"
