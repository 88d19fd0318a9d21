"""Operator precedence without left recursion. An operator is a parser whose value is the function to apply."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, Generic, Literal, TypeVar

from indentation import GrammarError, Parser, alt, seq

T = TypeVar("T")


@dataclass(frozen=True)
class Operator(Generic[T]):
    """An entry in a `precedence` table: made by `prefix`, `postfix`, `infix_left`, `infix_right` or `infix_none`."""

    _kind: Literal["prefix", "postfix", "left", "right", "none"]
    _parser: Parser[Callable[..., T]]


def prefix(operator: Parser[Callable[[T], T]]) -> Operator[T]:
    """Before its operand, any number of times."""
    return Operator("prefix", operator)


def postfix(operator: Parser[Callable[[T], T]]) -> Operator[T]:
    """After its operand, any number of times."""
    return Operator("postfix", operator)


def infix_left(operator: Parser[Callable[[T, T], T]]) -> Operator[T]:
    """`a - b - c` is `(a - b) - c`."""
    return Operator("left", operator)


def infix_right(operator: Parser[Callable[[T, T], T]]) -> Operator[T]:
    """`a ^ b ^ c` is `a ^ (b ^ c)`."""
    return Operator("right", operator)


def infix_none(operator: Parser[Callable[[T, T], T]]) -> Operator[T]:
    """`a < b < c` is an error."""
    return Operator("none", operator)


def chainl(operand: Parser[T], operator: Parser[Callable[[T, T], T]]) -> Parser[T]:
    """One or more operands with `operator` between them, grouped to the left."""
    return precedence(operand, [[infix_left(operator)]])


def chainr(operand: Parser[T], operator: Parser[Callable[[T, T], T]]) -> Parser[T]:
    """One or more operands with `operator` between them, grouped to the right."""
    return precedence(operand, [[infix_right(operator)]])


def precedence(operand: Parser[T], levels: Iterable[Iterable[Operator[T]]]) -> Parser[T]:
    """Expressions over `operand`. `levels` runs from the operators that bind tightest to the loosest.

    Within a level postfix binds tighter than prefix, and prefix than infix.
    """
    for level in levels:
        by_kind: dict[str, list[Parser[Any]]] = {"prefix": [], "postfix": [], "left": [], "right": [], "none": []}
        for operator in level:
            if not isinstance(operator, Operator):
                raise GrammarError(
                    "a level lists operators made by prefix, postfix, infix_left, infix_right or infix_none"
                )
            by_kind[operator._kind].append(operator._parser)
        if by_kind["postfix"]:
            operand = seq(operand, alt(*by_kind["postfix"]).desc("an operator").many()).combine(_apply)
        if by_kind["prefix"]:
            operand = seq(alt(*by_kind["prefix"]).many(), operand).combine(
                lambda calls, value: _apply(value, calls[::-1])
            )
        tails = []
        for kind in ("left", "right", "none"):
            # Each operator is tried with its operand, so that `<` gives way to `<=`.
            if steps := [seq(operator.desc("an operator"), operand) for operator in by_kind[kind]]:
                tails.append((alt(*steps).times(1) if kind == "none" else alt(*steps).at_least(1)).tag(kind))
        if tails:
            operand = seq(operand, alt(*tails).optional()).combine(_group)
    return operand


def _apply(value: T, functions: list[Callable[[T], T]]) -> T:
    for function in functions:
        value = function(value)
    return value


def _group(first: T, tail: tuple[str, list[tuple[Callable[[T, T], T], T]]] | None) -> T:
    if tail is None:
        return first
    kind, steps = tail
    if kind != "right":
        for function, operand in steps:
            first = function(first, operand)
        return first
    *lefts, value = first, *(operand for _, operand in steps)
    for (function, _), left in zip(reversed(steps), reversed(lefts), strict=True):
        value = function(left, value)
    return value
