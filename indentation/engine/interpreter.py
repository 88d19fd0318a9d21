"""The ten rules on a tree of combinators, with values.

A composite node is a generator that yields the calls it wants made, so nesting costs no Python stack.
This pass keeps no record of failures: `replay` works those out afterwards, from the `Log`.
"""

from collections import Counter
from collections.abc import Callable, Generator
from dataclasses import dataclass, field
from functools import cache
from inspect import isgeneratorfunction
from typing import Any, NoReturn, TypeAlias, TypeVar

from ..formal.errors import GrammarError, left_recursion
from ..positions import Span
from . import nodes
from .nodes import Node, node_of
from .source import Source
from .state import Mode, Result, State, inner_baselines, outer_baselines

T = TypeVar("T")
Steps: TypeAlias = Generator[tuple[Node, State, Mode], Result, Result]

_LOOP_CHECK_EVERY = 512
# A left-recursive rule can still end, if each round moves the baselines. After this many it is taken not to.
_MOST_REENTRIES = 100


class Stuck(Exception):
    """The grammar loops. Compiled code does not know in which rule, so a replay has to say."""


class _Escaped(Exception):
    """Carries a callback's StopIteration, which Python would turn into a RuntimeError inside a generator."""


@dataclass
class Log:
    """What the user's code decided, so that a replay need not call it again."""

    # A match's end; or for a failure, how far it got and what it expected.
    matches: dict[tuple[Node, int], int | tuple[int, frozenset[str]]] = field(default_factory=dict)
    # The parsers that a `bind` or `generate` went on with.
    continuations: dict[tuple[Node, Mode, tuple[Any, ...]], list[Node]] = field(default_factory=dict)


