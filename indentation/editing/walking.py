"""The interpreter as an editor needs it: in linear time, and knowing when it is only looking ahead."""

from typing import NoReturn

from ..engine import nodes
from ..engine.interpreter import Interpreter, Steps, methods_of
from ..engine.log import Log
from ..engine.nodes import Node
from ..engine.state import Mode, Result, State
from ..formal.errors import GrammarError
from .language import Language, Reading

# Where the grammar as written can come back to the same place.
_REMEMBERED = frozenset({"choice", "rule", "generate", "bind", "memo"})


class Walker(Interpreter):
    """It goes over the grammar as it was written. Unless it `computes`, it runs none of the user's callbacks."""

    def __init__(self, language: Language, reading: Reading, frontier: int) -> None:
        """Results that depend on the input from `frontier` on last only until `forget`."""
        super().__init__(reading.source, Log(0, True), reading.options.max_depth, reading.options.switches)
        self.text = reading.source.stream
        self.first_characters = language.first_characters
        self.computes = False
        self.lookahead: bool | None = None  # inside one: whether a match lets the parse go on
        self.frontier = frontier
        self.touches = 0  # how often the frontier has been reached
        self._settled: dict[object, Result] = {}
        self._unsettled: dict[object, Result] = {}

    def forget(self, everything: bool = False) -> None:
        if everything:
            self._settled = {}
        self._unsettled = {}
        self.computes, self.lookahead, self.depth, self.open_rules = False, None, 0, []

    def evaluate(self, node: Node, state: State, mode: Mode) -> Result:
        engine: type = type(self)
        leaves, composites = methods_of(engine)
        heads, first_characters, frontier = self.source.heads, self.first_characters, self.frontier
        settled, unsettled = self._settled, self._unsettled
        stack: list[tuple[Steps, object, int]] = []
        result: Result
        while True:
            position, step, result = state[0], node.step, None
            if position < frontier:
                is_hopeless = not first_characters.get(node, -1) >> heads[position] & 1
            else:
                self.touches += 1
                is_hopeless = self.is_hopeless(node, state, mode)
            if is_hopeless:
                pass
            elif step in leaves:
                result = leaves[step](self, node, state, mode)
            elif step == "map" and not self.computes:
                node = node.body  # type: ignore[attr-defined]
                continue
            elif step not in _REMEMBERED or node.resumes is not None:
                stack.append((composites[step](self, node, state, mode), None, 0))
            elif (key := (node, state, mode, self.computes, self.lookahead)) in settled:
                result = settled[key]
            elif key in unsettled:
                result = unsettled[key]
                self.touches += 1
            else:
                stack.append((composites[step](self, node, state, mode), key, self.touches))
            while stack:
                try:
                    node, state, mode = stack[-1][0].send(result)
                    break
                except StopIteration as stop:
                    result = stop.value
                    _, done, touches = stack.pop()
                    if done:
                        (settled if touches == self.touches else unsettled)[done] = result
            else:
                return result

    def is_hopeless(self, node: Node, state: State, mode: Mode) -> bool:
        """From the frontier on: whether `node` is known to fail, and need not be run."""
        return False

    def peek(self, node: nodes.Peek, state: State, mode: Mode) -> Steps:
        outer = self.lookahead
        self.lookahead = outer is not False
        result = yield node.body, state, mode
        self.lookahead = outer
        return result and (result[0], state)

    def negate(self, node: nodes.Not, state: State, mode: Mode) -> Steps:
        outer = self.lookahead
        self.lookahead = outer is False
        result = yield node.body, state, mode
        self.lookahead = outer
        return None if result else (None, state)

    def memo(self, node: nodes.Memo, state: State, mode: Mode) -> Steps:
        return (yield node.body, state, mode)

    def stuck(self, error: GrammarError) -> NoReturn:
        raise error
