"""Blocks whose header is no item. Nothing has set the baseline that they should be right of, so any column will do."""

from collections.abc import Iterator, Sequence

from ...engine import nodes
from ...engine.nodes import Node
from ...engine.survey import walk
from ...formal.recursion import reachable
from ..edges import may_read_nothing
from .showing import Fault, show


def loose_blocks(root: Node) -> Iterator[Fault]:
    everything = list(walk(root))
    # A rule that is linted by itself may be meant as an item, and surely is if its own blocks use it as one.
    is_whole = any(isinstance(node, nodes.Skip) and not node.rewinds for node in everything)
    items: list[Node] = [node for node in everything if isinstance(node, nodes.Align)]
    in_items = set() if is_whole else set(reachable(items, lambda node: node.children, set()))

    setters = _baseline_setters(everything)
    seen: set[tuple[Node, bool]] = set()
    pending: list[tuple[Node, Node | None]] = [(root, None)]
    while pending:
        node, header = pending.pop()
        if (node, header is None) in seen or _sets_baseline(node):
            continue
        seen.add((node, header is None))
        if header and _is_block(node) and node not in in_items:
            problem = f"the block after {show(header)} need not be indented, since its header is no item"
            yield node, problem, "wrap header and block in `align`, or list them with `aligned`"
        for child in () if isinstance(node, nodes.Indent) else node.children:
            pending.append((child, header))
            if isinstance(node, nodes.Sequence):
                if child in setters:
                    break
                header = header or (None if may_read_nothing(child) else child)


def _baseline_setters(everything: list[Node]) -> set[Node]:
    """The nodes after which the baseline may be known."""
    parents: dict[Node, list[Node]] = {node: [] for node in everything}
    for node in everything:
        for child in _on_same_baseline(node):
            parents[child].append(node)
    return set(reachable(filter(_sets_baseline, everything), parents.__getitem__, set()))


def _is_block(node: Node) -> bool:
    if not isinstance(node, nodes.Indent) or node.relation.kind != "offset" or node.relation.low == 0:
        return False
    return isinstance(node.body, nodes.Repeat) and isinstance(node.body.further, nodes.Align)


def _sets_baseline(node: Node) -> bool:
    """Or may: what `bind` and `generate` do is not known."""
    if isinstance(node, nodes.Position):
        return node.mode.relation.kind == "offset" and node.mode.relation.high is not None
    return isinstance(node, nodes.Align | nodes.FlagScope | nodes.Bind | nodes.Generate)


def _on_same_baseline(node: Node) -> Sequence[Node]:
    is_apart = isinstance(node, nodes.Indent) and node.relation.high is None
    return () if is_apart or isinstance(node, nodes.Peek | nodes.Not) else node.children
