import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from haskell_subset.preprocessor.directives import preprocess
from indentation import ParseError


def lines(text, **defines):
    return preprocess(text, defines).text().split("\n")


@pytest.mark.parametrize(
    "condition",
    [
        "1 + 2 * 3 == 7 && (1 | 6 & 3 ^ 1) == 3",
        "-7 / 2 == -3 && -7 % 2 == -1 && ~0 == -1 && !!5",
        "1 << 4 == 0x10 && 010 >> 1 == 4UL && 'a' == 97 && 1 << 99999999999 == 0",
        "0 ? 1 / 0 : 1 || 1 / 0",
        "!(0 && 1 / 0)",
        "!UNKNOWN && !FROM_A_HEADER(1, 2) && !defined UNKNOWN",
        "defined(TWO) && defined TWO && TWO == 2 /* a\n comment */ && \\\n TWICE(TWICE(TWO)) == 8",
        "__GLASGOW_HASKELL__ == 900 && linux_HOST_OS && !defined(mingw32_HOST_OS)",
        "MIN_VERSION_GLASGOW_HASKELL(9,0,2,0) && !MIN_VERSION_GLASGOW_HASKELL(9,2,0,0)",
        "MIN_VERSION_base(4,15,0) && !MIN_VERSION_base(4,16,0) && MIN_VERSION_text(99,0,0)",
        "defined(MIN_VERSION_text) && !defined(MIN_VERSION_gone)",
        "(" * 500 + "1" + ")" * 500,
    ],
    ids=lambda condition: condition[:40],
)
def test_conditions(condition):
    defines = {"TWO": "2", "TWICE(x)": "(2 * (x))", "MIN_VERSION_gone": None}
    for written, branch in [(condition, "yes"), (f"!({condition})", "no")]:
        assert "".join(lines(f"#if {written}\nyes\n#else\nno\n#endif", **defines)) == branch


@pytest.mark.parametrize(
    "text, expected",
    [
        ("#if 0\na\n#elif 1\nb\n#elif 1/0\nc\n#else\nd\n#endif\ne", "|||b||||||e"),
        ("#ifdef A\n# if (\n#error no\n# else\na\n# endif\n#else /* A */\nb\n#endif A", "|||||||b|"),
        ("#define A\n#ifndef A\na\n#endif\n#undef A\n#ifndef A\nb\n#endif", "||||||b|"),
        ('#include "x.h"\n#pragma once\n#warning w\n# 1 "f"\n#\n#-}\n #if', "|||||#-}| #if"),
        ("#define N 1\nN N1 \"N\" 'N' f' N --> N -- N", "|1 N1 \"N\" 'N' f' 1 --> 1 -- N"),
        ('#define I(t, b) instance C t where { \\\n f = b }\nI(T,(1, ")"))', '||instance C T where {  f = (1, ")") }'),
        ("#define F(a, b) b a\nx F(1,\n2) y\nz F", "|x  2 1 y||z F"),
        ("#define GET(x) get/**/x\n#define A A B\n#define B A\nGET(Int) A", "|||getInt A A"),
        ("#define L(x, ...) x [__VA_ARGS__]\n#define U() ()\nL(f,1,2) U()", "||f [1,2] ()"),
        ("a /* b\n#if\n*/ c\nd -- /*\ne */ f /* g", "a  c|||d -- /*|e */ f /* g"),
        ('#include "config.h"\n#if HAVE_IT\n#else\n#error not trusted\n#endif\na', "|||||a"),
        ("a_b ab\n#define a_b 1\na_b ab xa_b\n#define ab 2\na_b ab", "a_b ab||1 ab xa_b||1 2"),
        ("#if 0\r\na\r\n#endif\r\nb", "\r|\r|\r|b"),
    ],
)
def test_output(text, expected):
    assert "|".join(lines(text)) == expected


@pytest.mark.parametrize(
    "text, message",
    [
        ("a\n#if 1\n#ifdef A\n#endif", "2:1: this `#if` has no `#endif`"),
        ("#endif", "1:1: this `#endif` has no `#if`"),
        ("#if 1\n#else\n#elif 1\n#endif", "3:1: this `#elif` comes after the `#else`"),
        ("#if 1 +\n#endif", "1:1: cannot read the condition `1 +`"),
        ("#if 09\n#endif", "1:1: cannot read the condition"),
        ("#if 1 % 0\n#endif", "1:1: this condition divides by zero"),
        ("#ifdef\n#endif", "1:1: expected the name of a macro"),
        ("#define 1", "1:1: cannot define `1`"),
        ("\n#error too old", "2:1: #error too old"),
        ('#include "a.h"\n#if __GLASGOW_HASKELL__ < 999\n#error too old\n#endif', "3:1: #error too old"),
        ("#define F(a) a\nx = F(1, 2)", "2:5: the macro `F` takes 1 argument, but is given 2"),
        ("#define F(a) a\nx = F(1", "2:5: the `(` after the macro `F` is never closed"),
        ("#define F(a) a\n" + "F(" * 200 + ")" * 200, "2:1: macros are nested more than"),
        ("#define F(a) a a a a\n" + "F(" * 30 + "-" * 999 + ")" * 30, "2:1: the macros in this file expand to more"),
        ("#define F(a) " + "a " * 40_000 + "\nF(" + "-" * 900_000 + ")", "2:1: the macros in this file expand to more"),
    ],
    ids=lambda value: value[:30],
)
def test_errors(text, message):
    with pytest.raises(ParseError) as caught:
        lines(text)
    assert str(caught.value).startswith(message)


PIECES = ["\n#if 0\n", "\n#if 1\n", "\n#else\n", "\n#endif\n", "/*", "*/", "F(", ")", "A", "\n", " ", "?", '"', "\\"]


@given(st.lists(st.sampled_from(PIECES), max_size=25))
def test_lines_keep_their_numbers_and_places_map_back(pieces):
    text = "".join(pieces) + "\n#endif" * sum(("#if" in piece) - ("#endif" in piece) for piece in pieces) + "\n?"
    with contextlib.suppress(ParseError):
        edited = preprocess(text, {"A": "long", "F(x)": "[x]"})
        result = edited.text()
        assert result.count("\n") == text.count("\n")
        for index, char in enumerate(result):
            if char == "?" and not edited.macro_at(index):
                assert text[edited.old_start(index) : edited.old_end(index + 1)] == "?"
