"""Factoring and keeping results change nothing but the amount of work."""

import random
from itertools import count

import pytest

import indentation as i
from indentation.engine.interpreter import Interpreter
from indentation.engine.log import Log
from indentation.rewriting import first_pass
from indentation.running import Prepared
from languages import parse
from layouts import Lexer, aligned, block, brackets, clause
from random_parsers import Builder, behaviour, brief

lex = Lexer(reserved=["if", "else"])
name, symbol = lex.identifier(), lex.symbol


class TooSlow(Exception):
    pass


class AsWritten(Interpreter):
    tokens_left = 5000

    def token(self, node, state, mode):
        self.tokens_left -= 1
        if not self.tokens_left:
            raise TooSlow
        return super().token(node, state, mode)


def as_written(self, source, options, heat=None):
    return AsWritten(source, Log(len(source.stream), True), options.max_depth, options.switches)


class Unfactored(Builder):
    """Its choices start alike, through other wrappers, and its rule is left-recursive and nests."""

    def counted(self, function):
        return function

    def disguised(self, p):
        rng, rest = self.rng, self.leaf()
        options = [
            *[lambda: i.seq(p, rest), lambda: p >> rest, lambda: p << rest, lambda: i.between(p, rest, rest)],
            *[p.with_span, lambda: p.map(brief), lambda: p.tag("tag"), lambda: p.named("part"), lambda: p.desc("it")],
            lambda: p.validate(lambda value: "has a b" if "'b'" in repr(value) else None),
        ]
        found = rng.choice(options)()
        return self.disguised(found) if rng.random() < 0.5 else found

    def combine(self, rng, p, q, fresh=False):
        if fresh or rng.random() < 0.6:
            return super().combine(rng, p, q, fresh)
        starts = rng.choices([lambda: p, lambda: i.seq(p, q), lambda: self.token("a") >> self.rule], [4, 3, 1], k=3)
        return i.alt(*[self.disguised(start()) for start in starts], *[p] * rng.randint(0, 1))

    def parser(self):
        parser, rule = super().parser(), self.rule._node
        if self.rng.random() < 0.4:
            steps = [self.disguised(i.seq(self.rule, self.token(text))) for text in self.rng.choices("ab", k=2)]
            rule.written = i.alt(*steps, i.Parser(rule.written))._node
        return parser


def compare_with_the_grammar_as_written(seed, monkeypatch):
    rng = random.Random(seed)
    builder = Unfactored(rng, on_text=rng.random() < 0.8)
    parser = builder.parser()
    monkeypatch.setattr(first_pass, "_MOST_REPEATS", rng.choice([1, 2, 6]))
    for stream in (builder.input()[:30] for _ in range(6)):
        with monkeypatch.context() as patch:
            patch.setattr(Prepared, "engine", as_written)
            try:
                expected, _ = behaviour(builder, parser, stream, False)
            except TooSlow:
                continue
        for compiled in False, True:
            found, _ = behaviour(builder, parser, stream, compiled)
            assert repr(found) == repr(expected) or found == expected, f"seed {seed}, input {stream!r}"
        if expected is i.GrammarError:
            break


@pytest.mark.parametrize("seeds", [range(40), pytest.param(range(40, 400), marks=pytest.mark.slow)], ids=str)
def test_values_spans_and_errors_are_those_of_the_grammar_as_written(seeds, monkeypatch):
    for seed in seeds:
        compare_with_the_grammar_as_written(seed, monkeypatch)


def parens(inside):
    return brackets(symbol("("), inside, symbol(")"))


def by_generate(operand, sign, level):
    @i.generate
    def operation():
        return (yield operand), (yield sign), (yield level)

    return operation | operand


def built_inside(operand, sign, level):
    @i.generate
    def either():
        return (yield i.seq(operand, sign, level) | operand)

    return either


