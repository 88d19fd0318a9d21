"""A mistake at the end of a header is reported there, though the parse stops in the lines below it."""

import pytest

import python_syntax
from editing.edited_languages import elm, game
from indentation import generate, seq
from layouts import Lexer, aligned, one_line

MAIN = "module Main\nfirst n =\n    case n of\n        1 -> 2\n"


@pytest.mark.parametrize(
    "parser, text, line, reason",
    [
        (python_syntax.module, "def f(): zz\n    return 1\n", 1, "unexpected `zz`"),
        (python_syntax.module, "if a: pass\n    b = 1\n", 2, "`b` is in column 5"),
        (python_syntax.module, "for a ( b(3):\n    pass\n", 1, "this `(` is never closed"),
        (python_syntax.module, "try:\n    a\nb = 1\n", 2, "expected `except` or `finally` before `b` (line 3)"),
        (python_syntax.module, "@a\nx = 1\n", 1, "expected `async`, `def` or `class` before `x` (line 2)"),
        (game, "func f():\n\tif a: zz\n\t\treturn 1\n", 2, "unexpected `zz`"),
        (elm, MAIN + "view = zz\n    case a of\n        1 ->\n            2\n", 5, "unexpected `zz`"),
        (elm, MAIN + "view a\n    case a of\n        1 -> 2\n", 5, "unexpected end of line; expected a name or `=`"),
        (elm, MAIN + "view a\n    f b (c d)\n", 5, "unexpected end of line; expected `=`"),
    ],
)
def test_one_error_on_the_line_of_the_mistake(parser, text, line, reason):
    _, [error] = parser.parse_recovering(text)
    assert (error.line, error.reason[: len(reason)]) == (line, reason)


def test_a_header_that_no_repair_mends_takes_its_block_along():
    text = "def f(a\n    if a:\n        b = 1\n        c = 2\n    elif d:\n        e\n    g\nh = 1\n"
    module, [error] = python_syntax.module.parse_recovering(text)
    assert (error.line, error.skipped.end_line, len(module.body)) == (1, 7, 1)


def test_lines_that_share_a_wrong_column_are_one_mistake():
    text = "def f():\n    a\n    b\n" + "  if c:\n    d\n" * 9 + "e\n"
    module, [error] = python_syntax.module.parse_recovering(text)
    assert (error.line, error.skipped.end_line, len(module.body)) == (4, 21, 2)


def test_a_line_may_be_moved_to_where_a_generate_never_ran():
    lex = Lexer()

    @generate
    def condition():
        return (yield lex.keyword("if"))

    value = (lex.identifier() | lex.integer()).sep_by(lex.symbol("."), min=1)
    lines = lex.document(aligned(one_line(condition | seq(value, lex.symbol("="), value) | value)))
    assert lines.parse_recovering("a 1\n  .b")[1][0].reason.startswith("unexpected `1`")
