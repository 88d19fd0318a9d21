"""Writing the text notation, so that reading it back gives the same tree."""

import json
from enum import IntEnum
from typing import NamedTuple

from .syntax import (
    EMPTY,
    Alignment,
    Choice,
    Concatenation,
    Expression,
    Indentation,
    Negation,
    NonTerminal,
    Position,
    Repetition,
    Terminal,
    chain,
    is_one_or_more,
)

WIDTH = 100
_DEEPEST_MARGIN = 48


class _Binding(IntEnum):
    CHOICE = 0
    CONCATENATION = 1
    PREFIX = 2
    SUFFIX = 3


class _Operand(NamedTuple):
    expression: Expression
    binding: _Binding


class _Gap(NamedTuple):
    """A place to break the line: before each option of a choice, or between the parts of a concatenation."""

    is_choice: bool


_Piece = str | _Operand | _Gap


def quote(name: str) -> str:
    return '"' + "".join(json.dumps(char, ensure_ascii=not char.isprintable())[1:-1] for char in name) + '"'


def format_expression(expression: Expression) -> str:
    """The expression on one line."""
    return _flat(_Operand(expression, _Binding.CHOICE), None) or ""


def format_rule(name: str, body: Expression) -> str:
    """`name <- body`, broken at its loosest operators to fit `WIDTH`."""
    lines = [f"{name} <- "]
    stack: list[tuple[_Piece, int]] = [(_Operand(body, _Binding.CHOICE), 4)]
    while stack:
        piece, margin = stack.pop()
        room = WIDTH - len(lines[-1])
        if isinstance(piece, str):
            lines[-1] += piece
        elif isinstance(piece, _Gap):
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


def _flat(start: _Piece, room: int | None) -> str | None:
    """The text on one line, or None if it is wider than `room`."""
    texts, width, stack = [], 0, [start]
    while stack:
        piece = stack.pop()
        if isinstance(piece, _Operand):
            stack.extend(reversed(_pieces(piece)))
            continue
        texts.append(piece if isinstance(piece, str) else " / " if piece.is_choice else " ")
        width += len(texts[-1])
        if room is not None and width > room:
            return None
    return "".join(texts)


def _pieces(operand: _Operand) -> list[_Piece]:
    binding, pieces = _spell(operand.expression)
    return ["(", *pieces, ")"] if binding < operand.binding else pieces


def _spell(expression: Expression) -> tuple[_Binding, list[_Piece]]:
    match expression:
        case Terminal(name):
            return _Binding.SUFFIX, [quote(name)]
        case NonTerminal(name):
            return _Binding.SUFFIX, [name]
        case Repetition(body):
            return _Binding.SUFFIX, [_Operand(body, _Binding.SUFFIX), "*"]
        case Concatenation(body, _) if is_one_or_more(expression):
            return _Binding.SUFFIX, [_Operand(body, _Binding.SUFFIX), "+"]
        case Choice(body, second) if second is EMPTY:
            return _Binding.SUFFIX, [_Operand(body, _Binding.SUFFIX), "?"]
        case Negation(Negation(body)):
            return _Binding.PREFIX, ["&", _Operand(body, _Binding.PREFIX)]
        case Negation(body):
            return _Binding.PREFIX, ["!", _Operand(body, _Binding.PREFIX)]
        case Concatenation():
            return _Binding.CONCATENATION, _chain(expression, _Binding.PREFIX)
        case Choice():
            return _Binding.CHOICE, _chain(expression, _Binding.CONCATENATION)
        case Indentation(relation, body):
            return _Binding.SUFFIX, [f"indent({relation}, ", _Operand(body, _Binding.CHOICE), ")"]
        case Position(relation, body):
            return _Binding.SUFFIX, [f"position({relation}, ", _Operand(body, _Binding.CHOICE), ")"]
        case Alignment(body):
            return _Binding.SUFFIX, ["align(", _Operand(body, _Binding.CHOICE), ")"]
    return _Binding.SUFFIX, ["()"]


def _chain(expression: Expression, binding: _Binding) -> list[_Piece]:
    gap = _Gap(isinstance(expression, Choice))
    pieces: list[_Piece] = [piece for operand in chain(expression) for piece in (gap, _Operand(operand, binding))]
    return pieces[1:]
