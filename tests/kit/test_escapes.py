import ast
import re
import unicodedata
import warnings

import pytest
from hypothesis import given
from hypothesis import strategies as st

import languages
from indentation import GrammarError
from layouts import Lexer, aligned, one_line
from lowered import error, parse

lex = Lexer()
PYTHON = {
    **dict(zip("abfnrtv\\'\"", "\a\b\f\n\r\t\v\\'\"", strict=True)),
    "\n": "",
    "": "\\",
    re.compile("[0-7]{1,3}"): lambda found: chr(int(found[0], 8)),
    re.compile("x([0-9a-f]{2})?", re.IGNORECASE): lambda found: chr(int(found[1] or "", 16)),
    re.compile(r"N(?:\{([^}]*)\})?"): lambda found: unicodedata.lookup(found[1] or ""),
}
python_string = lex.string(["'", '"', '"""'], escapes=PYTHON)


@given(
    st.lists(st.sampled_from([*'\\\\\\nxN1478d "\n', "\\\n", "\\x4F", "\\N{DIGIT ONE}", "\\N{NO SUCH}"]), max_size=8)
)
def test_pythons_escapes_give_what_python_does(pieces):
    text = "'" + "".join(pieces) + "'"
    try:
        with warnings.catch_warnings(action="ignore"):
            wanted = ast.literal_eval(text)
    except SyntaxError:
        languages.error_of(python_string, text)
    else:
        assert languages.parse(python_string, text) == wanted


def test_another_escape_character():
    powershell = lex.string(escapes={"n": "\n", "`": "`", '"': '"'}, escape_char="`", multiline=True)
    assert parse(lex, powershell.many(), '"C:\\`n`"\\" "a\r\nb``"') == ['C:\\\n"\\', "a\nb`"]
    assert error(lex, powershell, '"a`"').startswith('1:1: this `"` is never closed')


def test_the_longest_escape_counts_and_may_end_in_a_backslash():
    haskell = lex.string(escapes={"SO": "\x0e", "SOH": "\x01", "&": "", "^\\": "\x1c"})
    assert parse(lex, haskell.many(), r'"\SOH\SO\&H" "\^\"') == ["\x01\x0eH", "\x1c"]


def test_an_escaped_line_break_starts_no_line():
    lines = aligned(one_line(python_string.at_least(1)))
    assert parse(lex, lines, "  'a\\\r\n' 'b'\n  'c'") == [["a", "b"], ["c"]]


@pytest.mark.parametrize(
    "text, message",
    [
        (r'"a\n\q"', r"1:5: `\q` is not a valid escape"),
        (r'"\9999999999999999999999"', r"1:2: `\9999999999999999999999` is not a valid escape"),
        ('"a\\\n"', "1:1: this string is never closed"),
        (r'"a\"', "1:1: this string is never closed"),
    ],
)
def test_mistakes(text, message):
    string = lex.string(escapes={"n": "\n", re.compile("[0-9]+"): lambda found: chr(int(found[0]))})
    assert str(languages.error_of(string, text)).startswith(message)


@pytest.mark.parametrize(
    "options",
    [
        {"escape_char": "`"},
        {"escapes": {}, "escape_char": "%%"},
        {"escapes": {}, "escape_char": '"'},
        {"escapes": {1: ""}},
    ],
)
def test_options_that_make_no_sense(options):
    with pytest.raises(GrammarError):
        lex.string(**options)
