"""Where compiled code may give up on input that is then read again. Nesting such places takes exponential time.

Code there notes each failure, so a parse that does not backtrack pays nothing. See `Runner.retry` for what follows.
"""

from collections.abc import Callable, Container, Sequence
from dataclasses import dataclass

from ..engine import nodes
from ..engine.nodes import Node
from ..formal.recursion import reachable
from .writer import Hole


@dataclass(eq=False)
class Attempt:
    """A part that may be given up."""

    calls: frozenset[Node]  # the first shared functions in it: what another alternative would read again
    is_dynamic: bool  # it also runs what is not known before parsing


def attempt_at(root: Node, shared: Container[Node], children: Callable[[Node], Sequence[Node]]) -> Attempt | None:
    """None if reading `root` again costs little, or if it keeps its results anyway."""

    def is_kept_whole(node: Node) -> bool:
        return node in shared and node.resumes is None

    def inside(node: Node) -> Sequence[Node]:
        return () if is_kept_whole(node) or isinstance(node, nodes.Memo) else children(node)

    found = list(reachable([root], inside, set()))
    calls = frozenset(filter(is_kept_whole, found))
    is_dynamic = any(isinstance(node, nodes.Bind | nodes.Generate | Hole) for node in found)
    return Attempt(calls, is_dynamic) if calls or is_dynamic else None
