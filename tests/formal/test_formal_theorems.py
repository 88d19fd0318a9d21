"""The paper's theorems and counterexamples, and the stages of elimination."""

import random
from functools import partial

import pytest
from hypothesis import given, settings

from grammars import (
    RELATIONS,
    random_expression,
    random_state,
    random_tokens,
    read_tokens,
    rngs,
    telling_inputs,
    well_formed_grammar,
)
from indentation import formal as f
from indentation.formal import Alignment as Al
from indentation.formal import Choice as Or
from indentation.formal import Concatenation as Then
from indentation.formal import Indentation as In
from indentation.formal import Negation as Not
from indentation.formal import Position as Po
from indentation.formal import Repetition as Star
from indentation.formal import compact, stages

E, A = f.Empty(), f.Terminal("a")
FAILS, EMPTY, CONSUMES = f.Outcome


def alone(expression, rules=()):
    return f.Grammar({"start": expression, **dict(rules)})


def safe_expression(rng, test=lambda outcomes: True):
    while True:
        grammar = alone(random_expression(rng, depth=2))
        if f.is_well_formed(grammar) and test(f.outcomes(grammar)):
            return grammar.rules["start"]


def equivalent(rng, left, right, tries=25):
    situations = [(random_tokens(rng), rng.choice(RELATIONS), random_state(rng)) for _ in range(tries)]
    return all(f.run(left, t, mode, state=s) == f.run(right, t, mode, state=s) for t, mode, s in situations)


# p and q are any expressions, c always consumes and n never does; r and s are relations.
LAWS = {
    "units": lambda p, **_: (Then(E, Then(p, E)), p),
    "concatenation associates": lambda p, q, c, **_: (Then(p, Then(q, c)), Then(Then(p, q), c)),
    "choice associates": lambda p, q, c, **_: (Or(c, Or(q, p)), Or(Or(c, q), p)),
    "concatenation over choice": lambda p, q, c, **_: (Then(p, Or(c, q)), Or(Then(p, c), Then(p, q))),
    "guarded choice": lambda p, q, **_: (Or(p, q), Or(p, Then(Not(p), q))),
    "position of ()": lambda r, **_: (Po(r, E), E),
    "position over concatenation": lambda p, q, r, **_: (Po(r, Then(p, q)), Then(Po(r, p), Po(r, q))),
    "position over choice": lambda p, q, r, **_: (Po(r, Or(p, q)), Or(Po(r, p), Po(r, q))),
    "position over negation": lambda p, r, **_: (Po(r, Not(p)), Not(Po(r, p))),
    "position over repetition": lambda c, r, **_: (Po(r, Star(c)), Star(Po(r, c))),
    "position over indentation": lambda p, r, s, **_: (Po(r, In(s, p)), In(s, Po(r, p))),
    "position over alignment": lambda p, r, **_: (Po(r, Al(p)), Al(Po(r, p))),
    "indentation of ()": lambda r, **_: (In(r, E), E),
    "indentation over choice": lambda p, q, r, **_: (In(r, Or(p, q)), Or(In(r, p), In(r, q))),
    "indentation over negation": lambda p, r, **_: (In(r, Not(p)), Not(In(r, p))),
    "alignment of ()": lambda **_: (Al(E), E),
    "alignment over choice": lambda p, q, **_: (Al(Or(p, q)), Or(Al(p), Al(q))),
    "alignment over negation": lambda p, **_: (Al(Not(p)), Not(Al(p))),
    "identity indentation": lambda p, **_: (In(f.EQ, p), p),
    "indentation and alignment commute": lambda p, r, **_: (In(r, Al(p)), Al(In(r, p))),
    "alignment is idempotent": lambda p, **_: (Al(Al(p)), Al(p)),
    "outer modes cancel": lambda p, r, s, **_: (Po(r, Po(s, p)), Po(s, p)),
    "terminal alignment": lambda **_: (Al(A), Po(f.EQ, A)),
    "alignment past what never consumes": lambda n, q, **_: (Al(Then(n, q)), Then(Al(n), Al(q))),
    "indentation past what never consumes": lambda n, q, r, **_: (In(r, Then(n, q)), Then(In(r, n), In(r, q))),
    "alignment ends in what always consumes": lambda c, q, **_: (Al(Then(c, q)), Then(Al(c), q)),
}


