from collections import namedtuple

import pytest

import indentation as i
from languages import error_of, parse
from layouts import Lexer, aligned

lex = Lexer()
number, name = lex.integer(), lex.identifier()
value = number | i.switch("names") >> name


@pytest.mark.parametrize("compiled", [False, True])
def test_one_grammar_serves_every_set_of_switches(compiled):
    assert value.parse("a", switches={"names"}, compiled=compiled) == "a"
    assert value.parse_partial("a b", switches=["names"], compiled=compiled) == ("a", "b")
    with pytest.raises(i.ParseError):
        value.parse("a", switches={"other"}, compiled=compiled)
    with pytest.raises(TypeError, match="set of the names"):
        value.parse("a", switches="names")


def test_lowering_fixes_the_switches_and_checking_tries_both():
    assert str(i.lower(value).grammar) == 'start <- "a whole number"\n'
    assert str(i.lower(value, switches={"names"}).grammar) == 'start <- "a whole number" / "a name"\n'
    loop = i.forward("loop")
    loop.become(i.switch("loops") >> loop | name)
    loop.check(switches=())
    with pytest.raises(i.GrammarError, match=r"left-recursive.*`precedence`"):
        loop.check()


def repeated(names):
    seen = [text for text, _ in names]
    return next(((f"{text} again", span) for n, (text, span) in enumerate(names) if text in seen[:n]), None)


def test_a_value_is_refused_at_its_own_place():
    byte = number.validate(lambda n: "too large" if n > 255 else None)
    assert str(error_of(aligned(byte), "1\n300\n2\n")).startswith("2:1: too large")
    assert parse(byte | number.map(float), "300") == 300.0
    assert str(error_of(aligned(name.with_span()).validate(repeated), "a\nb\na\nc")).startswith("3:1: a again")


@pytest.mark.parametrize("compiled", [False, True])
def test_a_predicate_is_not_taken_for_a_check(compiled):
    with pytest.raises(TypeError, match="None, a reason or"):
        number.validate(lambda n: n < 256).parse("1", compiled=compiled)


def test_tokens_by_their_attributes():
    Token = namedtuple("Token", "kind text line column")
    tokens = [Token("name", "a", 1, 1), Token("op", "+", 1, 3)]
    parser = i.seq(i.token_with(kind="name"), i.token_with(kind="op", text={"+", "-"}))
    assert parse(parser, tokens) == tuple(tokens)
    assert error_of(parser, tokens[::-1]).expected == {"name"}
    lowered = i.lower(parser)
    assert str(lowered.grammar) == 'start <- "name" "+ or -"\n'
    assert i.lift(lowered.grammar, lowered.terminals).parse(tokens) is None


def test_respace_lowers_only_where_the_flag_is_down():
    respace = i.respace(i.Spacing())
    assert "spacing" in i.lower(aligned(name << respace)).terminals
    with pytest.raises(i.GrammarError, match="respace before the first token"):
        i.lower(aligned(name.optional() >> respace >> number))
