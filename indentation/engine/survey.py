"""What can be told about a tree before it runs, by walking it once."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..formal.recursion import reachable
from . import nodes
from .nodes import Node
from .skipping import Skipper


def walk(root: Node, seen: set[Node] | None = None) -> Iterator[Node]:
    """Each node that is known before parsing and not yet in `seen`, once, in reading order."""
    return reachable([root], lambda node: node.children, set() if seen is None else seen)


class Survey(NamedTuple):
    size: int
    choices: frozenset[Node]
    rule_count: int
    is_static: bool  # it has no `bind` or `generate`
    skipper: Skipper | None  # the first in the tree: it decides how columns count tabs
    undefined: nodes.Rule | None
    reads_ends: bool  # a value or verdict may depend on `State.end`
    leaves_trail: bool  # `State.trail` may change
    may_rewind: bool  # it may use `respace`
    has_block_comments: bool
    switches: list[str]
    reads_tokens: bool  # it matches an item by its attributes, so its input is not text


def survey(root: Node) -> Survey:
    everything = list(walk(root))
    rules = [node for node in everything if isinstance(node, nodes.Rule)]
    is_static = not any(isinstance(node, nodes.Bind | nodes.Generate) for node in everything)
    skippers = list(skippers_in(everything))
    return Survey(
        size=len(everything),
        choices=frozenset(node for node in everything if isinstance(node, nodes.Choice)),
        rule_count=len(rules),
        is_static=is_static,
        skipper=skippers[0] if skippers else None,
        undefined=next((rule for rule in rules if rule.written is None), None),
        reads_ends=not is_static or any(map(_reads_ends, everything)),
        leaves_trail=not is_static or any(map(_leaves_trail, everything)),
        may_rewind=not is_static or any(isinstance(node, nodes.Skip) and node.rewinds for node in everything),
        has_block_comments=any(skipper.spacing.block_comment for skipper in skippers),
        switches=sorted({node.name for node in everything if isinstance(node, nodes.Switch)}),
        reads_tokens=any(isinstance(node, nodes.Token) and node.fields for node in everything),
    )


def skippers_in(found: Iterable[Node]) -> Iterator[Skipper]:
    return (node.space for node in found if isinstance(node, nodes.Token | nodes.Skip) and node.space)


def leading_respace(node: Node) -> nodes.Skip | None:
    """The `respace` that runs before any token of `node` does, if there is one."""
    pending, seen = [node], set()
    while pending and (node := pending.pop()) not in seen:
        seen.add(node)
        if isinstance(node, nodes.Skip):
            return node if node.rewinds else None
        if isinstance(node, nodes.Peek | nodes.Not | nodes.Test):
            continue
        if not isinstance(node, nodes.Sequence | nodes.Wrapper | nodes.Rule):
            return None
        pending += reversed(node.children)
    return None


def _reads_ends(node: Node) -> bool:
    match node:
        case nodes.Map():
            return node.spanned
        case nodes.Position():
            return node.mode.by_line
        case nodes.Skip():
            return node.rewinds
    return isinstance(node, nodes.LineStart | nodes.JoinLine)


def _leaves_trail(node: Node) -> bool:
    if isinstance(node, nodes.Token) and node.multiline:
        return True
    if isinstance(node, nodes.Token | nodes.Skip):
        return node.space is not None and node.space.leaves_trail
    return isinstance(node, nodes.JoinLine)
