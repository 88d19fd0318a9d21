"""Section 3, stage by stage. Each stage checks what the paper assumes of its input.

`avoid` lists names that a stage must not give to a new rule, beyond those in its input.
"""

from collections.abc import Callable, Generator, Iterable

from .analysis import Approximation, Outcome, check
from .errors import GrammarError
from .grammar import Grammar
from .laws import negate, otherwise, simplify, then, wrap
from .naming import Names, Versions, mode_word, name_parts
from .recursion import recursive
from .relations import EQ, GT, Relation
from .syntax import (
    EMPTY,
    FAIL,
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

SIZE_LIMIT = 100_000
_Define = Callable[..., NonTerminal]
_ATOMS = (Empty, Terminal, NonTerminal)


def eliminate_repetitions(grammar: Grammar, *, avoid: Iterable[str] = ()) -> Grammar:
    """Section 3.2: `p*` becomes a rule `A <- p A / ()`."""
    check(grammar)

    def rewrite(_: Expression, expression: Expression, define: _Define) -> Expression:
        if isinstance(expression, Repetition):
            return define(lambda itself: Choice(Concatenation(expression.body, itself), EMPTY))
        return expression

    return name_parts(grammar, "star", rewrite, Names([*grammar.rules, *avoid]))


def make_negations_atomic(grammar: Grammar, *, avoid: Iterable[str] = ()) -> Grammar:
    """Section 3.5: what stands under a negation gets a rule of its own."""
    check(grammar)

    def rewrite(_: Expression, expression: Expression, define: _Define) -> Expression:
        return Negation(_atom(expression.body, define)) if isinstance(expression, Negation) else expression

    return name_parts(grammar, "not", rewrite, Names([*grammar.rules, *avoid]))


def make_choices_disjoint(grammar: Grammar, *, avoid: Iterable[str] = ()) -> Grammar:
    """Section 3.5: `p / q` becomes `P / !P q`, which stays well-formed only under clause 0."""
    _require_clause_0(grammar)

    def rewrite(_: Expression, expression: Expression, define: _Define) -> Expression:
        if isinstance(expression, Choice) and not _is_disjoint(expression):
            first = _atom(expression.first, define)
            return Choice(first, Concatenation(Negation(first), expression.second))
        return expression

    return name_parts(grammar, "alt", rewrite, Names([*grammar.rules, *avoid]))


def split(grammar: Grammar, *, avoid: Iterable[str] = ()) -> Grammar:
    """Section 3.2: every rule keeps its consuming part, gamma 1; its empty part, gamma 0, is written out in place."""
    check(grammar)
    _forbid(grammar, lambda e: isinstance(e, Repetition), "a repetition", eliminate_repetitions)
    _forbid(
        grammar,
        lambda e: isinstance(e, Negation) and not isinstance(e.body, _ATOMS),
        "a negation of more than an atom",
        make_negations_atomic,
    )
    _forbid(
        grammar,
        lambda e: isinstance(e, Choice) and not _is_disjoint(e),
        "a choice that may not be disjoint",
        make_choices_disjoint,
    )
    outcomes = Approximation(grammar).outcomes

    @recursive
    def gamma(wanted: tuple[int, Expression]) -> Generator[tuple[int, Expression], Expression, Expression]:
        n, expression = wanted
        if n not in outcomes(expression):  # a dead branch; this covers the paper's cases that give F
            return FAIL
        match expression:
            case NonTerminal(name) if n == 0:
                return (yield 0, grammar.rules[name])
            case Concatenation(p, q) if n == 0:
                return then((yield 0, p), (yield 0, q))
            case Concatenation(p, q):
                p0, p1, q0, q1 = (yield 0, p), (yield 1, p), (yield 0, q), (yield 1, q)
                return otherwise(then(p1, q1), then(p1, q0), then(p0, q1))
            case Choice(p, q):
                return otherwise((yield n, p), (yield n, q) if Outcome.FAILS in outcomes(p) else FAIL)
            case Negation(p):
                return negate(otherwise((yield 1, p), (yield 0, p)))
            case Indentation(_, p) | Position(_, p) | Alignment(p):
                return wrap(expression, (yield n, p))
        return expression

    start = NonTerminal(grammar.start)
    rules = {name: gamma((1, body)) for name, body in grammar.rules.items()}
    if gamma((0, start)) is not FAIL:
        start_name = Names([*grammar.rules, *avoid]).fresh(f"{grammar.start}_start")
        rules = {start_name: otherwise(gamma((1, start)), gamma((0, start))), **rules}
    return _finish(Grammar(rules))


def eliminate_alignment(grammar: Grammar, *, avoid: Iterable[str] = ()) -> Grammar:
    """Section 3.3: alignments sink to the atoms, where `align(X)` becomes a copy `X'`. Needs a split grammar."""
    check(grammar)
    outcomes = Approximation(grammar).outcomes
    names = Names([*grammar.rules, *avoid])
    rules: Versions[tuple[bool, str]] = Versions(lambda key: names.fresh(key[1] + "'") if key[0] else key[1])

    @recursive
    def sink(wanted: tuple[bool, Expression]) -> Generator[tuple[bool, Expression], Expression, Expression]:
        aligned, expression = wanted
        match expression:
            case Alignment(p):
                return (yield True, p)
            case NonTerminal(name):
                return rules.refer((aligned, name))
            case Terminal() if aligned:
                return Position(EQ, expression)
            case Concatenation(p, q) if aligned and Outcome.EMPTY not in outcomes(p):
                return Concatenation((yield True, p), (yield False, q))
            case Concatenation(p, _) | Repetition(p) if aligned and Outcome.CONSUMES in outcomes(p):
                raise GrammarError(
                    f"align cannot move into `{expression}`, whose start may or may not consume; apply split first"
                )
        operands = []
        for child in expression.children:
            operands.append((yield aligned, child))
        return expression.with_children(*operands)

    return _finish(Grammar(rules.define((False, grammar.start), lambda key: sink((key[0], grammar.rules[key[1]])))))


def eliminate_positions(grammar: Grammar, mode: Relation = GT, *, avoid: Iterable[str] = ()) -> Grammar:
    """Section 3.4: token modes sink to the terminals and become indentations. Run the result in mode `=`."""
    check(grammar)
    _forbid(grammar, lambda e: isinstance(e, Alignment), "an alignment", eliminate_alignment)
    names = Names([*grammar.rules, *avoid])
    rules: Versions[tuple[Relation, str]] = Versions(
        lambda key: key[1] if key[0] == mode else names.fresh(f"{key[1]}_{mode_word(key[0])}")
    )

    @recursive
    def sink(wanted: tuple[Relation, Expression]) -> Generator[tuple[Relation, Expression], Expression, Expression]:
        current, expression = wanted
        match expression:
            case Position(inner, p):
                return (yield inner, p)
            case NonTerminal(name):
                return rules.refer((current, name))
            case Terminal():
                return Indentation(current, expression)
        operands = []
        for child in expression.children:
            operands.append((yield current, child))
        return expression.with_children(*operands)

    return _finish(Grammar(rules.define((mode, grammar.start), lambda key: sink((key[0], grammar.rules[key[1]])))))


def _require_clause_0(grammar: Grammar) -> None:
    check(grammar)
    try:
        check(grammar, clause_0=True)
    except GrammarError as error:
        raise GrammarError(
            f'the paper\'s method needs clause 0, under which {error.reason}; method="compact" takes this grammar'
        ) from None


def _atom(expression: Expression, define: _Define) -> Expression:
    return expression if isinstance(expression, _ATOMS) else define(expression)


def _is_disjoint(choice: Choice) -> bool:
    """Whether it has the shape `p / !p q`. Different terminals prove nothing: once lifted, they may overlap."""
    second = choice.second
    while isinstance(second, Concatenation):
        second = second.first
    return second is Negation(choice.first)


def _forbid(grammar: Grammar, test: Callable[[Expression], bool], what: str, cure: Callable[..., Grammar]) -> None:
    for name, expression in grammar.subexpressions():
        if test(expression):
            raise GrammarError(f"rule `{name}` has {what}; apply {cure.__name__} first")


def _finish(grammar: Grammar) -> Grammar:
    # Equal subexpressions are shared in memory, so the size is known before any work that depends on it.
    if grammar.size > SIZE_LIMIT:
        size = f"{grammar.size:,}" if grammar.size < 10**15 else "over 10^15"
        raise GrammarError(
            f"the paper's method would give {size} constructs, and its limit is {SIZE_LIMIT:,}; "
            'use method="compact", which grows linearly'
        )
    return simplify(grammar)
