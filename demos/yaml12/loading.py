"""Chapter 3.1.2: from nodes to Python values. A tag only ever selects a type of the core schema."""

import re
from collections.abc import Callable, Generator
from dataclasses import dataclass
from urllib.parse import unquote

from indentation import ParseError, Span

from . import schema
from .basics import TAG_HANDLE
from .documents import stream
from .nodes import Alias, Document, Mapping, Marked, Node, Scalar, Sequence

MOST_EXPANSION = 5_000_000
"""How much all the aliases of a stream may stand for, counting one for each node and each character of a scalar."""

_DEEPEST_KEY = 50  # Python hashes and compares on its own stack
_CONTROL_CHARACTER = re.compile(r"[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff]")  # [2]: not even quotes admit these
_ONLY_IN_QUOTES = re.compile(r"[\x7f-\x84\x86-\x9f\ufffe\uffff]")  # not printable [1], but JSON has them [2]


class FrozenMapping(dict[object, object]):
    """A mapping that is a key. A sequence that is a key is a tuple."""

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))


def load_all(
    text: str, *, most_expansion: int = MOST_EXPANSION, recursive_alias: Callable[[str], object] | None = None
) -> list[object]:
    """The value of each document. Raises `ParseError`.

    An alias gives the same object as its anchor. Inside that anchor's own node it makes a cycle, unless
    `recursive_alias` gives a value for its name.
    """
    if found := _CONTROL_CHARACTER.search(text):
        raise ParseError((), text, found.start(), reason=f"YAML allows `{found[0]}` only as an escape in double quotes")
    loader = _Loader(text, most_expansion, recursive_alias)
    values = [loader.load(document) for document in stream.parse(text)]
    _check_printable(text, loader.not_plain)
    return values


def _check_printable(text: str, scalars: list[Span]) -> None:
    """Comments and block scalars take any text, so the grammar has not looked at theirs."""
    if not _ONLY_IN_QUOTES.search(text):
        return
    quoted = [span for span in scalars if text[span.start] in "\"'"]
    starts, ends = [0, *(span.end for span in quoted)], [*(span.start for span in quoted), len(text)]
    for start, end in zip(starts, ends, strict=True):
        if found := _ONLY_IN_QUOTES.search(text, start, end):
            raise ParseError((), text, found.start(), reason=f"YAML allows `{found[0]}` only in quotes")


@dataclass
class _Anchored:
    value: object
    size: int | None = None  # None until the node ends


# Filling a collection yields each member's node, and is sent its value.
_Filling = Generator[Node, object, None]


