"""How a node may begin, and how that follows from the beginnings of its parts."""

from functools import lru_cache
from operator import or_
from typing import NamedTuple

from ..engine.patterns import ALL_HEADS

# A *gate* is a bit mask of switches, and is open if one of them is on. Bit 0 is always on.
OPEN = 1
_HEADS_WIDTH = ALL_HEADS.bit_length()


class Start(NamedTuple):
    """Each field errs on the side of "may".

    At a character outside `heads`, the node consumes nothing, runs none of the user's code and cannot loop, so
    skipping it there changes nothing that a rereading would notice.
    """

    heads: int = 0
    # The same characters, by the switch that they need: a mask like `heads` for each bit of a gate, side by side.
    gated_heads: int = 0
    empty_gate: int = 0  # it can succeed without consuming only if this is open
    keeps_flag: bool = False  # the alignment flag may still be up afterwards
    # Checking the column before the first token could show: the token may be measured against another baseline
    # or with the flag down, or the state may serve as a key, or the user's code may run first.
    shifts: bool = False
    changes_rule: bool = False  # the first token may be under an `align` or `position` of its own
    rewinds: bool = False  # a `respace` may come before the first token

    @property
    def nullable(self) -> bool:
        return self.empty_gate != 0

    @property
    def ungated_heads(self) -> int:
        return self.gated_heads & ALL_HEADS

    @property
    def needs_switch(self) -> bool:
        return self.heads != 0 and not self.ungated_heads and not self.nullable

    def otherwise(self, other: "Start") -> "Start":
        return Start._make(map(or_, self, other))

    def then(self, second: "Start") -> "Start":
        reached = second if self.nullable else Start()
        return Start(
            heads=self.heads | reached.heads,
            gated_heads=self.gated_heads | _behind(self.empty_gate, reached.gated_heads),
            empty_gate=self.empty_gate if reached.empty_gate & OPEN else reached.empty_gate,
            keeps_flag=self.keeps_flag and second.keeps_flag,
            shifts=self.shifts or (self.keeps_flag and second.shifts),
            changes_rule=self.changes_rule or reached.changes_rule,
            rewinds=self.rewinds or reached.rewinds,
        )


@lru_cache(maxsize=1024)
def gates_by_character(gated_heads: int) -> tuple[int, ...]:
    gates, bit = [0] * _HEADS_WIDTH, OPEN
    while gated_heads:
        heads = gated_heads & ALL_HEADS
        for code in range(heads.bit_length()):
            gates[code] |= bit if heads >> code & 1 else 0
        gated_heads, bit = gated_heads >> _HEADS_WIDTH, bit << 1
    return tuple(OPEN if gate & OPEN else gate for gate in gates)


def consuming(heads: int, nullable: bool = False) -> Start:
    return Start(heads, heads, OPEN if nullable else 0, keeps_flag=nullable)


def _behind(gate: int, gated_heads: int) -> int:
    """Characters that need a switch already keep that one: either is enough to rule them out."""
    ungated = gated_heads & ALL_HEADS
    result = gated_heads ^ ungated
    while gate and ungated:
        bit = gate.bit_length() - 1
        result |= ungated << (bit * _HEADS_WIDTH)
        gate ^= 1 << bit
    return result


EMPTY = consuming(0, nullable=True)
UNKNOWN = consuming(ALL_HEADS, nullable=True)._replace(shifts=True, changes_rule=True, rewinds=True)
