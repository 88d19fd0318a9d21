"""Checks on values that many languages share."""

from collections.abc import Hashable
from typing import TypeVar

from indentation import Parser, Span

K = TypeVar("K", bound=Hashable)
V = TypeVar("V")


def unique_keys(entries: Parser[list[tuple[tuple[K, Span], V]]]) -> Parser[dict[K, V]]:
    """A dict from a list of `seq(key.with_span(), value)`. A key that comes twice is refused at its second place."""
    return entries.validate(_second_use).map(lambda found: {key: value for (key, _), value in found})


def _second_use(entries: list[tuple[tuple[K, Span], V]]) -> tuple[str, Span] | None:
    first_uses: dict[K, Span] = {}
    for (key, span), _ in entries:
        if key in first_uses:
            return f"the key `{key}` is already on line {first_uses[key].line}", span
        first_uses[key] = span
    return None
