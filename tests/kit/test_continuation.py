import pytest

from indentation import GT, indent, seq
from layouts import Lexer, aligned, block, continuing, infix_left, line_fold, one_line, precedence, python
from lowered import error, parse

lex = Lexer(line_comment="#")
name, symbol = lex.identifier(), lex.symbol


def statements(**options):
    plus = continuing(symbol("+"), **options).result(lambda left, right: left + right)
    times = symbol("*").result(lambda left, right: f"({left}{right})")
    return aligned(one_line(precedence(name, [[infix_left(times)], [infix_left(plus)]])))


@pytest.mark.parametrize("text", ["a +\n  b * c\nd", "a + # why\n\nb * c\nd", "a\n  + b * c\nd", "a\n+\nb * c\nd"])
def test_an_operator_joins_lines(text):
    assert parse(lex, statements(), text) == ["a(bc)", "d"]


def test_only_as_asked():
    assert error(lex, statements(), "a *\n  b").startswith("1:4")
    assert error(lex, statements(trailing=False), "a +\n  b").startswith("1:4")
    assert error(lex, statements(leading=False), "a\n  + b").startswith("2:3")


def test_an_operator_left_of_the_item_belongs_to_an_outer_one():
    plus = continuing(symbol("+"))
    inner = block(one_line(name.sep_by(plus, min=1)))
    assert parse(lex, aligned(one_line((name >> inner).sep_by(plus, min=1))), "a\n    b\n    + c\n  + d e") == [
        [[["b", "c"]], [["e"]]]
    ]


def test_line_fold_on_part_of_an_item():
    settings = aligned(one_line(seq(name << symbol("="), line_fold(name.at_least(1)))))
    assert parse(lex, settings, "a = b\n  c\nd =\n e\n f") == [("a", ["b", "c"]), ("d", ["e", "f"])]
    assert error(lex, settings, "a\n  = b").startswith("1:2")
    assert error(lex, settings, "a =\nb = c").startswith("2:3")


def test_line_fold_makes_an_item_where_one_can_start():
    assert parse(lex, line_fold(name.at_least(1)).many(), "a\n  b\nc") == [["a", "b"], ["c"]]
    assert error(lex, line_fold(name).many(), "a\n  b").startswith("2:3")
    children = one_line(name >> indent(GT, line_fold(name.at_least(1)).many()))
    assert parse(lex, children, "a\n  b\n    c\n  d") == [["b", "c"], ["d"]]


def test_line_fold_on_tokens():
    words = python.name.map(lambda token: token.text).at_least(1) << python.newline
    assert aligned(line_fold(words.at_least(1))).parse(python.tokenize("a\n  b\nc")) == [[["a"], ["b"]], [["c"]]]
