"""Lint finds what is surely a mistake, and nothing else."""

import random
from importlib import import_module

import parsy
import pytest

import indentation as i
from indentation.engine import nodes
from indentation.rewriting.edges import Verdicts
from indentation.rewriting.lint.shadows import _Comparison
from layouts import Lexer, aligned, block, brackets, chainl, clause, commit, hanging, haskell_block, one_line, suite
from random_parsers import Builder

lex = Lexer(reserved=["if"], operators=["-", "->"])
name, number, symbol, keyword = lex.identifier(), lex.integer(), lex.symbol, lex.keyword


def rule(body, title="thing"):
    found = i.forward(title)
    found.become(body(found))
    return found


@pytest.mark.parametrize(
    "parser, words",
    [
        (i.align(name | i.seq(name, block(name))), "a name comes before it and succeeds wherever it would; put the"),
        (symbol("<") | symbol("<="), "the alternative `<=` can never match: `<` comes before it"),
        (name >> (symbol("<").result(1) | symbol("<=") >> name), "(`<=`, a name) can never match"),
        (name.many() | number, "never fails; put that one last"),
        (name.optional() | number, "never fails"),
        (name | number | name.map(len), "remove one of them"),
        (lex.regex(r"\d+") | lex.regex(r"\d+\.\d+"), "put the longer one first"),
        (name.at_least(1) | i.seq(name, symbol("=")), "can never match"),
        ((name | number).named("atom") | i.seq(number, symbol("%")).validate(print), "atom comes before it"),
        (one_line(name) | one_line(name >> number), "can never match"),
        (i.seq(name, number.optional()) | i.seq(name, symbol("=")), "can never match"),
        (i.token_with(kind="name") | i.token_with(kind="name", text="if"), "can never match"),
        (name | keyword("true"), "`true` is read as a name, so add it to the lexer's `reserved` words"),
        (i.seq(name, name) | i.seq(keyword("return"), name), "`return` is read as a name"),
        (i.seq(name.at_least(1).named("call"), keyword("then"), name), "call reads on through the (`then`, a name)"),
        (chainl(name.at_least(1) | number, symbol("+")) << keyword("then"), "`then` is read as a name"),
        (name.optional() >> keyword("in"), "`in` is read as a name"),
        (number.many() >> number, "stop it earlier"),
        (rule(lambda e: i.seq(e, symbol("."), name) | name) >> symbol(".") >> name, "gives nothing back"),
        (rule(lambda e: i.success(0) | i.seq(e, name)), "never fails"),
        (rule(lambda e: e << symbol("+") | e << symbol("++") | name), "`++` can never match"),
        (symbol("not") >> name | name, "reads `notes` as `not es`; make it with `keyword`"),
        (symbol("@if") >> name, "reads `@ifes` as `@if es`"),
        (symbol("pass").result(None) | name, "the symbol `pass`"),
        (rule(lambda e: i.seq(e, symbol("and") | symbol("+"), name) | name), "the symbol `and`"),
        (lex.document(i.seq(name, symbol(":") >> block(name))), "the block after a name need not be indented"),
        (lex.document(rule(lambda e: name >> suite(e | number)).many()), "wrap header and block in `align`"),
        (name >> block(number), "its header is no item"),
    ],
)
def test_a_mistake_is_named_with_its_remedy(parser, words):
    (finding,) = parser.lint()
    assert words in str(finding)
    parser.check()


@pytest.mark.parametrize(
    "parser",
    [
        symbol("<=") | symbol("<"),
        symbol("-") | symbol("->"),
        symbol("<") >> name | symbol("<=") >> name,
        name | keyword("if"),
        name | symbol("if") >> name,
        i.seq(name, symbol("=")) | i.seq(keyword("print"), name),
        name.validate(print) | name >> number,
        i.switch("on") >> name | name >> number,
        i.line_start >> name | name >> number,
        i.align(name) | name >> number,
        number | lex.number(),
        lex.regex(r"\w+(?!\s*:=)") | keyword("x"),
        lex.regex(r"ab") | lex.regex(r"ab*c"),
        lex.regex(r"a") | lex.regex(r"ab|c"),
        lex.token(parsy.letter) | keyword("x"),
        name.many().optional(),
        name.until(keyword("end")) >> keyword("end"),
        name.sep_by(symbol(",")) << symbol(",").optional(),
        name.many() >> name.many(),
        i.align(i.seq(block(name), clause(keyword("end")))),
        commit(keyword("port"), number, otherwise=name),
        rule(lambda e: name | i.seq(e, symbol("+"), name)),
        lex.tight.symbol("ux") >> name,
        symbol("px") >> number,
        i.align(symbol("do") >> block(name)),
        lex.document(block(name)),
        lex.document(i.seq(i.align(name), block(name))),
        lex.document(aligned(name >> block(name))),
        lex.document(name >> hanging(name >> block(name))),
        lex.document(brackets(symbol("("), name >> block(name), symbol(")"))),
        lex.document(name >> haskell_block(name, symbol("{"), symbol(";"), symbol("}"))),
        rule(lambda e: name >> block(e).optional()),
        i.forward("undefined") | name,
        lex.string() | lex.raw_block("|") | lex.rest_of_line(),
    ],
)
def test_it_is_quiet_when_unsure(parser):
    assert parser.lint() == []


def test_a_finding_names_its_rule_and_is_safe_to_print():
    inner = (symbol("\x1b") | symbol("\x1b[")).named("escape")
    first, second = ((name | name) >> inner).lint()
    assert (first.rule, second.rule) == (None, "escape")
    assert str(first).startswith("in the start rule, ") and str(second).startswith("in rule `escape`, ")
    assert str(second).isprintable()


@pytest.mark.parametrize(
    "module", ["haskell_subset", "python_syntax", "yaml12.documents", "mini_python", "mini_yaml", "nested_text"]
)
def test_it_is_quiet_on_the_demos(module):
    parsers = [value for value in vars(import_module(module)).values() if isinstance(value, i.Parser)]
    whole = max(parsers, key=lambda parser: parser._prepared.facts.size)
    assert [str(finding) for finding in whole.lint()] == []


def test_what_is_called_dead_never_matches():
    claims = 0
    for seed in range(400):
        builder = Builder(random.Random(seed), static=True)
        builder.rule.become(builder.token("b"))
        start = builder.tree(1)
        first, second = (builder.combine(builder.rng, start, builder.tree(1)) for _ in range(2))
        if not _Comparison(Verdicts()).succeeds_wherever((first._node,), (second._node,)):
            continue
        claims += 1
        reached = i.Parser(nodes.Skip(i.token(parsy.eof, space=builder.space)._node.space)) >> first.should_fail()
        for text in (builder.input() for _ in range(6)):
            with pytest.raises((i.ParseError, i.GrammarError)):
                (reached >> second).parse_partial(text, switches=["on"])
    assert claims > 50