@pytest.mark.slow
@pytest.mark.parametrize("law", LAWS)
@settings(max_examples=25)
@given(rng=rngs)
def test_law_of_section_2_3(law, rng):
    left, right = LAWS[law](
        p=safe_expression(rng),
        q=safe_expression(rng),
        c=safe_expression(rng, lambda outcomes: EMPTY not in outcomes and CONSUMES in outcomes),
        n=safe_expression(rng, lambda outcomes: CONSUMES not in outcomes),
        r=rng.choice(RELATIONS),
        s=rng.choice(RELATIONS),
    )
    assert equivalent(rng, alone(left), alone(right))


def test_composition_puts_the_inner_relation_first():
    rng = random.Random(0)
    pairs = [(inner, outer) for inner in RELATIONS for outer in RELATIONS if inner.compose(outer)]
    assert len(pairs) > 50
    for inner, outer in pairs:
        assert equivalent(rng, alone(In(outer, In(inner, Al(A)))), alone(In(inner.compose(outer), Al(A))), 60)
    assert f.column(2).compose(f.ANY) == f.column(2) != f.ANY.compose(f.column(2))


@given(rngs)
def test_position_and_indentation_agree_on_a_terminal(rng):
    relation, state = rng.choice(RELATIONS), random_state(rng)._replace(aligned=False)
    for column in range(1, 8):
        results = {f.run(alone(wrap(relation, A)), [("a", column)], f.EQ, state=state) for wrap in (Po, In)}
        assert len(results) == 1


@settings(max_examples=150)
@given(rngs)
def test_states_decrease_outcomes_are_sound_and_strict_parsing_ends(rng):
    grammar, mode = well_formed_grammar(rng), rng.choice(RELATIONS)
    approximation = f.Approximation(grammar)
    for tokens in telling_inputs(rng, grammar, mode, 2):
        steps, state = [], random_state(rng)
        assert f.run(grammar, tokens, mode, state=state, strict=True, trace=steps.append) == f.run(
            grammar, tokens, mode, state=state
        )
        for _, expression, _, before, after in steps:
            assert (FAILS if after is None else EMPTY if after == before else CONSUMES) in approximation.outcomes(
                expression
            )
            if after and after != before:
                assert after.consumed > before.consumed and not after.aligned
                assert after.baselines & before.baselines == after.baselines
                assert after.baselines.low in after.baselines


def test_strict_semantics_diverges_where_the_standard_one_does_not():
    grammar = f.Grammar.parse('S <- "a" / S')
    assert f.run(grammar, [("a", 1)]).consumed == 1
    with pytest.raises(f.GrammarError, match="S -> S"):
        f.run(grammar, [("a", 1)], strict=True)


def test_counterexamples_to_distribution_over_concatenation():
    def result(text, tokens, mode):
        return f.run(f.Grammar.parse(text), read_tokens(tokens), mode)

    assert result('S <- indent(>, "a" "b")', "a@1 b@2", f.EQ) is None
    assert result('S <- indent(>, "a") indent(>, "b")', "a@1 b@2", f.EQ) == f.State(2, f.Baselines(0, 0))
    assert result('S <- align("a"? "b")', "b@3", f.GT) != result('S <- align("a"?) "b"', "b@3", f.GT)
    assert result('S <- align("a"? "b")', "a@1 b@3", f.GT) != result('S <- align("a"?) align("b")', "a@1 b@3", f.GT)


