import pickle

import pytest
from hypothesis import given

from grammars import random_grammar, rngs
from indentation import formal as f


@given(rngs)
def test_printing_round_trips(rng):
    grammar = random_grammar(rng, 6)
    assert f.Grammar.parse(str(grammar)) == grammar == pickle.loads(pickle.dumps(grammar))


def test_sugar_and_precedence():
    a, b = f.Terminal("a"), f.Terminal("b")
    body = f.Grammar.parse('S <- !"a"* &"b"  # why\n  / "a"+ / "b"?').rules["S"]
    first = f.Concatenation(f.Negation(f.Repetition(a)), f.Negation(f.Negation(b)))
    assert body is f.Choice(first, f.Choice(f.Concatenation(a, f.Repetition(a)), f.Choice(b, f.Empty())))


@pytest.mark.parametrize("name", ['"', "\\", "#", "\n\x1b[0m", "é", "", "\U000e0001"])
def test_any_terminal_round_trips_as_printable_text(name):
    grammar = f.Grammar({"S": f.Terminal(name)})
    assert str(grammar).rstrip("\n").isprintable() and f.Grammar.parse(str(grammar)) == grammar


def test_a_rule_may_share_an_operators_name():
    grammar = f.Grammar.parse('indent <- align ("a" / "b") align("a") indent(>, indent)\nalign <- "c"')
    assert grammar.rules["indent"].first is f.NonTerminal("align")
    assert f.Grammar.parse(str(grammar)) == grammar


def test_long_rules_break_at_choices():
    text = str(f.Grammar.parse("S <- " + " / ".join(f'"word {n}" "another word" S' for n in range(9))))
    assert text.splitlines()[1:3] == ['  / "word 1" "another word" S', '  / "word 2" "another word" S']


@pytest.mark.parametrize("body", ['"a" ' * 3000, " / ".join(['"a" "b"'] * 3000), 'align("a" ' * 1500 + ")" * 1500])
@pytest.mark.slow
def test_large_grammars_need_no_stack(body):
    grammar = f.Grammar.parse("S <- " + body)
    assert f.Grammar.parse(str(grammar)) == grammar and f.is_well_formed(f.eliminate(grammar))


@pytest.mark.parametrize(
    "text, message",
    [
        ("", "1:1: expected a rule"),
        ('S <- "a"\nT <- U', "2:6: rule `U` is not defined"),
        ('S <- "a"\r\n\rS <- "b"', "3:1: rule `S` is defined twice; the first is on line 1"),
        ('S <- indent(<, "a")', "1:13: `<` is not a relation"),
        ('S <- indent(+3..1, "a")', "1:13: an offset from 3 to 1 is empty"),
        ('S <- indent("a")', "1:13: expected a relation"),
        ('S <- ("a"\nT <- "b"', "1:6: this `(` is never closed"),
        ('S <- "a', "1:6: this terminal is never closed"),
        ('S <- "\\q"', '1:6: "\\q" has an unknown escape'),
        ('S <- "a" /\nT <- "b"', "2:1: expected an expression, found the next rule"),
        ('S = "a"', "1:1: expected a rule"),
        ("S <- \x1b", "found `<U+001B>`"),
    ],
)
def test_mistakes_get_a_place_and_a_cause(text, message):
    with pytest.raises(f.GrammarError) as caught:
        f.Grammar.parse(text)
    assert message in str(caught.value)


@pytest.mark.parametrize(
    "text, message",
    [
        ('S <- A\nA <- "x"? B\nB <- align(A) "y"', "A -> B -> A"),
        ('S <- "a" T\nT <- "b" ("c"?)*', 'in rule `T`, the repetition `"c"?*` never ends'),
    ],
)
def test_a_refusal_explains_itself(text, message):
    for action in (f.check, f.eliminate):
        with pytest.raises(f.GrammarError) as caught:
            action(f.Grammar.parse(text))
        assert message in str(caught.value)
