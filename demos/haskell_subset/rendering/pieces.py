"""What the text of a node is made of. Child nodes stay in it as they are, so that rendering needs no recursion."""

import re
from collections.abc import Iterable, Sequence
from enum import Enum, auto
from typing import TypeAlias

from ..node import Node
from ..notes import Pragma


class Layout(Enum):
    """Line breaks are only for the reader: the text means the same on one line."""

    INDENT = auto()
    BREAK = auto()
    DEDENT = auto()


Piece: TypeAlias = "str | Node | Layout | Sequence[Piece] | None"


def joined(separator: Piece, items: Iterable[Piece]) -> list[Piece]:
    return [piece for item in items if item is not None for piece in (separator, item)][1:]


def words(*items: Piece) -> list[Piece]:
    return joined(" ", items)


def marked(sign: str, item: Piece) -> Piece:
    """`sign item`, or nothing if there is no item."""
    return words(sign, item) if item else None


def pragmas(node: Node) -> Piece:
    return words(*map(braced, node.pragmas)) or None


def braced(pragma: Pragma) -> str:
    """GHC takes LINE's file name to run to the last quote on the line, unless a form feed comes first."""
    return f"{{-# {pragma.text} #-}}" + "\f" * (pragma.name == "LINE")


def listed(opening: str, items: Iterable[Piece], closing: str) -> list[Piece]:
    return [opening, joined(", ", items), closing]


def unboxed(items: Sequence[Piece], separator: str = ", ") -> Piece:
    return words("(#", joined(separator, items) or None, "#)")


def is_symbolic(name: str) -> bool:
    return not re.search(r"[\w'\u0300-\u036f)\]]\Z", name.rstrip("#"))


def prefix_name(name: str) -> Piece:
    return ["(", name, ")"] if is_symbolic(name) else name


def prefix_names(names: Iterable[str]) -> Piece:
    return joined(", ", map(prefix_name, names))