def test_disjoint_choices_can_break_well_formedness_without_clause_0():
    safe = f.Grammar.parse('X <- !("a" / ()) X')
    assert f.is_well_formed(safe) and not f.is_well_formed(safe, clause_0=True)
    assert not f.is_well_formed(f.Grammar.parse('X <- !("a" / !"a" ()) X'))
    with pytest.raises(f.GrammarError, match=r"clause 0.*compact"):
        f.eliminate(safe, method="paper")


PREPARATION = [f.eliminate_repetitions, f.make_negations_atomic, f.make_choices_disjoint]


def prepared(grammar):
    for stage in PREPARATION:
        grammar = stage(grammar)
    return grammar


@given(rngs)
def test_splitting_invariant(rng):
    grammar = prepared(well_formed_grammar(rng, clause_0=True))
    split, mode = f.split(grammar), rng.choice(RELATIONS)
    consuming = f.NonTerminal(grammar.start) if grammar.start in split.rules else Not(E)
    for tokens in telling_inputs(rng, grammar, mode, 3):
        whole = f.run(grammar, tokens, mode)
        assert f.run(alone(consuming, split.rules), tokens, mode) == (whole if whole and whole.consumed else None)


def assert_each_stage_keeps_the_result(rng, method):
    grammar, mode = well_formed_grammar(rng, clause_0=method == "paper"), rng.choice(RELATIONS)
    *earlier, (_, last) = f.elimination_steps(grammar, mode, method)
    inputs = telling_inputs(rng, grammar, mode)
    for _, stage in earlier:  # these hold in every state, since positions are still there
        assert f.is_well_formed(stage) and equivalent(rng, grammar, stage, 8)
        assert all(f.run(stage, tokens, mode) == f.run(grammar, tokens, mode) for tokens in inputs)
    assert f.is_well_formed(last)
    assert not any(isinstance(e, Al | Po) for _, e in last.subexpressions())
    for tokens in inputs:
        for state in (f.State(), random_state(rng)._replace(aligned=False)):
            assert f.run(last, tokens, f.EQ, state=state) == f.run(grammar, tokens, mode, state=state)


@pytest.mark.slow
@pytest.mark.parametrize("method", ["compact", "paper"])
@settings(max_examples=120)
@given(rng=rngs)
def test_each_stage_keeps_the_result(method, rng):
    assert_each_stage_keeps_the_result(rng, method)


def replacing(kind, change):
    """A fault: rewrite every construct of one kind."""

    def rewrite(e):
        e = e.with_children(*map(rewrite, e.children))
        return change(e) if isinstance(e, kind) else e

    return lambda grammar: grammar.map(rewrite)


@pytest.mark.parametrize(
    "module, stage, fault",
    [
        (stages, "eliminate_repetitions", replacing(Star, lambda e: Or(e.body, E))),
        (stages, "make_negations_atomic", replacing(Not, lambda e: Not(A))),
        (stages, "make_choices_disjoint", replacing(Or, lambda e: e.first)),
        (stages, "split", replacing(In, lambda e: e.body)),
        (stages, "eliminate_alignment", replacing(Al, lambda e: e.body)),
        (stages, "eliminate_positions", replacing(Po, lambda e: e.body)),
        (compact, "simplify", replacing(Not, lambda e: E)),
    ],
)
def test_a_broken_stage_is_caught(monkeypatch, module, stage, fault):
    intact = getattr(module, stage)
    monkeypatch.setattr(module, stage, lambda grammar, **options: intact(fault(grammar), **options))
    with pytest.raises(AssertionError):
        for seed in range(120):
            assert_each_stage_keeps_the_result(random.Random(seed), "paper" if module is stages else "compact")


