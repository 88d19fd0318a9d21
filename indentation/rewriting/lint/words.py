"""Words that were made with `symbol`, and so match the start of a longer word."""

import re
from collections.abc import Iterator, Sequence

from ...engine import nodes
from ...engine.nodes import Node
from ...engine.patterns import shape
from ...formal.recursion import reachable
from ..edges import may_read_nothing
from .showing import Fault
from .tokens import fixed_text, is_name

_WORD = re.compile(r"[@#%.!\\]?[^\W\d]{2,}")  # perhaps after a sign, as a directive has


def split_words(everything: Sequence[Node]) -> Iterator[Fault]:
    if not any(map(_is_open_word, everything)):
        return
    for node in everything:
        if isinstance(node, nodes.Sequence):
            for index, part in enumerate(node.parts):
                if (words := _open_words_at_end(part)) and _names_at_start(nodes.Sequence(node.parts[index + 1 :], 0)):
                    yield from (_fault(node, word) for word in words)
        elif isinstance(node, nodes.Choice):
            for index, option in enumerate(node.options):
                for word in _open_words_alone(option):
                    names = _names_at_start(nodes.Choice(node.options[index + 1 :]))
                    if any(name.pattern and name.pattern.fullmatch(word + "s") for name in names):
                        yield _fault(node, word)


def _fault(node: Node, word: str) -> Fault:
    problem = f"the symbol `{word}` also matches the start of a longer word, and reads `{word}es` as `{word} es`"
    return node, problem, "make it with `keyword`"


def _is_open_word(node: Node) -> bool:
    """A token that skips no spacing is meant to be part of a word."""
    if not isinstance(node, nodes.Token) or not node.pattern or not node.space or not node.space.spacing.whitespace:
        return False
    return shape(node.pattern).exact and _WORD.fullmatch(fixed_text(node) or "") is not None


def _open_words(found: Iterator[Node]) -> list[str]:
    return [fixed_text(node) or "" for node in found if isinstance(node, nodes.Token) and _is_open_word(node)]


def _open_words_at_end(root: Node) -> list[str]:
    def last(node: Node) -> Sequence[Node]:
        if isinstance(node, nodes.Sequence):
            return [part for part in node.parts if not isinstance(part, nodes.Succeed)][-1:]
        return () if isinstance(node, nodes.Peek | nodes.Not | nodes.Bind) else node.children

    return _open_words(reachable([root], last, set()))


def _open_words_alone(root: Node) -> list[str]:
    """Those that are enough for it to succeed."""

    def only(node: Node) -> Sequence[Node]:
        if isinstance(node, nodes.Sequence):
            parts = [part for part in node.parts if not isinstance(part, nodes.Succeed)]
            return parts if len(parts) == 1 else ()
        return node.children if isinstance(node, nodes.Map | nodes.Label | nodes.Rule | nodes.Choice) else ()

    return _open_words(reachable([root], only, set()))


def _names_at_start(root: Node) -> list[nodes.Token]:
    """The names that it may start with, with no test or layout that could keep them from touching what came before."""

    def first(node: Node) -> Iterator[Node]:
        if isinstance(node, nodes.Sequence):
            for part in node.parts:
                yield part
                is_optional = isinstance(part, nodes.Succeed | nodes.Choice | nodes.Repeat) and may_read_nothing(part)
                if not is_optional:
                    return
        elif not isinstance(node, nodes.Peek | nodes.Not | nodes.Align):
            yield from node.children if isinstance(node, nodes.Choice) else node.children[:1]

    found = reachable([root], lambda node: list(first(node)), set())
    return [node for node in found if isinstance(node, nodes.Token) and is_name(node)]
