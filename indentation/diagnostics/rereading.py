"""Going over a parse again, without values and without the user's code: the first pass's `Log` stands in for it."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, NoReturn, TypeAlias

from ..engine import nodes
from ..engine.interpreter import Interpreter, Steps, methods_of
from ..engine.log import Log
from ..engine.nodes import Node
from ..engine.source import Source
from ..engine.state import INITIAL_MODE, Mode, Result, State
from ..formal.errors import GrammarError
from .holes import Hole
from .narrowing import ANY_HEAD, FAILS, PASSES, Narrowers, narrower_for

# Given a repetition's start and the positions not to pass, a later state of it that a parse is known to reach.
Shortcut: TypeAlias = Callable[[nodes.Repeat, Mode, State, Sequence[int]], State | None]


@dataclass(frozen=True)
class Run:
    """A first pass that has ended: all that it takes to go over it again."""

    root: Node
    start: State
    source: Source
    log: Log
    max_depth: int
    switches: frozenset[str] = frozenset()
    narrowers: Narrowers = field(default_factory=dict)  # a cache, which may be kept with a static grammar
    # Only in recovery: what is left out, by its start, and the way past items already read.
    holes: Mapping[int, Hole] = field(default_factory=dict)
    shortcut: Shortcut | None = None


class Anchor(NamedTuple):
    """The first tokens of a block's first item and of its latest."""

    first: int
    latest: int


class Item(NamedTuple):
    """An aligned parser that is being read: one of a repetition, or one on lines of its own."""

    node: Node
    state: State
    mode: Mode
    column: int
    outer: "Item | None"

    @property
    def start(self) -> int:
        return self.state.position

    def outwards(self) -> list["Item"]:
        """This item and those around it."""
        items = [self]
        while outer := items[-1].outer:
            items.append(outer)
        return items


class Outcome(NamedTuple):
    """What a node gave, and the furthest position that it looked at."""

    result: Result
    reach: int


Outcomes: TypeAlias = dict[object, Outcome]


