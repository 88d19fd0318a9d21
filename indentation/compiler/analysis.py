"""What the compiler needs to know about a tree: how each node starts, and where functions begin."""

from collections import Counter
from collections.abc import Mapping
from itertools import groupby

from ..engine import nodes
from ..engine.nodes import Node
from ..engine.patterns import ALL_HEADS, shape
from ..formal.recursion import Call, reachable, unwind
from ..rewriting.factoring import Factoring
from .parsy_trees import required_heads
from .retries import Attempt, attempt_at
from .starts import EMPTY, OPEN, UNKNOWN, Start, consuming

_HEAVIEST_COPIED = 12
_RUNS_CALLBACK = UNKNOWN._replace(changes_rule=False, rewinds=False)


class Analysis:
    def __init__(self, root: Node, on_text: bool, switch_bits: Mapping[str, int], factoring: Factoring) -> None:
        self._children = factoring.children
        self.shared: set[Node] = set()  # the functions that are recursive, or heavy and used twice
        self.first_characters: dict[Node, int] = {}  # for the interpreter, as far as they have been asked for
        self._on_text = on_text
        self._switch_bits = switch_bits if on_text else {}
        self._starts: dict[Node, Start] = {}
        self._options: dict[Node, list[Node]] = {}
        self._inert: dict[Node, bool] = {}
        self._functions: set[Node] = set()
        self._attempts: dict[Node, Attempt | None] = {}
        self._weights: dict[Node, int | None] = {}
        # What needs no switch is laid out first, as if the rest were not there.
        self._unswitched = set(reachable([root], self._unswitched_children, set()))
        self._uses = Counter(child for node in self._unswitched for child in self._unswitched_children(node))
        unwind(self._weigh(root))
        switched = [node for node in reachable([root], self._children, set()) if self.is_switched(node)]
        self._uses = Counter(child for node in switched for child in self._children(node))
        for node in switched:
            if node in self._unswitched:
                del self._weights[node]
                unwind(self._weigh(node, switched=True))

    def is_switched(self, node: Node) -> bool:
        return node not in self._unswitched or _starts_with_switch(node)

    def is_function(self, node: Node, switched: bool) -> bool:
        """`switched` says that the code which uses it lies behind a switch."""
        return node in self._functions or (switched and not self.is_switched(node) and not self.is_light(node))

    def is_light(self, node: Node) -> bool:
        """Whether its code is small enough to write twice."""
        return node in self._functions or (self._weights[node] or 0) <= _HEAVIEST_COPIED

    def start(self, node: Node) -> Start:
        return self._starts[node] if node in self._starts else unwind(self._start(node))

    def options(self, choice: nodes.Choice) -> list[Node]:
        """Its options, with each run of those that need a switch as one function: one test then passes them all."""
        if choice not in self._options:
            options = self._options[choice] = []
            for needs_switch, run in groupby(choice.options, lambda option: self.start(option).needs_switch):
                group = tuple(run)
                if needs_switch and 1 < len(group) < len(choice.options):
                    group = (choice.changed(options=group),)
                    self._functions.update(group)
                options += group
        return self._options[choice]

    def factored(self, choice: nodes.Choice) -> Node | None:
        """What runs in its place, if anything does."""
        children = self._children(choice)
        return None if children is choice.options else children[0]

    def attempt(self, node: Node) -> Attempt | None:
        if node not in self._attempts:
            self._attempts[node] = attempt_at(node, self.shared, self._children)
        return self._attempts[node]

    def _unswitched_children(self, node: Node) -> tuple[Node, ...]:
        return () if _starts_with_switch(node) else self._children(node)

    def _weigh(self, node: Node, switched: bool = False) -> Call[int]:
        """How many nodes its code holds. A node becomes a function if it is recursive, or heavy and shared."""
        if node not in self._weights:
            self._weights[node] = None
            weight = int(not isinstance(node, nodes.Label | nodes.Rule | nodes.Switch))
            for child in self._children(node) if switched else self._unswitched_children(node):
                weight += yield self._weigh(child, switched)
            self._weights[node] = weight
            if self._uses[node] > 1 and weight > _HEAVIEST_COPIED:
                self.shared.add(node)
            # Most parses never get past a switch, so the code behind it need not even be written.
            if node in self.shared or _starts_with_switch(node):
                self._functions.add(node)
        elif self._weights[node] is None:
            self.shared.add(node)
            self._functions.add(node)
        return 1 if self.is_function(node, switched) else self._weights[node] or 0

    def _start(self, node: Node) -> Call[Start]:
        if node not in self._starts:
            self._starts[node] = UNKNOWN  # what left recursion sees
            start = self._starts[node] = yield self._work_out(node)
            if not start.nullable:
                self.first_characters[node] = start.heads
        return self._starts[node]

    def _work_out(self, node: Node) -> Call[Start]:
        start: Start
        match node:
            case nodes.Token():
                return self._token_start(node)
            case nodes.Fail():
                return Start()
            case nodes.Switch():
                return EMPTY._replace(empty_gate=self._switch_bits.get(node.name, OPEN))
            case nodes.Baseline() | nodes.JoinLine():
                return EMPTY._replace(shifts=True)
            case nodes.Test() | nodes.Repeat(most=0):
                return EMPTY
            case nodes.Skip():
                return UNKNOWN._replace(rewinds=node.rewinds)
            case nodes.Sequence():
                start = EMPTY
                for part in node.parts:
                    if not start.keeps_flag:
                        break
                    start = start.then((yield self._start(part)))
                return start
            case nodes.Choice():
                start = Start()
                for option in self._children(node):
                    start = start.otherwise((yield self._start(option)))
                return start
            case nodes.Repeat():
                start = yield self._start(node.first)
                if start.nullable:
                    return UNKNOWN
                return start if node.least else start.otherwise(EMPTY)
            case nodes.Peek() | nodes.Not():
                start = yield self._start(node.body)
                if unwind(self._is_inert(node.body)):
                    start = start._replace(heads=0, gated_heads=0)
                return start._replace(empty_gate=OPEN, keeps_flag=True, rewinds=False)
            case nodes.Bind():
                start = yield self._start(node.body)
                return start.then(UNKNOWN)._replace(shifts=True)
            case nodes.Map() | nodes.Validate():
                start = yield self._start(node.body)
                return start.then(_RUNS_CALLBACK) if start.nullable else start
            case nodes.Wrapper() | nodes.Rule():
                start = yield self._start(node.body)
                scoped = isinstance(node, nodes.FlagScope)
                return start._replace(
                    keeps_flag=start.keeps_flag or scoped,
                    shifts=start.shifts or scoped or isinstance(node, nodes.Indent | nodes.Memo),
                    changes_rule=start.changes_rule or isinstance(node, nodes.Align | nodes.Position),
                )
        return UNKNOWN

    def _token_start(self, node: nodes.Token) -> Start:
        if node.pattern and self._on_text:
            return consuming(shape(node.pattern).heads, shape(node.pattern).nullable)
        if node.test:
            return consuming(ALL_HEADS)._replace(shifts=not node.fields)
        if self._on_text and (required := required_heads(node.parser)):
            return consuming(required)._replace(shifts=True)
        return _RUNS_CALLBACK

    def _is_inert(self, node: Node) -> Call[bool]:
        """Whether it can neither loop nor run the user's code."""
        if node not in self._inert:
            self._inert[node] = False  # what recursion sees
            is_inert = isinstance(node, _INERT_KINDS) or (isinstance(node, nodes.Token) and bool(node.pattern))
            for child in node.children:
                is_inert = is_inert and (yield self._is_inert(child))
            self._inert[node] = is_inert
        return self._inert[node]


_INERT_KINDS = (
    *(nodes.Test, nodes.Sequence, nodes.Choice, nodes.Peek, nodes.Not, nodes.Label, nodes.Rule),
    *(nodes.Indent, nodes.Position, nodes.Align),
)


def _starts_with_switch(node: Node) -> bool:
    if not isinstance(node, nodes.Sequence) or not node.parts:
        return False
    first = node.parts[0]
    return isinstance(first.options[0] if isinstance(first, nodes.Choice) else first, nodes.Switch)
