"""A parser of a list, taken apart so that it can be run one item at a time."""

from typing import NamedTuple

from ..formal.errors import GrammarError
from . import nodes
from .nodes import Node
from .state import INITIAL_MODE
from .survey import walk


class Listing(NamedTuple):
    first: Node  # what precedes the list, and its first item
    further: Node  # each later item
    closing: Node  # what follows the list, to the end of the input
    empty: Node  # all of an input whose list has no items
    # For a rereading: all of the input, and all from a later item on.
    whole: Node
    rest: Node


def take_apart(root: Node) -> Listing:
    before: list[Node] = []
    after: list[Node] = [nodes.End()]
    node, mode, seen = root, INITIAL_MODE, set()
    while not (isinstance(node, nodes.Repeat) and node.has_checkpoints):
        if node in seen:
            raise _not_a_list()
        seen.add(node)
        match node:
            case nodes.Sequence(parts=parts, pick=int(pick)) if not isinstance(node, nodes.Fold):
                before = [*before, *(nodes.Position(part, mode) for part in parts[:pick])]
                after = [*(nodes.Position(part, mode) for part in parts[pick + 1 :]), *after]
                node = parts[pick]
            case nodes.Position():
                mode, node = node.mode, node.body
            case nodes.Rule() | nodes.Label():
                node = node.body
            case _:
                raise _not_a_list()
    if any(isinstance(part, nodes.Comments) for part in walk(root)):
        raise GrammarError("parse_items cannot keep the comments of a whole file; use parse_file")
    further = nodes.Position(node.further, mode)
    closing = nodes.Sequence(tuple(after), 0)
    return Listing(
        first=nodes.Sequence((*before, nodes.Position(node.first, mode)), len(before)),
        further=further,
        closing=closing,
        empty=nodes.Fail(None) if node.least else nodes.Sequence((*before, closing), 0),
        whole=nodes.Sequence((root, nodes.End()), 0),
        rest=nodes.Sequence((nodes.Repeat(further, further, 0, None), closing), 0),
    )


def _not_a_list() -> GrammarError:
    return GrammarError(
        "parse_items needs a parser whose value is the list of an open-ended repetition, as in "
        "lex.document(aligned(item)); apply any map or validate to the item instead"
    )
