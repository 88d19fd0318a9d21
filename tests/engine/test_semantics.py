"""Both engines against the vectors, the reference semantics and each other."""

from collections import Counter, namedtuple
from contextlib import suppress
from math import inf

import parsy
import pytest
from hypothesis import given, settings

import indentation as i
from grammars import MODES, RELATIONS, VECTORS, expected_state, read_tokens, rngs, telling_inputs, well_formed_grammar
from indentation import formal as f
from indentation.engine.source import open_source
from indentation.engine.state import INITIAL_MODE, initial_state
from indentation.running import MAX_DEPTH, Runner
from languages import outcome
from layouts import Lexer

lex = Lexer(block_comment=("(*", "*)"))
Item = namedtuple("Item", "text line column")


def combinators(grammar, terminal):
    """A formal grammar written with the public combinators, independently of `lift`."""
    rules = {name: i.forward(name) for name in grammar.rules}

    def build(e):
        parts = [build(child) for child in e.children]
        return {
            f.Empty: lambda: i.success(None),
            f.Terminal: lambda: terminal(e.name),
            f.NonTerminal: lambda: rules[e.name],
            f.Concatenation: lambda: i.seq(*parts),
            f.Choice: lambda: parts[0] | parts[1],
            f.Negation: lambda: parts[0].should_fail("something else"),
            f.Repetition: lambda: parts[0].many(),
            f.Indentation: lambda: i.indent(e.relation, *parts),
            f.Position: lambda: i.position(e.relation, *parts),
            f.Alignment: lambda: i.align(*parts),
        }[type(e)]()

    for name, body in grammar.rules.items():
        rules[name].become(build(body))
    return rules[grammar.start]


def final_state(parser, stream, compiled):
    """The engine's state after `parser`, in the terms of the reference semantics."""
    is_text = isinstance(stream, str)
    runner = Runner(open_source(stream, None), MAX_DEPTH, compiled)
    start = initial_state(len(stream) - len(stream.lstrip()) if is_text else 0)
    if result := runner.evaluate(runner.prepare(parser._node, whole=True), start, INITIAL_MODE):
        position, low, high, aligned, _ = result[1]
        consumed = len(stream[:position].split()) if is_text else position
        return f.State(consumed, f.Baselines(low, None if high == inf else high), aligned)
    return None


def assert_runs(grammar, mode, runs):
    on_text = i.position(mode, combinators(grammar, lex.symbol))
    on_items = i.position(mode, combinators(grammar, lambda n: i.token(parsy.test_item(lambda t: t.text == n, n))))
    for tokens, expected in runs:
        text = "".join(" " * (column - 1) + name + "\n" for name, column in tokens)
        items = [Item(name, line, column) for line, (name, column) in enumerate(tokens, 1)]
        for compiled in (False, True):
            assert final_state(on_text, text, compiled) == expected
            assert final_state(on_items, items, compiled) == expected


@pytest.mark.parametrize("vector", [vector for vector in VECTORS if vector["runs"]])
def test_vectors_through_the_combinators(vector):
    runs = [(read_tokens(run["tokens"]), expected_state(run)) for run in vector["runs"]]
    assert_runs(f.Grammar.parse(vector["grammar"]), MODES[vector["mode"]], runs)


@settings(max_examples=150)
@given(rngs)
def test_combinators_follow_the_reference_semantics(rng):
    grammar, mode = well_formed_grammar(rng, 4), rng.choice(RELATIONS)
    assert_runs(grammar, mode, [(t, f.run(grammar, t, mode)) for t in telling_inputs(rng, grammar, mode)])


