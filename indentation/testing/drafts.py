"""A draft is a form with some of its branches taken. It is drawn with no regard to lookaheads, order or checks."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cache, partial
from math import inf
from typing import NamedTuple, Protocol

from ..formal import Expression
from .forms import Branch, Form, Forms, Step, Word
from .typesetting import GAPS, Spelled

# By depth, how many chances a draft has to take an addition.
_CHANCES = (3, 3, 3, 3, 2, 2, 2, 1, 1, 1)
_CHANCES_IF_FLAT = 8
_TOSSES_INWARD = 4
_MOST_WEIGHT = 12
_STEPS_INWARD = 6
_MOST_BRANCHES = 50
_NEAR = 1.5  # how many more tokens an item may take, for a branch to count as leading to one


class Chooser(Protocol):
    """The source of choices. 0 must give the simplest result."""

    def below(self, limit: int) -> int: ...

    def perhaps(self, action: Callable[[], None], tosses: int) -> None:
        """Run `action` if one of so many coins shows heads."""


@dataclass(eq=False)
class Draft:
    form: Form
    spelled: dict[int, Spelled] = field(default_factory=dict)  # by step, for the words that are not at their plainest
    taken: list[tuple[int, "Draft"]] = field(default_factory=list)  # by the number of the branch

    def steps(self) -> Iterator[Step | Spelled]:
        done = ruled_out = 0
        for number, inner in sorted(self.taken, key=lambda pair: pair[0]):
            branch = self.form.branches[number]
            if number >= ruled_out:
                yield from self._own_steps(done, branch.start)
                yield from inner.steps()
                done, ruled_out = branch.end, branch.rules_out
        yield from self._own_steps(done, len(self.form.steps))

    def _own_steps(self, start: int, end: int) -> Iterator[Step | Spelled]:
        for index, step in enumerate(self.form.steps[start:end], start):
            if isinstance(step, Word):
                yield self.spelled.get(index) or Spelled(step, step.spellings[0], GAPS[0])
            else:
                yield step

    def can_take(self, number: int) -> bool:
        branches = self.form.branches
        return not any(
            other <= number < branches[other].rules_out or number <= other < branches[number].rules_out
            for other, _ in self.taken
        )


class _Menus(NamedTuple):
    """The numbers of a form's branches, by purpose. Each stands there as often as it is to be likely."""

    inward: list[int]  # those that lead to deeper nesting
    kinds: list[int]  # those that replace all of its words, as one kind of statement does another
    additions: list[int]  # all but the kinds
    blanks: list[list[int]]  # in a form of mere signs, such as `[]` or `:`, the options for each part that is empty
    tosses_for_kinds: int
    room: int  # how many additions it can well take


