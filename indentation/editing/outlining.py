"""A syntax tree is another grammar: the same one, with tokens and the names of rules for its values.

It runs none of the user's callbacks. What `validate`, `bind` and `generate` decide, it looks up in the log of the
true parse. Its value is a *nest*: tuples and lists around tokens, in which a name ends the tuple that it names.
"""

import gc
from contextvars import ContextVar
from functools import partial
from typing import Any, NamedTuple, get_args

from ..engine import nodes
from ..engine.log import Key, Log
from ..engine.nodes import Handle, Node
from ..engine.source import TextSource
from ..engine.state import initial_state
from ..engine.survey import leading_respace
from ..formal.locks import lock_that_a_fork_waits_for
from ..formal.recursion import Call, unwind
from ..positions import Span
from ..running import Options, Prepared
from .spelling import kind_finder

ITEM = "item"
_MOST_KEPT = 20_000
_KEY_LENGTH = len(get_args(Key))


class Token(NamedTuple):
    """A token or a comment."""

    kind: str
    span: Span

    @property
    def text(self) -> str:
        return self.span.text

    def __repr__(self) -> str:
        return f"<{self.kind} {self.text!r} at {self.span.line}:{self.span.column}>"


_new = tuple.__new__  # makes a `Token` in half the time that calling the class takes
_NOTHING = nodes.Succeed(None)
_FAILS = (nodes.Fail(None),)
_HERE = nodes.Map(_NOTHING, lambda _, span: span.start, spanned=True)


class _Decisions:
    """What the user's code decided in one parse, by place."""

    def __init__(self, log: Log) -> None:
        self.copies: dict[Node, Node] = {}
        self.handles: dict[tuple[Node, ...], Handle] = {}
        self.refused_starts: dict[tuple[Node, int], set[int]] = {}
        for node, before, after in log.refusals:
            self.refused_starts.setdefault((node, after), set()).add(before)
        # Of several tries at one place, the last is the one that can be part of the parse.
        self.follows = {(entry[0], entry[2]): tuple(entry[_KEY_LENGTH:]) for entry in log.follows}


_decisions: ContextVar[_Decisions] = ContextVar("decisions")


