import re
import textwrap

import pytest
from hypothesis import given
from hypothesis import strategies as st

import languages
from indentation import GrammarError, forward, seq
from layouts import Lexer, aligned, block, one_line
from lowered import error, parse

lex = Lexer(line_comment="#", block_comment=("/*", "*/"), continuation="\\")
name, colon = lex.identifier(), lex.symbol(":")
line_ends = pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])


@line_ends
@pytest.mark.parametrize("item", [lambda parser: parser, one_line])
def test_rest_of_line(newline, item):
    entry = forward("entry")
    entry.become(item(seq(name << colon, lex.rest_of_line(), block(entry, empty=True))))
    text = "color: #fff \n  x: y # z\n# gone\nglob: /*.txt\ndir: \\\nnone:  \nlast:".replace("\n", newline)
    assert parse(lex, aligned(entry), text) == [
        ("color", "#fff", [("x", "y # z", [])]),
        ("glob", "/*.txt", []),
        ("dir", "\\", []),
        ("none", "", []),
        ("last", "", []),
    ]


@given(st.lists(st.text(" \t#/*\\a:")), st.sampled_from(["\n", "\r\n", "\r"]))
def test_any_rest_of_line_comes_back(rests, newline):
    text = newline.join("a:" + rest for rest in rests)
    for strip, expected in [(False, rests), (True, [rest.strip() for rest in rests])]:
        assert languages.parse(lex.document(aligned(name >> colon >> lex.rest_of_line(strip=strip))), text) == expected


@line_ends
def test_whole_lines(newline):
    text = "a:\n  one # two \n  three\nb:\n four".replace("\n", newline)
    assert parse(lex, aligned(name >> colon >> block(lex.line())), text) == [["one # two", "three"], ["four"]]


def test_tight_tokens_keep_the_spaces_of_an_interpolated_string():
    hole = (lex.symbol("{") >> name << lex.tight.symbol("}")).map(str.upper)
    template = lex.tight.symbol('"') >> (hole | lex.tight.regex('[^"{]+')).many() << lex.symbol('"')
    assert parse(lex, template.many(), '" {x} { y }#" ""') == [[" ", "X", " ", "Y", "#"], []]
    assert parse(lex, seq(lex.tight.identifier() << lex.skip(), name), "a # b\n c") == ("a", "c")
    glued = seq(name, lex.tight.skip() >> lex.symbol("("))
    assert parse(lex, glued, "f(") == ("f", "(")
    assert error(lex, glued, "f (").startswith("1:2")


def test_a_tab_width_with_no_spacing():
    bare = Lexer(whitespace="", tab_width=4)
    word = bare.regex(r"\s*") >> bare.identifier().with_span().combine(lambda _, span: span.column)
    assert languages.parse(bare.document(word), "\ta") == 5


def test_tabs_that_are_not_indentation():
    spaces = Lexer(indent_with_tabs=False)
    sections = aligned(spaces.identifier() >> block(spaces.identifier(), new_line=True))
    assert languages.parse(spaces.document(sections), "a\t\n\t\n b") == [["b"]]
    assert languages.error_of(spaces.document(sections), "a\n \tb").line == 2


@line_ends
def test_blank_lines_part_paragraphs(newline):
    prose = Lexer(line_comment="#", skip_blank_lines=False)
    paragraphs = prose.identifier().at_least(1).sep_by(prose.blank_line())
    text = "\n\na b\n# c\nd # e\n \t\n# f\n\ng\n\n".replace("\n", newline)
    assert parse(prose, paragraphs, text) == [["a", "b", "d"], ["g"]]
    lines = aligned(prose.identifier() | prose.blank_line())
    assert parse(prose, lines, " a\n\n b\n c".replace("\n", newline)) == ["a", None, "b", "c"]


def test_a_blank_line_is_found_even_if_it_was_skipped():
    message = seq(name.until(lex.blank_line()) << lex.blank_line(), name.many())
    assert parse(lex, message, "a\nb # c\n\nd\n\ne") == (["a", "b"], ["d", "e"])
    assert "a blank line" in error(lex, name >> lex.blank_line() >> name, "a\n# b\nc")