@pytest.mark.parametrize(
    "stage, text, advice",
    [
        *[
            (stage, "S <- S", "left-recursive")
            for stage in [*PREPARATION, f.split, f.eliminate_alignment, f.eliminate_positions]
        ],
        (f.split, 'S <- "a"*', "eliminate_repetitions"),
        (f.split, 'S <- !("a" "b")', "make_negations_atomic"),
        (f.split, 'S <- "a" / "a" "b"', "make_choices_disjoint"),
        (f.eliminate_alignment, 'S <- align("a"? "b")', "split"),
        (f.eliminate_positions, 'S <- align("a")', "eliminate_alignment"),
    ],
)
def test_stages_check_their_preconditions(stage, text, advice):
    with pytest.raises(f.GrammarError, match=advice):
        stage(f.Grammar.parse(text))


@pytest.mark.slow
@settings(max_examples=150)
@given(rngs)
def test_simplifying_keeps_the_result_and_reaches_a_fixed_point(rng):
    grammar = well_formed_grammar(rng, 4)
    simpler = f.simplify(grammar)
    assert equivalent(rng, grammar, simpler) and f.is_well_formed(simpler) and f.simplify(simpler) == simpler


@pytest.mark.parametrize(
    "before, after",
    [
        ('indent(=, () "a") / !() "b"', '"a"'),
        ("indent(>, indent(+2, align(align(position(>, position(=, T))))))", "indent(+3.., align(position(=, T)))"),
        ('align("a" T) / align("b" T)', 'align("a" T / "b" T)'),
        ('"a"* / T', '"a"*'),
        ('T / !T "b"', 'T / "b"'),
    ],
)
def test_simplifier_examples(before, after):
    simpler = f.simplify(f.Grammar.parse(f'S <- {before}\nT <- "t"'))
    assert str(simpler) == f"S <- {after}\n" + 'T <- "t"\n' * ("T" in after)


@pytest.mark.slow
def test_compact_output_is_at_most_8_times_the_input():
    rng = random.Random(0)
    grammars = (well_formed_grammar(rng) for _ in range(1000))
    assert max(f.eliminate(g, rng.choice(RELATIONS)).size / g.size for g in grammars) <= 8


def doubling(n):
    return f.Grammar.parse(f'S <- align(X{n})\nX0 <- "a"?\n' + "".join(f"X{k + 1} <- X{k} X{k}\n" for k in range(n)))


def test_compact_is_linear_where_the_paper_is_exponential():
    sizes = [f.eliminate(doubling(n)).size for n in (10, 20, 30, 40)]
    assert sizes[3] - sizes[2] == sizes[2] - sizes[1] == sizes[1] - sizes[0]
    tokens = read_tokens("a@2 a@3 a@3 a@2")
    assert (
        f.run(f.eliminate(doubling(40)), tokens, f.EQ) == f.run(doubling(40), tokens) == f.State(3, f.Baselines(2, 2))
    )
    with pytest.raises(f.GrammarError, match='method="compact"'):
        f.eliminate(doubling(40), method="paper")


@pytest.mark.parametrize("method", ["compact", "paper"])
def test_new_names_avoid_the_users(method):
    plain = f.Grammar.parse('S <- align(T "b"*)* position(>=, T)\nT <- "a"? "c"?  "d"')
    taken = {name for _, stage in f.elimination_steps(plain, method=method) for name in stage.rules} - {"S", "T"}
    crowded = f.Grammar({**plain.rules, **dict.fromkeys(taken, A)})
    eliminate = partial(f.eliminate, crowded, method=method)
    assert taken and not taken & set(eliminate().rules)
    assert str(eliminate()) == str(eliminate())


@pytest.mark.parametrize("method", ["compact", "paper"])
def test_long_and_deep_input(method):
    grammar = f.eliminate(f.Grammar.parse('S <- align(I)*\nI <- "n" indent(>, align(I)*)'), method=method)
    for tokens in ([("n", 1)] * 1500, [("n", column) for column in range(1, 1501)]):
        assert f.run(grammar, tokens, f.EQ).consumed == 1500
