"""The interpreter for a first pass: it passes by an option whose very first step would fail."""

from . import nodes
from .interpreter import Interpreter, Steps
from .log import Log
from .nodes import Node
from .source import Source
from .state import Mode, State

_DEEPEST_LOOK = 12


class PeekingInterpreter(Interpreter):
    """Most options of a choice fail at once, some wrappers down. Going there costs far more than the test does."""

    def __init__(self, source: Source, log: Log, max_depth: int, switches: frozenset[str]) -> None:
        super().__init__(source, log, max_depth, switches)
        self._openings: dict[Node, list[tuple[Node, nodes.Token | None]]] = {}

    def choice(self, node: nodes.Choice, state: State, mode: Mode) -> Steps:
        text = self.source.stream
        if not isinstance(text, str) or self.depth + _DEEPEST_LOOK >= self.max_depth:
            return (yield from super().choice(node, state, mode))
        if node not in self._openings:
            self._openings[node] = self._live_options(node)
        for option, opening in self._openings[node]:
            if opening and opening.pattern and not opening.pattern.match(text, state.position):
                continue
            if result := (yield option, state, mode):
                return result
        return None

    def _live_options(self, node: nodes.Choice) -> list[tuple[Node, nodes.Token | None]]:
        """Those that no switch rules out, each with the token that it must start with, if there is one."""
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
        node = node.children[0]
    return node