LEVELS = {
    "a shared prefix": lambda operand, sign, level: i.seq(operand, sign, level) | operand,
    "in two rules": lambda operand, sign, level: i.seq(operand, sign, level).named("a") | operand.named("b"),
    "apart": lambda operand, sign, level: i.seq(operand, sign, level) | symbol("?") | operand,
    "behind a callback": lambda operand, sign, level: i.seq(operand.map(str), sign, level) | operand,
    "behind a check": lambda operand, sign, level: i.seq(operand, sign, level).validate(lambda _: None) | operand,
    "optional": lambda operand, sign, level: (operand << sign).optional() >> operand,
    "repeated": lambda operand, sign, level: (operand << sign).many() >> operand,
    "a lookahead": lambda operand, sign, level: i.peek(operand) >> operand,
    "a negation": lambda operand, sign, level: (operand << sign).should_fail() >> operand,
    "bind": lambda operand, sign, level: operand.bind(lambda _: sign >> level) | operand,
    "bind after nothing": lambda operand, sign, level: i.success(0).bind(lambda _: operand << sign | operand),
    "generate": by_generate,
    "built inside generate": built_inside,
}


def ladder(level_of, leaf, signs, in_rules=True):
    expression = i.forward("expression")
    operand = leaf | parens(expression).result("x")
    for sign in signs:
        level = i.forward("level")
        body = level_of(operand, symbol(sign), level if in_rules else operand)
        level.become(body)
        operand = level if in_rules else body
    expression.become(operand)
    return expression


def limited(most):
    """A name that may be read only so often."""
    readings = count()

    def note(text):
        assert next(readings) < most, "it is read again and again"
        return text

    return name.map(note)


@pytest.mark.parametrize("compiled", [False, True])
@pytest.mark.parametrize("style", LEVELS)
def test_nesting_does_not_multiply_the_work(style, compiled):
    assert ladder(LEVELS[style], limited(1000), "+*").parse("(" * 30 + "x" + ")" * 30, compiled=compiled) == "x"


@pytest.mark.parametrize("compiled", [False, True])
@pytest.mark.parametrize("style", ["behind a callback", "repeated", "a lookahead"])
def test_nor_does_a_long_ladder_without_rules(style, compiled):
    parser = ladder(LEVELS[style], limited(2000), "+-*/%^&|<>=!~@$:;,.", in_rules=False)
    assert parser.parse("(x)", compiled=compiled) == "x"


@pytest.mark.parametrize("compiled", [False, True])
def test_a_prefix_that_is_built_twice_is_read_once(compiled):
    statement, condition = i.forward("statement"), limited(40)

    def branch():
        return i.seq(symbol("if") >> condition, symbol(":") >> block(statement)).map(lambda parts: parts[1])

    statement.become(branch() << clause(symbol("else")) | branch() | name)
    text = "".join(" " * depth + "if a:\n" for depth in range(40)) + " " * 40 + "x"
    assert "x" in str(lex.document(aligned(statement)).parse(text, compiled=compiled))


def test_alternatives_side_by_side_do_not_see_what_a_callback_did_to_its_argument():
    def marked(items):
        items.append("target")
        return items

    group = i.forward("group")
    group.become(parens(group.many()) | name.times(1))
    line = i.alt(*[i.seq(group.map(marked), symbol(sign)) for sign in ("=", "+=", "-=", ":")], group)
    assert parse(aligned(line), "(a b)\n" * 20) == [[["a"], ["b"]]] * 20


def test_a_factored_grammar_keeps_nothing():
    entry = i.forward("entry")
    entry.become(i.seq(name, symbol(":") >> block(entry) | symbol("=") >> name))
    prepared = lex.document(aligned(entry))._prepared
    source = prepared.open("".join(" " * depth + "a:\n" for depth in range(20)) + " " * 20 + "b = c\nd = e")
    runner = prepared.programs.runner(source, Log(0, False), 20_000, frozenset(), True)
    assert runner.launch(prepared.root, i.engine.state.initial_state(0)) and not runner.kept
