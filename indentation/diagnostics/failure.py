"""What a parse was looking for where it got furthest."""

from dataclasses import dataclass, field
from typing import NamedTuple

from ..engine import nodes
from ..engine.source import Source
from ..engine.state import Mode, State, inner_baselines
from .names import Name, name_token
from .rereading import Item


class Bracket(NamedTuple):
    """An opening that has been read, from `start` to `end`, and the item that it stands in."""

    node: nodes.Sequence
    start: int
    end: int
    item: Item | None

    @property
    def closer(self) -> Name | None:
        """The text that closes it, if that is one fixed token."""
        node = self.node.parts[-1]
        while isinstance(node, nodes.Wrapper):
            node = node.body
        names = name_token(node) if isinstance(node, nodes.Token) else []
        return names[0] if len(names) == 1 and names[0].literal else None


@dataclass(eq=False)
class Miss:
    """A token or test that failed."""

    node: nodes.Node
    state: State
    mode: Mode
    names: list[Name]
    item: Item | None
    bracket: Bracket | None
    serial: int
    end: int | None = None  # for a token whose text was right, and only its column wrong
    needed: bool = False  # something that had begun could not be finished without it

    @property
    def columns(self) -> tuple[int, float]:
        """Where the token could have stood."""
        state = self.state
        return (state.low, state.high) if state.aligned else inner_baselines(self.mode.relation, state.low, state.high)

    @property
    def opens_block(self) -> bool:
        return self.state.aligned and self.state.anchor is not None and self.state.low < self.state.high

    def fits(self, source: Source) -> bool:
        """Whether the right text, where the next token stands, would have been taken."""
        position, end, trail, _, _, aligned, _ = self.state
        if isinstance(self.node, nodes.End | nodes.LineStart):
            return True
        if position >= len(source.stream):
            return False
        if self.mode.by_line and not aligned and not source.starts_line(position, end, trail):
            return True
        low, high = self.columns
        return low <= source.column(position, trail) <= high


@dataclass
class Failure:
    position: int
    misses: list[Miss] = field(default_factory=list)
    # What enclosing parsers asked for instead, as they gave up: the latest place first.
    earlier: list[Miss] = field(default_factory=list)
    blame: tuple[int, str] | None = None

    @property
    def names(self) -> list[Name]:
        return names_of(self.misses)

    @property
    def needs(self) -> list[Miss]:
        return [miss for miss in self.misses if miss.needed and not isinstance(miss.node, nodes.End)]

    @property
    def misplaced(self) -> list[Miss]:
        return [miss for miss in self.misses if miss.end is not None]

    @property
    def could_end(self) -> bool:
        """Whether all that came before is a whole input."""
        return any(isinstance(miss.node, nodes.End) and miss.needed for miss in self.misses)

    @property
    def bracket(self) -> Bracket | None:
        """The innermost one that is open."""
        return next((miss.bracket for miss in [*self.needs, *self.misses] if miss.bracket), None)

    @property
    def state(self) -> State | None:
        """The state here, unless the failure lies inside a token."""
        return next((miss.state for miss in self.misses if miss.state.position == self.position), None)

    def is_at_line_start(self, source: Source) -> bool:
        state = self.state
        return state is not None and source.starts_line(state.position, state.end, state.trail)


def names_of(misses: list[Miss]) -> list[Name]:
    return list(dict.fromkeys(name for miss in misses for name in miss.names))
