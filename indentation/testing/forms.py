"""The shortest way through each expression of a lowered grammar, and the places where another way branches off."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from math import inf
from typing import NamedTuple, TypeAlias

from .. import formal
from ..engine import nodes
from ..engine.skipping import Skipper
from ..formal import Expression, Grammar
from ..formal.syntax import EMPTY, bottom_up, chain
from .inventing import Spelling

# An option that counts on what follows it is seldom right, so one that reads a token goes before it.
_COST_OF_LOOKING_AHEAD = 1.5
_COST_OF_A_RULE = 1e-6  # so that the shortest way never goes round in a circle
_BONUS_FOR_AN_ITEM = 1e-3  # so that a block goes before the same words on one line

_CostStep: TypeAlias = Callable[[Expression, list[float], dict[str, float]], float]


class Word(NamedTuple):
    """A token. With `by_line`, its column counts only if it starts a line."""

    token: nodes.Token
    spellings: list[Spelling]
    by_line: bool = False


class Enter(NamedTuple):
    """The start of an `indent`, `position` or `align`, which lasts until the matching `Leave`."""

    layout: Expression


class Leave(NamedTuple):
    layout: Expression


class StartsLine(NamedTuple):
    """The next token must start a line, or must not."""

    wanted: bool


class Respace(NamedTuple):
    skipper: Skipper


Step: TypeAlias = Word | Enter | Leave | StartsLine | Respace


class Branch(NamedTuple):
    """`expression` can stand for the steps from `start` to `end`: it is another option, or one more round."""

    start: int
    end: int
    expression: Expression
    rules_out: int  # taking it rules out the branches after it, up to the one with this number
    is_round: bool


@dataclass(eq=False)
class Form:
    steps: list[Step] = field(default_factory=list)
    branches: list[Branch] = field(default_factory=list)  # in the order of the text


class Forms:
    def __init__(self, grammar: Grammar, terminals: Mapping[str, nodes.Node], words: Mapping[str, Word]) -> None:
        self.rules, self.terminals, self.words = grammar.rules, terminals, words
        self.cost = self._settled(self._cost)
        with_any_item = self._settled(partial(self._cost_with_item, lambda _: True))
        # Only items that can hold further ones make for deep nesting.
        self.cost_with_item = self._settled(partial(self._cost_with_item, lambda body: with_any_item(body) < inf))
        self._forms: dict[Expression, Form] = {}

    def of(self, expression: Expression) -> Form:
        if expression not in self._forms:
            self._forms[expression] = self._shortest(expression)
        return self._forms[expression]

    # Costs: about the number of tokens, and infinite for what has no text

    def _settled(self, step: _CostStep) -> Callable[[Expression], float]:
        of_rules = dict.fromkeys(self.rules, inf)
        while True:
            cost = bottom_up(lambda expression, inner: step(expression, inner, of_rules))
            before = dict(of_rules)
            for name in reversed(list(self.rules)):
                of_rules[name] = cost(self.rules[name]) + _COST_OF_A_RULE
            if of_rules == before:
                return cost

    def _cost_with_item(
        self,
        counts: Callable[[Expression], bool],
        expression: Expression,
        inner: list[float],
        of_rules: dict[str, float],
    ) -> float:
        """That of the shortest way on which an item starts whose body `counts`."""
        match expression:
            case formal.NonTerminal(name):
                return of_rules[name]
            case formal.Alignment(body) if counts(body):
                return self.cost(expression)
            case formal.Concatenation(first, second):
                return min(inner[0] + self.cost(second), self.cost(first) + inner[1])
            case formal.Negation():
                return inf
        return min(inner, default=inf)

    def _cost(self, expression: Expression, inner: list[float], of_rules: dict[str, float]) -> float:
        match expression:
            case formal.Terminal(name):
                return _cost_of_word(self.words[name]) if name in self.words else 0
            case formal.NonTerminal(name):
                return of_rules[name]
            case formal.Choice():
                return min(inner)
            case formal.Repetition():
                return 0
            case formal.Alignment() if inner[0] > 0.5:
                return inner[0] - _BONUS_FOR_AN_ITEM
            case formal.Negation():
                tested, must_match = _tested(expression)
                if tested is EMPTY:
                    return 0 if must_match else inf
                if self._tests(tested, nodes.LineStart):
                    return 0
                return _COST_OF_LOOKING_AHEAD if must_match != self._tests(tested, nodes.End) else 0
        return sum(inner)

    def _tests(self, expression: Expression, kind: type[nodes.Test]) -> bool:
        """Whether it is the terminal that lowering puts for the opposite of such a test."""
        node = self.terminals[expression.name] if isinstance(expression, formal.Terminal) else None
        return isinstance(node, nodes.Not) and isinstance(node.body, kind)

    # Forms

    def _shortest(self, root: Expression) -> Form:
        form = Form()
        steps, branches = form.steps, form.branches
        pending: list[Expression | Leave | range] = [root]
        while pending:
            match task := pending.pop():
                case Leave():
                    steps.append(task)
                case range():  # the other options of a choice, whose shortest has now ended
                    for number in task:
                        branches[number] = branches[number]._replace(end=len(steps), rules_out=len(branches))
                case formal.Terminal(name):
                    node = self.terminals[name]
                    if name in self.words:
                        steps.append(self.words[name])
                    elif isinstance(node, nodes.Skip):
                        steps.append(Respace(node.space))
                case formal.NonTerminal(name):
                    pending.append(self.rules[name])
                case formal.Concatenation(first, second):
                    pending += [second, first]
                case formal.Choice() if word := self._word_by_line(task):
                    steps.append(word)
                case formal.Choice():
                    options = self._options(task)
                    shortest = min(options, key=self.cost)
                    others = [option for option in options if option is not shortest]
                    pending += [range(len(branches), len(branches) + len(others)), shortest]
                    branches += [Branch(len(steps), 0, option, 0, is_round=False) for option in others]
                case formal.Repetition(body) if self.cost(body) < inf:
                    branches.append(Branch(len(steps), len(steps), body, 0, is_round=True))
                case formal.Negation():
                    tested, must_match = _tested(task)
                    if self._tests(tested, nodes.LineStart):
                        steps.append(StartsLine(not must_match))
                case formal.Indentation(_, body) | formal.Position(_, body) | formal.Alignment(body):
                    steps.append(Enter(task))
                    pending += [Leave(task), body]
        return form

    def _options(self, choice: Expression) -> list[Expression]:
        options = []
        for option in chain(choice):
            if self.cost(option) < inf:
                options.append(option)
            if isinstance(option, formal.Terminal) and option.name not in self.words:
                break  # `respace` and `join_line` never fail
        return options

    def _word_by_line(self, choice: Expression) -> Word | None:
        """Lowering spells out a token that goes by line as a choice of two, which is a matter of layout alone."""
        match choice:
            case formal.Choice(
                formal.Concatenation(formal.Negation(test), formal.Terminal(name) as first),
                formal.Concatenation(formal.Negation(formal.Negation(again)), formal.Position(formal.ANY, second)),
            ) if first is second and test is again and self._tests(test, nodes.LineStart) and name in self.words:
                return self.words[name]._replace(by_line=True)
        return None


def _cost_of_word(word: Word) -> float:
    """Of single tokens, a name is right in the most places, and a fixed text in the fewest."""
    if len(word.spellings) <= 1:
        return 1 if word.spellings else inf
    return 0.98 if word.spellings[0].text.isalpha() else 0.99


def _tested(lookahead: Expression) -> tuple[Expression, bool]:
    """What stands under the negations, and whether it must match."""
    must_match = True
    while isinstance(lookahead, formal.Negation):
        lookahead, must_match = lookahead.body, not must_match
    return lookahead, must_match
