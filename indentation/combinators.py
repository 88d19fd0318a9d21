"""The functions that build parsers."""

from collections.abc import Callable, Generator, Set
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Never, TypeVar, overload

import parsy

from .engine import nodes
from .engine.leaves import read_leaf
from .engine.nodes import NotAParser, ParsyParser, node_of
from .engine.skipping import Skipper, skipper_for
from .engine.state import token_mode
from .formal.errors import GrammarError
from .formal.relations import Relation
from .parser import Forward, Parser
from .positions import Span
from .spacing import Spacing

A = TypeVar("A")
B = TypeVar("B")
C = TypeVar("C")
D = TypeVar("D")
E = TypeVar("E")
F = TypeVar("F")
G = TypeVar("G")
H = TypeVar("H")

if TYPE_CHECKING:
    import typing_extensions

    # A type that only an annotation can supply. Left out, it is `object` rather than `Any`.
    Declared = typing_extensions.TypeVar("Declared", default=object)
else:
    Declared = TypeVar("Declared")


def token(parser: ParsyParser, *, space: Spacing | None = None, multiline: bool = False) -> Parser[Declared]:
    """A parsy parser as one terminal: its first column is checked (rule 2), and then `space` is skipped.

    A match that is empty has no column, and leaves the state as it is. If a `multiline` token spans lines,
    what follows it on its last line goes on from its first, as after a continuation.
    """
    if not callable(parser):
        hint = f"; write parsy.string({parser!r})" if isinstance(parser, str) else ""
        raise NotAParser(f"token takes a parsy parser, not {type(parser).__name__}{hint}")
    skipper = None if space is None else _skipper(space)
    return Parser(nodes.Token(parser, *read_leaf(parser), skipper, bool(multiline)))


def token_with(**attributes: object) -> Parser[Declared]:
    """One item of a sequence of tokens, if each named attribute has this value, or one from this set."""
    if not attributes:
        raise GrammarError('token_with needs an attribute to compare, as in token_with(kind="name")')
    fields = tuple((name, frozenset(value) if isinstance(value, Set) else value) for name, value in attributes.items())

    def test(item: object) -> bool:
        for name, wanted in fields:
            found = getattr(item, name, None)
            if not (found in wanted if isinstance(wanted, frozenset) else found == wanted):
                return False
        return True

    _, named = fields[-1]
    options = named if isinstance(named, frozenset) else [named]
    description = " or ".join(sorted(str(getattr(option, "name", option)) for option in options))
    return Parser(nodes.Token(parsy.test_item(test, description), None, 0, test, description, None, fields=fields))


def document(parser: Parser[A], space: Spacing) -> Parser[A]:
    """The whole input: leading `space`, then `parser`, then the end."""
    if _skipper(space).spacing.skip_blank_lines:
        return Parser(nodes.Sequence((nodes.Skip(_skipper(space)), node_of(parser), node_of(eof)), 1))
    margin = _skipper(replace(space, skip_blank_lines=True))  # blank lines at either end part nothing
    return Parser(nodes.Sequence((nodes.Skip(margin), node_of(parser), nodes.Skip(margin, True), node_of(eof)), 1))


def respace(space: Spacing) -> Parser[None]:
    """Go back to where the previous token ended, and skip `space` instead of what was skipped."""
    return Parser(nodes.Skip(_skipper(space), rewinds=True))


def switch(name: str, reason: str | None = None) -> Parser[None]:
    """Succeed, consuming nothing, if `name` is among the `switches` of this parse.

    `reason` is the message for an error that turning it on would get past.
    """
    if not isinstance(name, str):
        raise TypeError(f"switch takes a name, not {type(name).__name__}")
    return Parser(nodes.Switch(name, reason))


def success(value: A) -> Parser[A]:
    """Consume nothing and give `value`."""
    return Parser(nodes.Succeed(value))


def fail(expected: str) -> Parser[Never]:
    """Always fail, saying what was expected."""
    return Parser(nodes.Fail(expected))


eof: Parser[None] = Parser(nodes.End())
"""Succeeds at the end of the input."""

line_start: Parser[None] = Parser(nodes.LineStart())
"""Succeeds, consuming nothing, if the next token is the first on its line or the input has ended."""

join_line: Parser[None] = Parser(nodes.JoinLine())
"""If the next token starts a line, makes that line go on from the previous one, as a continuation would."""

baseline: Parser[int] = Parser(nodes.Baseline())
"""Consumes nothing, and gives the leftmost column that the current block may be in."""

comments: Parser[list[Span]] = Parser(nodes.Comments())
"""Consumes nothing, and gives the comments that a `Spacing` with `keep_comments` has skipped so far."""


