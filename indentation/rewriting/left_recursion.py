"""Left recursion as a repetition: `sum = sum "+" term | term` becomes `term ("+" term)*`, with the same values.

A rule is split into its *base*, the ways that do not start with the rule, and its *step*, the ways that do. In the
step a `Held` stands for the rule. Rules that start with each other are first written out inside each other.
Whatever cannot be solved is left as it is, for `check` and the engines to refuse.
"""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from ..engine import nodes
from ..engine.nodes import Node, Rule
from ..formal.recursion import Call, reachable, unwind
from .edges import Verdicts, first_reading, left_edge, may_read_nothing, right_edge

# Rules that all start with each other need a copy for each order of them. This many nodes is enough for about six.
_MOST_SPLITS = 20_000

# Wrappers that do no more when they are nested, so that one can go around the whole repetition.
_Layout: TypeAlias = tuple[nodes.Align | nodes.Position, ...]


def without_left_recursion(cycle: frozenset[Rule]) -> dict[Rule, Node]:
    """A new body for each of some rules that start with each other; or for none, if one has no solution."""
    try:
        return {rule: unwind(_Solver(cycle).solved(rule, frozenset())) for rule in cycle}
    except _Unsolvable:
        return {}


class _Unsolvable(Exception):
    pass


class _Split(NamedTuple):
    base: Node | None
    step: Node | None
    layout: _Layout = ()  # what was taken off the step


class _Solver:
    def __init__(self, cycle: frozenset[Rule]) -> None:
        self._cycle = cycle
        self._verdicts = Verdicts()
        self._solutions: dict[tuple[Rule, frozenset[Rule]], Node] = {}
        self._expansions: dict[tuple[Node, frozenset[Rule]], Node] = {}
        self._splits: dict[tuple[Node, Rule], _Split] = {}

    def solved(self, rule: Rule, outer: frozenset[Rule]) -> Call[Node]:
        """A body for `rule` that starts with no rule of the cycle but the `outer` ones."""
        if (rule, outer) not in self._solutions:
            if rule.written is None:
                raise _Unsolvable
            body = yield self._expanded(rule.written, outer | {rule})
            split = unwind(self._split(body, rule))
            self._solutions[rule, outer] = self._loop(rule, split) if split.step else body
        return self._solutions[rule, outer]

    def _expanded(self, node: Node, outer: frozenset[Rule]) -> Call[Node]:
        """`node`, with the cycle's other rules written out where it starts with them."""
        if isinstance(node, Rule):
            return (yield self.solved(node, outer)) if node in self._cycle and node not in outer else node
        if (node, outer) not in self._expansions:
            changes = {}
            for child in left_edge(node):
                if (expanded := (yield self._expanded(child, outer))) is not child:
                    changes[child] = expanded
            self._expansions[node, outer] = _with_start(node, changes) if changes else node
        return self._expansions[node, outer]

    def _split(self, node: Node, rule: Rule) -> Call[_Split]:
        if node is rule:
            return _Split(None, nodes.Held(0))
        if len(self._splits) > _MOST_SPLITS:
            raise _Unsolvable
        if (node, rule) not in self._splits:
            is_choice = isinstance(node, nodes.Choice)
            children = self._live_options(node) if isinstance(node, nodes.Choice) else left_edge(node)
            splits = []
            for child in children:
                splits.append((yield self._split(child, rule)))
            if not any(split.step for split in splits):
                self._splits[node, rule] = _Split(node, None)
            else:
                self._splits[node, rule] = _split_choice(splits) if is_choice else _around(node, children[0], splits[0])
        return self._splits[node, rule]

    def _live_options(self, node: nodes.Choice) -> Sequence[Node]:
        """In the paper's semantics, what follows an option that cannot fail is dead, and so no left recursion."""
        for index, option in enumerate(node.options):
            if self._verdicts.of(option):
                return node.options[: index + 1]
        return node.options

    def _loop(self, rule: Rule, split: _Split) -> Node:
        base, step, layout = split
        if base is None or step is None or may_read_nothing(step) or self._ends_with(rule, base, step):
            raise _Unsolvable
        steps = nodes.Repeat(step, step, 0, None, folds=True).resuming(0)
        if not layout:
            return nodes.Fold((base, steps), None)
        repeated: Node = nodes.Fold((nodes.Fold((base, step), None), steps), None)
        for wrapper in reversed(layout):
            repeated = wrapper.with_children((repeated,))
        return nodes.Choice((repeated, base))

    def _ends_with(self, rule: Rule, base: Node, step: Node) -> bool:
        """As in `e "+" e`. An operand that ends in the rule, as a lambda does, is no such case; nor is a block."""

        def leading(node: Node) -> Sequence[Node]:
            if isinstance(node, Rule) and node.written and node not in self._cycle:
                return (node.written,)
            return left_edge(node)

        def trailing(node: Node) -> Sequence[Node]:
            return () if isinstance(node, nodes.Indent) else list(right_edge(node))

        operands = set(reachable([base], leading, set())) - self._cycle
        return rule in reachable([step], trailing, operands)


def _with_start(node: Node, changes: dict[Node, Node]) -> Node:
    """A copy with other children at its left edge. A child that also comes later stays as it is there."""
    match node:
        case nodes.Sequence():
            index = 0 if isinstance(node, nodes.Fold) else first_reading(node.parts) or 0
            return node.changed(parts=(*node.parts[:index], changes[node.parts[index]], *node.parts[index + 1 :]))
        case nodes.Repeat():
            return node.changed(first=changes[node.first])
    return node.with_children(tuple(changes.get(child, child) for child in node.children))


def _split_choice(splits: list[_Split]) -> _Split:
    bases = [split.base for split in splits if split.base]
    steps = [split.step for split in splits if split.step]
    layout, *others = (split.layout for split in splits if split.step)
    if any(_settings(other) != _settings(layout) for other in others):
        raise _Unsolvable
    return _Split(nodes.choice(bases) if bases else None, nodes.choice(steps).resuming(0), layout)


def _settings(layout: _Layout) -> list[object]:
    return [getattr(wrapper, "mode", None) for wrapper in layout]


def _around(node: Node, child: Node, inner: _Split) -> _Split:
    """The split of a node that starts with `child`, from that of the child."""
    assert inner.step
    base = _with_start(node, {child: inner.base}) if inner.base else None
    step = _with_start(node, {child: inner.step})
    match node:
        case nodes.Label() | nodes.Memo():  # they are about the place where the whole starts
            return _Split(base, inner.step, inner.layout)
        case nodes.Align() | nodes.Position():
            return _Split(base, inner.step, (node, *inner.layout))
        case nodes.Indent() | nodes.FlagScope():
            raise _Unsolvable
        case nodes.Map() | nodes.Validate() | nodes.Blamed():
            pass
        case _ if any(_settings(inner.layout)) and not _reads_only(node, child):
            raise _Unsolvable  # the rest of the last round would be in another token mode than that of the others
        case nodes.Repeat(least=0):
            base, step = base or node.changed(first=nodes.Fail(None)), step.changed(least=1)
        case nodes.Enclosed():
            step = nodes.Sequence(step.children, node.pick)
    return _Split(base, step.resuming(0, node), inner.layout)


def _reads_only(node: Node, child: Node) -> bool:
    return isinstance(node, nodes.Sequence) and first_reading(node.parts[node.parts.index(child) + 1 :]) is None
