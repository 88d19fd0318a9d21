"""What the compiler needs to know about a tree: how each node starts, and where functions begin."""

from collections import Counter
from operator import or_
from typing import NamedTuple

from ..engine import nodes
from ..engine.nodes import Node
from ..engine.patterns import ALL_HEADS, shape
from ..engine.survey import walk
from ..formal.recursion import Call, unwind
from .parsy_starts import required_heads

_HEAVIEST_COPIED = 7


class Start(NamedTuple):
    """How a node may begin. Each field errs on the side of "may".

    At a character outside `heads`, the node consumes nothing, runs none of the user's code and cannot loop, so
    skipping it there changes nothing that a replay would notice.
    """

    heads: int = 0
    nullable: bool = False
    keeps_flag: bool = False  # the alignment flag may still be up afterwards
    # Settling the baseline before the first token could show: the token may be measured against another
    # baseline or with the flag down, or the state may serve as a key, or the user's code may run first.
    shifts: bool = False
    rewinds: bool = False  # a `respace` may come before the first token


_EMPTY = Start(nullable=True, keeps_flag=True)
_UNKNOWN = Start(ALL_HEADS, True, True, True, True)


class Analysis:
    def __init__(self, root: Node, on_text: bool) -> None:
        self.functions: set[Node] = set()
        self.first_characters: dict[Node, int] = {}  # for the interpreter, as far as they have been asked for
        self._on_text = on_text
        self._uses = Counter(child for node in walk(root) for child in node.children)
        self._weights: dict[Node, int | None] = {}
        self._starts: dict[Node, Start] = {}
        unwind(self._weigh(root))

    def is_light(self, node: Node) -> bool:
        """Whether its code is small enough to write twice."""
        return node in self.functions or (self._weights[node] or 0) <= _HEAVIEST_COPIED

    def start(self, node: Node) -> Start:
        return self._starts[node] if node in self._starts else unwind(self._start(node))

    def _weigh(self, node: Node) -> Call[int]:
        """How many nodes its code holds. A node becomes a function if it is recursive, or heavy and shared."""
        if node not in self._weights:
            self._weights[node] = None
            weight = int(not isinstance(node, nodes.Label | nodes.Rule))
            for child in node.children:
                weight += yield self._weigh(child)
            self._weights[node] = weight
            if self._uses[node] > 1 and weight > _HEAVIEST_COPIED:
                self.functions.add(node)
        elif self._weights[node] is None:
            self.functions.add(node)
        return 1 if node in self.functions else self._weights[node] or 0

    def _start(self, node: Node) -> Call[Start]:
        if node not in self._starts:
            self._starts[node] = _UNKNOWN  # what left recursion sees
            start = self._starts[node] = yield self._work_out(node)
            if not start.nullable:
                self.first_characters[node] = start.heads
        return self._starts[node]

    def _work_out(self, node: Node) -> Call[Start]:
        start: Start
        match node:
            case nodes.Token(pattern=pattern) if pattern and self._on_text:
                heads, nullable, _, _ = shape(pattern)
                return Start(heads, nullable, nullable)
            case nodes.Token(test=test) if test:
                return Start(ALL_HEADS, shifts=not node.fields)
            case nodes.Token() if self._on_text and (required := required_heads(node.parser)):
                return Start(required, shifts=True)
            case nodes.Token():
                return _UNKNOWN._replace(rewinds=False)
            case nodes.Fail():
                return Start()
            case nodes.Baseline() | nodes.JoinLine():
                return _EMPTY._replace(shifts=True)
            case nodes.Test() | nodes.Repeat(most=0):
                return _EMPTY
            case nodes.Skip():
                return _UNKNOWN._replace(rewinds=node.rewinds)
            case nodes.Sequence():
                start = _EMPTY
                for part in node.parts:
                    if not start.keeps_flag:
                        break
                    start = _followed_by(start, (yield self._start(part)))
                return start
            case nodes.Choice():
                start = Start()
                for option in node.options:
                    start = Start._make(map(or_, start, (yield self._start(option))))
                return start
            case nodes.Repeat():
                start = yield self._start(node.first)
                if start.nullable:
                    return _UNKNOWN
                return start._replace(nullable=node.least == 0, keeps_flag=start.keeps_flag or node.least == 0)
            case nodes.Peek() | nodes.Not():
                start = yield self._start(node.body)
                heads = 0 if _is_inert(node.body) else start.heads
                return _EMPTY._replace(heads=heads, shifts=start.shifts)
            case nodes.Bind():
                return _followed_by((yield self._start(node.body)), _UNKNOWN)._replace(shifts=True)
            case nodes.Map() | nodes.Validate():
                start = yield self._start(node.body)
                return start._replace(heads=ALL_HEADS, shifts=True) if start.nullable else start
            case nodes.Wrapper() | nodes.Rule():
                start = yield self._start(node.body)
                scoped = isinstance(node, nodes.FlagScope)
                shifts = start.shifts or scoped or isinstance(node, nodes.Indent | nodes.Memo)
                return start._replace(keeps_flag=start.keeps_flag or scoped, shifts=shifts)
        return _UNKNOWN


def _followed_by(first: Start, second: Start) -> Start:
    return Start(
        first.heads | (second.heads if first.nullable else 0),
        first.nullable and second.nullable,
        first.keeps_flag and second.keeps_flag,
        first.shifts or (first.keeps_flag and second.shifts),
        first.rewinds or (first.nullable and second.rewinds),
    )


def _is_inert(node: Node) -> bool:
    """Whether it is one test or plain token, which can neither loop nor run the user's code."""
    while isinstance(node, nodes.Label | nodes.Not | nodes.Indent | nodes.Position | nodes.Align):
        node = node.body
    return isinstance(node, nodes.Test) or (isinstance(node, nodes.Token) and bool(node.pattern))
