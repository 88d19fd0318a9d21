"""Which parts of a tree are settled by the switches alone, so that lowering can leave them out."""

from ..engine import nodes
from ..engine.nodes import Node
from ..formal.recursion import Call, unwind


class SwitchSettings:
    def __init__(self, switches: frozenset[str] | None) -> None:
        self._switches = switches
        self._outcomes: dict[Node, bool | None] = {}

    def outcome(self, node: Node) -> bool | None:
        """False if the switches make it fail, True if they make it succeed empty, and None if the input decides."""
        return None if self._switches is None else unwind(self._outcome(node))

    def _outcome(self, node: Node) -> Call[bool | None]:
        if node not in self._outcomes:
            self._outcomes[node] = None  # what recursion sees
            inside = []
            for child in node.children:
                inside.append((yield self._outcome(child)))
                if isinstance(node, nodes.Sequence) and inside[-1] is False:
                    break  # the rest may lead back here, and would remember this node as undecided
            self._outcomes[node] = self._combine(node, inside)
        return self._outcomes[node]

    def _combine(self, node: Node, inside: list[bool | None]) -> bool | None:
        if isinstance(node, nodes.Switch):
            return node.name in (self._switches or ())
        if not inside or all(outcome is None for outcome in inside):
            return None
        match node:
            case nodes.Sequence():
                return False if False in inside else all(inside) or None
            case nodes.Choice():
                return next((outcome for outcome in inside if outcome is not False), False)
            case nodes.Not():
                return not inside[0]
            case nodes.Repeat():
                return node.least == 0 if inside[0] is False else None
            case nodes.Bind():
                return False if inside[0] is False else None
        return inside[0]
