"""A part of a grammar in a few words, so that its author can find it."""

from typing import TypeAlias

from ...engine import nodes
from ...engine.names import name_token
from ...engine.nodes import Node

# The node at fault, the problem and the remedy.
Fault: TypeAlias = tuple[Node, str, str]

_MOST_SHOWN = 4
_DEEPEST_SHOWN = 12


def show(*parts: Node) -> str:
    words = [word for part in parts for word in _words(part, 0)]
    shown = ", ".join(words[:_MOST_SHOWN] + ["..."] * (len(words) > _MOST_SHOWN))
    return f"({shown})" if len(words) > 1 else shown or "the empty one"


def _words(node: Node, depth: int) -> list[str]:
    match node:
        case nodes.Token():
            return [" or ".join(map(str, name_token(node))) or "a token"]
        case nodes.Rule() | nodes.Label() | nodes.Generate():
            return [node.name]
        case nodes.Peek() | nodes.Not():
            return []
        case nodes.Indent(body=nodes.Repeat()):
            return ["a block"]
        case _ if depth > _DEEPEST_SHOWN:
            return ["..."]
        case nodes.Choice() | nodes.Repeat():
            more = " or ..." if isinstance(node, nodes.Choice) else " ..."
            return [word + more for word in _words(node.children[0], depth + 1)[:1]]
    words: list[str] = []
    for child in node.children:
        if len(words) <= _MOST_SHOWN:
            words += _words(child, depth + 1)
    return words
