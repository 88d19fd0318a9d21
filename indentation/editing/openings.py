"""The terminals that a node can start with, where the grammar alone settles that and no parse has to be tried."""

from collections.abc import Sequence
from typing import NamedTuple

from ..engine import nodes
from ..engine.nodes import Node
from ..engine.patterns import may_be_empty
from ..formal.recursion import Call, reachable, unwind


class Opening(NamedTuple):
    terminal: nodes.Token
    label: str | None = None
    check: Node | None = None  # it ends with the terminal, and may then refuse it


class _Start(NamedTuple):
    openings: tuple[Opening, ...]
    may_be_empty: bool


class Openings:
    def __init__(self, switches: frozenset[str]) -> None:
        self._switches = switches
        self._starts: dict[Node, _Start | None] = {}

    def of(self, node: Node) -> tuple[Opening, ...] | None:
        """None if it may read nothing, or if layout or a lookahead comes before its first token."""
        start = self._starts[node] if node in self._starts else unwind(self._start(node))
        return None if start is None or start.may_be_empty else start.openings

    def _start(self, node: Node) -> Call[_Start | None]:
        if node not in self._starts:
            self._starts[node] = None  # what left recursion sees
            self._starts[node] = yield self._work_out(node)
        return self._starts[node]

    def _work_out(self, node: Node) -> Call[_Start | None]:
        start: _Start | None
        match node:
            case nodes.Token(pattern=pattern) if pattern and not may_be_empty(pattern):
                return _Start((Opening(node),), False)
            case nodes.Succeed() | nodes.Repeat(most=0):
                return _Start((), True)
            case nodes.Fail():
                return _Start((), False)
            case nodes.Switch():
                return _Start((), node.name in self._switches)
            case nodes.Sequence() | nodes.Choice():
                goes_on_if_empty = isinstance(node, nodes.Sequence)
                found: dict[Opening, None] = {}
                for child in node.children:
                    if (start := (yield self._start(child))) is None:
                        return None
                    found |= dict.fromkeys(start.openings)
                    if start.may_be_empty != goes_on_if_empty:
                        return _checked(node, _Start(tuple(found), start.may_be_empty))
                return _Start(tuple(found), goes_on_if_empty)
            case nodes.Repeat():
                start = yield self._start(node.first)
                return None if start is None or start.may_be_empty else _Start(start.openings, node.least == 0)
            case nodes.Label():
                start = yield self._start(node.body)
                return start and start._replace(
                    openings=tuple(one if one.label else one._replace(label=node.name) for one in start.openings)
                )
            case nodes.Validate() | nodes.Bind():
                start = yield self._start(node.body)
                return None if start is None or start.may_be_empty else _checked(node, start)
            case nodes.Map() | nodes.Rule() | nodes.Blamed() | nodes.Memo():
                return (yield self._start(node.body))
        return None


def _checked(node: Node, start: _Start) -> _Start:
    if not (last := checked_last(node)):
        return start
    openings = (one._replace(check=node) if one.terminal in last else one for one in start.openings)
    return start._replace(openings=tuple(openings))


def checked_last(node: Node) -> set[Node]:
    """What `node` may read just before its `validate` or `fail` has the word."""
    if isinstance(node, nodes.Validate):
        return set(reachable([node.body], _last_children, set()))
    if isinstance(node, nodes.Sequence) and len(node.parts) > 1 and isinstance(node.parts[-1], nodes.Fail):
        return set(reachable([node.parts[-2]], _last_children, set()))
    return set()


def _last_children(node: Node) -> Sequence[Node]:
    if isinstance(node, nodes.Sequence):
        return [part for part in node.parts if not isinstance(part, nodes.Succeed)][-1:]
    return node.children if isinstance(node, nodes.Choice | nodes.Wrapper) else ()