class Outliner:
    _lock = lock_that_a_fork_waits_for()

    def __init__(self, root: Node) -> None:
        # Equal copies are one node. So what `generate` builds afresh each time is met again, and gets compiled.
        self._kept: dict[object, Node] = {}
        self._prepared = Prepared(unwind(self._copy(root, {})))
        self._most_kept = len(self._kept) + _MOST_KEPT

    def nest(self, source: TextSource, log: Log, options: Options) -> object | None:
        """The nest for a text that the parser has accepted with this log."""
        with self._lock:
            if len(self._kept) > self._most_kept:
                self._kept = {}
        reset = _decisions.set(_Decisions(log))
        was_collecting = gc.isenabled()
        if was_collecting:  # or another thread could turn it on just before, and it would stay off
            gc.disable()  # it would go over the growing nest again and again, and find no garbage
        try:
            engine = self._prepared.engine(source, options)
            result = self._prepared.first_pass(engine, initial_state(source.first), whole=True)
        finally:
            _decisions.reset(reset)
            if was_collecting:
                gc.enable()
        return result and [result[0]]

    def _copy(self, node: Node, copies: dict[Node, Node]) -> Call[Node]:
        if node in copies:
            return copies[node]
        if isinstance(node, nodes.Rule):
            if node not in self._kept:
                rule = self._kept[node] = nodes.Rule(node.name)
                rule.written = self._named((yield self._copy(node.body, copies)), node.name)
            return self._kept[node]
        children = []
        for child in (node.body,) if isinstance(node, nodes.Wrapper) else node.children:
            children.append((yield self._copy(child, copies)))
        copies[node] = self._rebuilt(node, tuple(children))
        return copies[node]

    def _rebuilt(self, node: Node, children: tuple[Node, ...]) -> Node:
        match node:
            case nodes.Map() | nodes.Label() | nodes.Blamed():
                return children[0]
            case nodes.Token():
                key = node.pattern or id(node.parser), node.space, node.multiline, node.kind
                return self._kept.get(key) or self._kept.setdefault(key, _recorded(node))
            case nodes.Held():
                return node
            case nodes.Succeed() | nodes.Baseline() | nodes.Comments():
                return _NOTHING
            case nodes.Fold():
                return self._shared(node.with_children(children))
            case nodes.Sequence():
                return self._sequence(children, node)
            case nodes.Peek():
                return self._shared(nodes.Sequence((self._shared(nodes.Peek(children[0])), _NOTHING), 1))
            case nodes.Align():
                return self._named(self._shared(node.with_children(children)), ITEM)
            case nodes.Validate() | nodes.Bind() | nodes.Generate():
                return self._kept.get(node) or self._kept.setdefault(node, self._looked_up(node, *children))
        return self._shared(node.with_children(children))

    def _shared(self, node: Node) -> Node:
        return self._kept.setdefault((type(node), *vars(node).values()), node)

    def _sequence(self, parts: tuple[Node, ...], like: Node) -> Node:
        """Its value leaves out the parts that give no tokens, if that spares a tuple."""
        parts = tuple(part for part in parts if part is not _NOTHING)
        if len(parts) <= 1:
            return parts[0] if parts else _NOTHING
        giving = [index for index, part in enumerate(parts) if not _gives_nothing(part)]
        pick = None if len(giving) > 1 else giving[0] if giving else 0
        return self._shared(_resuming_as(like, nodes.Sequence(parts, pick)))

    def _named(self, node: Node, name: str) -> Node:
        """The name goes on each way through `node`, but for one that only calls another rule."""
        if isinstance(node, nodes.Rule | nodes.Held) or _gives_nothing(node):
            return node
        if isinstance(node, nodes.Choice | nodes.Fold) or (isinstance(node, nodes.Repeat) and node.folds):
            return self._shared(node.with_children(tuple(self._named(child, name) for child in node.children)))
        return self._sequence((node, self._shared(nodes.Succeed(name))), node)

    def _looked_up(self, node: Node, body: Node = _NOTHING) -> Node:
        if isinstance(node, nodes.Validate):
            knows_start = node.resumes is None and not leading_respace(body)
            placed = _resuming_as(node, nodes.Sequence((body, _HERE), None))
            judged = nodes.Map(placed, partial(_unless_refused, node, knows_start), spread=True, spanned=True)
            return _resuming_as(node, nodes.Validate(_resuming_as(node, judged), _refusal))
        if isinstance(node, nodes.Generate):
            return nodes.Bind(_HERE, partial(self._following, node))
        placed = _resuming_as(node, nodes.Sequence((_HERE, body), None))
        return _resuming_as(node, nodes.Bind(placed, partial(self._after_body, node)))

    def _following(self, node: Node, position: int) -> Handle:
        """What a `bind` or `generate` went on with there."""
        decisions = _decisions.get()
        parts = decisions.follows.get((node, position), _FAILS)
        if parts not in decisions.handles:
            with self._lock:
                copies = tuple(
                    decisions.copies.get(part) or unwind(self._copy(part, decisions.copies)) for part in parts
                )
                decisions.handles[parts] = Handle(self._sequence(copies, _NOTHING))
        return decisions.handles[parts]

    def _after_body(self, node: Node, found: tuple[int, object]) -> Handle:
        position, nest = found
        return Handle(nodes.Map(self._following(node, position)._node, lambda rest: (nest, rest)))


def _gives_nothing(node: Node) -> bool:
    if isinstance(node, nodes.Succeed):
        return node is _NOTHING
    if isinstance(node, nodes.Sequence):
        return node.pick is not None and _gives_nothing(node.parts[node.pick])
    if isinstance(node, nodes.Choice | nodes.Position | nodes.Indent):
        return all(map(_gives_nothing, node.children))
    return isinstance(node, nodes.Test | nodes.Not | nodes.Skip | nodes.JoinLine)


def _resuming_as(like: Node, node: Node) -> Node:
    return node if like.resumes is None else node.resuming(like.resumes)


_REFUSED = object()


def _unless_refused(node: Node, knows_start: bool, nest: object, after: int, span: Span) -> object:
    starts = _decisions.get().refused_starts.get((node, after))
    return _REFUSED if starts and (span.start in starts or not knows_start) else nest


def _refusal(nest: object) -> str | None:
    return "refused" if nest is _REFUSED else None


def _recorded(node: nodes.Token) -> Node:
    """The terminal, with a `Token` for its value."""
    kind, kind_of = node.kind, kind_finder(node)

    def trimmed(_: Any, span: Span) -> Token | None:
        text = span.text
        bare = text.strip()
        if bare is not text:
            start = span.start + text.index(bare)
            span = span.part(start, start + len(bare))
        return _new(Token, (kind or kind_of(bare), span)) if bare else None

    def from_text(text: str, span: Span) -> Token | None:
        return _new(Token, (kind or kind_of(text), span)) if text and text.strip() is text else trimmed(text, span)

    if kind in ("keyword", "symbol", "name", "number"):
        return nodes.Map(node, lambda _, span: _new(Token, (kind, span)), spanned=True)
    return nodes.Map(node, from_text if node.pattern and node.group == 0 else trimmed, spanned=True)
