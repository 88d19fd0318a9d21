"""The laws of section 2.3, used in the direction that makes a grammar smaller."""

from collections.abc import Generator
from itertools import groupby

from .analysis import Approximation, Outcome
from .grammar import Grammar
from .recursion import recursive
from .relations import EQ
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
    Terminal,
    choose,
    concatenate,
    is_one_or_more,
    subexpressions,
)


def simplify(grammar: Grammar) -> Grammar:
    """A simpler grammar with the same result wherever this one has a result.

    Dead branches and unreachable rules go too.
    """
    while (simpler := _reachable(_apply_laws(grammar))) != grammar:
        grammar = simpler
    return grammar


def then(*parts: Expression) -> Expression:
    """Concatenation, less its units."""
    return FAIL if FAIL in parts else concatenate(*(part for part in parts if part is not EMPTY))


def otherwise(*options: Expression) -> Expression:
    """Choice, less the options that fail or are never reached."""
    reached = options[: options.index(EMPTY) + 1] if EMPTY in options else options
    return choose(*(option for option in reached if option is not FAIL))


def negate(body: Expression) -> Expression:
    match body:
        case _ if body is FAIL:
            return EMPTY
        case Negation(Negation() as inner):
            return inner
    return Negation(body)


def wrap(operator: Expression, body: Expression) -> Expression:
    """The indentation, position or alignment `operator`, applied to another body."""
    match operator, body:
        case _ if body is EMPTY or body is FAIL:
            return body
        case Indentation(relation, _), _ if relation == EQ:  # identity
            return body
        case Indentation(outer, _), Indentation(inner, p) if both := inner.compose(outer):  # composition
            return p if both == EQ else Indentation(both, p)
        case Alignment(), Alignment():  # idempotence
            return body
        case Position(), Position() | Alignment(Terminal()):  # cancellation of outer token modes
            return body
        case Alignment(), Position(_, Terminal() as terminal):  # terminal alignment
            return Alignment(terminal)
    return operator.with_children(body)


def _apply_laws(grammar: Grammar) -> Grammar:
    outcomes = Approximation(grammar).outcomes

    @recursive
    def simpler(expression: Expression) -> Generator[Expression, Expression, Expression]:
        if outcomes(expression) == {Outcome.EMPTY}:
            return EMPTY
        if outcomes(expression) == {Outcome.FAILS}:
            return FAIL
        operands = []
        for operand in _operands(expression):
            operands.append((yield operand))
            if isinstance(expression, Choice) and Outcome.FAILS not in outcomes(operand):
                break
        match expression:
            case Concatenation():
                return then(*_factor(operands, Concatenation, (Position,)))
            case Choice():
                return otherwise(*_factor(_unguarded(operands), Choice, (Indentation, Position, Alignment)))
            case Negation():
                return negate(*operands)
            case Indentation() | Position() | Alignment():
                return wrap(expression, *operands)
        return expression.with_children(*operands)

    return grammar.map(simpler)


def _operands(expression: Expression) -> list[Expression]:
    """The children, with a nest of concatenations or of choices flattened: both are associative."""
    if not isinstance(expression, Concatenation | Choice):
        return list(expression.children)
    operands, stack = [], list(reversed(expression.children))
    while stack:
        operand = stack.pop()
        if type(operand) is type(expression) and not is_one_or_more(operand):
            stack.extend(reversed(operand.children))
        else:
            operands.append(operand)
    return operands


def _unguarded(options: list[Expression]) -> list[Expression]:
    """`p / !p q` is `p / q`, and `p / p` is `p`."""
    failed: dict[Expression, None] = {}
    for option in options:
        match option:
            case Concatenation(Negation(guard), rest) if guard in failed:
                option = rest
            case Negation(guard) if guard in failed:
                option = EMPTY
        failed[option] = None
    return list(failed)


def _factor(operands: list[Expression], join: type[Expression], over: tuple[type[Expression], ...]) -> list[Expression]:
    """Distributivity, backwards: neighbours under the same operator share one copy of it."""
    factored: list[Expression] = []
    for operator, group in groupby(operands, lambda e: e.with_children(EMPTY) if isinstance(e, over) else None):
        if operator is None:
            factored += group
        else:
            bodies = [operand.children[0] for operand in group]
            factored.append(wrap(operator, choose(*bodies) if join is Choice else concatenate(*bodies)))
    return factored


def _reachable(grammar: Grammar) -> Grammar:
    names = [grammar.start]
    seen: set[Expression] = {NonTerminal(grammar.start)}
    for name in names:
        names += [e.name for e in subexpressions([grammar.rules[name]], seen) if isinstance(e, NonTerminal)]
    return Grammar({name: body for name, body in grammar.rules.items() if NonTerminal(name) in seen})
