"""A line for each rule that is tried, and for each token whose text matched."""

from collections.abc import Callable
from typing import Any

from ...engine import nodes
from ...engine.interpreter import Interpreter, Steps
from ...engine.state import Mode, Result, State
from ...formal.errors import printable
from ...formal.relations import Baselines
from ..quoting import spelling
from .rereader import Rereader
from .run import Run

_DEEPEST_MARGIN = 40


class Tracer(Rereader):
    def __init__(self, run: Run, write: Callable[[str], object]) -> None:
        super().__init__(run)
        self.write = write
        self.hops = False

    def evaluate(self, node: nodes.Node, state: State, mode: Mode) -> Result:
        """Nothing is narrowed, so that the trace shows every rule."""
        return Interpreter.evaluate(self, node, state, mode)

    def report(self, position: int, text: str) -> None:
        line, column = self.source.places.start_of(position)
        self.write(printable(f"{f'{line}:{column}':<8}{'  ' * min(self.depth, _DEEPEST_MARGIN)}{text}"))

    def rule(self, node: nodes.Rule, state: State, mode: Mode) -> Steps:
        self.report(
            state.position, f"{node.name}?  baselines {_interval(state.low, state.high)}{', aligned' * state.aligned}"
        )
        result = yield from super().rule(node, state, mode)
        if result:
            _, after = result
            self.report(after.position, f"{node.name} matched, baselines {_interval(after.low, after.high)}")
        else:
            self.report(state.position, f"{node.name} failed")
        return result

    def place(self, node: nodes.Token, state: State, mode: Mode, end: int) -> tuple[int, float, Any] | None:
        placed = super().place(node, state, mode, end)
        found = spelling(self.source, state.position, end)
        column = self.source.column(state.position, state.trail)
        test = "aligned with" if state.aligned else f"mode {mode.relation}{' by line' * mode.by_line} of"
        verdict = f"leaves {_interval(placed[0], placed[1])}" if placed else "wrong column"
        self.report(state.position, f"{found} in column {column}, {test} {_interval(state.low, state.high)}: {verdict}")
        return placed


def _interval(low: int, high: float) -> str:
    return str(Baselines(low, high if isinstance(high, int) else None))
