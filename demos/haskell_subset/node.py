"""What every node of the syntax tree can do."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import zip_longest
from typing import ClassVar, TypeVar, dataclass_transform

from indentation import Span

T = TypeVar("T")


class Node:
    """Nodes are equal if they have the same structure, whatever their spans. No method here recurses."""

    __slots__ = ()
    __match_args__: ClassVar[tuple[str, ...]] = ()
    span: Span

    def fields(self) -> list[tuple[str, object]]:
        """Each field but the span: text, a flag, None, a node, or a list."""
        return [(name, getattr(self, name)) for name in self.__match_args__[:-1]]

    def walk(self) -> Iterator["Node"]:
        """This node and all below it, in source order."""
        stack: list[object] = [self]
        while stack:
            item = stack.pop()
            if isinstance(item, Node):
                yield item
                stack += [value for _, value in reversed(item.fields())]
            elif isinstance(item, list):
                stack += reversed(item)

    def _pieces(self) -> Iterator[str]:
        stack: list[tuple[str, object, str]] = [("", self, "")]
        while stack:
            before, item, after = stack.pop()
            if isinstance(item, Node | list):
                named = item.fields() if isinstance(item, Node) else [("", value) for value in item]
                yield before + (f"{type(item).__name__}(" if isinstance(item, Node) else "[")
                stack.append(("", ..., (")" if isinstance(item, Node) else "]") + after))
                parts = [
                    (", " * bool(index) + (name and f"{name}="), value, "") for index, (name, value) in enumerate(named)
                ]
                stack += reversed(parts)
            else:
                yield before + ("" if item is ... else repr(item)) + after

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Node) and all(a == b for a, b in zip_longest(self._pieces(), other._pieces()))

    def __repr__(self) -> str:
        return "".join(self._pieces())


@dataclass_transform(eq_default=False)
def node(cls: type[T]) -> type[T]:
    return dataclass(slots=True, eq=False, repr=False)(cls)
