"""Tokens for text that the outline does not cover: comments, and the parts that are broken."""

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from itertools import islice
from typing import TypeAlias

from ..engine import nodes
from ..engine.nodes import Node
from ..engine.skipping import Skipper
from ..engine.state import INITIAL_MODE, Mode, Result, State, initial_state
from ..engine.survey import skippers_in, walk
from ..positions import LINE_BREAK, Span
from .language import Language, Reading
from .outlining import Token
from .spelling import end_of, fixed_texts, guess_kind, kind_finder
from .walking import Walker

_VISIBLE = re.compile(r"\S")
_LEXEME = re.compile(r"\w+|\S")
_MOST_ITEMS = 40
_PROSE = "some words"

# A terminal, where it starts and ends, and the chain that led up to it.
_Chain: TypeAlias = "tuple[nodes.Token, int, int, _Chain] | None"


def items_among(found: list[Node]) -> list[Node]:
    """What may start a line of its own. An item that is one token, as a line of a raw block, would take any text."""
    items: dict[Node, Node] = {}
    for node in found:
        if isinstance(node, nodes.Align) and node.body not in items and len(items) < _MOST_ITEMS:
            readers = (part for part in walk(node) if isinstance(part, nodes.Token | nodes.Generate | nodes.Bind))
            first_two = list(islice(readers, 2))
            if len(first_two) == 2 or any(not isinstance(part, nodes.Token) for part in first_two):
                items[node.body] = node
    return list(items.values())


class _Follower(Walker):
    """Notes the tokens on the way to the furthest place that it gets to."""

    def __init__(self, language: Language, reading: Reading) -> None:
        super().__init__(language, reading, len(reading.source.stream) + 2)
        self.chains: dict[int, _Chain] = {}  # by where they end
        self.furthest = self.limit = 0

    def token(self, node: nodes.Token, state: State, mode: Mode) -> Result:
        result = super().token(node, state, mode)
        if result and self.lookahead is None and (end := result[1].end) > state.position:
            if end > self.limit:
                return None
            self.chains[end] = node, state.position, end, self.chains.get(state.end)
            self.furthest = max(self.furthest, end)
        return result

    def follow(self, item: Node, start: int) -> tuple[int, bool]:
        """How far the item can be read, and whether it ends there."""
        self.forget()
        self.computes, self.furthest = True, start
        with suppress(Exception):  # the user's code is given text here that no parse would give it
            result = self.evaluate(item, initial_state(start)._replace(end=self.source.trimmed(start)), INITIAL_MODE)
            if result and result[1].end >= self.furthest:
                return result[1].end, True
        return self.furthest, False


class Salvager:
    def __init__(self, language: Language, reading: Reading, whole: Span) -> None:
        self._language, self._reading, self._whole = language, reading, whole
        self._text = reading.source.stream

    @cached_property
    def _nodes(self) -> list[Node]:
        return self._language.nodes_met(self._reading.log)

    @cached_property
    def _skippers(self) -> list[Skipper]:
        return self._language.skippers or list(dict.fromkeys(skippers_in(self._nodes)))

    def between_tokens(self, start: int, stop: int) -> Iterator[Token]:
        """What was skipped as spacing, and is not white space."""
        while visible := _VISIBLE.search(self._text, start, stop):
            token = self._spacing_at(visible.start(), stop) or self._token("symbol", *visible.span())
            yield token
            start = token.span.end

    def _spacing_at(self, start: int, stop: int) -> Token | None:
        text = self._text
        if start < self._reading.source.first:  # a byte-order mark
            return self._token("comment", start, start + 1)
        for skipper in self._skippers:
            special = skipper.special_at(text, start)
            if special and special.kind == "continuation":
                return self._token("continuation", start, min(special.end, stop))
            if special and special.kind != "open comment":
                return self._token("comment", start, min(special.end, stop))
            # One that is not closed yet ends with its line, so that the rest of the file keeps its colours.
            if special or (skipper.plain_opener and skipper.plain_opener.match(text, start)):
                line_break = LINE_BREAK.search(text, start, stop)
                return self._token("comment", start, line_break.start() if line_break else stop)
        return None

    def _token(self, kind: str, start: int, end: int) -> Token:
        return Token(kind, self._whole.part(start, start + len(self._text[start:end].rstrip())))

    def broken(self, start: int, stop: int) -> list[Token]:
        """Each line is read as whichever item gets furthest. The rest of a line is read token by token."""
        tokens: list[Token] = []
        position, tried = start, -1
        while visible := _VISIBLE.search(self._text, position, stop):
            here = visible.start()
            if spacing := self._spacing_at(here, stop):
                tokens.append(spacing)
            elif tried < 0 or LINE_BREAK.search(self._text, position, here):
                tried = here
                tokens += list(self._item_at(here, stop)) or [self._token_at(here, stop)]
            else:
                tokens.append(self._token_at(here, stop))
            position = tokens[-1].span.end
        return tokens

    @cached_property
    def _follower(self) -> _Follower:
        return _Follower(self._language, self._reading)

    @cached_property
    def _items(self) -> list[Node]:
        return [*items_among(self._nodes), self._language.root]

    def _item_at(self, start: int, stop: int) -> Iterator[Token]:
        follower, best, chain = self._follower, (start, False), None
        follower.limit = stop
        for item in self._items:
            reach = follower.follow(item, start)
            if reach > best and (chain is None or item is not self._language.root or start <= self._first_token):
                best, chain = reach, follower.chains.get(reach[0])
        links = []
        while chain and chain[1] >= start:
            links.append(chain)
            chain = chain[3]
        for terminal, token_start, end, _ in reversed(links):
            if visible := _VISIBLE.search(self._text, token_start, end):
                yield from self.between_tokens(start, token_start)
                yield self._token(kind_finder(terminal)(self._text[token_start:end].strip()), visible.start(), end)
                start = end

    @cached_property
    def _first_token(self) -> int:
        source = self._reading.source
        return source.skip(source.skipper, source.first, 0)[0] if source.skipper else source.first

    @cached_property
    def _terminals(self) -> list[tuple[nodes.Token, int]]:
        """Each with its rank among matches of one length. A name that the lexer made matches no reserved word."""
        terminals = {
            (node.pattern or id(node.parser), node.kind): node for node in self._nodes if isinstance(node, nodes.Token)
        }
        return [
            (node, 3 if node.kind == "name" else 2 if fixed_texts(node) else 1 if node.kind else 0)
            for node in terminals.values()
            if node.kind != "text" and end_of(node, _PROSE) != len(_PROSE)
        ]

    def _token_at(self, start: int, stop: int) -> Token:
        """The longest match of any terminal but those for running text, such as the inside of a string."""
        lexeme = _LEXEME.match(self._text, start, stop)
        assert lexeme
        best, best_kind = (lexeme.end(), -1), guess_kind(lexeme[0])
        for terminal, rank in self._terminals:
            with suppress(Exception):  # as in `follow`
                matched = self._follower.match(terminal, start)
                text = self._text[start : matched[1]].rstrip() if matched else ""
                end = start + len(text)
                if end <= stop and (end, rank) > best and ((kind := kind_finder(terminal)(text)) != "text" or rank):
                    best, best_kind = (end, rank), kind
        return self._token(best_kind, start, best[0])
