"""From combinators to the paper's grammars, and back."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from ..engine.nodes import Node, node_of
from ..formal import Grammar
from ..parser import Parser
from ..running import switch_names
from .lifting import lift
from .translation import Translation

__all__ = ["Lowered", "lift", "lower", "sketch"]


@dataclass(frozen=True)
class Lowered:
    """A formal grammar, and the parser for each of its terminals."""

    grammar: Grammar
    terminals: Mapping[str, Parser[object]]


class _Terminals(dict[str, Parser[object]]):
    """Also holds the spacing before a document's first token, which no terminal owns."""

    leading: Node | None = None


def lower(parser: Parser[object], *, switches: Iterable[str] = ()) -> Lowered:
    """The formal grammar of a parser, with these switches on.

    Values, the checks on them, names in errors and spacing are left behind.
    """
    translation = Translation(node_of(parser), switch_names(switches), lenient=False)
    grammar = translation.grammar()
    terminals = _Terminals({name: Parser(node) for name, node in translation.terminals.items()})
    terminals.leading = translation.leading
    return Lowered(grammar, terminals)


def sketch(parser: Parser[object], switches: Iterable[str] | None) -> Grammar:
    """`lower`, for checking and drawing: each opaque part is a terminal, which never makes a grammar ill-formed."""
    return Translation(node_of(parser), None if switches is None else switch_names(switches), lenient=True).grammar()
