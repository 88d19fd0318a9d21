"""Both engines against the vectors, the reference semantics and each other."""

from collections import namedtuple
from contextlib import suppress
from math import inf

import parsy
import pytest
from hypothesis import given, settings

import indentation as i
from grammars import MODES, RELATIONS, VECTORS, expected_state, read_tokens, rngs, telling_inputs, well_formed_grammar
from indentation import formal as f
from indentation.engine.state import initial_state
from indentation.running import Options, Prepared
from layouts import Lexer
from random_parsers import Builder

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
    grammar = Prepared(parser._node)
    start = initial_state(len(stream) - len(stream.lstrip()) if is_text else 0)
    if result := grammar.engine(grammar.open(stream), Options(compiled=compiled)).launch(grammar.root, start):
        position, _, _, low, high, aligned, _ = result[1]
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


@pytest.mark.slow
@pytest.mark.parametrize("vector", [vector for vector in VECTORS if vector["runs"]])
def test_vectors_through_the_combinators(vector):
    runs = [(read_tokens(run["tokens"]), expected_state(run)) for run in vector["runs"]]
    assert_runs(f.Grammar.parse(vector["grammar"]), MODES[vector["mode"]], runs)


@pytest.mark.slow
@settings(max_examples=150)
@given(rngs)
def test_combinators_follow_the_reference_semantics(rng):
    grammar, mode = well_formed_grammar(rng, 4), rng.choice(RELATIONS)
    assert_runs(grammar, mode, [(t, f.run(grammar, t, mode)) for t in telling_inputs(rng, grammar, mode)])


def accepts(parser, text):
    with suppress(i.ParseError):
        parser.parse(text, switches=["on"])
        return True
    return False


@settings(max_examples=120)
@given(rngs)
@pytest.mark.slow
def test_lowering_eliminating_and_lifting_keep_the_verdict(rng):
    builder = Builder(rng, static=True)
    parser = builder.parser()
    lowered = i.lower(parser, switches=["on"])
    if not f.is_well_formed(lowered.grammar):
        with pytest.raises(i.GrammarError):
            parser.check(switches=["on"])
        return
    try:
        parser.check()
    except i.GrammarError:  # it may loop on the way to a switch that is off, which lowering drops
        return
    lifted = [i.lift(f.Grammar.parse(str(lowered.grammar)), lowered.terminals)]
    for method in ("compact", "paper"):
        if method == "compact" or f.is_well_formed(lowered.grammar, clause_0=True):
            lifted.append(i.position(i.EQ, i.lift(f.eliminate(lowered.grammar, method=method), lowered.terminals)))
    for text in (builder.input().replace("\t", " ") for _ in range(12)):
        assert {accepts(version, text) for version in lifted} == {accepts(parser, text)}
