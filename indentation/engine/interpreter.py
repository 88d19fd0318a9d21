"""The ten rules on a tree of combinators, with values.

A composite node is a generator that yields the calls it wants made, so nesting costs no Python stack.
This pass keeps no record of failures: the diagnostics work those out afterwards, from the `Log`.
"""

from collections import Counter
from collections.abc import Callable, Generator, Mapping
from functools import cache
from inspect import isgeneratorfunction
from typing import Any, NoReturn, TypeAlias, TypeVar

from ..formal.errors import GrammarError, left_recursion
from ..positions import Span
from . import nodes
from .log import Key, Log, Refusal, without_callback
from .nodes import Node, node_of
from .source import Source
from .state import INITIAL_MODE, Mode, Result, State, inner_baselines, outer_baselines, state_of
from .survey import leading_respace, skippers_in, walk

T = TypeVar("T")
Steps: TypeAlias = Generator[tuple[Node, State, Mode], Result, Result]

# A value that a `Fold` holds, and the position and `State.end` from which it was read.
Holding: TypeAlias = tuple[Any, int, int]

_LOOP_CHECK_EVERY = 512
# A left-recursive rule can still end, if each round moves the baselines. After this many it is taken not to.
_MOST_REENTRIES = 100


class Stuck(Exception):
    """The grammar loops. Compiled code does not know in which rule, so a rereading has to say."""


class _Escaped(Exception):
    """Carries a callback's StopIteration, which Python would turn into a RuntimeError inside a generator."""


