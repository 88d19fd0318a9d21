"""Recursion on the heap, so that the size of a grammar or its input never meets Python's stack limit."""

from collections.abc import Callable, Generator, Hashable, Iterable, Iterator, Sequence
from typing import Any, TypeAlias, TypeVar

K = TypeVar("K", bound=Hashable)
V = TypeVar("V")

Call: TypeAlias = Generator[Any, V, V]


def unwind(call: Call[V]) -> V:
    """Run a generator in which `result = yield other_generator` stands for a call."""
    stack: list[Call[Any]] = [call]
    result: Any = None
    while stack:
        try:
            stack.append(stack[-1].send(result))
            result = None
        except StopIteration as stop:
            stack.pop()
            result = stop.value
    value: V = result
    return value


def reachable(roots: Iterable[K], children: Callable[[K], Sequence[K]], seen: set[K]) -> Iterator[K]:
    """Everything under `roots` that is not yet in `seen`, once, in reading order."""
    stack = list(roots)[::-1]
    while stack:
        item = stack.pop()
        if item not in seen:
            seen.add(item)
            yield item
            stack.extend(reversed(children(item)))


def recursive(body: Callable[[K], Generator[K, V, V]]) -> Callable[[K], V]:
    """A memoised function from a generator in which `result = yield argument` calls the function itself."""
    known: dict[K, V] = {}

    def function(argument: K) -> V:
        if argument in known:
            return known[argument]
        stack = [(argument, body(argument))]
        result: Any = None
        while stack:
            try:
                wanted = stack[-1][1].send(result)
            except StopIteration as stop:
                result = known[stack.pop()[0]] = stop.value
            else:
                result = known.get(wanted)
                if wanted not in known:
                    stack.append((wanted, body(wanted)))
        return known[argument]

    return function
