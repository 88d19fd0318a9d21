"""A parse depends on the grammar and the input alone."""

import copy
import pickle

import pytest

import indentation as i
from languages import error_of, parse
from layouts import Lexer, aligned, one_line
from random_parsers import compare_engines

lex = Lexer(line_comment="#")
name, symbol = lex.identifier(), lex.symbol


@pytest.mark.parametrize("first", [0, 30, 60, *(pytest.param(n, marks=pytest.mark.slow) for n in range(90, 300, 30))])
def test_compiling_changes_no_value_error_or_call(first):
    for seed in range(first, first + 30):
        compare_engines(seed)


@pytest.mark.parametrize("compiled", [False, True])
def test_a_callback_on_an_empty_match_runs_whatever_follows(compiled):
    with pytest.raises(ValueError, match="invalid literal"):
        (i.seq(lex.regex(r"\d*").map(int), symbol("x")) | name).parse("abc", compiled=compiled)


def test_a_failed_alternative_joins_no_line():
    joined = Lexer(continuation="\\")
    words = aligned(joined.regex(r"[a-z\\]+"))
    assert parse(i.seq(joined.identifier(), joined.symbol(":")) | words, "a\\\nb") == ["a\\", "b"]


def test_a_failed_alternative_moves_no_span():
    word = name.memo()
    parser = i.seq(word, symbol("=")) | i.seq(lex.regex(r"[^\n]+"), symbol(":")) | word.mark() << word
    assert parse(parser, "a # note\nb") == ((0, 0), "a", (0, 1))


def test_a_group_that_does_not_exist_is_refused_at_once():
    with pytest.raises(i.GrammarError, match="no group"):
        lex.regex(r"\w+", group=1)


def test_copies_behave_as_their_originals():
    parser = lex.document(aligned(one_line(i.seq(name, symbol("="), name))))
    message = str(error_of(parser, "a =\nb = c"))
    assert str(error_of(copy.deepcopy(parser), "a =\nb = c")) == message
    span = parse(name.with_span(), "ab # c")[1]
    assert repr(pickle.loads(pickle.dumps(span))) == "<Span 1:1-1:3>"