def random_parser(rng, calls, static):
    """A tree of every kind of combinator. Each callback counts its calls in `calls`."""
    rule = i.forward("rule")

    def counted(function):
        key = rng.random()
        return lambda *values: calls.update([key]) or function(*values)

    def generated(p, q):
        count = counted(lambda: None)

        @i.generate
        def both():
            count()
            first = yield p
            return q.map(lambda second: [first, second])

        return both

    def leaf():
        plain = [lex.symbol("a"), lex.symbol("b"), lex.regex("[ab]"), lex.regex("(a)b?", group=1), lex.symbol("ab")]
        foreign = lex.token(parsy.string("b").map(counted(str.upper)))
        rare = [i.success(1), i.eof, i.line_start, lex.regex("a*"), i.fail("luck"), rule, lex.symbol("a") >> rule]
        return rng.choice([*plain * 4, foreign, foreign, *rare])

    def tree(depth):
        if depth == 0:
            return leaf()
        p, q, relation = tree(depth - 1), tree(rng.randrange(depth)), rng.choice(RELATIONS)
        options = [
            *[lambda: i.seq(p, q), lambda: p | q, lambda: i.align(p), lambda: i.indent(relation, p)] * 3,
            *[p.many, p.optional, p.memo, p.mark, lambda: p >> q, lambda: p << q, lambda: i.seq(p, q) | i.seq(p, p)],
            lambda: p.times(rng.randint(0, 2), rng.choice([2, 3, inf])),
            lambda: p.sep_by(q, min=rng.randint(0, 2), max=rng.choice([2, inf])),
            lambda: p.until(q, consume_other=rng.random() < 0.5),
            lambda: i.position(rng.choice([relation, i.column(0)]), p, by_line=rng.random() < 0.6),
            lambda: p.should_fail("no") >> q,
            lambda: i.seq(i.peek(p), q),
            lambda: p.desc("thing").named("named"),
            lambda: p.map(counted(repr)),
            lambda: i.between(leaf(), p, leaf()),
            lambda: p.blamed_for(q, "not this"),
        ]
        opaque = [
            lambda: i.ignore_alignment(p),
            lambda: i.local_alignment(p),
            lambda: p.bind(counted(lambda value: q.tag(value))),
            lambda: generated(p, q),
        ]
        return rng.choice(options if static else options + opaque * 2)()

    rule.become(tree(3))
    rest = i.position(i.ANY, lex.regex("[ab]").many()) if rng.random() < 0.3 else i.success(None)
    return lex.document(i.seq(i.alt(tree(4), rule), rest))


def random_text(rng):
    gaps = [" ", " ", "", "\n", "\n ", "\n  ", "\n   ", " (*\n*) ", "\n\t"]
    return "".join(rng.choice(gaps) + rng.choice("ab") for _ in range(rng.randint(0, 5)))


def outcome_or_fault(parser, text, **options):
    try:
        return outcome(parser, text, **options)
    except i.GrammarError as error:
        return "grammar", str(error)


@settings(max_examples=250)
@given(rngs)
def test_compiling_changes_no_value_or_error_and_adds_no_call(rng):
    calls = Counter()
    parser = random_parser(rng, calls, static=False)
    for text in (random_text(rng) for _ in range(8)):
        calls.clear()
        interpreted = outcome_or_fault(parser, text, compiled=False)
        allowed = calls.copy()
        calls.clear()
        assert outcome_or_fault(parser, text, compiled=True) == interpreted
        assert calls <= allowed or interpreted[0] == "grammar"
        if interpreted[0] == "grammar":
            break


def accepts(parser, text):
    with suppress(i.ParseError):
        parser.parse(text)
        return True
    return False


@settings(max_examples=120)
@given(rngs)
def test_lowering_eliminating_and_lifting_keep_the_verdict(rng):
    parser = random_parser(rng, Counter(), static=True)
    lowered = i.lower(parser)
    if not f.is_well_formed(lowered.grammar):
        with pytest.raises(i.GrammarError):
            parser.check()
        return
    lifted = [i.lift(f.Grammar.parse(str(lowered.grammar)), lowered.terminals)]
    for method in ("compact", "paper"):
        if method == "compact" or f.is_well_formed(lowered.grammar, clause_0=True):
            lifted.append(i.position(i.EQ, i.lift(f.eliminate(lowered.grammar, method=method), lowered.terminals)))
    for text in (random_text(rng).replace("\t", " ") for _ in range(12)):
        assert {accepts(version, text) for version in lifted} == {accepts(parser, text)}
