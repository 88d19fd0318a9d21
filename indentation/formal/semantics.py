"""The ten rules of section 2.1: the oracle for everything else in the library."""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

from .analysis import Approximation, Outcome
from .errors import GrammarError, left_recursion
from .grammar import Grammar
from .recursion import Call, unwind
from .relations import GT, Baselines, Relation
from .syntax import (
    Alignment,
    Choice,
    Concatenation,
    Empty,
    Expression,
    Indentation,
    Negation,
    NonTerminal,
    Position,
    Repetition,
    Terminal,
)

# A left-recursive rule can still end, if each round moves the baselines. After this many it is taken not to.
_MOST_REENTRIES = 1000


class Token(NamedTuple):
    """A terminal in a column."""

    name: str
    column: int


class State(NamedTuple):
    """The paper's (w, I, b), with the rest of the input given by how many tokens are gone."""

    consumed: int = 0
    baselines: Baselines = Baselines()
    aligned: bool = False


class Step(NamedTuple):
    """One assertion of a derivation. `after` is None for failure."""

    depth: int
    expression: Expression
    mode: Relation
    before: State
    after: State | None


START = State()


def run(
    grammar: Grammar,
    tokens: Sequence[Token],
    mode: Relation = GT,
    *,
    state: State = START,
    strict: bool = False,
    trace: Callable[[Step], object] | None = None,
) -> State | None:
    """The state after the start rule, or None if it fails. Divergence raises `GrammarError`.

    `strict` takes the choice rule of section 3.1. `trace` gets each step once it is derived.
    """
    derivation = _Derivation(grammar, tokens, Approximation(grammar) if strict else None, trace)
    return unwind(derivation.derive(NonTerminal(grammar.start), mode, state))


class _Derivation:
    def __init__(
        self,
        grammar: Grammar,
        tokens: Sequence[Token],
        strict: Approximation | None,
        trace: Callable[[Step], object] | None,
    ) -> None:
        self.rules = grammar.rules
        self.tokens = tokens
        self.strict = strict
        self.trace = trace
        self.depth = 0
        self.known: dict[tuple[str, Relation, State], State | None] = {}
        self.open_rules: list[str] = []
        self.entries: Counter[tuple[str, int]] = Counter()

    def rule(self, expression: Expression, mode: Relation, state: State) -> Call[State | None]:
        consumed, baselines, aligned = state
        match expression:
            case Empty():  # 1
                return state
            case Terminal(name):  # 2
                if consumed == len(self.tokens) or self.tokens[consumed][0] != name:
                    return None
                column = self.tokens[consumed][1]
                here = Baselines(column, column)
                if aligned:
                    return State(consumed + 1, here, False) if column in baselines else None
                if column in mode.inner(baselines):
                    return State(consumed + 1, baselines & mode.outer(here), False)
                return None
            case NonTerminal(name):  # 3
                return (yield self.replacement(name, mode, state))
            case Concatenation(p, q):  # 4
                after = yield self.derive(p, mode, state)
                return after and (yield self.derive(q, mode, after))
            case Choice(p, q):  # 5
                after = yield self.derive(p, mode, state)
                if after and self.strict and Outcome.FAILS in self.strict.outcomes(p):
                    yield self.derive(q, mode, state)
                return after or (yield self.derive(q, mode, state))
            case Negation(p):  # 6
                return None if (yield self.derive(p, mode, state)) else state
            case Repetition(p):  # 7
                while after := (yield self.derive(p, mode, state)):
                    if after == state:
                        raise GrammarError(f"in rule `{self.open_rules[-1]}`, `{expression}` repeats without consuming")
                    state = after
                return state
            case Indentation(relation, p):  # 8
                after = yield self.derive(p, mode, state._replace(baselines=relation.inner(baselines)))
                return after and after._replace(baselines=baselines & relation.outer(after.baselines))
            case Position(relation, p):  # 9
                return (yield self.derive(p, relation, state))
            case Alignment(p):  # 10
                after = yield self.derive(p, mode, state._replace(aligned=True))
                return after and after._replace(aligned=aligned and after.aligned)
        raise TypeError(f"not an expression: {expression!r}")

    def derive(self, expression: Expression, mode: Relation, state: State) -> Call[State | None]:
        return self.traced(expression, mode, state) if self.trace else self.rule(expression, mode, state)

    def traced(self, expression: Expression, mode: Relation, state: State) -> Call[State | None]:
        self.depth += 1
        after: State | None = yield self.rule(expression, mode, state)
        self.depth -= 1
        if self.trace:
            self.trace(Step(self.depth, expression, mode, state, after))
        return after

    def replacement(self, name: str, mode: Relation, state: State) -> Call[State | None]:
        """Rule 3, memoised, and watching for left recursion."""
        if (name, mode, state) not in self.known:
            self.entries[name, state.consumed] += 1
            if self.entries[name, state.consumed] > _MOST_REENTRIES:
                raise left_recursion(self.open_rules[-1 - self.open_rules[::-1].index(name) :])
            self.open_rules.append(name)
            self.known[name, mode, state] = yield self.derive(self.rules[name], mode, state)
            self.open_rules.pop()
            self.entries[name, state.consumed] -= 1
        return self.known[name, mode, state]
