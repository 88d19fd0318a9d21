"""What a path through the input leaves behind it: the lines that it joined and the comments that it kept.

A trail is a number that stands for a list of steps, so a state stays small, and an alternative that fails
takes its trail with it. Trail 0 is empty.
"""

from typing import NamedTuple


class Join(NamedTuple):
    """The indices from `start` to before `stop` go on from an earlier line, `shift` columns further right."""

    start: int
    stop: int
    shift: int


class _Step(NamedTuple):
    before: int  # the trail that it extends
    position: int
    comment_end: int | None
    join: Join  # the latest
    mark: int = -1  # where a repair has read a token that is not in the input


class Trails:
    def __init__(self) -> None:
        self._steps = [_Step(0, -1, None, Join(0, 0, 0))]
        self._numbers: dict[_Step, int] = {}  # equal trails get one number, which lets states serve as keys

    def shift(self, trail: int, position: int) -> int:
        """How far joining has moved the column of `position`; 0 if its line is not joined."""
        start, stop, shift = self._steps[trail].join
        return shift if start <= position < stop else 0

    def with_join(self, trail: int, position: int, join: Join) -> int:
        return self._number(_Step(trail, position, None, join))

    def with_comment(self, trail: int, start: int, end: int) -> int:
        return self._number(_Step(trail, start, end, self._steps[trail].join))

    def with_mark(self, trail: int, position: int) -> int:
        return self._number(_Step(trail, -1, None, self._steps[trail].join, position))

    def is_marked(self, trail: int, end: int, position: int) -> bool:
        """Whether a mark was made at `position` since the token that has this `end`."""
        return self._steps[self.rewound(trail, end)].mark == position

    def rewound(self, trail: int, position: int) -> int:
        """The trail as it was on reaching `position`."""
        while self._steps[trail].position >= position:
            trail = self._steps[trail].before
        return trail

    def comments(self, trail: int) -> list[tuple[int, int]]:
        found = []
        while trail:
            trail, start, end, _, _ = self._steps[trail]
            if end is not None:
                found.append((start, end))
        return found[::-1]

    def _number(self, step: _Step) -> int:
        if step not in self._numbers:
            self._numbers[step] = len(self._steps)
            self._steps.append(step)
        return self._numbers[step]
