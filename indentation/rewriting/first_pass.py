"""The interpreter for a first pass, which does without the work that backtracking would repeat.

It runs choices factored, passes by an option whose very first step would fail, and keeps the results of a node
that it finds itself reading again and again.
"""

from math import inf
from typing import Any, Literal, TypeAlias

from ..engine import nodes
from ..engine.interpreter import Interpreter, Steps
from ..engine.log import Log
from ..engine.nodes import Node
from ..engine.source import Source
from ..engine.state import Mode, Result, State
from .edges import Weights
from .factoring import Factoring

_DEEPEST_LOOK = 12
# A kept value is given to several alternatives, which a callback that changes its argument would notice.
# So nothing is kept for the few readings that alternatives side by side need, only for those that nesting multiplies.
_MOST_REPEATS = 6

_Key: TypeAlias = tuple[Any, ...]


class FirstPass(Interpreter):
    def __init__(
        self, source: Source, log: Log, max_depth: int, switches: frozenset[str], factoring: Factoring
    ) -> None:
        super().__init__(source, log, max_depth, switches)
        self.factoring = factoring
        self.forget()
        self._weights = Weights()
        self._openings: dict[Node, list[tuple[Node, nodes.Token | None]]] = {}

    def launch(self, node: Node, state: State) -> Result:
        self.forget()
        return super().launch(node, state)

    def forget(self) -> None:
        self.marks: dict[object, float] = {}
        self.kept: dict[_Key, Any] = {}
        self._counts: dict[_Key, int] = {}

    def read_again(self, steps: Steps, node: Node, state: State, mode: Mode) -> Steps:
        key = self.log.key(node, mode, state)
        result: Result | Literal[False] = self.recall(key)
        if result is False:
            result = yield from steps
            self.keep(key, result)
        return result

    def recall(self, key: _Key) -> Any:
        """The kept result for a node and a state, or else False."""
        node = key[0]
        if self.marks.get(node) == inf:
            return self.kept.get(key, False)
        if node.resumes is None and self._weights.is_heavy(node) and self.is_too_often(key):
            self.marks[node] = inf
        return False

    def keep(self, key: _Key, result: object) -> None:
        if self.marks.get(key[0]) == inf:
            self.kept[key] = result

    def is_too_often(self, key: _Key) -> bool:
        """Count one more repeat."""
        count = self._counts[key] = self._counts.get(key, 0) + 1
        if count == _MOST_REPEATS:
            self._counts.clear()  # what lies inside was repeated as often, but that may be mended too
        return count == _MOST_REPEATS

    def choice(self, node: nodes.Choice, state: State, mode: Mode) -> Steps:
        """Most options fail at once, some wrappers down. Going there costs far more than a test does."""
        if node not in self._openings:
            self._openings[node] = self._live_options(node)
        is_shallow = self.depth + _DEEPEST_LOOK < self.max_depth
        text = self.source.stream if is_shallow and isinstance(self.source.stream, str) else None
        for option, opening in self._openings[node]:
            if text and opening and opening.pattern and not opening.pattern.match(text, state.position):
                continue
            if result := (yield option, state, mode):
                return result
        return None

    def _live_options(self, node: nodes.Choice) -> list[tuple[Node, nodes.Token | None]]:
        """Those that no switch rules out, each with the token that it must start with, if there is one."""
        if (factored := self.factoring[node]) is not node:
            return [(factored, None)]
        live = []
        for option in node.options:
            first = _first_step(option)
            if not isinstance(first, nodes.Switch) or first.name in self.switches:
                live.append((option, first if isinstance(first, nodes.Token) else None))
        return live


def _first_step(node: Node) -> Node:
    """A node that runs first, and whose failure is that of the whole."""
    for _ in range(_DEEPEST_LOOK):
        needs_first_child = isinstance(node, nodes.Sequence | nodes.Wrapper | nodes.Rule) or (
            isinstance(node, nodes.Repeat) and node.least > 0
        )
        if not needs_first_child or isinstance(node, nodes.Not) or not node.children:
            break
        node = next((child for child in node.children if not isinstance(child, nodes.Succeed)), node.children[0])
    return node
