"""A first pass that has ended, and the repairs with which it can be read again."""

from collections.abc import Mapping
from copy import copy
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, TypeAlias

from ...engine import nodes
from ...engine.log import Log
from ...engine.names import Name, name_token
from ...engine.source import Source
from ...engine.state import State
from ..lines import end_of_line, first_token, is_first_on_line
from .items import Item

ANY_SWITCH = "*"


class Insertion(NamedTuple):
    """A token that is not in the input. `node` is a terminal that is known to want it."""

    name: Name
    node: nodes.Node | None = None

    def is_read_by(self, node: nodes.Token, before: str) -> bool:
        """A pattern may look at the character `before` it, as for a marker that has to stand at the margin."""
        if node.pattern and self.name.literal:
            if node.pattern.fullmatch(self.name.text):
                return any(node.pattern.fullmatch(char + self.name.text, 1) for char in (before, " "))
            return node is self.node
        return node is self.node or self.name in name_token(node)


class Edit(NamedTuple):
    """The input from `start` to `stop` is dropped, and `token`, if any, is read in its place."""

    start: int
    stop: int
    token: Insertion | None = None


class Move(NamedTuple):
    """The input from `start` to `stop` stands `by` columns further right."""

    start: int
    stop: int
    by: int


class TurnOn(NamedTuple):
    """From `start` on, so are these switches. With `ANY_SWITCH`, each is on except in a lookahead, where it forbids."""

    start: int
    names: frozenset[str]


class Accept(NamedTuple):
    """No `validate` refuses a value that ends at `start`."""

    start: int


class StandIn(NamedTuple):
    """A sound item in `column` stands just before `start`, where recovery has left one out."""

    start: int
    column: int


Repair: TypeAlias = Edit | Move | TurnOn | Accept | StandIn


@dataclass(frozen=True)
class Run:
    """All that it takes to go over a first pass again."""

    root: nodes.Node
    start: State
    source: Source
    log: Log
    max_depth: int
    switches: frozenset[str] = frozenset()
    cache: dict[Any, Any] = field(default_factory=dict)  # of facts about the grammar alone
    # The places where the log no longer holds, in order, and the repairs there.
    changes: tuple[int, ...] = ()
    edits: Mapping[int, Edit | StandIn] = field(default_factory=dict)
    turned_on: Mapping[str, int] = field(default_factory=dict)
    accepted: frozenset[int] = frozenset()

    def changed_at(self, *places: int) -> "Run":
        return replace(self, changes=tuple(sorted({*self.changes, *places})))

    def of_item(self, item: Item) -> "Run":
        """The part of it that reads one item."""
        assert item.entry
        node, state, mode = item.entry
        return replace(self, root=nodes.Position(node, mode), start=state)

    def repaired(self, repair: Repair) -> "Run":
        run = self.changed_at(repair.start)
        match repair:
            case Move(start, stop, by):
                source = copy(self.source)
                source.columns = _MovedColumns(source.columns, start, stop, by)
                if start in source.after_tab:
                    source.after_tab = type(source.after_tab)()
                return replace(run.changed_at(stop), source=source)
            case TurnOn(start, names):
                return replace(run, turned_on={**dict.fromkeys(names, start), **self.turned_on})
            case Accept(start):
                return replace(run, accepted=self.accepted | {start})
            case Edit(start, stop, None) if is_first_on_line(self.source, start):  # the next token takes its place
                columns, following = self.source.columns, first_token(self.source, stop)
                run = run.repaired(Move(stop, end_of_line(self.source, start), columns[start] - columns[following]))
        return replace(run, edits={**self.edits, repair.start: repair})


@dataclass(frozen=True)
class _MovedColumns:
    columns: Any
    start: int
    stop: int
    by: int

    def __getitem__(self, index: int) -> Any:
        return self.columns[index] + (self.by if self.start <= index < self.stop else 0)
