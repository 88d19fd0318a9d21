"""A mistake at the end of a header is reported there, though the parse stops in the lines below it."""

import pytest

import python_syntax
from editing.edited_languages import elm, game

MAIN = "module Main\nfirst n =\n    case n of\n        1 -> 2\n"


@pytest.mark.parametrize(
    "parser, text, line, reason",
    [
        (python_syntax.module, "def f(): zz\n    return 1\n", 1, "unexpected `zz`"),
        (python_syntax.module, "if a: pass\n    b = 1\n", 2, "`b` is in column 5"),
        (python_syntax.module, "for a ( b(3):\n    pass\n", 1, "this `(` is never closed"),
        (game, "func f():\n\tif a: zz\n\t\treturn 1\n", 2, "unexpected `zz`"),
        (elm, MAIN + "view = zz\n    case a of\n        1 ->\n            2\n", 5, "unexpected `zz`"),
        (elm, MAIN + "view a\n    case a of\n        1 -> 2\n", 5, "unexpected end of line; expected a name or `=`"),
        (elm, MAIN + "view a\n    f b (c d)\n", 5, "unexpected end of line; expected `=`"),
    ],
)
def test_one_error_on_the_line_of_the_mistake(parser, text, line, reason):
    _, [error] = parser.parse_recovering(text)
    assert (error.line, error.reason[: len(reason)]) == (line, reason)