class _Loader:
    def __init__(self, text: str, most_expansion: int, recursive_alias: Callable[[str], object] | None) -> None:
        self.text = text
        self.most_expansion = most_expansion
        self.recursive_alias = recursive_alias
        self.size = self.expansion = 0
        self.in_cycles: dict[int, object] = {}  # the collections that hold themselves, by id
        self.anchors: dict[str, _Anchored] = {}
        self.prefixes: dict[str, str] = {}
        self.not_plain: list[Span] = []  # the quoted and block scalars so far, in order

    def error(self, span: Span, reason: str) -> ParseError:
        return ParseError((), self.text, span.start, reason=reason)

    def load(self, document: Document) -> object:
        """Keeps a stack of its own, so that depth is no problem."""
        self.anchors = {}
        self.prefixes = {"!": "!", "!!": schema.CORE}
        self.prefixes |= {arguments[0]: arguments[1] for name, arguments, _ in document.directives if name == "TAG"}
        stack: list[tuple[object, _Filling]] = []
        value, filling = self.begin(document.root)
        while filling or stack:
            if filling:
                stack.append((value, filling))
                value = None
            try:
                value, filling = self.begin(stack[-1][1].send(value))
            except StopIteration:
                value, filling = stack.pop()[0], None
        return value

    def begin(self, node: Node, tag: str | None = None) -> tuple[object, _Filling | None]:
        """A node's value. A collection is still empty, and comes with the steps that fill it."""
        if isinstance(node, Scalar):
            self.size += 1 + len(node.text)
            if not node.plain:
                self.not_plain.append(node.span)
            try:
                return schema.scalar_value(node.text, node.plain, tag), None
            except ValueError as error:
                raise self.error(node.span, str(error)) from None
        if isinstance(node, Marked):
            return self.begin_marked(node)
        if isinstance(node, Alias):
            return self.follow(node), None
        self.size += 1
        if isinstance(node, Sequence):
            items: list[object] = []
            return items, self.fill_list(items, node)
        entries: dict[object, object] = {}
        return entries, self.fill_dict(entries, node)

    def fill_list(self, items: list[object], node: Sequence) -> _Filling:
        for item in node.items:
            items.append((yield item))

    def fill_dict(self, entries: dict[object, object], node: Mapping) -> _Filling:
        key_nodes: dict[object, Node] = {}
        for key_node, value_node in node.entries:
            key = yield key_node
            if not isinstance(key, str):
                key = self.frozen(key, key_node, 0)
            if key in key_nodes and not _may_repeat(key_node):
                raise self.error(key_node.span, f"this key equals the one on line {key_nodes[key].span.line}")
            key_nodes[key] = key_node
            entries[key] = yield value_node

    def frozen(self, value: object, key_node: Node, depth: int) -> object:
        if not isinstance(value, list | tuple | dict):
            return value
        if id(value) in self.in_cycles:
            raise self.error(key_node.span, "a key cannot hold a collection that holds itself")
        if depth == _DEEPEST_KEY:
            raise self.error(key_node.span, f"this key is nested more than {_DEEPEST_KEY} deep")
        if not isinstance(value, dict):
            return tuple(self.frozen(item, key_node, depth + 1) for item in value)
        return FrozenMapping(
            (self.frozen(key, key_node, depth + 1), self.frozen(item, key_node, depth + 1))
            for key, item in value.items()
        )

    # Tags, anchors and aliases

    def begin_marked(self, node: Marked) -> tuple[object, _Filling | None]:
        tag_span, anchor_span = node.properties
        size_before = self.size
        value, filling = self.begin(node.content, self.resolve(tag_span, node.content) if tag_span else None)
        if anchor_span is None:
            return value, filling
        anchored = self.anchors[anchor_span.text[1:]] = _Anchored(value)

        def fill_and_measure(filling: _Filling) -> _Filling:
            yield from filling
            anchored.size = self.size - size_before

        if filling:
            return value, fill_and_measure(filling)
        anchored.size = self.size - size_before
        return value, None

    def resolve(self, span: Span, content: Node) -> str:
        """[97]-[100] A tag's full name."""
        tag = span.text
        if tag.startswith("!<"):
            tag = tag[2:-1]
        elif tag != "!" and (handle := re.match(TAG_HANDLE, tag)):
            if handle[0] not in self.prefixes:
                raise self.error(span, f"no `%TAG` directive of this document declares `{handle[0]}`")
            tag = self.prefixes[handle[0]] + tag[handle.end() :]
        tag = unquote(tag)
        try:
            schema.check_kind(tag, type(content).__name__.lower())
        except ValueError as error:
            raise self.error(span, str(error)) from None
        return tag

    def follow(self, alias: Alias) -> object:
        if alias.name not in self.anchors:
            raise self.error(alias.span, f"no anchor `&{alias.name}` comes before this alias in its document")
        anchored = self.anchors[alias.name]
        size = anchored.size or 1 + len(alias.name)
        self.size += size
        self.expansion += size
        if self.expansion > self.most_expansion:
            reason = f"the aliases up to here expand to more than {self.most_expansion:,} nodes and characters"
            raise self.error(alias.span, reason)
        if anchored.size is None:
            if self.recursive_alias:
                return self.recursive_alias(alias.name)
            self.in_cycles[id(anchored.value)] = anchored.value
        return anchored.value


def _may_repeat(key: Node) -> bool:
    """YAML's test suite repeats a key that is left out, and one that is an alias. The last value wins."""
    return isinstance(key, Alias) or key.span.start == key.span.end
