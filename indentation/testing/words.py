"""The texts for each terminal of a lowered grammar: the user's samples, or invented ones that pass its checks."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import partial
from typing import Any, TypeAlias

from .. import formal
from ..engine import nodes
from ..engine.interpreter import Interpreter
from ..engine.log import Log
from ..engine.nodes import Node, Token, node_of
from ..engine.patterns import may_be_empty
from ..engine.source import open_source
from ..engine.state import initial_state
from ..engine.survey import walk
from ..formal import Expression, Grammar, GrammarError
from ..formal.recursion import reachable
from ..running import MAX_DEPTH
from .forms import Word
from .inventing import Spelling, invent, match_end, spelling_of

Samples: TypeAlias = Mapping[Any, Iterable[str]]  # by parser or by name

_AROUND_A_TOKEN = nodes.Map | nodes.Validate | nodes.Label | nodes.Position


class Vocabulary:
    def __init__(self, root: Node, grammar: Grammar, terminals: Mapping[str, Node], samples: Samples) -> None:
        read = _terminals_read(grammar)
        self._tokens = {name: token for name in terminals if name in read for token in _tokens_in(terminals[name])}
        self._root, self._uses = root, _uses_of_tokens(root)
        self.words: dict[str, Word] = {}
        self.unknown: list[str] = []  # the tokens for which nothing could be invented
        self.refused: list[str] = []  # those whose checks refuse all that was: many are there only for their message
        given = self._read_samples(samples)
        for name, token in self._tokens.items():
            spellings = given[name] if name in given else invent(token, partial(self._passes_a_check, token))
            self.words[name] = Word(token, spellings)
            if not spellings and name not in given and not _can_be_empty(token):
                (self.refused if invent(token, lambda _: True) else self.unknown).append(name)

    def _passes_a_check(self, token: Token, spelling: Spelling) -> bool:
        """Lowering has left out the callbacks around a token, but they tell which of its texts are of no use."""
        text = spelling.text + spelling.after
        if "\f" in text or "\v" in text:  # raw blocks allow for page breaks, but few other readers do
            return False
        if match_end(token, text, 0) is None:  # it wants something before it
            return True
        for use in self._uses[_identity(token)]:
            engine = Interpreter(open_source(text, None, may_rewind=True), Log(len(text), True), MAX_DEPTH)
            with suppress(Exception):
                if engine.launch(use, initial_state(0).flagged(True)):
                    return True
        return False

    def _read_samples(self, samples: Samples) -> dict[str, list[Spelling]]:
        given: dict[str, list[Spelling]] = {}
        for key, texts in samples.items():
            names = self._names_for(key)
            if not names:
                known = ", ".join(map(repr, self._tokens))
                raise GrammarError(f"samples has {key!r}, which is no token of this grammar; it has {known}")
            for name in names:
                given.setdefault(name, [])
            for text in [texts] if isinstance(texts, str) else texts:
                spellings = {name: found for name in names if (found := spelling_of(self._tokens[name], text))}
                if not spellings:
                    raise GrammarError(f"the sample {text!r} is not a text of the token {names[0]!r}")
                for name, spelling in spellings.items():
                    given[name].append(spelling)
        return given

    def _names_for(self, key: object) -> list[str]:
        if isinstance(key, str) and key in self._tokens:  # lowering numbers the tokens that share a name
            return [name for name in self._tokens if re.fullmatch(f"{re.escape(key)}( [0-9]+)?", name)]
        if isinstance(key, str):
            meant: list[Node] = [
                node for node in walk(self._root) if isinstance(node, nodes.Label) and node.name == key
            ]
        else:
            meant = [node_of(key)]
        wanted = {_identity(token) for node in meant for token in _tokens_in(node)}
        return [name for name, token in self._tokens.items() if _identity(token) in wanted]


def _identity(token: Token) -> object:
    return token.pattern or token.parser


def _can_be_empty(token: Token) -> bool:
    return may_be_empty(token.pattern) if token.pattern else match_end(token, "", 0) is not None


def _tokens_in(node: Node) -> list[Token]:
    return [part for part in walk(node) if isinstance(part, Token)]


def _terminals_read(grammar: Grammar) -> set[str]:
    """Not those that are only looked at."""

    def parts(expression: Expression) -> tuple[Expression, ...]:
        if isinstance(expression, formal.NonTerminal):
            return (grammar.rules[expression.name],)
        return () if isinstance(expression, formal.Negation) else expression.children

    start: list[Expression] = [formal.NonTerminal(grammar.start)]
    return {part.name for part in reachable(start, parts, set()) if isinstance(part, formal.Terminal)}


def _uses_of_tokens(root: Node) -> dict[object, dict[Node, None]]:
    """Each token, with the callbacks that stand directly around it in each place."""
    uses: dict[object, dict[Node, None]] = defaultdict(dict)
    parts = [child for node in walk(root) if not isinstance(node, _AROUND_A_TOKEN) for child in node.children]
    for use in root, *parts:
        inner = use
        while isinstance(inner, _AROUND_A_TOKEN):
            inner = inner.body
        if isinstance(inner, Token):
            uses[_identity(inner)][use] = None
    return uses
