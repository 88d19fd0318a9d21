"""What a reading knows of where it is: the open items, and the tokens that led there."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from ...engine import nodes
from ...engine.names import first_names
from ...engine.source import Source
from ...engine.state import Mode, State


class Anchor(NamedTuple):
    """The first tokens of a block's first item and of its latest."""

    first: int
    latest: int


@dataclass(eq=False)
class Repetition:
    """One that is being read, from `state` on. `rounds` has the starts of the rounds that were not hopped over."""

    node: nodes.Repeat
    state: State
    rounds: list[int] = field(default_factory=list)


@dataclass(eq=False)
class Item:
    """What recovery keeps or leaves out as a whole. With no `entry`, it is a line that no parser has a claim to."""

    start: int
    column: int
    outer: "Item | None" = None
    entry: tuple[nodes.Node, State, Mode] | None = None
    repetition: Repetition | None = None  # of which it is a round
    has_failed: bool = False

    @property
    def opens_block(self) -> bool:
        return self.entry is not None and self.entry[1].low < self.entry[1].high

    @property
    def is_whole_input(self) -> bool:
        return self.column == 0

    def outwards(self) -> list["Item"]:
        """This item and those around it."""
        items = [self]
        while outer := items[-1].outer:
            items.append(outer)
        return items


def starts_item(source: Source, state: State, outer: Item | None, repetition: Repetition | None) -> bool:
    """Whether an aligned parser is an item, or only a later part of `outer`, as an `else` or a decorator is."""
    position = state.position
    if position >= len(source.stream) or (outer and outer.start == position):
        return False
    is_deeper = source.column(position, state.trail) > (outer.column if outer else 0)
    if repetition is None:
        return is_deeper and source.starts_line(position, state.end, state.trail)
    if is_deeper or outer is None or not (outer.repetition or outer.outer):
        return True
    if repetition.state.position == outer.start:
        return False
    is_in_outer_column = repetition.state.low == repetition.state.high == outer.column
    return not (is_in_outer_column and all(name.is_keyword for name in first_names(repetition.node.first)))


class Step(NamedTuple):
    """A token that was read: its parser, the state before it, its end, its item and the token before."""

    node: nodes.Token
    state: State
    end: int
    item: Item | None
    previous: "Step | None"

    @property
    def start(self) -> int:
        return self.state.position

    @property
    def open_items(self) -> list[Item]:
        return self.item.outwards() if self.item else []

    @property
    def is_in_line(self) -> bool:
        """Whether it starts an item in line with earlier ones."""
        return self.state.aligned and self.state.low == self.state.high

    def backwards(self) -> Iterator["Step"]:
        step: Step | None = self
        while step:
            yield step
            step = step.previous
