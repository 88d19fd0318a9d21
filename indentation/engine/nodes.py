"""The tree that combinators build.

Nodes never change, apart from a rule's one definition and its solution. They are not frozen dataclasses only
because those are slow to build, and `bind` builds nodes while parsing.
"""

import re
from collections.abc import Callable, Generator, Iterable
from dataclasses import dataclass
from typing import Any, ClassVar, Protocol, Self

from ..formal.errors import GrammarError
from ..formal.recursion import recursive
from ..formal.relations import Relation
from .skipping import Skipper
from .state import Mode


class ParsyResult(Protocol):
    status: bool
    index: int
    value: object
    furthest: int
    expected: frozenset[str]


class ParsyParser(Protocol):
    def __call__(self, stream: Any, index: int, /) -> ParsyResult: ...


class Node:
    step: ClassVar[str]  # the name of the method for this node in each engine
    may_read_twice: ClassVar[bool] = False  # its children may go over the same input, one after the other
    # Inside a `Fold`: the index of the held value that this node starts with, and the node that had read that part too.
    resumes: int | None = None
    whole: "Node | None" = None

    @property
    def children(self) -> tuple["Node", ...]:
        return ()

    def with_children(self, children: tuple["Node", ...]) -> "Node":
        """The same node, around other children."""
        return self

    def changed(self, **fields: object) -> Self:
        """A copy with other values in some fields."""
        copy = object.__new__(type(self))
        vars(copy).update(vars(self), **fields)
        return copy

    def resuming(self, index: int, whole: "Node | None" = None) -> Self:
        """A copy that is marked as starting with a held value, unless it starts with an earlier one."""
        return self.changed(resumes=index, whole=whole) if self.resumes is None else self


@dataclass(eq=False, repr=False)
class Token(Node):
    """A terminal: a parsy parser, and what is known of it (see `Leaf`)."""

    step = "token"
    parser: ParsyParser
    pattern: re.Pattern[str] | None
    group: int | str
    test: Callable[[Any], object] | None
    description: str | None
    space: Skipper | None
    multiline: bool = False
    # The attributes and values that `test` compares, if that is all it does.
    fields: tuple[tuple[str, object], ...] = ()
    kind: str | None = None  # what an editor calls it


@dataclass(eq=False, repr=False)
class Skip(Node):
    """Spacing: before a document's first token, or, if it `rewinds`, from the end of the previous token."""

    step = "skip"
    space: Skipper
    rewinds: bool = False


class JoinLine(Node):
    step = "join_line"


class Test(Node):
    """A leaf that leaves the state as it is."""


@dataclass(eq=False, repr=False)
class Succeed(Test):
    """Gives `value`."""

    step = "succeed"
    value: object


class Held(Succeed):
    """Gives a value that an enclosing `Fold` has read."""

    step = "held"

    def __init__(self, index: int) -> None:
        self.value, self.resumes = None, index


@dataclass(eq=False, repr=False)
class Fail(Test):
    """Fails. `expected` is what an error then asks for."""

    step = "fail"
    expected: str | None


class End(Test):
    step = "end"


class LineStart(Test):
    step = "line_start"


class Baseline(Test):
    step = "baseline"


class Comments(Test):
    step = "comments"


@dataclass(eq=False, repr=False)
class Switch(Test):
    """Succeeds if the parse has this switch on."""

    step = "switch"
    name: str
    reason: str | None


@dataclass(eq=False, repr=False)
class Sequence(Node):
    """Gives the value of the part at `pick`, or a tuple of all."""

    step = "sequence"
    may_read_twice = True
    parts: tuple[Node, ...]
    pick: int | None

    @property
    def children(self) -> tuple[Node, ...]:
        return self.parts

    def with_children(self, children: tuple[Node, ...]) -> Node:
        return self.changed(parts=children)


class Enclosed(Sequence):
    """An opening, a body and a closing, so that errors can point at the opening."""

    step = "enclosed"


@dataclass(eq=False, repr=False)
class Fold(Sequence):
    """Two parts. It gives the value of the second, in which that of the first is held, after `keeps` earlier ones.

    Only `rewriting` builds it, for a left operand or a prefix that alternatives share.
    """

    step = "fold"
    keeps: int = 0


@dataclass(eq=False, repr=False)
class Choice(Node):
    """The first option that succeeds."""

    step = "choice"
    may_read_twice = True
    options: tuple[Node, ...]

    @property
    def children(self) -> tuple[Node, ...]:
        return self.options

    def with_children(self, children: tuple[Node, ...]) -> Node:
        return self.changed(options=children)


@dataclass(eq=False, repr=False)
class Repeat(Node):
    """`first` once, then `further`: the same item, or the item after its separator."""

    step = "repeat"
    may_read_twice = True
    first: Node
    further: Node
    least: int
    most: int | None
    folds: bool = False  # each value replaces the held one, and the last is given in place of a list

    @property
    def children(self) -> tuple[Node, ...]:
        return (self.first,) if self.first is self.further else (self.first, self.further)

    def with_children(self, children: tuple[Node, ...]) -> Node:
        return self.changed(first=children[0], further=children[-1])

    @property
    def has_checkpoints(self) -> bool:
        """Whether the number of rounds so far is of no account, so that a rereading may leave some out."""
        return self.most is None and self.least <= 1


