"""The tree that combinators build.

Nodes never change, apart from a rule's one definition and the caches on the base class. They are not
frozen dataclasses only because those are slow to build, and `bind` builds nodes while parsing.
"""

import re
from collections.abc import Callable, Generator, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar, Protocol

from ..formal.errors import GrammarError
from ..formal.recursion import reachable
from ..formal.relations import Relation
from ..spacing import Spacing
from .state import Mode

if TYPE_CHECKING:
    from ..compiler.program import Program
    from .source import Source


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
    heat = 0  # how much input it has been interpreted on
    heads = -1  # once compiled, the characters that it can succeed at, as a bit mask
    survey: "Survey | None" = None
    programs: "dict[object, Program] | None" = None
    last_source: "Source | None" = None

    @property
    def children(self) -> tuple["Node", ...]:
        return ()


@dataclass(eq=False, repr=False)
class Token(Node):
    """A terminal. `pattern` is set if the parsy parser is a plain string or regex."""

    step = "token"
    parser: ParsyParser
    pattern: re.Pattern[str] | None
    group: int | str
    space: Spacing | None


@dataclass(eq=False, repr=False)
class Skip(Node):
    """The spacing before a document's first token."""

    step = "skip"
    space: Spacing


@dataclass(eq=False, repr=False)
class Succeed(Node):
    step = "succeed"
    value: object


@dataclass(eq=False, repr=False)
class Fail(Node):
    step = "fail"
    expected: str | None


class End(Node):
    step = "end"


class LineStart(Node):
    step = "line_start"


@dataclass(eq=False, repr=False)
class Sequence(Node):
    """Gives the value of the part at `pick`, or a tuple of all."""

    step = "sequence"
    parts: tuple[Node, ...]
    pick: int | None

    @property
    def children(self) -> tuple[Node, ...]:
        return self.parts


class Enclosed(Sequence):
    """An opening, a body and a closing, so that errors can point at the opening."""

    step = "enclosed"


@dataclass(eq=False, repr=False)
class Choice(Node):
    step = "choice"
    options: tuple[Node, ...]

    @property
    def children(self) -> tuple[Node, ...]:
        return self.options


@dataclass(eq=False, repr=False)
class Repeat(Node):
    """`first` once, then `further`: the same item, or the item after its separator."""

    step = "repeat"
    first: Node
    further: Node
    least: int
    most: int | None

    @property
    def children(self) -> tuple[Node, ...]:
        return (self.first,) if self.first is self.further else (self.first, self.further)


@dataclass(eq=False, repr=False)
class Wrapper(Node):
    body: Node

    @property
    def children(self) -> tuple[Node, ...]:
        return (self.body,)


class Peek(Wrapper):
    step = "peek"


@dataclass(eq=False, repr=False)
class Not(Wrapper):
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
class Label(Wrapper):
    step = "label"
    name: str


@dataclass(eq=False, repr=False)
class Blamed(Wrapper):
    """Takes the blame for a failure just after it, where `stray` matches. Only a replay runs `stray`."""

    step = "blamed"
    stray: Node
    reason: str


@dataclass(eq=False, repr=False)
class Indent(Wrapper):
    step = "indent"
    relation: Relation


@dataclass(eq=False, repr=False)
class Position(Wrapper):
    step = "position"
    mode: Mode


class Align(Wrapper):
    step = "align"


@dataclass(eq=False, repr=False)
class FlagScope(Wrapper):
    step = "flag_scope"
    aligned: bool


class Memo(Wrapper):
    step = "memo"


@dataclass(eq=False, repr=False)
class Bind(Wrapper):
    step = "bind"
    function: Callable[[Any], object]
    name = "bind"


@dataclass(eq=False, repr=False)
class Generate(Node):
    step = "generate"
    function: Callable[[], Generator[object, Any, object]]
    name: str


@dataclass(eq=False, repr=False)
class Rule(Node):
    step = "rule"
    name: str
    definition: Node | None = None

    @property
    def body(self) -> Node:
        if self.definition is None:
            raise GrammarError(f"rule `{self.name}` was declared with forward() but never defined; call its become()")
        return self.definition

    @property
    def children(self) -> tuple[Node, ...]:
        return (self.body,)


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


def walk(root: Node) -> Iterator[Node]:
    """Each node that is known before parsing, once, in reading order."""
    return reachable([root], lambda node: node.children, set())


@dataclass(frozen=True)
class Survey:
    size: int
    is_static: bool
    spacing: Spacing | None  # the first in the tree: it decides how columns count tabs


def survey(root: Node) -> Survey:
    if root.survey is None:
        nodes = list(walk(root))
        spacings = (node.space for node in nodes if isinstance(node, Token | Skip))
        root.survey = Survey(
            len(nodes), not any(isinstance(node, Bind | Generate) for node in nodes), next(filter(None, spacings), None)
        )
    return root.survey
