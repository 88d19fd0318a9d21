"""A tree, cut down to what can happen at one character. Most of a rereading's steps would lead nowhere."""

from typing import Any

from ...engine import nodes
from ...engine.nodes import Node
from ...engine.patterns import shape
from ...engine.survey import walk

FAILS = nodes.Fail(None)
PASSES = nodes.Succeed(None)  # and leaves the state as it is
ANY_HEAD = 128  # for a sequence of tokens, where no character says anything
WITH_NAMES = 129  # the same, and it keeps what a message would name

_DEEPEST_LOOK = 80
_MOST_NARROWERS = 8
_MOST_NODES = 20_000  # for one character


class Narrower:
    """For rereadings only: it drops values, names and callbacks. It keeps each node that a `Log` may speak of."""

    def __init__(self, switches: frozenset[str], others_are_off: bool, lasting: "Narrower | None") -> None:
        """`lasting` is for the rules of a grammar whose other nodes, built by `bind`, must not outlive the parse."""
        self.lasting = lasting
        self.in_rules: set[Node] = set()
        self.switches = switches
        self.others_are_off = others_are_off
        self.has_met_off_switch = False
        self.known: list[dict[Node, Node]] = [{} for _ in range(WITH_NAMES + 1)]

    def narrow(self, node: Node, head: int) -> Node:
        """A node that does the same where the input's code is `head` (see `source.heads`)."""
        if len(self.known[head]) > _MOST_NODES:
            self.known[head].clear()
        return self._narrow(node, head, 0)

    def _narrow(self, node: Node, head: int, depth: int) -> Node:
        known = self.known[head]
        if narrowed := known.get(node):
            return narrowed
        if depth > _DEEPEST_LOOK:
            return node
        if (lasting := self.lasting) and (isinstance(node, nodes.Rule) or node in lasting.in_rules):
            if node not in lasting.in_rules and len(lasting.in_rules) < _MOST_NODES:
                lasting.in_rules.update(walk(node))
            if node in lasting.in_rules:
                narrowed = known[node] = lasting.narrow(node, head)
                self.has_met_off_switch |= lasting.has_met_off_switch
                return known.setdefault(narrowed, narrowed)
        known[node] = node  # what left recursion sees
        narrowed = known[node] = self._work_out(node, head, depth + 1)
        known.setdefault(narrowed, narrowed)
        return narrowed

    def _work_out(self, node: Node, head: int, depth: int) -> Node:
        match node:
            case nodes.Token(pattern=pattern) if pattern and head < ANY_HEAD:
                heads, nullable, _, _ = shape(pattern)
                return node if nullable or heads >> head & 1 else FAILS
            case nodes.Switch() if node.name in self.switches:
                return PASSES
            case nodes.Switch() if self.others_are_off:
                self.has_met_off_switch = True
                return FAILS
            case nodes.Fail() | nodes.Not() if head == WITH_NAMES:
                return node
            case nodes.Label() if head == WITH_NAMES:
                return FAILS if self._narrow(node.body, head, depth) is FAILS else node
            case nodes.Fail():
                return FAILS
            case nodes.Succeed() | nodes.Baseline() | nodes.Comments() | nodes.Repeat(most=0):
                return PASSES
            case nodes.Sequence():
                return self._sequence(node, head, depth)
            case nodes.Choice():
                return self._choice(node, head, depth)
            case nodes.Repeat() if self._narrow(node.first, head, depth) is FAILS:
                return FAILS if node.least else PASSES
            case nodes.Wrapper() | nodes.Rule():
                return _around(node, self._narrow(node.body, head, depth))
        return node

    def _sequence(self, node: nodes.Sequence, head: int, depth: int) -> Node:
        parts: list[Node] = []
        for index, part in enumerate(node.parts):
            narrowed = self._narrow(part, head, depth)
            if narrowed is FAILS:
                return FAILS
            if narrowed is not PASSES:
                parts += narrowed.parts if type(narrowed) is nodes.Sequence else [narrowed]
            if not _only_looks(narrowed):
                parts += node.parts[index + 1 :]
                break
        if isinstance(node, nodes.Enclosed):
            return node
        return nodes.Sequence(tuple(parts), None) if len(parts) > 1 else parts[0] if parts else PASSES

    def _choice(self, node: nodes.Choice, head: int, depth: int) -> Node:
        options = []
        for option in node.options:
            narrowed = self._narrow(option, head, depth)
            if narrowed is not FAILS:
                options.append(narrowed)
            if narrowed is PASSES:
                break
        return nodes.choice(options) if options else FAILS


def _around(node: nodes.Wrapper | nodes.Rule, body: Node) -> Node:
    if isinstance(node, nodes.Not):
        return PASSES if body is FAILS else FAILS if body is PASSES else nodes.Not(body, node.expected)
    if body is FAILS or isinstance(node, nodes.Map | nodes.Label):
        return body
    if isinstance(node, nodes.Rule) and (isinstance(body, nodes.Token | nodes.Rule) or _only_looks(body)):
        return body
    return PASSES if body is PASSES and isinstance(node, nodes.Peek | nodes.Position | nodes.Memo) else node


def _only_looks(node: Node) -> bool:
    """Whether it is sure to consume nothing, and cannot loop."""
    tests = node.children if isinstance(node, nodes.Choice | nodes.Sequence) else [node]
    return all(
        isinstance(test.body, nodes.Token | nodes.Test) if isinstance(test, nodes.Not) else isinstance(test, nodes.Test)
        for test in tests
    )


def narrower_for(cache: dict[Any, Any], switches: frozenset[str], others_are_off: bool) -> Narrower:
    kept: dict[object, Narrower] = cache.setdefault("narrowers", {})
    key = switches, others_are_off
    if key not in kept and len(kept) >= _MOST_NARROWERS:
        kept.clear()
    lasting = narrower_for(cache["lasting"], *key) if "lasting" in cache else None
    return kept.get(key) or kept.setdefault(key, Narrower(*key, lasting))
