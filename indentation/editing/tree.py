"""The syntax tree of any text, however broken."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from heapq import merge
from typing import Any

from ..errors import ParseError
from ..formal.errors import printable
from ..parser import Parser
from ..positions import Span
from ..running import switch_names
from .language import blanked, check_text, language_of
from .outlining import ITEM, Token
from .salvaging import Salvager


@dataclass(eq=False, repr=False, slots=True)
class Branch:
    """What a rule read, under the rule's name; an "item"; or an "error", which holds the tokens of a broken part."""

    name: str
    span: Span
    children: "list[Branch | Token]"
    error: ParseError | None = None

    def __repr__(self) -> str:
        span = self.span
        return f"<{self.name} at {span.line}:{span.column}-{span.end_line}:{span.end_column}>"


class SyntaxTree:
    """`tokens` has every token and comment in order, and `children` has them nested. `str` gives an outline."""

    def __init__(self, tokens: list[Token], errors: list[ParseError], nest: object, broken: list[Branch]) -> None:
        self.tokens = tokens
        self.errors = errors
        self._nest, self._broken = nest, broken

    @cached_property
    def children(self) -> list[Branch | Token]:
        return _nested(self._nest, self.tokens, self._broken)

    def walk(self) -> Iterator[tuple[int, Branch | Token]]:
        """Each branch and token in reading order, after its depth."""
        pending = [(0, child) for child in reversed(self.children)]
        while pending:
            depth, part = pending.pop()
            yield depth, part
            if isinstance(part, Branch):
                pending += [(depth + 1, child) for child in reversed(part.children)]

    def __str__(self) -> str:
        return "\n".join("  " * depth + printable(repr(part)[1:-1]) for depth, part in self.walk())


def syntax_tree(parser: Parser[object], text: str, *, switches: Iterable[str] = ()) -> SyntaxTree:
    """Every token and comment of `text`, nested by items and rules, and the errors that `parse_recovering` gives."""
    check_text(text)
    language, on = language_of(parser), switch_names(switches)
    reading = sound = language.read(text, on)
    errors = (
        []
        if reading.is_accepted and not reading.source.doubtful_tabs
        else parser.parse_recovering(text, switches=on)[1]
    )
    whole = Span(reading.source.places, 0, len(text))
    holes = _holes(errors)
    if holes:
        sound = language.read(blanked(text, [(start, end) for start, end, _ in holes]), on)
    nest = language.outliner.nest(sound.source, sound.log, sound.options) if sound.is_accepted else None
    if nest is None:
        holes = [(0, len(text), errors[0] if errors else None)]

    salvager = Salvager(language, reading, whole)
    found = _flattened(nest)
    broken = []
    if holes:
        for token in found:
            token.span._places = whole._places  # the text that they were read from has blanks for what is broken
        holes = _around(holes, found)
        for start, end, error in holes:
            if inside := salvager.broken(start, end):
                broken.append(Branch("error", inside[0].span.through(inside[-1].span), [*inside], error))
        salvaged: Any = (token for branch in broken for token in branch.children)
        found = list(merge(found, salvaged, key=lambda token: token.span.start))
    return SyntaxTree(_with_comments(found, text, salvager), errors, nest, broken)


def _holes(errors: list[ParseError]) -> list[tuple[int, int, ParseError | None]]:
    """What recovery left out, in order. One stretch that holds another has the error of the first."""
    holes: list[tuple[int, int, ParseError | None]] = []
    skipped = [(error.skipped.start, error.skipped.end, error) for error in errors if error.skipped]
    for start, end, error in sorted(skipped, key=lambda hole: hole[0]):
        if holes and start < holes[-1][1]:
            holes[-1] = holes[-1][0], max(end, holes[-1][1]), holes[-1][2]
        else:
            holes.append((start, end, error))
    return holes


def _around(
    holes: list[tuple[int, int, ParseError | None]], tokens: list[Token]
) -> list[tuple[int, int, ParseError | None]]:
    """Less any that lies within a token: blanks can join the text before and after them."""
    kept, index = [], 0
    for start, end, error in holes:
        while index < len(tokens) and tokens[index].span.end <= start:
            index += 1
        if index == len(tokens) or tokens[index].span.start >= end:
            kept.append((start, end, error))
    return kept


def _flattened(nest: object) -> list[Token]:
    tokens: list[Token] = []
    pending: list[Any] = [nest]
    while pending:
        part = pending.pop()
        if type(part) is Token:
            tokens.append(part)
        elif part and type(part) is not str:
            pending += part
    tokens.reverse()
    return tokens


def _with_comments(found: list[Token], text: str, salvager: Salvager) -> list[Token]:
    tokens: list[Token] = []
    end = 0
    for token in found:
        span = token[1]
        if span.start != end and text[end : span.start].strip():
            tokens += salvager.between_tokens(end, span.start)
        tokens.append(token)
        end = span.end
    tokens += salvager.between_tokens(end, len(text))
    return tokens


_END = object()


def _nested(nest: object, tokens: list[Token], broken: list[Branch]) -> list[Branch | Token]:
    """Comments and errors are not in the nest. Each goes into the innermost branch that has tokens on both sides."""
    children: list[Branch | Token] = []
    outer: list[tuple[str, list[Branch | Token]]] = []  # each open branch's name, and the children of its parent
    opening: list[str] = []  # branches that have no token yet
    closing = 0  # branches that have ended, but may yet take an error that is indented under them
    errors = {branch.span.start: branch for branch in broken}

    def close(count: int) -> None:
        nonlocal children, closing
        for _ in range(count):
            name, siblings = outer.pop()
            first = children[0]
            if len(children) > 1 or type(first) is not Branch:
                siblings.append(Branch(name, first.span.through(children[-1].span), children))
            else:
                first.name = name if first.name == ITEM else first.name
                siblings.append(first)
            children = siblings
        closing -= count

    def take_up_to(index: int, wanted: Token | None) -> int:
        comments: list[Token] = []
        while index < len(tokens) and tokens[index] is not wanted:
            if error := errors.get(tokens[index].span.start):
                while closing and children[0].span.column >= error.span.column:
                    close(1)
                children.extend([*comments, error])
                index, comments = index + len(error.children), []
            else:
                comments.append(tokens[index])
                index += 1
        close(closing)
        children.extend(comments)
        return index

    index = 0
    pending: list[Any] = [nest]
    while pending:
        part = pending.pop()
        if not part:
            continue
        if type(part) is Token:
            if tokens[index] is not part:
                index = take_up_to(index, part)
            elif closing:
                close(closing)
            while opening:
                outer.append((opening.pop(0), children))
                children = []
            children.append(part)
            index += 1
        elif part is _END:
            if opening:
                opening.pop()
            else:
                closing += 1
        elif type(part[-1]) is str:
            opening.append(part[-1])
            pending += _END, part[0]
        else:
            pending += part[::-1]
    take_up_to(index, None)
    return children
