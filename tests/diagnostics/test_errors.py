"""What the messages say, and the inputs that have bitten users of other libraries."""

import io

import pytest

import indentation as i
from languages import error_of, parse, settings
from layouts import Lexer, aligned, block

CLEAN = "a:\n  b = 1\n  c:\n    d = [x, 2]\ne = 3\n"
TREE = [("a", [("b", 1), ("c", [("d", ["x", 2])])]), ("e", 3)]


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.rstrip(),
        CLEAN + "# last",
        CLEAN + "      # last",
        CLEAN.replace("  c:", "# left\n         # right\n  c:"),
        CLEAN.replace("\n", "\n \n        \n"),
        "".join("    " + line for line in CLEAN.splitlines(True)),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", " # c\r"),
        "\ufeff" + CLEAN,
        "\ufeff" + CLEAN.replace("  ", "\t"),
        CLEAN.replace("  ", "\t").replace("x, ", "x,\n      ") + " \t # mixed, where it cannot matter\n",
        CLEAN.replace("\n  ", "\n\t"),
    ],
)
def test_the_same_tree_as_the_clean_file(text):
    assert parse(settings, text) == TREE


@pytest.mark.parametrize("text", ["", "\n", "  ", "# only", "\ufeff", "\n # a\n\t#b\n"])
def test_an_empty_file_gives_an_empty_result(text):
    assert parse(settings, text) == []


@pytest.mark.parametrize(
    "text, expected",
    [
        (
            "a:\n    b = 1\n  c = 2",
            "3:3: `c` is in column 3; it should line up with `b` (column 5, line 2) or `a` (column 1, line 1)"
            "\n  this line's indentation matches no open block",
        ),
        (
            "a:\nb = 1",
            "2:1: `b` is in column 1; it should be indented more than `a` (column 1, line 1), to column 2 or beyond"
            "\n  expected an indented block",
        ),
        (
            "a = 1\n  b = 2",
            "2:3: `b` is in column 3; it should line up with `a` (column 1, line 1)\n  unexpected indent",
        ),
        ("a = 1 b = 2", "1:7: `b` is in column 7, on the same line as another item; it should line up with `a`"),
        ("a =\nb = 2", "1:4: unexpected end of line; expected a number, a quoted string, a name or `[`\na ="),
        ("a =\nb", "2:1: `b` is in column 1; it should be indented more than `a`"),
        ("a:\n\u00a0\u00a0b = 1", "2:1: unexpected U+00A0 (no-break space)"),
        ("a:\n\tb = 1\n        c = 2", "3:9: tabs and spaces are mixed"),
        ("a:\n        b = 1\n\tc = 2", "3:2: tabs and spaces are mixed"),
        ("a:\n\tb = 1\n c = 2", "3:2: tabs and spaces are mixed"),
        ("a:\n\tb:\n    c = 2", "3:5: tabs and spaces are mixed"),
        ("a = [1, [2]\n", "1:5: this `[` is never closed\n  at 1:12, unexpected end of input; expected `,` or `]`"),
        ("a = [1,\nb = 2\nc = [3]", "1:5: this `[` is never closed"),
        ("a = [1,\n 2 3]", "2:4: unexpected `3`; expected `,` or `]`\n  the `[` on line 1 is still open"),
        ('a = "open\nb = 2', "1:5: this string is never closed"),
        ("a = ?", "1:5: unexpected `?`; expected a number, a quoted string, a name or `[`"),
        (
            "a:\n  b:\n",
            "2:5: unexpected end of input; expected a name\n  expected an indented block under `b` (column 3, line 2)",
        ),
        ("a", "1:2: unexpected end of input; expected `:` or `=`"),
    ],
)
def test_errors_name_the_place_and_the_cause(text, expected):
    error = error_of(settings, text)
    assert str(error).startswith(expected) and expected.startswith(f"{error.line}:{error.column}:")


def test_a_tab_width_opts_into_fixed_stops():
    lex = Lexer(tab_width=8)
    parser = lex.document(aligned(i.seq(lex.identifier(), block(lex.identifier()))))

    @i.generate
    def hidden():
        return (yield parser)

    assert (
        parse(parser, "a\n\tb\n        c\n   \td")
        == parse(hidden, "a\n\tb\n        c\n   \td")
        == [("a", ["b", "c", "d"])]
    )
    assert error_of(parser, "a\n\tb\n\t c").column == 10


@pytest.mark.parametrize(
    "text, shown, caret",
    [
        ('a = ["日本", ?]', 'a = ["日本", ?]', " " * 13 + "^"),
        ('\ta = ["e\u0301",\t?]', '\ta = ["e\u0301",\t?]', "\t" + " " * 9 + "\t^"),
        ('a = ["\x1b[2J", ?]', 'a = ["<U+001B>[2J", ?]', " " * 20 + "^"),
        ("\ufeffa = ?\r\n", "a = ?", "    ^"),
    ],
)
def test_the_caret_is_under_the_culprit(text, shown, caret):
    assert str(error_of(settings, text)).split("\n")[-2:] == [shown, caret]


def test_long_lines_and_long_lists_are_cut():
    *_, shown, caret = str(error_of(settings, "a = [" + "1, " * 999 + "?" + ", 1" * 999 + "]")).split("\n")
    assert len(shown) < 200 and shown[caret.index("^")] == "?"
    error = error_of(i.alt(*map(Lexer().symbol, "abcdefghij")), "z")
    assert error.reason.endswith("`e` or 5 more") and len(error.expected) == 10


@pytest.mark.parametrize(
    "pattern, name",
    [("on|off", "`on` or `off`"), (r"\$\w+", "text starting with `$`"), ("[-+*/]", "a symbol"), ("[A-Z]+", "a word")],
)
def test_a_regex_without_a_name_is_described(pattern, name):
    assert error_of(Lexer().regex(pattern), ":").expected == {name}


def test_desc_does_not_hide_a_failure_further_in():
    lex = Lexer()
    pair = i.seq(lex.symbol("("), lex.symbol(")")).desc("a pair")
    assert (error_of(pair, "x").expected, error_of(pair, "(x").expected) == ({"a pair"}, {")"})


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "utf-32-be"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_files_in_unicode_encodings(tmp_path, encoding, newline):
    path = tmp_path / "file"
    path.write_bytes(("\ufeff" * encoding.endswith("be") + CLEAN + 'f = "é\n"').replace("\n", newline).encode(encoding))
    assert i.parse_file(settings, path) == [*TREE, ("f", '"é\n"')]


def test_other_bytes_get_the_line_and_the_option(tmp_path):
    path = tmp_path / "old.conf"
    path.write_bytes('a = 1\r\nb = "é"'.encode("cp1252"))
    with pytest.raises(i.ParseError, match=r"old\.conf:2:6: byte 0xE9 is not valid UTF-8.*encoding option"):
        i.parse_file(settings, path)
    assert i.parse_file(settings, path, encoding="cp1252")[1] == ("b", '"é"')
    with pytest.raises(i.ParseError, match="without a byte-order mark"):
        i.parse_file(settings, io.BytesIO(CLEAN.encode("utf-16-le")))