@line_ends
@pytest.mark.parametrize(
    "options, expected",
    [
        ({}, ["/* a\n\n  # b\n", "", "c\n"]),
        ({"keep_blank_lines": True}, ["\n/* a\n\n  # b\n\n", "\n", "c\n"]),
        ({"by": 1}, ["  /* a\n\n    # b\n", "", "c\n"]),
    ],
)
def test_raw_blocks_with_no_header(newline, options, expected):
    text = "a: # why\n\n   /* a\n\n     # b\n\nb:\n\nc:\n c".replace("\n", newline)
    assert parse(lex, aligned(name >> colon >> lex.raw_block(**options)), text) == expected


def test_a_given_indentation_counts_from_the_item():
    inner = block(lex.raw_block(name >> colon, by=2))
    assert parse(lex, aligned(name >> inner), "a\n  b:\n      x\n    y\n  c:") == [["  x\ny\n", ""]]
    assert error(lex, aligned(name >> inner), "a\n  b:\n   x").startswith("3:4")
    with pytest.raises(GrammarError):
        lex.raw_block(by=0)


@line_ends
def test_a_raw_block_whose_first_line_is_its_deepest(newline):
    parser = aligned(name >> block(lex.raw_block(name >> colon, dedent=True)))
    text = "a\n  b: # c\n\n       x\n\n    # y\n     z\n  c:\n  d:\n   w\n".replace("\n", newline)
    assert parse(lex, parser, text) == [["   x\n\n# y\n z\n", "", "w\n"]]
    with pytest.raises(GrammarError, match="not both"):
        lex.raw_block(by=1, dedent=True)


@given(st.lists(st.tuples(st.text(" \t", max_size=3), st.sampled_from(["x", "# y ", "/*"])), min_size=1))
def test_dedent_takes_off_what_textwrap_does(rows):
    text = "".join(f" {margin}{rest}\n" for margin, rest in rows)
    blocks = lex.document(aligned(lex.raw_block(name, dedent=True)))
    assert languages.parse(blocks, f"a\n{text}b") == [textwrap.dedent(text), ""]


def test_dedent_with_tab_stops_and_blank_lines():
    wide = Lexer(tab_width=4)
    blocks = aligned(wide.raw_block("|", dedent=True, keep_blank_lines=True))
    assert parse(wide, blocks, "|\n\n\t\ta\n  b\n\n|\n\n") == ["\n      a\nb\n\n", "\n"]


@line_ends
@pytest.mark.parametrize("gap", ["\n\f\n", " # c\n\n\v\f \n \n\f\n", "\n\f"])
def test_a_page_break_before_a_raw_block(newline, gap):
    text = f"a{gap}  x\n   # y\nb\n\f\nc".replace("\n", newline)
    assert parse(lex, aligned(lex.raw_block(name)), text) == ["x\n # y\n", "", ""]


def test_blanks_after_a_header_need_not_be_the_lexers_white_space():
    spaces = Lexer(whitespace=" \n", line_comment="#")
    assert parse(spaces, aligned(spaces.raw_block("|")), "|\t\n  x\n| \t# c\n  y") == ["x\n", "y\n"]


def test_a_raw_block_ends_where_it_is_told_to():
    end = lex.keyword("end")
    assert parse(lex, aligned(lex.raw_block(name, until=end) << end), "a\n  x end\n  end") == ["x end\n"]


def test_a_raw_block_counts_tabs_as_its_lexer_does():
    wide = Lexer(tab_width=4)
    assert parse(wide, aligned(wide.raw_block("|")), "|\n\ta\n      b\n\t\tc") == ["a\n  b\n\tc\n"]


def test_a_header_line_can_have_any_comment():
    basic = Lexer(line_comment=re.compile("(r)em", re.IGNORECASE))
    assert parse(basic, basic.raw_block("|"), "| REM a\n  rem b\n") == "rem b\n"


def test_a_mistake_after_a_raw_block_is_not_taken_for_its_text():
    assert "unexpected `?`; expected a name" in error(lex, aligned(name >> lex.raw_block("|")), "a |\n  x\n?")


def test_an_empty_rest_of_a_line_is_on_that_line():
    text = lex.rest_of_line().validate(lambda found: None if found else "text is missing")
    assert str(languages.error_of(aligned(name >> text), "a b\nc\n\nd e")).startswith("2:2: text is missing")