@overload
def seq() -> Parser[tuple[()]]: ...
@overload
def seq(a: Parser[A], /) -> Parser[tuple[A]]: ...
@overload
def seq(a: Parser[A], b: Parser[B], /) -> Parser[tuple[A, B]]: ...
@overload
def seq(a: Parser[A], b: Parser[B], c: Parser[C], /) -> Parser[tuple[A, B, C]]: ...
@overload
def seq(a: Parser[A], b: Parser[B], c: Parser[C], d: Parser[D], /) -> Parser[tuple[A, B, C, D]]: ...
@overload
def seq(a: Parser[A], b: Parser[B], c: Parser[C], d: Parser[D], e: Parser[E], /) -> Parser[tuple[A, B, C, D, E]]: ...
@overload
def seq(
    a: Parser[A], b: Parser[B], c: Parser[C], d: Parser[D], e: Parser[E], f: Parser[F], /
) -> Parser[tuple[A, B, C, D, E, F]]: ...
@overload
def seq(
    a: Parser[A], b: Parser[B], c: Parser[C], d: Parser[D], e: Parser[E], f: Parser[F], g: Parser[G], /
) -> Parser[tuple[A, B, C, D, E, F, G]]: ...
@overload
def seq(
    a: Parser[A], b: Parser[B], c: Parser[C], d: Parser[D], e: Parser[E], f: Parser[F], g: Parser[G], h: Parser[H], /
) -> Parser[tuple[A, B, C, D, E, F, G, H]]: ...
@overload
def seq(
    a: Parser[object],
    b: Parser[object],
    c: Parser[object],
    d: Parser[object],
    e: Parser[object],
    f: Parser[object],
    g: Parser[object],
    h: Parser[object],
    i: Parser[object],
    /,
    *more: Parser[object],
) -> Parser[tuple[object, ...]]: ...
@overload
def seq(**named: Parser[object]) -> Parser[dict[str, object]]: ...
def seq(*parsers: Parser[object], **named: Parser[object]) -> Parser[object]:
    """Run parsers in turn. Gives a tuple of their values, or a dict if they are passed by keyword."""
    if parsers and named:
        raise GrammarError("seq takes its parsers by position or by keyword, not both")
    values: Parser[tuple[object, ...]] = Parser(nodes.Sequence(tuple(map(node_of, parsers or named.values())), None))
    return values.map(lambda items: dict(zip(named, items, strict=True))) if named else values


@overload
def alt(a: Parser[A], b: Parser[B], /) -> Parser[A | B]: ...
@overload
def alt(a: Parser[A], b: Parser[B], c: Parser[C], /) -> Parser[A | B | C]: ...
@overload
def alt(a: Parser[A], b: Parser[B], c: Parser[C], d: Parser[D], /) -> Parser[A | B | C | D]: ...
@overload
def alt(a: Parser[A], b: Parser[B], c: Parser[C], d: Parser[D], e: Parser[E], /) -> Parser[A | B | C | D | E]: ...
@overload
def alt(
    a: Parser[A], b: Parser[B], c: Parser[C], d: Parser[D], e: Parser[E], f: Parser[F], /
) -> Parser[A | B | C | D | E | F]: ...
@overload
def alt(*parsers: Parser[A]) -> Parser[A]: ...
def alt(*parsers: Parser[object]) -> Parser[object]:
    """The first of the parsers that succeeds."""
    return Parser(nodes.choice(map(node_of, parsers)))


def between(opening: Parser[object], parser: Parser[A], closing: Parser[object]) -> Parser[A]:
    """`opening >> parser << closing`, whose errors point at an `opening` that is never closed."""
    return Parser(nodes.Enclosed((node_of(opening), node_of(parser), node_of(closing)), 1))


def peek(parser: Parser[A]) -> Parser[A]:
    """Look ahead: the value of `parser`, with the state left as it was."""
    return Parser(nodes.Peek(node_of(parser)))


def forward(name: str) -> Forward[Declared]:
    """A rule to be defined later with `become`. Its name appears in errors, traces and formal grammars."""
    if not isinstance(name, str):
        raise TypeError(f"forward takes the rule's name, not {type(name).__name__}")
    return Forward(nodes.Rule(name))


@overload
def generate(fn: Callable[[], Generator[Parser[object], Any, Parser[A]]]) -> Parser[A]: ...
@overload
def generate(fn: Callable[[], Generator[Parser[object], Any, A]]) -> Parser[A]: ...
@overload
def generate(fn: str) -> Callable[[Callable[[], Generator[Parser[object], Any, A]]], Parser[A]]: ...
def generate(fn: Any) -> Any:
    """A parser from a function that yields parsers and is sent their values. Opaque: it cannot be lowered."""
    if isinstance(fn, str):
        return lambda function: generate(function).desc(fn)
    return Parser(nodes.Generate(fn, getattr(fn, "__name__", "generate")))


def indent(relation: Relation, parser: Parser[A]) -> Parser[A]:
    """Rule 8: run `parser` with a baseline of its own, in `relation` to the enclosing one."""
    relation = _relation(relation)
    return Parser(nodes.Indent(node_of(parser), relation))


def position(relation: Relation, parser: Parser[A], *, by_line: bool = False) -> Parser[A]:
    """Rule 9: each token of `parser` stands in `relation` to the baseline.

    With `by_line`, only a token that starts a line has to, and any other may stand anywhere.
    """
    mode = token_mode(_relation(relation), bool(by_line))
    return Parser(nodes.Position(node_of(parser), mode))


def align(parser: Parser[A]) -> Parser[A]:
    """Rule 10: the first token of `parser` stands on the baseline."""
    return Parser(nodes.Align(node_of(parser)))


def ignore_alignment(parser: Parser[A]) -> Parser[A]:
    """Run `parser` with the alignment flag down, and restore the flag afterwards."""
    return Parser(nodes.FlagScope(node_of(parser), False))


def local_alignment(parser: Parser[A]) -> Parser[A]:
    """Run `parser` with the alignment flag up, and restore the flag afterwards."""
    return Parser(nodes.FlagScope(node_of(parser), True))


def _skipper(space: Spacing) -> Skipper:
    if not isinstance(space, Spacing):
        raise TypeError(f"space must be a Spacing, not {type(space).__name__}")
    return skipper_for(space)


def _relation(candidate: Relation) -> Relation:
    if not isinstance(candidate, Relation):
        raise TypeError(f"the first argument must be a relation such as GT or offset(2, 2), not {candidate!r}")
    return candidate
