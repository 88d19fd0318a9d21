import re

import pytest

import indentation as i
from indentation.commands.diagram import page
from indentation.formal import Grammar
from indentation.lowering import sketch
from languages import error_of, settings
from layouts import Lexer

lex = Lexer()
a = lex.symbol("a")


def test_the_settings_language():
    lowered = i.lower(settings)
    assert lowered.grammar == Grammar.parse("""
        start <- align(entry)* !"more input"
        entry <- "a name" (":" indent(>, align(entry)+) / "=" value)
        value <- "a number" / "a quoted string" / "a name"
          / "[" indent(any, position(>, (value ("," value)*)?)) indent(any, position(>, "]"))
    """)
    recogniser = i.lift(lowered.grammar, lowered.terminals)
    assert recogniser.parse("# leading\n a = [1,\n2] # trailing") is None
    assert error_of(recogniser, "a:\nb = 1").line == 2


def test_names_are_made_legal_and_distinct():
    parser = i.seq(
        a.named("my rule"), lex.regex("b+").named("x"), lex.regex("c+").named("x"), lex.symbol("a").named("start")
    )
    assert (
        str(i.lower(parser).grammar)
        == 'start2 <- my_rule x x2 start\nmy_rule <- "a"\nx <- "a word"\nx2 <- "a word 2"\nstart <- "a"\n'
    )


def test_sharing_and_large_counts_stay_small():
    doubled = a
    for _ in range(60):
        doubled = i.seq(doubled, doubled)
    assert i.lower(doubled).grammar.size < 500
    lowered = i.lower(a.times(1000, 1002))
    lifted = i.lift(lowered.grammar, lowered.terminals)
    assert lowered.grammar.size < 100 and [len(lifted.parse_partial("a" * n)[1]) for n in (1000, 1003)] == [0, 1]
    error_of(lifted, "a" * 999)


@i.generate
def generated():
    yield a


@pytest.mark.parametrize(
    "part, message",
    [
        (a.bind(i.success), "bind.*seq, map"),
        (generated, "generate.*seq, map"),
        (i.ignore_alignment(a), "ignore_alignment.*move the enclosing align"),
        (i.local_alignment(a), r"local_alignment.*write align\(p\)"),
        (a >> lex.document(a), "not at the start"),
    ],
)
def test_what_cannot_be_lowered_names_the_rule_and_the_cure(part, message):
    with pytest.raises(i.GrammarError, match=f"rule `inner` uses .*{message}"):
        i.lower(part.named("inner").optional())


def test_lift_needs_every_terminal():
    with pytest.raises(i.GrammarError, match='terminal "b"'):
        i.lift(Grammar.parse('S <- "a" "b"'), {"a": a})


def test_a_document_lowers_just_where_it_comes_first():
    whole = lex.document(a).named("whole")
    for parser in (whole.map(str), whole.tag("x"), i.position(i.GE, whole) << i.eof):
        lowered = i.lower(parser)
        assert i.lift(lowered.grammar, lowered.terminals).parse("  a ") is None
    with pytest.raises(i.GrammarError, match="not at the start"):
        i.lower(a.named("first") >> lex.document(a))


def test_a_drawing_shows_the_grammars_own_names():
    word = lex.regex("[A-Z]+").desc("a constructor")
    shared = i.seq(*[word, a] * 8)
    parser = i.seq(word.desc("a module name"), shared.optional(), shared).named("header")
    html = page(sketch(parser, ()), "title")
    assert re.findall("<h2[^>]*>([^<]*)", html) == ["header"]
    assert html.count(">a module name<") == 1 and html.count(">a constructor<") == 16
