"""What every node of the syntax tree can do."""

import copy
import dataclasses
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import zip_longest
from typing import Any, ClassVar, Self, TypeVar, cast, dataclass_transform

from indentation import Span

from .notes import Comment, Pragma

T = TypeVar("T")

_NO_NOTES: dict[str, tuple[Any, ...]] = {}


def beside() -> Any:
    """A field that is no part of the syntax. Unlike a note, it is kept by `dataclasses.replace`."""
    return dataclasses.field(default=(), compare=False)


class Node:
    """Nodes are equal if they have the same structure, whatever their spans. No method here recurses."""

    __slots__ = ("_beside", "span")
    __match_args__: ClassVar[tuple[str, ...]] = ()
    span: Span
    _beside: dict[str, Any]  # unset in most nodes, so that it costs a parse nothing

    @property
    def pragmas(self) -> tuple[Pragma, ...]:
        return note(self, "pragmas")

    @pragmas.setter
    def pragmas(self, pragmas: tuple[Pragma, ...]) -> None:
        set_note(self, "pragmas", pragmas)

    @property
    def comments(self) -> tuple[Comment, ...]:
        """Empty unless they were asked for."""
        return note(self, "comments")

    @comments.setter
    def comments(self, comments: tuple[Comment, ...]) -> None:
        set_note(self, "comments", comments)

    def fields(self) -> list[tuple[str, object]]:
        """Each field but the span: text, a flag, None, a node, or a list.

        The fields that extensions add come after `span`, and are left out while they hold their defaults.
        What stands beside the syntax, such as pragmas, is not among them.
        """
        always, defaults = _field_names(cast(Any, type(self)))
        found = [(name, getattr(self, name)) for name in always]
        for name, default in defaults.items():
            if (value := getattr(self, name)) != default:
                found.append((name, value))
        return found

    def walk(self) -> Iterator["Node"]:
        """This node and all below it, in source order."""
        stack: list[Node] = [self]
        while stack:
            parent = stack.pop()
            yield parent
            stack += reversed(children(parent))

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

    def __copy__(self) -> Self:
        twin = type(self)(*(getattr(self, name) for name in self.__match_args__))
        if hasattr(self, "_beside"):
            twin._beside = self._beside
        return twin

    def __reduce__(self) -> tuple[object, ...]:
        """The tree as a flat list, because `pickle` and `deepcopy` recurse into whatever is nested."""
        steps: list[tuple[type | None, Any]] = []
        stack: list[object] = [self]
        while stack:
            item = stack.pop()
            if isinstance(item, Node | list):
                parts = item if isinstance(item, list) else [getattr(item, name) for name in item.__match_args__]
                if hasattr(item, "_beside"):
                    steps.append((dict, item._beside))
                steps.append((type(item), len(parts)))
                stack += parts
            else:
                steps.append((None, item))
        return _rebuild, (steps,)


def _rebuild(steps: list[tuple[type | None, Any]]) -> object:
    """Each step is a plain value, a class and how many parts it takes, or what stands beside the next node."""
    built: list[object] = []
    for kind, detail in reversed(steps):
        if kind is None:
            built.append(detail)
        elif kind is dict:
            cast(Node, built[-1])._beside = detail
        else:
            first = len(built) - detail
            parts = built[first:]
            built[first:] = [parts if kind is list else kind(*parts)]
    return built[0]


def note(node: Node, name: str) -> tuple[Any, ...]:
    notes: dict[str, tuple[Any, ...]] = getattr(node, "_beside", _NO_NOTES)
    return notes.get(name, ())


def set_note(node: Node, name: str, items: Iterable[object]) -> None:
    node._beside = {**getattr(node, "_beside", _NO_NOTES), name: tuple(items)}  # a copy may share the old one


def children(parent: Node) -> list[Node]:
    """The nodes just below it, in source order."""
    found = [child for _, value in parent.fields() for child in _nodes_in(value)]
    found.sort(key=lambda child: child.span.start)
    return found


def in_any_order(root: Node) -> list[Node]:
    """What `walk` gives, several times faster. Each node still comes before those below it."""
    found: list[Node] = []
    pending: list[Any] = [root]
    for value in pending:
        kind: type = type(value)
        if kind is list:
            pending += value
        elif kind is not str and isinstance(value, Node):
            found.append(value)
            for name in _child_fields(kind):
                pending.append(getattr(value, name))
    return found


@cache
def _child_fields(kind: Any) -> list[str]:
    always, defaults = _field_names(kind)
    return [*always, *defaults]


def _nodes_in(value: object) -> list[Node]:
    if isinstance(value, list):
        return [found for item in value for found in _nodes_in(item)]
    return [value] if isinstance(value, Node) else []


@cache
def _field_names(kind: Any) -> tuple[list[str], dict[str, object]]:
    """The names of the fields before `span`, and the defaults of those after it."""
    fields = dataclasses.fields(kind)
    span = kind.__match_args__.index("span")
    defaults = {
        field.name: field.default if field.default_factory is dataclasses.MISSING else field.default_factory()
        for field in fields[span + 1 :]
        if field.compare
    }
    return [field.name for field in fields[:span]], defaults


class _LazyInit:
    """Writes a class's `__init__` when it is first needed. Writing them all would slow every start of the command."""

    def __init__(self, kind: Any) -> None:
        self._kind = kind

    def __get__(self, instance: object, owner: type) -> Any:
        fields = [(field.name, field.type, copy.copy(field)) for field in dataclasses.fields(self._kind)]
        init = dataclasses.make_dataclass(self._kind.__name__, fields, eq=False, repr=False).__dict__["__init__"]
        self._kind.__init__ = init
        return init.__get__(instance, owner)


@dataclass_transform(eq_default=False, field_specifiers=(dataclasses.field,))
def node(cls: type[T]) -> type[T]:
    made: Any = dataclasses.dataclass(slots=True, init=False, eq=False, repr=False)(cls)
    made.__init__ = _LazyInit(made)
    return cast(type[T], made)
