"""A rereading that records what failed. Every error comes from here, so none depends on the engine."""

from collections import defaultdict
from collections.abc import Iterable

from ..engine import nodes
from ..engine.interpreter import Steps
from ..engine.nodes import Node
from ..engine.source import TextSource
from ..engine.state import Mode, Result, State
from .failure import Bracket, Failure, Miss
from .names import Name, name_label, name_token
from .narrowing import ANY_HEAD, WITH_NAMES
from .rereading import Outcome, Rereader, Run
from .scouting import Scout


class Replay(Rereader):
    """With a `scout`, it hurries to the furthest position, and records only from there on."""

    def __init__(self, run: Run, scout: Scout | None = None) -> None:
        super().__init__(run, scout.landmarks if scout else ())
        self.scout = scout
        self.furthest = scout.frontier if scout else -1
        self.arrived = scout is None
        self.usual_before = self.furthest
        self.misses: defaultdict[int, list[Miss]] = defaultdict(list)
        self.count = 0
        self.blames: dict[int, tuple[int, str]] = {}
        self.naming: tuple[int, str] | None = None  # the outermost `desc` that starts at a position
        self.bracket: Bracket | None = None
        self.open_comment: int | None = None

    def failure(self) -> Failure:
        *before, position = sorted(self.misses) or [self.scout.furthest if self.scout else self.furthest]
        if position > len(self.source.stream) and self.open_comment is not None:
            return Failure(self.open_comment)
        earlier = [miss for place in reversed(before) for miss in self.misses[place] if miss.needed]
        return Failure(position, self.misses[position], earlier, self.blames.get(position))

    def unusual_head(self, state: State) -> int:
        if not self.silent:
            return WITH_NAMES
        return self.heads[state.position] if self.heads else ANY_HEAD

    def records(self, position: int) -> bool:
        if self.silent or (position < self.furthest and not (self.arrived and self.scout)):
            return False
        if not self.scout and position > self.furthest:
            self.furthest = position
            self.misses.clear()
        self.arrived, self.usual_before = True, 0
        return True

    def note(self, node: Node, state: State, mode: Mode, names: list[Name], position: int) -> Miss:
        if self.naming and self.naming[0] == position:
            names = [name_label(self.naming[1])]
        miss = Miss(node, state, mode, names, self.item, self.bracket, self.count)
        self.count += 1
        self.misses[position].append(miss)
        return miss

    def mark(self, position: int, since: int, needed: bool) -> None:
        for miss in reversed(self.misses.get(position, ())):
            if miss.serial < since:
                return
            miss.needed = needed

    # Leaves

    def token(self, node: nodes.Token, state: State, mode: Mode) -> Result:
        result = super().token(node, state, mode)
        if result is None and self.records(position := self.got_to(node, state.position)):
            logged = self.log.matches.get((node, state.position))
            names = name_token(node, logged[1] if isinstance(logged, tuple) else ())
            matched = self.match(node, state.position)
            self.note(node, state, mode, names, position).end = matched[1] if matched else None
        return result

    def advance(self, node: nodes.Token | nodes.Skip, end: int, trail: int) -> tuple[int, int]:
        position, trail = super().advance(node, end, trail)
        beyond = len(self.source.stream) + 1
        if isinstance(self.source, TextSource) and not 0 <= position < beyond:
            self.open_comment = self.source.open_comment
            if position < 0 and self.records(beyond):
                self.misses[beyond] = []
        return position, trail

    def fail(self, node: nodes.Fail, state: State, mode: Mode) -> Result:
        return self.require(None, node, state, mode, node.expected)

    def end(self, node: nodes.End, state: State, mode: Mode) -> Result:
        return self.require(super().end(node, state, mode), node, state, mode, "end of input")

    def line_start(self, node: nodes.LineStart, state: State, mode: Mode) -> Result:
        return self.require(super().line_start(node, state, mode), node, state, mode, "a new line")

    def negate(self, node: nodes.Not, state: State, mode: Mode) -> Steps:
        return self.require((yield from super().negate(node, state, mode)), node, state, mode, node.expected)

    def require(self, result: Result, node: Node, state: State, mode: Mode, expected: str | None) -> Result:
        if result is None and self.records(state.position):
            self.note(node, state, mode, [name_label(expected)] if expected else [], state.position)
        return result

    # Which misses matter

    def sequence(self, node: nodes.Sequence, state: State, mode: Mode) -> Steps:
        return (yield from self.in_turn(node.parts, state.position, state, mode))

    def in_turn(self, parts: Iterable[Node], start: int, state: State, mode: Mode) -> Steps:
        first = self.count
        for part in parts:
            since = self.count
            result = yield part, state, mode
            if result is None:
                if state.position > start or isinstance(part, nodes.End):
                    self.mark(state.position, since, needed=True)
                return None
            _, state = result
            if self.count > first and not self.silent:
                self.mark(state.position, first, needed=False)
        return None, state

    def choice(self, node: nodes.Choice, state: State, mode: Mode) -> Steps:
        first = self.count
        for option in node.options:
            if result := (yield option, state, mode):
                if self.count > first:  # this option got as far without what the others lacked
                    self.mark(result[1].position, first, needed=False)
                return result
        return None

    def enclosed(self, node: nodes.Sequence, state: State, mode: Mode) -> Steps:
        opening, *inside = node.parts
        result = yield opening, state, mode
        if result is None:
            return None
        _, after = result
        outer = self.bracket
        if after.end > state.position:  # an opening that is not there cannot be pointed at
            self.bracket = Bracket(node, state.position, after.end, self.item)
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

    # What need not be read again

    def rule(self, node: nodes.Rule, state: State, mode: Mode) -> Steps:
        known = self.known(node, state, mode)
        return known.result if known else (yield from super().rule(node, state, mode))

    def align(self, node: nodes.Align, state: State, mode: Mode) -> Steps:
        known = self.known(node, state, mode)
        return known.result if known else (yield from super().align(node, state, mode))

    def known(self, node: Node, state: State, mode: Mode) -> Outcome | None:
        outcome = self.scout.outcomes.get((node, mode, state, self.silent)) if self.scout else None
        if outcome is None or self.silent:
            return outcome
        return outcome if outcome.reach < self.furthest and (outcome.result or not self.arrived) else None

    def memo_key(self, node: nodes.Memo, state: State, mode: Mode) -> object:
        # A result found silently, or under another name, has not left the misses that this one would.
        naming = self.naming if self.naming and self.naming[0] == state.position else None
        return node, mode, state, self.silent, naming
