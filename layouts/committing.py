"""Choices that are settled by their first token, so that a mistake after it is reported and not read another way."""

from typing import Literal, TypeVar, overload

from indentation import GrammarError, Parser

T = TypeVar("T")
U = TypeVar("U")


@overload
def commit(sign: Parser[object], rest: Parser[T]) -> Parser[T | None]: ...
@overload
def commit(sign: Parser[object], rest: Parser[T], *, otherwise: Parser[U]) -> Parser[T | U]: ...
@overload
def commit(sign: Parser[object], rest: Parser[T], *, many: Literal[True]) -> Parser[list[T]]: ...
def commit(
    sign: Parser[object], rest: Parser[object], *, otherwise: Parser[object] | None = None, many: bool = False
) -> Parser[object]:
    """`sign >> rest`, where a `sign` that is not followed by `rest` is a failure.

    Only where there is no `sign` does it give None, or try `otherwise`. With `many` it gives a list: a `rest` for
    each `sign`, of which there may be none.
    """
    both, no_sign = sign >> rest, sign.should_fail()
    if not many:
        return both | (no_sign if otherwise is None else no_sign >> otherwise)
    if otherwise is not None:
        raise GrammarError("commit takes many or otherwise, not both: with many, no sign gives an empty list")
    return both.many() << no_sign
