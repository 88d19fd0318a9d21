"""Keeping as much of a draft as the parser accepts.

Ordered choice, lookaheads and `validate` refuse some of what a grammar seems to allow. To throw such drafts away would
leave only the smallest. So a refused one is built up again from a text that is accepted, branch by branch.
"""

from collections.abc import Callable, Iterator
from random import Random

from .drafts import Draft, Drafter

_MOST_TRIALS = 50
_SMALL = 8  # the depth to draw at, for a stand-in
_STAND_INS = 2


class RandomChooser:
    def __init__(self, seed: int) -> None:
        self._rng = Random(seed)

    def below(self, limit: int) -> int:
        return self._rng.randrange(limit)

    def perhaps(self, action: Callable[[], None], tosses: int) -> None:
        if self._rng.getrandbits(tosses):
            action()


class Fitting:
    """`text_of` gives the text of a draft if the parser accepts it. `start` is a draft for which it does."""

    def __init__(self, drafter: Drafter, text_of: Callable[[Draft], str | None], start: Draft) -> None:
        self.drafter, self.text_of = drafter, text_of
        self.root = Draft(start.form, start.spelled, list(start.taken))
        self.text: str | None = None
        self.trials = 0
        self.begun: dict[Draft, Draft] = {}  # parts of the wish that a stand-in has brought with it, in short

    def fit(self, wish: Draft) -> str | None:
        if (text := self.text_of(wish)) is not None:
            return text
        plain, self.root.spelled = self.root.spelled, wish.spelled
        if not self.is_accepted():
            self.root.spelled = plain
            self.is_accepted()
        self.add_branches(self.root, wish)
        return self.text

    def is_accepted(self) -> bool:
        self.trials += 1
        text = self.text_of(self.root) if self.trials <= _MOST_TRIALS else None
        if text is not None:
            self.text = text
        return text is not None

    def add_branches(self, draft: Draft, wish: Draft) -> None:
        for number, inner in wish.taken:
            if inner in self.begun:
                self.add_branches(self.begun[inner], inner)
            elif draft.can_take(number) and not self.try_taking(draft, number, inner):
                for stand_in in self.stand_ins(inner):
                    if self.try_taking(draft, number, stand_in):
                        self.add_branches(stand_in, inner)
                        break

    def try_taking(self, draft: Draft, number: int, inner: Draft) -> bool:
        draft.taken.append((number, inner))
        if self.is_accepted():
            return True
        draft.taken.pop()
        return False

    def stand_ins(self, wish: Draft) -> Iterator[Draft]:
        """Smaller drafts of the same form."""
        if wish.taken:
            yield Draft(wish.form, wish.spelled)
        yield Draft(wish.form)
        for number, inner in wish.taken:  # the shortest way may be refused itself
            self.begun[inner] = Draft(inner.form, inner.spelled)
            yield Draft(wish.form, wish.spelled, [(number, self.begun[inner])])
            del self.begun[inner]
        chooser = RandomChooser(sum(1 for _ in wish.steps()))
        for _ in range(_STAND_INS if self.trials < _MOST_TRIALS else 0):
            yield self.drafter.draw(wish.form, chooser, _SMALL)