@dataclass(eq=False, repr=False)
class Wrapper(Node):
    """Runs one other node, and changes something about that."""

    body: Node

    @property
    def children(self) -> tuple[Node, ...]:
        return (self.body,)

    def with_children(self, children: tuple[Node, ...]) -> Node:
        return self.changed(body=children[0])


class Peek(Wrapper):
    step = "peek"


@dataclass(eq=False, repr=False)
class Not(Wrapper):
    """Succeeds where its body fails."""

    step = "negate"
    expected: str | None


@dataclass(eq=False, repr=False)
class Map(Wrapper):
    """Calls `function` on the value, or on its items if `spread`, followed by the span if `spanned`."""

    step = "map"
    function: Callable[..., object]
    spread: bool = False
    spanned: bool = False


@dataclass(eq=False, repr=False)
class Validate(Wrapper):
    """Fails if `function` gives a reason to refuse the value."""

    step = "validate"
    function: Callable[[Any], object]


@dataclass(eq=False, repr=False)
class Label(Wrapper):
    """What errors call its body."""

    step = "label"
    name: str


@dataclass(eq=False, repr=False)
class Blamed(Wrapper):
    """Takes the blame for a failure just after it, where `stray` matches. Only a rereading runs `stray`."""

    step = "blamed"
    stray: Node
    reason: str


@dataclass(eq=False, repr=False)
class Indent(Wrapper):
    """Its body has a baseline of its own."""

    step = "indent"
    relation: Relation


@dataclass(eq=False, repr=False)
class Position(Wrapper):
    """Its body runs in another token mode."""

    step = "position"
    mode: Mode


class Align(Wrapper):
    step = "align"


@dataclass(eq=False, repr=False)
class FlagScope(Wrapper):
    """Its body runs with this alignment flag, and the old one is restored afterwards."""

    step = "flag_scope"
    aligned: bool


class Memo(Wrapper):
    step = "memo"


@dataclass(eq=False, repr=False)
class Bind(Wrapper):
    """Goes on with the parser that `function` gives for its body's value."""

    step = "bind"
    may_read_twice = True
    function: Callable[[Any], object]
    name = "bind"


@dataclass(eq=False, repr=False)
class Generate(Node):
    """Runs the parsers that a generator yields."""

    step = "generate"
    may_read_twice = True
    function: Callable[[], Generator[object, Any, object]]
    name: str


@dataclass(eq=False, repr=False)
class Rule(Node):
    """A named node, through which a grammar can refer to itself."""

    step = "rule"
    name: str
    written: Node | None = None
    solver: "Callable[[Rule], None] | None" = None  # sets `solved`: see `rewriting.define`
    solved = None

    @property
    def definition(self) -> Node | None:
        """What is run: the body as it was written, or an equal one without left recursion."""
        if self.solved is None and self.solver:
            self.solver(self)
        return self.solved or self.written

    @property
    def body(self) -> Node:
        body = self.solved or self.definition
        if body is None:
            raise self.undefined()
        return body

    @property
    def children(self) -> tuple[Node, ...]:
        return () if self.written is None else (self.body,)

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update({"written": state.get("definition")} | state)  # its name in the pickles of 0.2.0

    def undefined(self) -> GrammarError:
        return GrammarError(f"rule `{self.name}` was declared with forward() but never defined; call its become()")


def choice(options: Iterable[Node]) -> Node:
    flat: tuple[Node, ...] = ()
    for node in options:
        flat += node.options if type(node) is Choice else (node,)
    return Choice(flat) if len(flat) > 1 else flat[0] if flat else Fail(None)


def with_kind(root: Node, kind: str) -> Node:
    """A copy in which each token has this kind, but for those that belong to a rule."""

    def copy(node: Node) -> Generator[Node, Node, Node]:
        if isinstance(node, Token):
            return node.changed(kind=kind)
        if isinstance(node, Rule):
            return node
        children = []
        for child in node.children:
            children.append((yield child))
        return node.with_children(tuple(children))

    return root.changed(kind=kind) if isinstance(root, Token) else recursive(copy)(root)


class NotAParser(GrammarError, TypeError):
    """Something else was given where a parser belongs."""


class Handle:
    """What the engine knows of a `Parser`."""

    def __init__(self, node: Node) -> None:
        self._node = node


def node_of(parser: object) -> Node:
    if isinstance(parser, Handle):
        return parser._node
    if hasattr(parser, "parse_partial"):
        raise NotAParser("this is a bare parsy parser; wrap it in token(...) or lex.token(...) to give it a column")
    hint = f"; for literal text write lex.symbol({parser!r})" if isinstance(parser, str) else ""
    raise NotAParser(f"expected a parser, got {type(parser).__name__}{hint}")
