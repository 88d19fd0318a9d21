"""What a first pass notes, so that a rereading can leave out the user's code and most of the input."""

from bisect import bisect_left
from collections.abc import Sequence
from math import inf
from typing import Any, NamedTuple, TypeAlias

from .nodes import Map, Node
from .state import Mode, State, state_of

# A node, the token mode, and the fields of a state but its anchor. Compiled code builds these too.
Key: TypeAlias = tuple[Node, Mode, int, int, int, int, float, bool]
_KEY_LENGTH = 8

_CHECKPOINTS_PER_INPUT = 128
_SHORTEST_STRIDE, _LONGEST_STRIDE = 96, 512


class Refusal(NamedTuple):
    """What a `validate` objected to."""

    reason: str
    position: int


class Log:
    def __init__(self, length: int, keeps_ends: bool) -> None:
        """`keeps_ends` is false if the grammar never asks where a token ended: compiled code then does not know."""
        self.keeps_ends = keeps_ends
        # For a parsy leaf: the end of its match; or how far it got and what it expected.
        self.matches: dict[tuple[Node, int], int | tuple[int, frozenset[str]]] = {}
        # By the node, and the positions before and after its value.
        self.refusals: dict[tuple[Node, int, int], Refusal] = {}
        # For each `bind` or `generate` that ran: the parts of its `Key`, then the nodes that it went on with.
        self.follows: list[Sequence[Any]] = []
        self._follows_at: dict[int, list[Sequence[Any]]] = {}  # by position
        self._longest: dict[Node, Sequence[Any]] = {}
        self._follows_indexed = 0
        # A repetition passes a checkpoint after each `stride` of input. This leads from each one to the next.
        # The index at which a repetition began leads to its first.
        self.hops: dict[Key | int, Key] = {}
        self.stride = min(max(length // _CHECKPOINTS_PER_INPUT, _SHORTEST_STRIDE), _LONGEST_STRIDE)

    def key(self, node: Node, mode: Mode, state: State) -> Key:
        position, end, trail, low, high, aligned, _ = state
        return node, mode, position, end if self.keeps_ends else position, trail, low, high, aligned

    def continuation(self, node: Node, mode: Mode, state: State, in_any_column: bool = False) -> Sequence[Node] | None:
        """What a `bind` or `generate` went on with from this state, if it ever ran there."""
        self._index_follows()
        key = self.key(node, mode, state)
        entries = [entry for entry in self._follows_at.get(state.position, ()) if entry[0] is node]
        found = next((entry for entry in reversed(entries) if tuple(entry[:_KEY_LENGTH]) == key), None)
        if found is None and in_any_column:
            found = max(entries, key=len, default=None)
        return found and found[_KEY_LENGTH:]

    def longest_continuation(self, node: Node) -> Sequence[Node]:
        """The most that a `bind` or `generate` went on with anywhere."""
        self._index_follows()
        return self._longest.get(node, ())[_KEY_LENGTH:]

    def _index_follows(self) -> None:
        for entry in self.follows[self._follows_indexed :]:
            self._follows_at.setdefault(entry[2], []).append(entry)
            self._longest[entry[0]] = max(self._longest.get(entry[0], ()), entry, key=len)
        self._follows_indexed = len(self.follows)

    def followed(self) -> set[Node]:
        """All that any `bind` or `generate` went on with."""
        return {node for entry in self.follows for node in entry[_KEY_LENGTH:]}

    def hop(self, node: Node, mode: Mode, state: State, since: int, landmarks: Sequence[int]) -> State:
        """From a checkpoint, on to the repetition's last but one, or to the last one before a landmark.

        `since` is where the stretch that led here began. After a landmark in it, the next stretch is needed too.
        """
        index = bisect_left(landmarks, since)
        limit = landmarks[index] if index < len(landmarks) else inf
        here = key = self.key(node, mode, state)
        while (following := self.hops.get(key)) in self.hops and following and _position(following) < limit:
            key = following
        return state if key is here else state_of((*key[2:], state.anchor))


def without_callback(node: Node) -> Node:
    """What to log for a `bind`. A rereading runs no `map`, whose new closure would burden the collector to the end."""
    return node.body if type(node) is Map else node


def _position(key: Key) -> int:
    _, _, position, *_ = key
    return position
