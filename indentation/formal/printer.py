"""Writing the text notation, so that reading it back gives the same tree."""

import json
from enum import IntEnum
from typing import NamedTuple, Protocol

WIDTH = 100
_DEEPEST_MARGIN = 48


class Binding(IntEnum):
    CHOICE = 0
    CONCATENATION = 1
    PREFIX = 2
    SUFFIX = 3


class Printable(Protocol):
    def _spelling(self) -> tuple[Binding, "list[Piece]"]:
        """How tightly it binds, and the pieces of its text."""


class Operand(NamedTuple):
    expression: Printable
    binding: Binding


class Gap(NamedTuple):
    """A place to break the line: before each option of a choice, or between the parts of a concatenation."""

    is_choice: bool


Piece = str | Operand | Gap


def quote(name: str) -> str:
    return '"' + "".join(json.dumps(char, ensure_ascii=not char.isprintable())[1:-1] for char in name) + '"'


def format_expression(expression: Printable) -> str:
    """The expression on one line."""
    return _flat(Operand(expression, Binding.CHOICE), None) or ""


def format_rule(name: str, body: Printable) -> str:
    """`name <- body`, broken at its loosest operators to fit `WIDTH`."""
    lines = [f"{name} <- "]
    stack: list[tuple[Piece, int]] = [(Operand(body, Binding.CHOICE), 4)]
    while stack:
        piece, margin = stack.pop()
        room = WIDTH - len(lines[-1])
        if isinstance(piece, str):
            lines[-1] += piece
        elif isinstance(piece, Gap):
            if piece.is_choice:
                lines.append(" " * (margin - 2) + "/ ")
            elif _flat(stack[-1][0], room - 1) is None:
                lines.append(" " * margin)
            else:
                lines[-1] += " "
        elif (text := _flat(piece, room)) is not None:
            lines[-1] += text
        else:
            pieces = _pieces(piece)
            opens = isinstance(pieces[0], str) and pieces[-1] == ")"
            inner = min(margin + 4, _DEEPEST_MARGIN) if opens else margin
            stack.extend((part, inner) for part in reversed(pieces))
    return "\n".join(lines)


def _flat(start: Piece, room: int | None) -> str | None:
    """The text on one line, or None if it is wider than `room`."""
    texts, width, stack = [], 0, [start]
    while stack:
        piece = stack.pop()
        if isinstance(piece, Operand):
            stack.extend(reversed(_pieces(piece)))
            continue
        texts.append(piece if isinstance(piece, str) else " / " if piece.is_choice else " ")
        width += len(texts[-1])
        if room is not None and width > room:
            return None
    return "".join(texts)


def _pieces(operand: Operand) -> list[Piece]:
    binding, pieces = operand.expression._spelling()
    return ["(", *pieces, ")"] if binding < operand.binding else pieces