class Interpreter:
    def __init__(self, source: Source, log: Log, max_depth: int) -> None:
        self.source = source
        self.log = log
        self.max_depth = max_depth
        self.depth = 0
        self.open_rules: list[tuple[str, int]] = []
        self.remembered: dict[object, Result] = {}
        # Before this position, and while this shallow, a node is skipped at a character it cannot start with.
        self.skips_before = self.skips_within = 0

    def evaluate(self, node: Node, state: State, mode: Mode) -> Result:
        engine: type = type(self)
        leaves, composites = _methods(engine)
        stack: list[Steps] = []
        heads = self.source.heads
        result: Result
        try:
            while True:
                position = state[0]
                if (
                    position < self.skips_before
                    and not node.heads >> heads[position] & 1
                    and self.depth < self.skips_within
                ):
                    result = None
                elif node.step in leaves:
                    result = leaves[node.step](self, node, state, mode)
                else:
                    stack.append(composites[node.step](self, node, state, mode))
                    result = None
                while stack:
                    try:
                        node, state, mode = stack[-1].send(result)
                        break
                    except StopIteration as stop:
                        stack.pop()
                        result = stop.value
                else:
                    return result
        except _Escaped as escaped:
            error = escaped.args[0]
        raise error

    @staticmethod
    def call(function: Callable[..., T], *arguments: object) -> T:
        try:
            return function(*arguments)
        except StopIteration as error:
            raise _Escaped(error) from None

    # Leaves

    def token(self, node: nodes.Token, state: State, mode: Mode) -> Result:
        if node.space and self.source.spacing is None:
            self.source.adopt(node.space)
        matched = self.match(node, state[0])
        if matched is None:
            return None
        value, end = matched
        if end == state[0]:  # an empty match has no column, and counts as ()
            return value, state
        placed = self.place(node, state, mode, end)
        if placed is None or (position := self.advance(node, end)) < 0:
            return None
        return value, (position, placed[0], placed[1], False, placed[2])

    def match(self, node: nodes.Token, position: int) -> tuple[object, int] | None:
        stream = self.source.stream
        if node.pattern and isinstance(stream, str):
            found = node.pattern.match(stream, position)
            return (found[node.group], found.end()) if found else None
        result = node.parser(stream, position)
        self.log.matches[node, position] = result.index if result.status else (result.furthest, result.expected)
        return (result.value, result.index) if result.status else None

    def place(self, node: nodes.Token, state: State, mode: Mode, end: int) -> tuple[int, float, Any] | None:
        """Rule 2: the baselines and anchor that are left after a token here, or None if it may not stand here."""
        position, low, high, aligned, anchor = state
        column = self.source.columns[position]
        if aligned:
            return (column, column, anchor) if low <= column <= high else None
        if mode.by_line and not self.source.starts_line(position):
            return low, high, anchor
        least, most = inner_baselines(mode.relation, low, high)
        return (*outer_baselines(mode.relation, low, high, column, column), anchor) if least <= column <= most else None

    def advance(self, node: nodes.Token | nodes.Skip, end: int) -> int:
        return (
            self.source.lead(node.space, end) if isinstance(node, nodes.Skip) else self.source.advance(node.space, end)
        )

    def skip(self, node: nodes.Skip, state: State, mode: Mode) -> Result:
        if self.source.spacing is None:
            self.source.adopt(node.space)
        position = self.advance(node, state[0])
        return None if position < 0 else (None, (position, *state[1:]))

    def succeed(self, node: nodes.Succeed, state: State, mode: Mode) -> Result:
        return node.value, state

    def fail(self, node: nodes.Fail, state: State, mode: Mode) -> Result:
        return None

    def end(self, node: nodes.End, state: State, mode: Mode) -> Result:
        return (None, state) if state[0] >= len(self.source.stream) else None

    def line_start(self, node: nodes.LineStart, state: State, mode: Mode) -> Result:
        return (None, state) if self.source.starts_line(state[0]) else None

    # PEG

    def sequence(self, node: nodes.Sequence, state: State, mode: Mode) -> Steps:
        values = []
        for part in node.parts:
            result = yield part, state, mode
            if result is None:
                return None
            values.append(result[0])
            state = result[1]
        return tuple(values) if node.pick is None else values[node.pick], state

    enclosed = sequence

    def choice(self, node: nodes.Choice, state: State, mode: Mode) -> Steps:
        for option in node.options:
            if result := (yield option, state, mode):
                return result
        return None

    def repeat(self, node: nodes.Repeat, state: State, mode: Mode) -> Steps:
        values: list[object] = []
        while len(values) != node.most:
            item = node.further if values else node.first
            result = yield item, state, mode
            if result is None:
                break
            if node.most is None and item is node.further and result[1][0] == state[0]:
                where = f"rule `{self.open_rules[-1][0]}`" if self.open_rules else "the start rule"
                self.stuck(
                    GrammarError(f"in {where}, a repetition never ends: its body succeeded and consumed nothing")
                )
            values.append(result[0])
            state = result[1]
        return (values, state) if len(values) >= node.least else None

    def peek(self, node: nodes.Peek, state: State, mode: Mode) -> Steps:
        result = yield node.body, state, mode
        return result and (result[0], state)

    def negate(self, node: nodes.Not, state: State, mode: Mode) -> Steps:
        return None if (yield node.body, state, mode) else (None, state)

    def rule(self, node: nodes.Rule, state: State, mode: Mode) -> Steps:
        self.enter(node.name, state[0])
        result = yield self.prepare(node.body), state, mode
        self.leave()
        return result

    # Layout

    def indent(self, node: nodes.Indent, state: State, mode: Mode) -> Steps:
        position, low, high, aligned, anchor = state
        related = node.relation.kind == "offset"
        inner = inner_baselines(node.relation, low, high)
        result = yield node.body, (position, *inner, aligned, anchor if related else None), mode
        if result is None:
            return None
        value, (position, inner_low, inner_high, aligned, _) = result
        return value, (position, *outer_baselines(node.relation, low, high, inner_low, inner_high), aligned, anchor)

    def position(self, node: nodes.Position, state: State, mode: Mode) -> Steps:
        return (yield node.body, state, node.mode)

    def align(self, node: nodes.Align, state: State, mode: Mode) -> Steps:
        result = yield node.body, _flagged(state, True), mode
        return result and (result[0], _flagged(result[1], state[3] and result[1][3]))

    def flag_scope(self, node: nodes.FlagScope, state: State, mode: Mode) -> Steps:
        result = yield node.body, _flagged(state, node.aligned), mode
        return result and (result[0], _flagged(result[1], state[3]))

    # Values

    def map(self, node: nodes.Map, state: State, mode: Mode) -> Steps:
        result = yield node.body, state, mode
        if result is None:
            return None
        value, after = result
        arguments = [*value] if node.spread else [value]
        if node.spanned:
            start, end = state[0], after[0]
            arguments.append(Span(self.source.places, start, self.source.ends[end] if end > start else start))
        return self.call(node.function, *arguments), after

    def label(self, node: nodes.Label, state: State, mode: Mode) -> Steps:
        return (yield node.body, state, mode)

    def blamed(self, node: nodes.Blamed, state: State, mode: Mode) -> Steps:
        return (yield node.body, state, mode)

    def memo(self, node: nodes.Memo, state: State, mode: Mode) -> Steps:
        key = self.memo_key(node, state, mode)
        if key not in self.remembered:
            self.remembered[key] = yield node.body, state, mode
        return self.remembered[key]

    def memo_key(self, node: nodes.Memo, state: State, mode: Mode) -> object:
        return node, mode, state

    def bind(self, node: nodes.Bind, state: State, mode: Mode) -> Steps:
        result = yield node.body, state, mode
        if result is None:
            return None
        following = node_of(self.call(node.function, result[0]))
        self.log.continuations[node, mode, state[:4]] = [following]
        self.enter(node.name, result[1][0])
        result = yield self.prepare(following), result[1], mode
        self.leave()
        return result

    def generate(self, node: nodes.Generate, state: State, mode: Mode) -> Steps:
        self.enter(node.name, state[0])
        followed = self.log.continuations[node, mode, state[:4]] = []
        generator = self.call(node.function)
        if not isinstance(generator, Generator):
            raise GrammarError(f"generate needs a function that yields parsers, and `{node.name}` has no yield")
        result: Result = None, state
        finished = False
        while result and not finished:
            try:
                wanted = generator.send(result[0])
            except StopIteration as stop:
                wanted, finished = stop.value, True
                if not hasattr(wanted, "parse_partial"):
                    result = wanted, result[1]
                    break
            followed.append(node_of(wanted))
            result = yield self.prepare(followed[-1]), result[1], mode
        self.leave()
        return result

    def prepare(self, node: Node) -> Node:
        """What to run for a node that may be worth compiling."""
        return node

    # Limits

    def enter(self, name: str, position: int) -> None:
        self.depth += 1
        self.open_rules.append((name, position))
        if self.depth > self.max_depth:
            self.check_progress(position, _MOST_REENTRIES if self.max_depth > _LOOP_CHECK_EVERY else 1)
            reason = f"nested too deeply: over {self.max_depth:,} rules are open here (max_depth sets the limit)"
            raise self.source.error(position, reason)
        if self.depth % _LOOP_CHECK_EVERY == 0:
            self.check_progress(position, _MOST_REENTRIES)

    def leave(self) -> None:
        self.depth -= 1
        self.open_rules.pop()

    def check_progress(self, position: int, allowed: int) -> None:
        names: list[str] = []
        for name, start in reversed(self.open_rules):
            if start != position:
                break
            names.insert(0, name)
        counts = Counter(names)
        if max(counts.values()) > allowed:
            first = next(index for index, name in enumerate(names) if counts[name] > 1)
            self.stuck(left_recursion(names[first : names.index(names[first], first + 1)]))

    def stuck(self, error: GrammarError) -> NoReturn:
        raise Stuck


def _flagged(state: State, aligned: bool) -> State:
    return state[0], state[1], state[2], aligned, state[4]


@cache
def _methods(engine: type) -> tuple[dict[str, Callable[..., Result]], dict[str, Callable[..., Steps]]]:
    methods = {name: getattr(engine, name) for name in dir(engine) if not name.startswith("_")}
    composites = {name: method for name, method in methods.items() if isgeneratorfunction(method)}
    return {name: method for name, method in methods.items() if name not in composites}, composites
