"""A prefix that neighbouring alternatives share is read once: `a b | a c` becomes `a (b | c)`.

Each alternative keeps its shape, with a `Held` where the prefix was, so its values and spans stay as they are.
"""

from collections.abc import Sequence
from typing import NamedTuple

from ..engine import nodes
from ..engine.nodes import Node
from ..formal.recursion import Call, unwind
from .edges import first_reading, is_constant
from .sameness import is_same

_LONGEST_WAY = 200


class Factoring(dict[nodes.Choice, Node]):
    """For a choice, the node to run in its place. Each is worked out when a parse first gets there."""

    def __init__(self, known: frozenset[Node]) -> None:
        """Only `known` choices are factored: one that `bind` or `generate` builds would be gone before it paid."""
        self._known = known

    def __missing__(self, choice: nodes.Choice) -> Node:
        if choice not in self._known:
            return choice
        alternatives = _regrouped(choice.options)
        options = unwind(_factored(alternatives, held=int(choice.resumes is not None)))
        return self.setdefault(choice, choice if len(options) == len(alternatives) else _choice(options))

    def children(self, node: Node) -> tuple[Node, ...]:
        """Those that are run."""
        if isinstance(node, nodes.Choice) and (factored := self[node]) is not node:
            return (factored,)
        return node.children


def _regrouped(options: Sequence[Node]) -> list[Node]:
    """`seq(p, x) | p` has lost the second `p` if that is a choice, since `|` flattens. This puts it back."""
    grouped = list(options)
    index = 0
    while index < len(grouped) - 1:
        start = _way_in(grouped[index])[-1]
        index += 1
        if isinstance(start, nodes.Choice):
            following = grouped[index : index + len(start.options)]
            if len(following) == len(start.options) and all(map(is_same, following, start.options)):
                grouped[index : index + len(following)] = [start]
    return grouped


class _Option(NamedTuple):
    way: list[Node]  # from the alternative down to the first thing that it reads
    is_exposing: bool = False  # it is a group whose last member `_exposes` the prefix


def _factored(alternatives: Sequence[Node], held: int) -> Call[list[Node]]:
    """`held` values are held already."""
    options = [_Option(_way_in(node)) for node in alternatives]
    shared = [_shared(options[index], options[index + 1]) for index in range(len(options) - 1)]
    while any(shared):
        # The longest prefix goes first, since its group can still share a shorter one with a neighbour.
        length = max(shared)
        first = last = shared.index(length)
        while shared[last : last + 1] == [length]:
            last += 1
        group = options[first : last + 1]
        rests = yield _factored([_after_prefix(option.way, length, held) for option in group], held + 1)
        fold = nodes.Fold((_prefix(group[0].way, length), _choice(rests)), None, keeps=held)
        way = [fold.resuming(0) if held else fold, *_way_in(fold.parts[0])]
        options[first : last + 1] = [_Option(way, _exposes(group[-1], length))]
        neighbours = range(max(first - 1, 0), min(first + 1, len(options) - 1))
        shared[neighbours.start : last + 1] = [_shared(options[index], options[index + 1]) for index in neighbours]
    return [option.way[0] for option in options]


def _choice(options: list[Node]) -> Node:
    return options[0] if len(options) == 1 else nodes.Choice(tuple(options)).changed(resumes=options[0].resumes)


def _way_in(node: Node) -> list[Node]:
    way = [node]
    while len(way) < _LONGEST_WAY:
        if isinstance(node, nodes.Sequence) and (index := _next_part(node)) is not None:
            node = node.parts[index]
        elif isinstance(node, nodes.Map | nodes.Label | nodes.Blamed | nodes.Rule) and node.children:
            (node,) = node.children
        else:
            break
        way.append(node)
    return way


def _next_part(node: nodes.Sequence) -> int | None:
    if isinstance(node, nodes.Fold):
        return 0
    return next((index for index, part in enumerate(node.parts) if not _is_done(part)), None)


def _is_done(node: Node) -> bool:
    """Whether all that it does is to give values that are at hand."""
    if node.resumes is not None and type(node) in (nodes.Sequence, nodes.Enclosed, nodes.Label, nodes.Rule):
        return all(map(_is_done, node.children))
    return isinstance(node, nodes.Succeed)


def _shared(option: _Option, following: _Option) -> int:
    """How many nodes, counted from the ends of the two ways, make a prefix that can be shared; or 0."""
    length = 0
    for left, right in zip(reversed(option.way), reversed(following.way), strict=False):
        if left.resumes is not None or not is_same(left, right):
            break
        length += 1
    if length == 0 or is_constant(prefix := option.way[-length]) or isinstance(prefix, nodes.Test):
        return 0
    return 0 if _exposes(option, length) else length


def _exposes(option: _Option, length: int) -> bool:
    """Whether it can fail after a callback had the prefix's value. The next option must not see what that did."""
    *wrappers, leaf = option.way[-length:]
    is_input = isinstance(leaf, nodes.Token) and (leaf.pattern or leaf.test)
    if is_input and all(isinstance(node, nodes.Label | nodes.Rule) for node in wrappers):
        return False  # a piece of the input would be the same object anyway
    has_called = False
    for node in reversed(option.way[:-length]):
        if has_called and isinstance(node, nodes.Sequence):
            later_parts = node.parts[(_next_part(node) or 0) + 1 :]
            if first_reading(later_parts) is not None or any(isinstance(part, nodes.Switch) for part in later_parts):
                return True
        has_called = has_called or isinstance(node, nodes.Map | nodes.Fold)
    return option.is_exposing


def _prefix(way: list[Node], length: int) -> Node:
    """If it was inside a rule it still is, so that a loop through it meets the limit on depth."""
    rule = next((node for node in way[:-length] if isinstance(node, nodes.Rule)), None)
    prefix = way[-length]
    return nodes.Rule(rule.name, prefix) if rule and isinstance(prefix, nodes.Choice | nodes.Repeat) else prefix


def _after_prefix(way: list[Node], length: int, index: int) -> Node:
    rest: Node = nodes.Held(index)
    for node in reversed(way[:-length]):
        if isinstance(node, nodes.Sequence):
            place = _next_part(node) or 0
            copy: Node = node.changed(parts=(*node.parts[:place], rest, *node.parts[place + 1 :]))
        elif isinstance(node, nodes.Rule):
            copy = nodes.Rule(node.name, rest).changed(resumes=node.resumes)
        else:
            copy = node.with_children((rest,))
        rest = copy.resuming(index, node)
    return rest