class Interpreter:
    def __init__(self, source: Source, log: Log, max_depth: int, switches: frozenset[str] = frozenset()) -> None:
        self.source = source
        self.log = log
        self.max_depth = max_depth
        self.switches = switches
        self.depth = 0
        self.open_rules: list[tuple[str, int]] = []
        self.remembered: dict[object, Result] = {}
        self.holdings: tuple[Holding, ...] = ((None, 0, 0),)
        # In a first pass, the furthest position that each node has started from; `inf` once its results are kept.
        self.marks: dict[object, float] | None = None
        self.searched_for_spacing: set[Node] = set()
        # The characters that a node can succeed at, as a bit mask, where the compiler has worked them out.
        self.first_characters: Mapping[Node, int] = {}
        self.skips_within = 0  # while it is this shallow, a node is skipped at any other character

    def launch(self, node: Node, state: State) -> Result:
        """Run a tree from the top."""
        return self.evaluate(node, state, INITIAL_MODE)

    def close(self) -> None:
        """After the last `launch` on this input."""

    def evaluate(self, node: Node, state: State, mode: Mode) -> Result:
        engine: type = type(self)
        leaves, composites = methods_of(engine)
        stack: list[Steps] = []
        heads = self.source.heads if self.skips_within else b""
        marks = self.marks
        result: Result
        try:
            while True:
                if (
                    self.depth < self.skips_within
                    and not self.first_characters.get(node, -1) >> heads[state.position] & 1
                ):
                    result = None
                elif node.step in leaves:
                    result = leaves[node.step](self, node, state, mode)
                else:
                    steps = composites[node.step](self, node, state, mode)
                    if marks is not None and node.may_read_twice:
                        if state.position > marks.get(node, -1):
                            marks[node] = state.position
                        else:
                            steps = self.read_again(steps, node, state, mode)
                    stack.append(steps)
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

    def read_again(self, steps: Steps, node: Node, state: State, mode: Mode) -> Steps:
        """The steps for a node that starts at or before its mark."""
        return steps

    @staticmethod
    def call(function: Callable[..., T], *arguments: object) -> T:
        try:
            return function(*arguments)
        except StopIteration as error:
            raise _Escaped(error) from None

    # Leaves

    def token(self, node: nodes.Token, state: State, mode: Mode) -> Result:
        matched = self.match(node, state.position)
        if matched is None:
            return None
        value, end = matched
        if end == state.position:  # an empty match has no column, and counts as ()
            return value, state
        placed = self.place(node, state, mode, end)
        if placed is None:
            return None
        trail = self.source.join_last_line(state.position, end, state.trail) if node.multiline else state.trail
        position, trail = self.advance(node, end, trail)
        low, high, anchor = placed
        return None if position < 0 else (value, state_of((position, end, trail, low, high, False, anchor)))

    def match(self, node: nodes.Token, position: int) -> tuple[object, int] | None:
        """The token's value and end, if its text is here."""
        stream = self.source.stream
        if position > len(stream):
            return None
        if node.pattern and isinstance(stream, str):
            found = node.pattern.match(stream, position)
            return (found[node.group], found.end()) if found else None
        if node.test:
            passed = position < len(stream) and node.test(stream[position])
            return (stream[position], position + 1) if passed else None
        result = node.parser(stream, position)
        self.log.matches[node, position] = result.index if result.status else (result.furthest, result.expected)
        return (result.value, result.index) if result.status else None

    def place(self, node: nodes.Token, state: State, mode: Mode, end: int) -> tuple[int, float, Any] | None:
        """Rule 2: the baselines and anchor that are left after a token here, or None if it may not stand here."""
        position, previous_end, trail, low, high, aligned, anchor = state
        column = self.source.column(position, trail)
        if aligned:
            return (column, column, anchor) if low <= column <= high and position not in self.source.after_tab else None
        if mode.by_line and not self.source.starts_line(position, previous_end, trail):
            return low, high, anchor
        least, most = inner_baselines(mode.relation, low, high)
        return (*outer_baselines(mode.relation, low, high, column, column), anchor) if least <= column <= most else None

    def advance(self, node: nodes.Token | nodes.Skip, end: int, trail: int) -> tuple[int, int]:
        """The position and trail after the node's spacing. A negative position is a comment that never closes."""
        source = self.source
        after = source.skip(node.space, end, trail) if node.space else (end, trail)
        return source.cross(*after) if source.gaps else after

    def skip(self, node: nodes.Skip, state: State, mode: Mode) -> Result:
        if node.rewinds:
            position, trail = self.advance(node, state.end, self.source.trails.rewound(state.trail, state.end))
        else:
            position, trail = self.advance(node, state.position, state.trail)
        return None if position < 0 else (None, state._replace(position=position, trail=trail))

    def join_line(self, node: nodes.JoinLine, state: State, mode: Mode) -> Result:
        return None, state._replace(trail=self.source.join_next_line(state.position, state.end, state.trail))

    def succeed(self, node: nodes.Succeed, state: State, mode: Mode) -> Result:
        return node.value, state

    def held(self, node: nodes.Held, state: State, mode: Mode) -> Result:
        value, _, _ = self.holdings[node.resumes or 0]
        return value, state

    def fail(self, node: nodes.Fail, state: State, mode: Mode) -> Result:
        return None

    def end(self, node: nodes.End, state: State, mode: Mode) -> Result:
        return (None, state) if state.position == len(self.source.stream) else None

    def line_start(self, node: nodes.LineStart, state: State, mode: Mode) -> Result:
        return (None, state) if self.source.starts_line(state.position, state.end, state.trail) else None

    def baseline(self, node: nodes.Baseline, state: State, mode: Mode) -> Result:
        return state.low, state

    def comments(self, node: nodes.Comments, state: State, mode: Mode) -> Result:
        places = self.source.places
        return [places.in_file(Span(places, *place)) for place in self.source.trails.comments(state.trail)], state

    def switch(self, node: nodes.Switch, state: State, mode: Mode) -> Result:
        return (None, state) if node.name in self.switches else None

    # PEG

    def sequence(self, node: nodes.Sequence, state: State, mode: Mode) -> Steps:
        values = []
        for part in node.parts:
            result = yield part, state, mode
            if result is None:
                return None
            value, state = result
            values.append(value)
        return tuple(values) if node.pick is None else values[node.pick], state

    enclosed = sequence

    def fold(self, node: nodes.Fold, state: State, mode: Mode) -> Steps:
        first, rest = node.parts
        result = yield first, state, mode
        if result is None:
            return None
        value, after = result
        outer = self.holdings
        self.holdings = (*outer[: node.keeps], (value, *self.beginning(first, state)))
        result = yield rest, after, mode
        self.holdings = outer
        return result

    def beginning(self, node: Node, state: State) -> tuple[int, int]:
        """The position and `State.end` before a node that was run from `state`, counting what was held for it."""
        return (state.position, state.end) if node.resumes is None else self.holdings[node.resumes][1:]

    def choice(self, node: nodes.Choice, state: State, mode: Mode) -> Steps:
        for option in node.options:
            if result := (yield option, state, mode):
                return result
        return None

    def repeat(self, node: nodes.Repeat, state: State, mode: Mode) -> Steps:
        values: list[object] = []
        since, passed = state.position, None
        while len(values) != node.most:
            item = node.further if values else node.first
            result = yield item, state, mode
            if result is None:
                break
            value, after = result
            if (
                after.position <= state.position
                and after.end <= state.end
                and node.most is None
                and item is node.further
            ):
                self.stuck(self.endless_repetition())
            values.append(value)
            if node.folds:
                self.holdings = ((value, *self.beginning(node, state)),)
            state = after
            if state.position - since > self.log.stride and node.has_checkpoints:
                state = self.checkpoint(node, mode, state, since, passed)
                since, passed = state.position, self.log.key(node, mode, state)
        if node.folds:
            return self.holdings[0][0], state
        return (values, state) if len(values) >= node.least else None

    def checkpoint(self, node: nodes.Repeat, mode: Mode, state: State, since: int, previous: Key | None) -> State:
        """The state that a long repetition goes on from."""
        self.log.hops[previous or since] = self.log.key(node, mode, state)
        return state

    def peek(self, node: nodes.Peek, state: State, mode: Mode) -> Steps:
        result = yield node.body, state, mode
        if result is None:
            return None
        value, _ = result
        return value, state

    def negate(self, node: nodes.Not, state: State, mode: Mode) -> Steps:
        return None if (yield node.body, state, mode) else (None, state)

    def rule(self, node: nodes.Rule, state: State, mode: Mode) -> Steps:
        self.enter(node.name, state.position)
        result = yield node.body, state, mode
        self.leave()
        return result

    # Layout

    def indent(self, node: nodes.Indent, state: State, mode: Mode) -> Steps:
        """Rule 8."""
        relation = node.relation
        low, high = inner_baselines(relation, state.low, state.high)
        result = yield node.body, state.between(low, high, state.anchor if relation.kind == "offset" else None), mode
        if result is None:
            return None
        value, inner = result
        low, high = outer_baselines(relation, state.low, state.high, inner.low, inner.high)
        return value, inner.between(low, high, state.anchor)

    def position(self, node: nodes.Position, state: State, mode: Mode) -> Steps:
        """Rule 9."""
        return (yield node.body, state, node.mode)

    def align(self, node: nodes.Align, state: State, mode: Mode) -> Steps:
        """Rule 10: the flag stays up afterwards only if it was up before and no token has lowered it."""
        result = yield node.body, state.flagged(True), mode
        if result is None:
            return None
        value, after = result
        return (value, after.flagged(False)) if after.aligned and not state.aligned else result

    def flag_scope(self, node: nodes.FlagScope, state: State, mode: Mode) -> Steps:
        result = yield node.body, state.flagged(node.aligned), mode
        if result is None:
            return None
        value, after = result
        return value, after.flagged(state.aligned)

    # Values

    def map(self, node: nodes.Map, state: State, mode: Mode) -> Steps:
        result = yield node.body, state, mode
        if result is None:
            return None
        value, after = result
        arguments = [*value] if node.spread else [value]
        if node.spanned:
            span = self.span(node.whole or node.body, *self.beginning(node, state), after.end)
            arguments.append(self.source.places.in_file(span))
        return self.call(node.function, *arguments), after

    def span(self, node: Node, start: int, previous_end: int, end: int) -> Span:
        """What `node` read, given the position before it and where the latest token ended before and after it."""
        source = self.source
        if source.may_rewind and (respace := leading_respace(node)):
            start, _ = source.skip(respace.space, previous_end, 0)
        elif source.may_rewind and previous_end < end <= start:  # it lies in what had been skipped
            start = end - len(str(source.stream[previous_end:end]).lstrip())
        start = min(start, len(source.stream))
        return Span(source.places, start, max(start, end))

    def validate(self, node: nodes.Validate, state: State, mode: Mode) -> Steps:
        result = yield node.body, state, mode
        if result is None:
            return None
        value, after = result
        verdict = self.call(node.function, value)
        if verdict is None:
            return result
        self.refuse(node, state, after, verdict)
        return None

    def refuse(self, node: nodes.Validate, before: State, after: State, verdict: object) -> None:
        match verdict:
            case str(reason):
                position = self.span(node.whole or node.body, *self.beginning(node, before), after.end).start
            case (str(reason), Span() as span):
                position = self.source.places.index_of(span)
            case _:
                raise TypeError(f"a function for validate gives None, a reason or (reason, span), not {verdict!r}")
        self.log.refusals[node, before.position, after.position] = Refusal(reason, position)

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
        return self.log.key(node, mode, state)

    def bind(self, node: nodes.Bind, state: State, mode: Mode) -> Steps:
        result = yield node.body, state, mode
        if result is None:
            return None
        value, after = result
        following = self.meet(node_of(self.call(node.function, value)))
        self.log.follows.append((*self.log.key(node, mode, state), without_callback(following)))
        self.enter(node.name, after.position)
        result = yield following, after, mode
        self.leave()
        return result

    def generate(self, node: nodes.Generate, state: State, mode: Mode) -> Steps:
        self.enter(node.name, state.position)
        followed: list[object] = [*self.log.key(node, mode, state)]
        self.log.follows.append(followed)
        generator = require_generator(node, self.call(node.function))
        result: Result = None, state
        finished = False
        while result and not finished:
            value, state = result
            try:
                wanted = generator.send(value)
            except StopIteration as stop:
                wanted, finished = stop.value, True
                if not hasattr(wanted, "parse_partial"):
                    result = wanted, state
                    break
            following = self.meet(node_of(wanted))
            followed.append(following)
            result = yield following, state, mode
        self.leave()
        return result

    def meet(self, node: Node) -> Node:
        """Take in a parser that was not known before parsing: it may bring the first spacing."""
        if self.source.skipper is None:
            skipper = next(skippers_in(walk(node, self.searched_for_spacing)), None)
            if skipper:
                self.source.adopt(skipper)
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
            self.stuck(left_recursion(names[first : names.index(names[first], first + 1)], in_combinators=True))

    def endless_repetition(self) -> GrammarError:
        where = f"rule `{self.open_rules[-1][0]}`" if self.open_rules else "the start rule"
        return GrammarError(f"in {where}, a repetition never ends: its body succeeded and consumed nothing")

    def stuck(self, error: GrammarError) -> NoReturn:
        raise Stuck


def require_generator(node: nodes.Generate, candidate: object) -> Generator[object, Any, object]:
    if not isinstance(candidate, Generator):
        raise GrammarError(f"generate needs a function that yields parsers, and `{node.name}` has no yield")
    return candidate


@cache
def methods_of(engine: type) -> tuple[dict[str, Callable[..., Result]], dict[str, Callable[..., Steps]]]:
    """An engine's methods by name: those for leaves, and the generators for composite nodes."""
    methods = {name: getattr(engine, name) for name in dir(engine) if not name.startswith("_")}
    composites = {name: method for name, method in methods.items() if isgeneratorfunction(method)}
    return {name: method for name, method in methods.items() if name not in composites}, composites
