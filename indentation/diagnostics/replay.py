"""A second pass over a parse, without values or callbacks, that watches what the first pass ignored.

Every error and trace comes from here, so they cannot depend on whether the first pass was compiled.
"""

from collections.abc import Callable
from math import inf
from typing import Any, NoReturn

from ..engine import nodes
from ..engine.interpreter import Interpreter, Steps
from ..engine.log import Key, Log
from ..engine.source import Source
from ..engine.state import SAME_LINE, Mode, Result, State, inner_baselines
from ..formal.errors import GrammarError, printable
from ..formal.relations import ANY, Baselines
from .diagnosis import Anchor, Failure, LineHead, Misplaced, check_tabs, spelling
from .names import Name, name_expectation, name_pattern


class Replay(Interpreter):
    def __init__(self, source: Source, log: Log, max_depth: int, switches: frozenset[str]) -> None:
        super().__init__(source, log, max_depth, switches)
        self.failure = Failure(-1)
        self.silent = False
        self.naming: tuple[int, str] | None = None  # the outermost `desc` that starts at a position
        self.bracket: tuple[int, nodes.Sequence] | None = None
        self.line: LineHead | None = None

    def note(self, position: int, *expected: Name | nodes.Token, start: int | None = None) -> Failure | None:
        """Record a failure, unless one lies further on. `start` is where the attempt began, if elsewhere."""
        if position > len(self.source.stream):  # past a comment that never closes
            if not self.silent:
                self.failure = Failure(position, open_comment=True)
            return None
        if self.silent or position < self.failure.position:
            return None
        if position > self.failure.position:
            self.failure = Failure(position, line=self.line)
        self.failure.bracket = self.failure.bracket or self.bracket
        named = self.naming and self.naming[0] == (position if start is None else start)
        self.failure.expected += [Name(self.naming[1])] if self.naming and named else expected
        return self.failure

    def checkpoint(self, node: nodes.Repeat, mode: Mode, state: State, since: int, previous: Key | None) -> State:
        return self.log.hop(node, mode, state, since, self.source.doubtful_tabs)

    def token(self, node: nodes.Token, state: State, mode: Mode) -> Result:
        position = state.position
        if mode is SAME_LINE and not state.aligned and self.source.starts_line(position, state.end, state.trail):
            # Whatever comes next, the fault is that this line stops short.
            silent, self.silent = self.silent, True
            result = super().token(node, state, mode)
            self.silent = silent
            if result is None and (
                failure := self.note(self.source.trimmed(state.end), *self.names(node, position), start=position)
            ):
                failure.line_ended = True
            return result
        result = super().token(node, state, mode)
        if result is None and position == self.failure.position == len(self.source.stream) and not self.silent:
            opens_block = state.aligned and state.high == inf
            self.failure.headers.add(state.anchor.latest if opens_block and state.anchor else None)
        return result

    def names(self, node: nodes.Token, position: int) -> list[Name]:
        if node.pattern:
            return [name_pattern(node.pattern)]
        if node.description is not None:
            return [name_expectation(node.description)]
        logged = self.log.matches.get((node, position))
        return [name_expectation(text) for text in sorted(logged[1], key=str)] if isinstance(logged, tuple) else []

    def match(self, node: nodes.Token, position: int) -> tuple[object, int] | None:
        logged = self.log.matches.get((node, position))
        if isinstance(logged, int):
            return None, logged
        if logged:
            self.note(max(position, logged[0]), *self.names(node, position))
            return None
        matched = super().match(node, position)
        if matched is None and (
            failure := self.note(position, *([node] if node.pattern else self.names(node, position)))
        ):
            failure.tried.append(node)
        return matched

    def place(self, node: nodes.Token, state: State, mode: Mode, end: int) -> tuple[int, float, Any] | None:
        position, previous_end, trail, low, high, aligned, anchor = state
        checked = aligned or mode.relation != ANY
        starts_line = self.source.starts_line(position, previous_end, trail)
        if anchor and checked and starts_line and self.source.doubtful_tabs:
            check_tabs(self.source, position, anchor.latest)
        placed = super().place(node, state, mode, end)
        if placed is None:
            allowed = (low, high) if aligned else inner_baselines(mode.relation, low, high)
            if failure := self.note(position, node):
                failure.misplaced.append(Misplaced(*allowed, aligned, anchor, end, starts_line))
            return None
        if starts_line and not self.silent:
            self.line = (
                LineHead(position, anchor, aligned, self.source.trimmed(previous_end)) if anchor and checked else None
            )
        if not aligned:
            return placed
        column, _, _ = placed
        same_block = anchor and self.source.columns[anchor.first] == column
        return column, column, Anchor(anchor.first if same_block else position, position)

    def advance(self, node: nodes.Token | nodes.Skip, end: int, trail: int) -> tuple[int, int]:
        position, trail = super().advance(node, end, trail)
        if position < 0 and (failure := self.note(~position)):
            failure.open_comment = True
        return position, trail

    def fail(self, node: nodes.Fail, state: State, mode: Mode) -> Result:
        return self.require(None, state, node.expected)

    def end(self, node: nodes.End, state: State, mode: Mode) -> Result:
        return self.require(super().end(node, state, mode), state, "end of input")

    def line_start(self, node: nodes.LineStart, state: State, mode: Mode) -> Result:
        return self.require(super().line_start(node, state, mode), state, "a new line")

    def require(self, result: Result, state: State, expected: str | None) -> Result:
        if result is None:
            self.note(state.position, *([Name(expected)] if expected else []))
        return result

    def silently(self, steps: Steps) -> Steps:
        silent, self.silent = self.silent, True
        result = yield from steps
        self.silent = silent
        return result

    def negate(self, node: nodes.Not, state: State, mode: Mode) -> Steps:
        return self.require((yield from self.silently(super().negate(node, state, mode))), state, node.expected)

    def peek(self, node: nodes.Peek, state: State, mode: Mode) -> Steps:
        result = yield from self.silently(super().peek(node, state, mode))
        return result if result or self.silent else (yield node.body, state, mode)

    def label(self, node: nodes.Label, state: State, mode: Mode) -> Steps:
        outer = self.naming
        if outer is None or outer[0] != state.position:
            self.naming = state.position, node.name
        result = yield node.body, state, mode
        self.naming = outer
        return result

    def enclosed(self, node: nodes.Sequence, state: State, mode: Mode) -> Steps:
        opening, *inside = node.parts
        result = yield opening, state, mode
        outer, self.bracket = self.bracket, (state.position, node)
        for part in inside:
            result = result and (yield part, result[1], mode)
        self.bracket = outer
        return result

    def blamed(self, node: nodes.Blamed, state: State, mode: Mode) -> Steps:
        result = yield node.body, state, mode
        if result and (yield nodes.Not(node.stray, None), result[1], mode) is None and not self.silent:
            failure = self.failure
            if failure.position == result[1].position:
                failure.blame = failure.blame or (state.position, node.reason)
        return result

    def map(self, node: nodes.Map, state: State, mode: Mode) -> Steps:
        return (yield node.body, state, mode)

    def validate(self, node: nodes.Validate, state: State, mode: Mode) -> Steps:
        result = yield node.body, state, mode
        if result is None:
            return None
        _, after = result
        refusal = self.log.refusals.get((node, state.position, after.position))
        if refusal and (failure := self.note(after.position)):
            failure.refusal = failure.refusal or refusal
        return None if refusal else result

    def memo_key(self, node: nodes.Memo, state: State, mode: Mode) -> object:
        # A result found silently, or under another name, has not left the failures that this one would.
        return node, mode, state, self.silent, self.naming if self.naming and self.naming[0] == state.position else None

    def bind(self, node: nodes.Bind, state: State, mode: Mode) -> Steps:
        result = yield node.body, state, mode
        return result and (yield from self.follow(node, state, mode, result[1]))

    def generate(self, node: nodes.Generate, state: State, mode: Mode) -> Steps:
        return (yield from self.follow(node, state, mode, state))

    def follow(self, node: nodes.Bind | nodes.Generate, entry: State, mode: Mode, state: State) -> Steps:
        self.enter(node.name, state.position)
        result: Result = None, state
        followed = self.log.continuation(node, mode, entry)
        for following in [nodes.Fail(None)] if followed is None else followed:
            result = result and (yield following, result[1], mode)
        self.leave()
        return result

    def stuck(self, error: GrammarError) -> NoReturn:
        raise error from None


