"""A rereading that records what failed. Every error comes from here, so none depends on the engine."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from ...engine import nodes
from ...engine.interpreter import Steps
from ...engine.names import Name, name_label, name_token
from ...engine.nodes import Node
from ...engine.state import Mode, Result, State, inner_baselines
from .items import Item, Step
from .rereader import Rereader
from .run import Run


class Bracket(NamedTuple):
    """An opening that has been read, from `start` to `end`; the item that it stands in, and the opening around it."""

    node: nodes.Sequence
    start: int
    end: int
    item: Item | None
    outer: "Bracket | None"


@dataclass(eq=False)
class Miss:
    """A token or test that failed at `position`."""

    node: Node
    state: State
    mode: Mode
    position: int
    names: list[Name]
    item: Item | None
    bracket: Bracket | None
    end: int | None = None  # for a token whose text was right, and only its column wrong
    needed: bool = False  # something that had begun could not be finished without it

    @property
    def columns(self) -> tuple[int, float]:
        """Where the token could have stood."""
        state = self.state
        return (state.low, state.high) if state.aligned else inner_baselines(self.mode.relation, state.low, state.high)

    def nearest_column(self, column: int) -> int:
        low, high = self.columns
        return int(min(max(column, low), high))

    @property
    def opens_block(self) -> bool:
        return self.state.aligned and self.state.anchor is not None and self.state.low < self.state.high


class Recorder(Rereader):
    """Hurries to the end of a token that `reading` took, and records from there on."""

    def __init__(self, run: Run, reading: Rereader, last: Step | None) -> None:
        frontier = last.end if last else 0
        super().__init__(run, reading, frontier)
        self.names_from = frontier
        self.misses: list[Miss] = []
        self.misses_by_key: dict[object, list[Miss]] = {}
        self.blames: dict[int, tuple[int, str]] = {}
        self.naming: tuple[int, str] | None = None  # the outermost `desc` that starts at a position
        self.bracket: Bracket | None = None
        self.open_comment: int | None = None
        self.joins_next_line = False  # if the input had one

    def note(self, node: Node, state: State, mode: Mode, names: list[Name], position: int) -> Miss:
        if self.naming and self.naming[0] == position:
            names = [name_label(self.naming[1])]
        self.misses.append(Miss(node, state, mode, position, names, self.item, self.bracket))
        return self.misses[-1]

    def mark(self, position: int, since: int, needed: bool) -> None:
        for miss in self.misses[since:]:
            if miss.position == position:
                miss.needed = needed

    def once(self, steps: Steps, key: object, state: State) -> Steps:
        """A remembered node misses the same things again."""
        if self.naming and self.naming[0] == state.position >= self.names_from:
            key = key, self.naming
        first = len(self.misses)
        result = yield from super().once(steps, key, state)
        self.misses[first:] = self.misses_by_key.setdefault(key, list(dict.fromkeys(self.misses[first:])))
        return result

    # Leaves

    def token(self, node: nodes.Token, state: State, mode: Mode) -> Result:
        result = super().token(node, state, mode)
        if result is None and not self.silent and (position := self.got_to(node, state.position)) >= self.names_from:
            logged = self.log.matches.get((node, state.position))
            names = name_token(node, logged[1] if isinstance(logged, tuple) else ())
            matched = self.match(node, state.position)
            self.note(node, state, mode, names, position).end = matched[1] if matched else None
        return result

    def advance(self, node: nodes.Token | nodes.Skip, end: int, trail: int) -> tuple[int, int]:
        position, trail = super().advance(node, end, trail)
        if not 0 <= position <= len(self.source.stream) and not self.silent:
            self.open_comment = self.source.open_comment
        return position, trail

    def join_line(self, node: nodes.JoinLine, state: State, mode: Mode) -> Result:
        self.joins_next_line = self.joins_next_line or state.position == len(self.source.stream)
        return super().join_line(node, state, mode)

    def fail(self, node: nodes.Fail, state: State, mode: Mode) -> Result:
        return self.require(None, node, state, mode, node.expected)

    def end(self, node: nodes.End, state: State, mode: Mode) -> Result:
        return self.require(super().end(node, state, mode), node, state, mode, "end of input")

    def line_start(self, node: nodes.LineStart, state: State, mode: Mode) -> Result:
        return self.require(super().line_start(node, state, mode), node, state, mode, "a new line")

    def negate(self, node: nodes.Not, state: State, mode: Mode) -> Steps:
        return self.require((yield from super().negate(node, state, mode)), node, state, mode, node.expected)

    def require(self, result: Result, node: Node, state: State, mode: Mode, expected: str | None) -> Result:
        if result is None and not self.silent and state.position >= self.names_from:
            self.note(node, state, mode, [name_label(expected)] if expected else [], state.position)
        return result

    # Which misses matter

    def in_turn(self, parts: Iterable[Node], start: int, state: State, mode: Mode) -> Steps:
        first = len(self.misses)
        for part in parts:
            since = len(self.misses)
            result = yield part, state, mode
            if result is None:
                if state.position > start or isinstance(part, nodes.End):
                    self.mark(state.position, since, needed=True)
                return None
            _, state = result
            self.mark(state.position, first, needed=False)
        return None, state

    def choice(self, node: nodes.Choice, state: State, mode: Mode) -> Steps:
        first = len(self.misses)
        result = yield from super().choice(node, state, mode)
        if result:  # this option got as far without what the others lacked
            self.mark(result[1].position, first, needed=False)
        return result

    def enclosed(self, node: nodes.Sequence, state: State, mode: Mode) -> Steps:
        opening, *inside = node.parts
        result = yield opening, state, mode
        if result is None:
            return None
        _, after = result
        outer = self.bracket
        if (
            after.end > state.position and state.position not in self.edits
        ):  # an opening that is not there cannot be pointed at
            self.bracket = Bracket(node, state.position, after.end, self.item, outer)
        result = yield from self.in_turn(inside, state.position, after, mode)
        self.bracket = outer
        return result

    def label(self, node: nodes.Label, state: State, mode: Mode) -> Steps:
        outer = self.naming
        if outer is None or outer[0] != state.position:
            self.naming = state.position, node.name
        result = yield node.body, state, mode
        self.naming = outer
        return result

    def blamed(self, node: nodes.Blamed, state: State, mode: Mode) -> Steps:
        result = yield node.body, state, mode
        if result and not self.silent and (yield from self.silently(self.in_turn([node.stray], 0, result[1], mode))):
            self.blames.setdefault(result[1].position, (state.position, node.reason))
        return result