class Rereader(Interpreter):
    """Hops over what long repetitions have read, and knows which items are open."""

    def __init__(self, run: Run, landmarks: Sequence[int] = ()) -> None:
        """No hop passes one of the sorted `landmarks`."""
        super().__init__(run.source, run.log, run.max_depth, run.switches)
        self.run = run
        self.landmarks = landmarks
        self.narrower = narrower_for(run.narrowers, run.switches, others_are_off=True)
        self.heads = run.source.heads
        self.usual_before = len(run.source.stream) + 2
        self.silent = False  # inside a lookahead
        self.item: Item | None = None
        self.round_start = -1  # of the innermost repetition

    def reread(self) -> Result:
        return self.evaluate(self.run.root, self.run.start, INITIAL_MODE)

    def evaluate(self, node: Node, state: State, mode: Mode) -> Result:
        """The interpreter's loop, on narrowed nodes."""
        engine: type = type(self)
        leaves, composites = methods_of(engine)
        heads, narrow, known = self.heads, self.narrower.narrow, self.narrower.known
        stack: list[Steps] = []
        while True:
            result: Result = None
            if state.position < self.usual_before:
                head = heads[state.position] if heads else ANY_HEAD
            else:
                head = self.unusual_head(state)
            node = known[head].get(node) or narrow(node, head)
            if node is PASSES:
                result = None, state
            elif node.step in composites:
                stack.append(composites[node.step](self, node, state, mode))
            elif node is not FAILS:
                result = leaves[node.step](self, node, state, mode)
            while stack:
                try:
                    node, state, mode = stack[-1].send(result)
                    break
                except StopIteration as stop:
                    stack.pop()
                    result = stop.value
            else:
                return result

    def unusual_head(self, state: State) -> int:
        """What to narrow by, from `usual_before` on."""
        raise NotImplementedError

    # Tokens

    def match(self, node: nodes.Token, position: int) -> tuple[object, int] | None:
        logged = None if node.pattern else self.log.matches.get((node, position))
        if logged is None:
            return super().match(node, position)
        return (None, logged) if isinstance(logged, int) else None

    def got_to(self, node: nodes.Token, position: int) -> int:
        """Where a token that did not match at `position` gave up."""
        logged = None if node.pattern else self.log.matches.get((node, position))
        return max(position, logged[0]) if isinstance(logged, tuple) else position

    def place(self, node: nodes.Token, state: State, mode: Mode, end: int) -> tuple[int, float, Any] | None:
        placed = super().place(node, state, mode, end)
        if placed is None or not state.aligned:
            return placed
        low, high, anchor = placed
        same_block = anchor and self.source.columns[anchor.first] == low
        return low, high, Anchor(anchor.first if same_block else state.position, state.position)

    def advance(self, node: nodes.Token | nodes.Skip, end: int, trail: int) -> tuple[int, int]:
        position, trail = super().advance(node, end, trail)
        hole = self.run.holes.get(position)
        return hole.cross(self.source, trail) if hole else (position, trail)

    def comments(self, node: nodes.Comments, state: State, mode: Mode) -> Result:
        return None, state

    # Lookahead

    def silently(self, steps: Steps) -> Steps:
        silent, self.silent = self.silent, True
        result = yield from steps
        self.silent = silent
        return result

    def negate(self, node: nodes.Not, state: State, mode: Mode) -> Steps:
        return (yield from self.silently(super().negate(node, state, mode)))

    def peek(self, node: nodes.Peek, state: State, mode: Mode) -> Steps:
        result = yield from self.silently(super().peek(node, state, mode))
        return result if result or self.silent else (yield node.body, state, mode)

    # Items

    def repeat(self, node: nodes.Repeat, state: State, mode: Mode) -> Steps:
        if self.run.shortcut and (later := self.run.shortcut(node, mode, state, self.landmarks)):
            in_a_block = later.low == later.high == self.source.columns[state.position]
            state = later._replace(anchor=Anchor(state.position, state.position) if in_a_block else state.anchor)
            node = nodes.Repeat(node.further, node.further, 0, None)
        outer, result = self.round_start, None
        rounds = super().repeat(node, state, mode)
        while True:
            try:
                item, state, mode = rounds.send(result)
            except StopIteration as stop:
                self.round_start = outer
                return stop.value and (None, stop.value[1])
            self.round_start = state.position
            result = yield item, state, mode

    def checkpoint(self, node: nodes.Repeat, mode: Mode, state: State, since: int, previous: object) -> State:
        return self.log.hop(node, mode, state, since, self.landmarks)

    def align(self, node: nodes.Align, state: State, mode: Mode) -> Steps:
        outer, position = self.item, state.position
        if position < len(self.source.stream) and not (outer and outer.start == position):
            column = self.source.column(position, state.trail)
            if position == self.round_start or (column > (outer.column if outer else 0) and self.starts_line(state)):
                self.item = Item(node, state, mode, column, outer)
        result = yield from super().align(node, state, mode)
        self.item = outer
        return result

    def starts_line(self, state: State) -> bool:
        return self.source.starts_line(state.position, state.end, state.trail)

    # What the user's code decided

    def map(self, node: nodes.Map, state: State, mode: Mode) -> Steps:
        return (yield node.body, state, mode)

    def validate(self, node: nodes.Validate, state: State, mode: Mode) -> Steps:
        result = yield node.body, state, mode
        if result and (node, state.position, result[1].position) in self.log.refusals:
            return self.refused(node, state, result[1])
        return result

    def refused(self, node: nodes.Validate, before: State, after: State) -> Result:
        return None

    def sequence(self, node: nodes.Sequence, state: State, mode: Mode) -> Steps:
        for part in node.parts:
            result = yield part, state, mode
            if result is None:
                return None
            _, state = result
        return None, state

    enclosed = sequence

    def bind(self, node: nodes.Bind, state: State, mode: Mode) -> Steps:
        result = yield node.body, state, mode
        return result and (yield from self.follow(node, state, mode, result[1]))

    def generate(self, node: nodes.Generate, state: State, mode: Mode) -> Steps:
        return (yield from self.follow(node, state, mode, state))

    def follow(self, node: nodes.Bind | nodes.Generate, entry: State, mode: Mode, state: State) -> Steps:
        following = self.log.continuation(node, mode, entry)
        if following is None:
            return None
        self.enter(node.name, state.position)
        result = yield from self.in_turn(following, entry.position, state, mode)
        self.leave()
        return result

    def in_turn(self, parts: Iterable[Node], start: int, state: State, mode: Mode) -> Steps:
        """The remaining parts of something that began at `start`."""
        return (yield from self.sequence(nodes.Sequence(tuple(parts), None), state, mode))

    def stuck(self, error: GrammarError) -> NoReturn:
        raise error from None