class Tracer(Replay):
    """A replay that reports each rule, and each token whose text matched."""

    def __init__(
        self, source: Source, log: Log, max_depth: int, switches: frozenset[str], write: Callable[[str], object]
    ) -> None:
        super().__init__(source, log, max_depth, switches)
        self.write = write

    def checkpoint(self, node: nodes.Repeat, mode: Mode, state: State, since: int, previous: Key | None) -> State:
        return state

    def report(self, position: int, text: str) -> None:
        line, column = self.source.places.start_of(position)
        self.write(printable(f"{f'{line}:{column}':<8}{'  ' * min(self.depth, 40)}{text}"))

    def rule(self, node: nodes.Rule, state: State, mode: Mode) -> Steps:
        self.report(
            state.position, f"{node.name}?  baselines {_interval(state.low, state.high)}{', aligned' * state.aligned}"
        )
        result = yield from super().rule(node, state, mode)
        if result:
            self.report(
                result[1].position, f"{node.name} matched, baselines {_interval(result[1].low, result[1].high)}"
            )
        else:
            self.report(state.position, f"{node.name} failed")
        return result

    def place(self, node: nodes.Token, state: State, mode: Mode, end: int) -> tuple[int, float, Any] | None:
        position, _, trail, low, high, aligned, _ = state
        placed = super().place(node, state, mode, end)
        test = "aligned with" if aligned else f"mode {mode.relation}{' by line' * mode.by_line} of"
        verdict = f"leaves {_interval(placed[0], placed[1])}" if placed else "wrong column"
        found = spelling(self.source, position, end)
        self.report(
            position,
            f"{found} in column {self.source.column(position, trail)}, {test} {_interval(low, high)}: {verdict}",
        )
        return placed


def _interval(low: int, high: float) -> str:
    return str(Baselines(low, high if isinstance(high, int) else None))
