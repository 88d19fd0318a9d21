"""`texts` gives accepted texts that vary, nest and shrink, for unlike grammars."""

import datetime
import re
import subprocess
import sys

import parsy
import pytest
from hypothesis import Phase, find, given, settings

import indentation as i
import languages
import nested_text
from indentation import forward, seq
from indentation.testing import texts
from indentation.testing.fitting import RandomChooser
from indentation.testing.making import Maker
from layouts import Lexer, aligned, block, brackets, clause, haskell_block, one_line, python, suite, unique_keys

lex = Lexer(line_comment="#", block_comment=("(*", "*)"), reserved="if else do end")
name, symbol, number = lex.identifier(), lex.symbol, lex.integer()


def recursive(define):
    rule = forward("rule")
    rule.become(define(rule))
    return rule


def items(define):
    return lex.document(aligned(recursive(define)))


def conditional(statement):
    body = symbol(":") >> suite(statement)
    return one_line(seq(symbol("if") >> name, body, clause(symbol("else") >> body).optional()) | name)


lines = Lexer(whitespace=" ")
NESTING = {
    "settings": languages.settings,
    "suites": items(conditional),
    "exact steps": items(lambda item: seq(name, block(item, by=3, new_line=True).optional())),
    "closing words": items(lambda item: seq(symbol("do") >> block(item), clause(symbol("end"))) | number),
    "haskell blocks": items(lambda item: symbol("do") >> haskell_block(item, *map(symbol, "{;}")) | name),
    "raw blocks": items(lambda item: seq(name, lex.raw_block("|") | symbol(":") >> block(item))),
    "unique keys": lex.document(
        recursive(lambda table: unique_keys(block(seq(name.with_span() << symbol(":"), number | table))))
    ),
    "line ends as tokens": lines.document(
        aligned(recursive(lambda item: seq(lines.identifier() << lines.regex(r"\n+"), block(item, empty=True))))
    ),
    "NestedText": nested_text.document,
}
FLAT = {
    "left recursion": lex.document(
        recursive(lambda e: seq(e, symbol("-"), brackets(symbol("("), e, symbol(")"))) | name)
    ),
    "lookaheads": lex.document((i.peek(number) >> lex.regex(r"\w+") | name << symbol(":").should_fail()).at_least(1)),
    "parsy leaves": lex.document(lex.token(parsy.string_from("x=", "y=") >> parsy.digit.at_least(2).concat()).many()),
    "no spacing": i.token(parsy.regex(r"(['\"])\w+\1")).sep_by(i.token(parsy.string(",")), min=1),
    "a check on a token": lex.document(number.validate(lambda port: None if 1024 <= port < 65536 else "no").many()),
    "a check on all": lex.document(name.many().validate(lambda names: None if len(names) > 1 else "too few")),
    "a callback that raises": lex.document(lex.regex(r"20\d\d-[01]\d-[0-3]\d").map(datetime.date.fromisoformat).many()),
}


def some_texts(parser, count=20, samples=None, switches=()):
    maker = Maker(parser, samples or {}, frozenset(switches))
    return [maker.make(RandomChooser(seed)) for seed in range(count)]


def margins(text):
    return {len(line) - len(line.lstrip()) for line in text.splitlines() if line.strip()}


@pytest.mark.parametrize("language", NESTING | FLAT)
def test_texts_are_accepted_and_vary(language):
    parser = (NESTING | FLAT)[language]
    found = some_texts(parser)
    for text in found:
        parser.parse(text)
    assert len(set(found)) >= 13
    if language in NESTING:
        assert sum(len(margins(text)) >= 3 for text in found) >= 4


def test_the_layout_varies():
    found = some_texts(NESTING["raw blocks"], 100)
    assert {2, 3, 4, 5, 9} <= {margin + 1 for text in found for margin in margins(text)}
    assert all(any(piece in text for text in found) for piece in ["# note", "(* note *)", "\n\n", "\r\n", "\t"])


strategy = texts(languages.settings)


@settings(max_examples=30)
@given(strategy)
def test_as_a_strategy(text):
    assert isinstance(languages.settings.parse(text), list)


def test_shrinking():
    phases = settings(phases=[Phase.generate, Phase.shrink])
    assert find(strategy, lambda text: re.search(r"(?m)^\w+ *:", text), settings=phases) == "a :\n  a = a"


def test_samples():
    colour = lex.regex(r"[a-z]+").desc("a colour").validate(lambda word: None if word in ("mauve", "beige") else "no")
    parser = lex.document(seq(colour, number.optional()))
    with pytest.raises(i.GrammarError, match=r"cannot invent a text for 'a colour'; pass samples=\{'a colour': "):
        texts(parser)
    for key in colour, "a colour":
        found = some_texts(parser, samples={key: ["mauve", "beige"], number: []})
        assert {parser.parse(text) for text in found} == {("mauve", None), ("beige", None)}
    with pytest.raises(i.GrammarError, match="'1' is not a text of the token 'a colour'"):
        texts(parser, samples={colour: ["1"]})
    with pytest.raises(i.GrammarError, match="no token of this grammar; it has 'a colour'"):
        texts(parser, samples={"a color": ["mauve"]})


def test_a_token_that_is_left_out_is_named():
    secret = lex.token(parsy.Parser(lambda text, index: parsy.Result.failure(index, "?"))).desc("a secret")
    with pytest.warns(UserWarning, match="cannot invent a text for 'a secret'"):
        texts(name | secret)


def test_switches():
    parser = i.switch("numbers") >> number | name
    assert {type(parser.parse(text)) for text in some_texts(parser)} == {str}
    assert int in {type(parser.parse(text, switches=["numbers"])) for text in some_texts(parser, switches=["numbers"])}


@pytest.mark.parametrize(
    "parser, message",
    [
        (name.bind(symbol), "needs a grammar that lowers.* uses bind"),
        (python.name, "tokens of another lexer"),
        (recursive(lambda rule: name >> rule), "accepts no text"),
        (seq(name, name).validate(lambda _: "never"), "for 'a a' it says: never"),
    ],
)
def test_grammars_without_texts(parser, message):
    with pytest.raises(i.GrammarError, match=message):
        texts(parser)


def test_without_hypothesis():
    script = "import sys; sys.modules['hypothesis'] = None; import indentation.testing"
    assert (
        "parsy-indentation[testing]"
        in subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stderr
    )
