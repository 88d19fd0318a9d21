"""A parse within a parse: reading a string or a raw block with a second grammar."""

from functools import partial
from typing import TypeVar, cast

from .engine import nodes
from .engine.excerpts import Excerpt
from .engine.nodes import Node, node_of
from .errors import ParseError
from .parser import Parser
from .positions import Span, Text
from .running import Options

T = TypeVar("T")

# Unlike rules, each parse within a parse takes some of Python's stack.
MOST_LEVELS = 30


def reparse(text: Parser[str], grammar: Parser[T]) -> Parser[T]:
    """The value of `grammar` for all of the text that `text` gives. Its spans and errors are places in the outer input.

    An error of `grammar` is final: no other alternative is tried. It lowers as `text` does.
    """
    node_of(grammar)
    return Parser(nodes.Map(_with_own_span(node_of(text)), partial(_read, grammar), spread=True))


def _with_own_span(node: Node) -> Node:
    """The value and the span of just the part that gives it, so that a header or a quote is not taken for text."""
    if isinstance(node, nodes.Sequence) and node.pick is not None and not isinstance(node, nodes.Fold):
        parts = list(node.parts)
        parts[node.pick] = _with_own_span(parts[node.pick])
        return node.with_children(tuple(parts))
    if isinstance(node, nodes.Choice | nodes.Label | nodes.Indent | nodes.Position | nodes.Align):
        return node.with_children(tuple(map(_with_own_span, node.children)))
    return node_of(Parser[str](node).with_span())


def _read(grammar: Parser[T], text: object, span: Span) -> T:
    if not isinstance(text, str):
        raise TypeError(f"reparse needs a parser that gives text, and this one gave {type(text).__name__}")
    excerpt = Excerpt(text, span)
    options: Options = excerpt.origin._places.options or Options()
    try:
        if excerpt.depth > MOST_LEVELS:
            reason = f"nested too deeply: this text lies within {MOST_LEVELS} others"
            raise ParseError((), text, 0, reason=reason, places=excerpt)
        value, _ = grammar._prepared.parse(excerpt, options, whole=True)
    except ParseError as error:
        _move(error, excerpt)
        if excerpt.depth <= MOST_LEVELS:
            error._find_all = partial(_all_errors, grammar, excerpt, options)
        raise
    return cast(T, value)


def _all_errors(grammar: Parser[object], excerpt: Excerpt, options: Options) -> list[ParseError]:
    _, errors = grammar._prepared.parse_recovering(excerpt, options, None)
    for error in errors:
        _move(error, excerpt)
    return errors


def _move(error: ParseError, excerpt: Excerpt) -> None:
    """Make it an error in the outermost input. Its line and column are that already."""
    if error.stream is not excerpt.text:
        return  # it comes from further in, or from a callback
    if error.detail:
        _move(error.detail, excerpt)
    place, end = excerpt.place_of(error.index), excerpt.place_of(len(excerpt.text))
    origin = excerpt.origin
    while isinstance(origin._places, Excerpt):
        origin = origin._places.origin
    if isinstance(origin._places, Text):
        error.stream, error.index = place.source, place.start
        error.incomplete = error.incomplete and _only_blanks_follow(end)
    else:
        error.stream, error.index = origin._places.given, origin.start
        error.incomplete = False
    error.reason = error.reason.replace("end of input", "end of the embedded text")
    error.args = (error.reason,)
    error.skipped = None  # the outer item goes, with all of this text


def _only_blanks_follow(place: Span) -> bool:
    text = place.source
    return all(text[index].isspace() for index in range(place.end, len(text)))
