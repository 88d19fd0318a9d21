"""`make`, with which a production names its node first and then lists its parts."""

from collections.abc import Callable
from typing import Any, TypeVar, overload

from indentation import Parser, Span, seq

A = TypeVar("A")
B = TypeVar("B")
C = TypeVar("C")
D = TypeVar("D")
E = TypeVar("E")
F = TypeVar("F")
N = TypeVar("N")


@overload
def make(node: Callable[[Span], N], /) -> Parser[N]: ...
@overload
def make(node: Callable[[A, Span], N], a: Parser[A], /) -> Parser[N]: ...
@overload
def make(node: Callable[[A, B, Span], N], a: Parser[A], b: Parser[B], /) -> Parser[N]: ...
@overload
def make(node: Callable[[A, B, C, Span], N], a: Parser[A], b: Parser[B], c: Parser[C], /) -> Parser[N]: ...
@overload
def make(
    node: Callable[[A, B, C, D, Span], N], a: Parser[A], b: Parser[B], c: Parser[C], d: Parser[D], /
) -> Parser[N]: ...
@overload
def make(
    node: Callable[[A, B, C, D, E, Span], N], a: Parser[A], b: Parser[B], c: Parser[C], d: Parser[D], e: Parser[E], /
) -> Parser[N]: ...
@overload
def make(
    node: Callable[[A, B, C, D, E, F, Span], N],
    a: Parser[A],
    b: Parser[B],
    c: Parser[C],
    d: Parser[D],
    e: Parser[E],
    f: Parser[F],
    /,
) -> Parser[N]: ...
def make(node: Any, /, *parts: Parser[Any]) -> Parser[Any]:
    """Read `parts` in turn, and call `node` with their values and the span of them all."""
    values: Parser[Any] = seq(*parts)
    return values.combine_with_span(node)
