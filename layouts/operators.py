"""Operator precedence from a table. An operator is a parser whose value is the function to apply.

With `with_span=True`, that function gets one more argument: the `Span` of the operator and its operands.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, Generic, Literal, TypeAlias, TypeVar, overload

from indentation import GrammarError, Parser, Span, alt, seq

T = TypeVar("T")

_Unary: TypeAlias = Parser[Callable[[T], T]]
_Binary: TypeAlias = Parser[Callable[[T, T], T]]
_UnaryWithSpan: TypeAlias = Parser[Callable[[T, Span], T]]
_BinaryWithSpan: TypeAlias = Parser[Callable[[T, T, Span], T]]
_INFIX = ("left", "right", "none")


@dataclass(frozen=True)
class Operator(Generic[T]):
    """An entry in a `precedence` table: made by `prefix`, `postfix`, `infix_left`, `infix_right` or `infix_none`."""

    _kind: Literal["prefix", "postfix", "left", "right", "none"]
    _parser: Parser[Callable[..., T]]
    _with_span: bool = False


@overload
def prefix(operator: _Unary[T]) -> Operator[T]: ...
@overload
def prefix(operator: _UnaryWithSpan[T], *, with_span: Literal[True]) -> Operator[T]: ...
def prefix(operator: Parser[Callable[..., T]], *, with_span: bool = False) -> Operator[T]:
    """Before its operand, any number of times."""
    return Operator("prefix", operator, with_span)


@overload
def postfix(operator: _Unary[T]) -> Operator[T]: ...
@overload
def postfix(operator: _UnaryWithSpan[T], *, with_span: Literal[True]) -> Operator[T]: ...
def postfix(operator: Parser[Callable[..., T]], *, with_span: bool = False) -> Operator[T]:
    """After its operand, any number of times."""
    return Operator("postfix", operator, with_span)


@overload
def infix_left(operator: _Binary[T]) -> Operator[T]: ...
@overload
def infix_left(operator: _BinaryWithSpan[T], *, with_span: Literal[True]) -> Operator[T]: ...
def infix_left(operator: Parser[Callable[..., T]], *, with_span: bool = False) -> Operator[T]:
    """`a - b - c` is `(a - b) - c`."""
    return Operator("left", operator, with_span)


@overload
def infix_right(operator: _Binary[T]) -> Operator[T]: ...
@overload
def infix_right(operator: _BinaryWithSpan[T], *, with_span: Literal[True]) -> Operator[T]: ...
def infix_right(operator: Parser[Callable[..., T]], *, with_span: bool = False) -> Operator[T]:
    """`a ^ b ^ c` is `a ^ (b ^ c)`."""
    return Operator("right", operator, with_span)


@overload
def infix_none(operator: _Binary[T]) -> Operator[T]: ...
@overload
def infix_none(operator: _BinaryWithSpan[T], *, with_span: Literal[True]) -> Operator[T]: ...
def infix_none(operator: Parser[Callable[..., T]], *, with_span: bool = False) -> Operator[T]:
    """`a < b < c` is an error."""
    return Operator("none", operator, with_span)


@overload
def chainl(operand: Parser[T], operator: _Binary[T]) -> Parser[T]: ...
@overload
def chainl(operand: Parser[T], operator: _BinaryWithSpan[T], *, with_span: Literal[True]) -> Parser[T]: ...
def chainl(operand: Parser[T], operator: Parser[Callable[..., T]], *, with_span: bool = False) -> Parser[T]:
    """One or more operands with `operator` between them, grouped to the left."""
    return precedence(operand, [[Operator("left", operator, with_span)]])


@overload
def chainr(operand: Parser[T], operator: _Binary[T]) -> Parser[T]: ...
@overload
def chainr(operand: Parser[T], operator: _BinaryWithSpan[T], *, with_span: Literal[True]) -> Parser[T]: ...
def chainr(operand: Parser[T], operator: Parser[Callable[..., T]], *, with_span: bool = False) -> Parser[T]:
    """One or more operands with `operator` between them, grouped to the right."""
    return precedence(operand, [[Operator("right", operator, with_span)]])


def precedence(operand: Parser[T], levels: Iterable[Iterable[Operator[T]]]) -> Parser[T]:
    """Expressions over `operand`. `levels` runs from the operators that bind tightest to the loosest.

    Within a level postfix binds tighter than prefix, and prefix than infix.
    """
    for level in map(list, levels):
        if not all(isinstance(operator, Operator) for operator in level):
            raise GrammarError("a level lists operators made by prefix, postfix, infix_left, infix_right or infix_none")
        for kinds, add in (("postfix",), _add_postfix), (("prefix",), _add_prefix), (_INFIX, _add_infix):
            if operators := [operator for operator in level if operator._kind in kinds]:
                operand = add(operand, operators, any(operator._with_span for operator in operators))
    return operand


# Spans cost time, so each of these has a way without them.


def _add_postfix(operand: Parser[T], operators: list[Operator[T]], spans: bool) -> Parser[T]:
    call = alt(*(_function(operator, spans) for operator in operators)).desc("an operator")
    if spans:
        return seq(operand, call.with_span().many()).combine_with_span(_apply_after)
    return seq(operand, call.many()).combine(_apply)


def _add_prefix(operand: Parser[T], operators: list[Operator[T]], spans: bool) -> Parser[T]:
    call = alt(*(_function(operator, spans) for operator in operators))
    if spans:
        return seq(call.with_span().many(), operand).combine_with_span(_apply_before)
    return seq(call.many(), operand).combine(lambda calls, value: _apply(value, calls[::-1]))


def _add_infix(operand: Parser[T], operators: list[Operator[T]], spans: bool) -> Parser[T]:
    right: Parser[Any] = operand.with_span() if spans else operand
    tails = []
    for kind in _INFIX:
        # Each operator is tried with its operand, so that `<` gives way to `<=`.
        steps = [seq(_function(op, spans).desc("an operator"), right) for op in operators if op._kind == kind]
        if steps:
            tails.append((alt(*steps).times(1) if kind == "none" else alt(*steps).at_least(1)).tag(kind))
    chain = seq(operand, alt(*tails).optional())
    return chain.combine_with_span(_group_with_spans) if spans else chain.combine(_group)


def _function(operator: Operator[T], spans: bool) -> Parser[Callable[..., T]]:
    """An operator that has not asked for the span gets none, though its neighbours do."""
    if spans and not operator._with_span:
        return operator._parser.map(lambda function: lambda *arguments: function(*arguments[:-1]))
    return operator._parser


def _apply(value: T, functions: list[Callable[..., T]]) -> T:
    for function in functions:
        value = function(value)
    return value


def _apply_after(value: T, calls: list[tuple[Callable[..., T], Span]], whole: Span) -> T:
    for function, span in calls:
        value = function(value, whole.through(span))
    return value


def _apply_before(calls: list[tuple[Callable[..., T], Span]], value: T, whole: Span) -> T:
    for function, span in reversed(calls):
        value = function(value, span.through(whole))
    return value


def _group(first: T, tail: tuple[str, list[tuple[Callable[..., T], T]]] | None) -> T:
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


def _group_with_spans(
    first: T, tail: tuple[str, list[tuple[Callable[..., T], tuple[T, Span]]]] | None, whole: Span
) -> T:
    if tail is None:
        return first
    kind, steps = tail
    if kind != "right":
        for function, (operand, span) in steps:
            first = function(first, operand, whole.through(span))
        return first
    *lefts, (value, _) = (first, whole), *(operand for _, operand in steps)
    for (function, _), (left, span) in zip(reversed(steps), reversed(lefts), strict=True):
        value = function(left, value, span.through(whole))
    return value
