"""Elimination without splitting: up to three versions of each expression for each token mode.

U is an expression with the flag down, A is the same with the flag up, and Z succeeds just when A
succeeds without consuming. docs/formal.md gives the argument.
"""

from collections.abc import Generator
from typing import Literal

from .analysis import Approximation, Outcome, check
from .grammar import Grammar
from .laws import negate, otherwise, simplify, then, wrap
from .naming import Names, Versions, mode_word, name_shared
from .recursion import recursive
from .relations import EQ, Relation
from .syntax import (
    EMPTY,
    FAIL,
    Alignment,
    Choice,
    Concatenation,
    Expression,
    Indentation,
    Negation,
    NonTerminal,
    Position,
    Repetition,
    Terminal,
)

Version = Literal["U", "A", "Z"]
_Wanted = tuple[Version, Expression, Relation]
_SMALLEST_SHARED = 5


def eliminate_compactly(grammar: Grammar, initial_mode: Relation) -> Grammar:
    check(grammar)
    outcomes = Approximation(grammar).outcomes
    names = Names(grammar.rules)

    def name(key: tuple[Version, str, Relation]) -> str:
        version, rule, mode = key
        suffix = ("" if mode == initial_mode else f"_{mode_word(mode)}") + ("" if version == "U" else f"_{version}")
        return names.fresh(rule + suffix) if suffix else rule

    rules = Versions(name)

    @recursive
    def translate(wanted: _Wanted) -> Generator[_Wanted, Expression, Expression]:
        version, expression, mode = wanted
        possible = outcomes(expression)
        if possible <= {Outcome.FAILS} or (version == "Z" and Outcome.EMPTY not in possible):
            return FAIL
        if possible == {Outcome.EMPTY}:
            return EMPTY
        if version == "Z" and Outcome.CONSUMES not in possible:
            return (yield "A", expression, mode)
        match expression:
            case Terminal():
                return expression if version == "A" or mode == EQ else Indentation(mode, expression)
            case NonTerminal(rule):
                return rules.refer((version, rule, mode))
            case Concatenation(p, q) if version != "A" or Outcome.CONSUMES not in outcomes(p):
                return then((yield version, p, mode), (yield version, q, mode))
            case Concatenation(p, q):
                consuming = then((yield "A", p, mode), (yield "U", q, mode))
                if Outcome.EMPTY not in outcomes(p):
                    return consuming
                empty = yield "Z", p, mode
                return otherwise(then(empty, (yield "A", q, mode)), then(negate(empty), consuming))
            case Choice(p, _) if Outcome.FAILS not in outcomes(p):
                return (yield version, p, mode)
            case Choice(p, q):
                guard = negate((yield "A", p, mode)) if version == "Z" else EMPTY
                return otherwise((yield version, p, mode), then(guard, (yield version, q, mode)))
            case Negation(p):
                return negate((yield version, p, mode))
            case Repetition(p) if version == "U":
                return Repetition((yield "U", p, mode))
            case Repetition(p) if version == "A":
                return otherwise(then((yield "A", p, mode), (yield "U", expression, mode)), EMPTY)
            case Repetition(p):
                return negate((yield "A", p, mode))
            case Indentation(_, p):
                return wrap(expression, (yield version, p, mode))
            case Position(inner_mode, p):
                return (yield version, p, inner_mode)
            case Alignment(p):
                return (yield "A" if version == "U" else version, p, mode)
        return expression

    start: tuple[Version, str, Relation] = ("U", grammar.start, initial_mode)
    eliminated = Grammar(rules.define(start, lambda key: translate((key[0], grammar.rules[key[1]], key[2]))))
    return simplify(name_shared(eliminated, _SMALLEST_SHARED, names))
