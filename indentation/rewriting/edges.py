"""What runs first and last in a node, what is sure about its outcome, and how large it is."""

from collections.abc import Iterator, Sequence

from ..engine import nodes
from ..engine.nodes import Node
from ..formal.recursion import Call, unwind

_MOST_LIGHT_TOKENS = 24


def written_children(node: Node) -> tuple[Node, ...]:
    if isinstance(node, nodes.Rule):
        return (node.written,) if node.written else ()
    return node.children


def is_constant(node: Node) -> bool:
    """Whether it reads nothing and does the same at any place, like the name in `tag` or a switch."""
    if isinstance(node, nodes.Choice | nodes.Not):
        return all(isinstance(child, nodes.Switch) for child in node.children)
    return isinstance(node, nodes.Succeed | nodes.Switch)


def first_reading(parts: Sequence[Node]) -> int | None:
    """The index of the first part that is not constant."""
    for index, part in enumerate(parts):
        if not is_constant(part):
            return index
    return None


def left_edge(node: Node) -> Sequence[Node]:
    """The children that may read its first token. Rules, lookaheads and what follows an optional part are left out."""
    match node:
        case nodes.Fold():
            return node.parts[:1]
        case nodes.Sequence():
            index = first_reading(node.parts)
            return () if index is None else (node.parts[index],)
        case nodes.Choice():
            return node.options
        case nodes.Peek() | nodes.Not() | nodes.Repeat(most=0) | nodes.Rule():
            return ()
    return node.children[:1]


def right_edge(node: Node) -> Iterator[Node]:
    """The children that may read its last token."""
    if isinstance(node, nodes.Sequence):
        for part in reversed(node.parts):
            yield part
            if not may_read_nothing(part):
                return
    elif not isinstance(node, nodes.Peek | nodes.Not):
        yield from written_children(node)


def may_read_nothing(node: Node) -> bool:
    """Whether that shows without a look inside tokens and rules."""
    return unwind(_may_read_nothing(node))


def _may_read_nothing(node: Node) -> Call[bool]:
    match node:
        case nodes.Fail() | nodes.Bind():
            return False
        case nodes.Test() | nodes.Peek() | nodes.Not() | nodes.Skip() | nodes.JoinLine() | nodes.Repeat(least=0):
            return True
        case nodes.Choice():
            for option in node.options:
                if (yield _may_read_nothing(option)):
                    return True
        case nodes.Sequence() | nodes.Wrapper() | nodes.Repeat():
            for child in node.children:
                if not (yield _may_read_nothing(child)):
                    return False
            return True
    return False


class Verdicts:
    """Which nodes succeed, or fail, whatever the input."""

    def __init__(self) -> None:
        self._known: dict[Node, bool | None] = {}

    def of(self, node: Node) -> bool | None:
        """None if the input may decide."""
        return None if isinstance(node, nodes.Token) else unwind(self._of(node))

    def _of(self, node: Node) -> Call[bool | None]:
        if node not in self._known:
            self._known[node] = None  # what recursion sees
            self._known[node] = yield self._work_out(node)
        return self._known[node]

    def _work_out(self, node: Node) -> Call[bool | None]:
        verdict: bool | None
        match node:
            case nodes.Succeed() | nodes.Baseline() | nodes.Comments() | nodes.JoinLine() | nodes.Repeat(least=0):
                return True
            case nodes.Fail():
                return False
            case nodes.Sequence():
                for part in node.parts:
                    verdict = yield self._of(part)
                    if not verdict:
                        return verdict
                return True
            case nodes.Choice():
                all_fail = True
                for option in node.options:
                    verdict = yield self._of(option)
                    if verdict:
                        return True
                    all_fail = all_fail and verdict is False
                return False if all_fail else None
            case nodes.Not():
                verdict = yield self._of(node.body)
                return None if verdict is None else not verdict
            case nodes.Validate() | nodes.Bind() | nodes.Repeat():
                return False if (yield self._of(node.children[0])) is False else None
            case nodes.Wrapper(body=body) | nodes.Rule(written=Node() as body):
                return (yield self._of(body))
        return None


class Weights:
    """Which nodes are heavy: reading a light one again costs no more than keeping its result would."""

    def __init__(self) -> None:
        self._tokens: dict[Node, int] = {}

    def is_heavy(self, node: Node) -> bool:
        return (self._tokens.get(node) or unwind(self._count(node))) > _MOST_LIGHT_TOKENS

    def _count(self, node: Node) -> Call[int]:
        """Its tokens, with those of a shared part counted for each use, up to the point where it is heavy."""
        if node not in self._tokens:
            self._tokens[node] = _MOST_LIGHT_TOKENS + 1  # what recursion sees
            if not isinstance(node, nodes.Generate | nodes.Bind):
                count = int(isinstance(node, nodes.Token))
                for child in node.children:
                    if count <= _MOST_LIGHT_TOKENS:
                        count += yield self._count(child)
                self._tokens[node] = count
        return self._tokens[node]