class Drafter:
    """Chance alone seldom gets deep, so one line of descent through each draft keeps heading inward."""

    def __init__(self, forms: Forms) -> None:
        self.forms = forms
        self._has_blocks = any(forms.cost_with_item(rule) < inf for rule in forms.rules.values())
        self._menus = cache(self._make_menus)

    def draw(self, form: Form, chooser: Chooser, depth: int = 0) -> Draft:
        """The greater `depth` is, the smaller the draft."""
        return self._draft(form, chooser, depth, _STEPS_INWARD * (depth == 0), iter(range(_MOST_BRANCHES)))

    def _draft(self, form: Form, chooser: Chooser, depth: int, inward: int, allowance: Iterator[int]) -> Draft:
        def take(menu: list[int], inward: int = 0) -> None:
            number = menu[chooser.below(len(menu))]
            if draft.can_take(number) and next(allowance, None) is not None:
                branch = form.branches[number]
                deeper = depth + self._descent(form, branch)
                further = inward - 1 if inward and deeper > depth else inward
                inner = self._draft(self.forms.of(branch.expression), chooser, deeper, further, allowance)
                draft.taken.append((number, inner))

        draft, menus = Draft(form), self._menus(form)
        if inward and menus.inward:
            chooser.perhaps(partial(take, menus.inward, inward), _TOSSES_INWARD)
        if menus.kinds:
            chooser.perhaps(partial(take, menus.kinds), menus.tosses_for_kinds)
        chances = _CHANCES[depth] if depth < len(_CHANCES) else 0
        if depth == 0 and not menus.inward:  # a flat text can grow only in length
            chances = _CHANCES_IF_FLAT
        for _ in range(min(chances, menus.room)):
            chooser.perhaps(partial(take, menus.additions), 1)
        for options in menus.blanks if depth < len(_CHANCES) else ():
            chooser.perhaps(partial(take, options), 2)
        for index, step in enumerate(form.steps):
            replaced = (form.branches[number] for number, _ in draft.taken)
            if isinstance(step, Word) and not any(branch.start <= index < branch.end for branch in replaced):
                draft.spelled[index] = _spelled(step, chooser)
        return draft

    def _descent(self, form: Form, branch: Branch) -> int:
        """Items may nest deeper than the rest, so that the size of a text goes into its layout."""
        if _replaces_all(form, branch):
            return 0
        if not self._has_blocks:
            return 2
        return 1 if self._distance_to_item(branch) < _NEAR else 3

    def _distance_to_item(self, branch: Branch) -> float:
        return self.forms.cost_with_item(branch.expression) - self.forms.cost(branch.expression)

    def _make_menus(self, form: Form) -> _Menus:
        inward: list[int] = []
        kinds: list[int] = []
        additions: list[int] = []
        has_words = any(isinstance(step, Word) for step in form.steps)
        for number, branch in enumerate(form.branches):
            (kinds if has_words and _replaces_all(form, branch) else additions).append(number)
            distance = self._distance_to_item(branch)
            if distance < inf or (not self._has_blocks and self.forms.of(branch.expression).branches):
                inward += [number] * (1 if branch.is_round else 2 + (distance < _NEAR))
        added = [form.branches[number] for number in additions]
        places = len({(branch.start, branch.end) for branch in added})
        room = _CHANCES_IF_FLAT if any(branch.is_round for branch in added) else 2 * places
        # An option that is itself a choice of many counts for more.
        weighted = [number for number in kinds for _ in range(self._count_kinds(form.branches[number].expression))]
        tosses = (len(weighted) // max(1, len(kinds))).bit_length()
        kinds, additions = self._favouring_items(form, weighted), self._favouring_items(form, additions)
        return _Menus(inward, kinds, additions, _blanks(form), tosses, room)

    def _count_kinds(self, expression: Expression) -> int:
        form = self.forms.of(expression)
        return min(_MOST_WEIGHT, 1 + sum(_replaces_all(form, branch) for branch in form.branches))

    def _favouring_items(self, form: Form, numbers: list[int]) -> list[int]:
        """However few of them lead to an item, these get about half of the chances."""
        items = [number for number in numbers if self._distance_to_item(form.branches[number]) < _NEAR]
        more_copies = (len(numbers) - len(items)) // len(items) - 1 if items else 0
        return sorted(numbers + items * more_copies)


def _replaces_all(form: Form, branch: Branch) -> bool:
    others = form.steps[: branch.start] + form.steps[branch.end :]
    return not branch.is_round and not any(isinstance(step, Word) for step in others)


def _blanks(form: Form) -> list[list[int]]:
    words = [index for index, step in enumerate(form.steps) if isinstance(step, Word)]
    if not words or any(isinstance(step, Word) and len(step.spellings) > 1 for step in form.steps):
        return []
    by_words_before = defaultdict(list)
    for number, branch in enumerate(form.branches):
        if not branch.is_round and not any(branch.start <= index < branch.end for index in words):
            by_words_before[bisect_left(words, branch.start)].append(number)
    return list(by_words_before.values())


def _spelled(word: Word, chooser: Chooser) -> Spelled:
    """The plainest spelling is common, so that names are repeated."""
    count = len(word.spellings)
    number = max(0, chooser.below(count + count // 4) - count // 4) if count > 1 else 0
    return Spelled(word, word.spellings[number], GAPS[chooser.below(len(GAPS))])
