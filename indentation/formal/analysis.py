"""Section 3.1: the approximation semantics and well-formedness, with or without clause 0 of section 3.5."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from enum import IntEnum
from typing import TypeVar

from .errors import GrammarError, left_recursion
from .grammar import Grammar
from .recursion import reachable
from .syntax import (
    Alignment,
    Choice,
    Concatenation,
    Empty,
    Expression,
    Negation,
    NonTerminal,
    Repetition,
    Terminal,
    bottom_up,
)

T = TypeVar("T")


class Outcome(IntEnum):
    """What parsing an expression may do, numbered as in the paper."""

    FAILS = -1
    EMPTY = 0
    CONSUMES = 1


Outcomes = frozenset[Outcome]
_FAILS = frozenset({Outcome.FAILS})
_NONE: Outcomes = frozenset()


class Approximation:
    """The outcomes that expressions may have in one grammar."""

    def __init__(self, grammar: Grammar, *, clause_0: bool = False) -> None:
        self._clause_0 = clause_0
        solved = _least_fixed_point(grammar, self._clauses, _NONE)
        self._outcomes: Callable[[Expression], Outcomes] = bottom_up(
            lambda e, operands: solved[e] if e in solved else self._clauses(e, operands)
        )

    def outcomes(self, expression: Expression) -> Outcomes:
        return self._outcomes(expression)

    def _clauses(self, expression: Expression, operands: list[Outcomes]) -> Outcomes:
        p, q = [*operands, _NONE, _NONE][:2]
        found: set[Outcome]
        match expression:
            case Empty():
                found = {Outcome.EMPTY}
            case Terminal():
                found = {Outcome.CONSUMES, Outcome.FAILS}
            case Concatenation():
                found = {n if n is Outcome.FAILS else max(m, n) for m in p - _FAILS for n in q} | (p & _FAILS)
            case Choice():
                found = set(p - _FAILS) | (q if Outcome.FAILS in p else _NONE)
            case Negation():
                found = {Outcome.EMPTY if n is Outcome.FAILS else Outcome.FAILS for n in p}
            case Repetition():
                found = {Outcome.EMPTY} | (p & {Outcome.CONSUMES}) if Outcome.FAILS in p else set()
            case _:
                found = set(p)
        return frozenset(found | _FAILS if found and self._clause_0 else found)


def outcomes(grammar: Grammar, *, clause_0: bool = False) -> Outcomes:
    """The approximation semantics of the start rule."""
    return Approximation(grammar, clause_0=clause_0).outcomes(NonTerminal(grammar.start))


def is_well_formed(grammar: Grammar, *, clause_0: bool = False) -> bool:
    """Whether every subexpression is well-formed, so that parsing always ends."""
    return _refusal(grammar, clause_0) is None


def check(grammar: Grammar, *, clause_0: bool = False) -> None:
    """Raise a `GrammarError` that says why, unless the grammar is well-formed."""
    if refusal := _refusal(grammar, clause_0):
        raise refusal


def aligned_terminals(grammar: Grammar) -> Iterator[tuple[str, Terminal]]:
    """The terminals that may be reached with the alignment flag up, each with a rule whose `align` raises it."""
    possible = Approximation(grammar).outcomes

    def leading(expression: Expression) -> tuple[Expression, ...]:
        if isinstance(expression, Concatenation) and Outcome.EMPTY not in possible(expression.first):
            return (expression.first,)
        return _operands(grammar, expression)

    seen: set[Expression] = set()
    for rule, expression in grammar.subexpressions():
        if isinstance(expression, Alignment):
            yield from (
                (rule, found) for found in reachable([expression], leading, seen) if isinstance(found, Terminal)
            )


def _refusal(grammar: Grammar, clause_0: bool) -> GrammarError | None:
    possible = Approximation(grammar, clause_0=clause_0).outcomes

    def loops(expression: Expression) -> bool:
        return isinstance(expression, Repetition) and Outcome.EMPTY in possible(expression.body)

    def clauses(expression: Expression, operands: list[bool]) -> bool:
        match expression:
            case Concatenation(p, _) if Outcome.EMPTY not in possible(p):
                return operands[0]
            case Choice(p, _) if Outcome.FAILS not in possible(p):
                return operands[0]
        return all(operands) and not loops(expression)

    well_formed = _least_fixed_point(grammar, clauses, False)
    for rule, culprit in grammar.subexpressions():
        if well_formed[culprit]:
            continue
        path: dict[str, None] = {}
        while not loops(culprit):
            if isinstance(culprit, NonTerminal):
                rule = culprit.name
                if rule in path:
                    cycle = list(path)[list(path).index(rule) :]
                    first = cycle.index(next(name for name in grammar.rules if name in cycle))
                    return left_recursion(cycle[first:] + cycle[:first])
                path[rule] = None
            culprit = next(operand for operand in _operands(grammar, culprit) if not well_formed[operand])
        text = str(culprit) if culprit.size < 60 else "(...)*"
        return GrammarError(f"in rule `{rule}`, the repetition `{text}` never ends: its body can be empty")
    return None


def _operands(grammar: Grammar, expression: Expression) -> tuple[Expression, ...]:
    return (grammar.rules[expression.name],) if isinstance(expression, NonTerminal) else expression.children


def _least_fixed_point(
    grammar: Grammar, clauses: Callable[[Expression, list[T]], T], nothing: T
) -> dict[Expression, T]:
    """Solve an inductive definition for every subexpression and non-terminal."""
    everything = [*map(NonTerminal, grammar.rules), *(expression for _, expression in grammar.subexpressions())]
    operands = {expression: _operands(grammar, expression) for expression in everything}
    users = defaultdict(list)
    for expression, used in operands.items():
        for operand in used:
            users[operand].append(expression)
    solved = dict.fromkeys(operands, nothing)
    pending = list(operands)
    while pending:
        expression = pending.pop()
        value = clauses(expression, [solved[operand] for operand in operands[expression]])
        if value != solved[expression]:
            solved[expression] = value
            pending += users[expression]
    return solved
