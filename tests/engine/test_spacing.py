"""Spacing that is undone, kept, joined or stopped."""

import re
from dataclasses import replace

import parsy
import pytest

import indentation as i
from indentation.engine.skipping import skipper_for
from indentation.engine.tabs import doubtful_places
from languages import error_of, parse, settings

SPACE = i.Spacing(line_comment="#", block_comment=("/*", "*/"), keep_comments=True)
BLANKS = i.Spacing(whitespace=" ")


def regex(pattern, space=SPACE, **options):
    return i.token(parsy.regex(pattern), space=space, **options)


word = regex(r"\w+")
rest = i.respace(BLANKS) >> regex(r"[^\r\n]*") << i.respace(SPACE)


def items(item, space=SPACE):
    return i.document(i.align(item).many(), space)


def test_respace_reads_what_was_skipped():
    assert parse(items(word >> rest), "a #fff\r\nb\r\nc /*.txt\nd x") == ["#fff", "", "/*.txt", "x"]
    spans = parse(items(word >> (regex("!") | rest).with_span()), "a  #fff\nb")
    assert [repr(span) for _, span in spans] == ["<Span 1:4-1:8>", "<Span 2:2-2:2>"]


def test_an_open_comment_is_still_an_error_where_text_could_be_raw():
    parser = items(word >> (regex(":") >> rest).optional())
    assert str(error_of(parser, "a: b\nc /* d")).startswith("2:3: this comment is never closed")
    with pytest.raises(i.ParseError, match="never closed"):
        parser.parse_partial("c /* d")


def test_only_the_comments_on_the_way_taken_are_kept():
    parser = i.seq(items(word >> regex(":") >> rest | word), i.comments)
    _, found = parse(parser, "# top\na /* in */: #raw\nb # end")
    assert [span.text for span in found] == ["# top", "/* in */", "# end"]


def test_join_line():
    plus = i.join_line >> regex(r"\+") << i.join_line
    sums = items(i.position(i.column(0), word.sep_by(plus, min=1), by_line=True))
    assert parse(sums, "a + # why\n\nb\n+ c\nd") == [["a", "b", "c"], ["d"]]


def test_the_token_after_a_multiline_one_starts_no_item():
    text = regex('"[^"]*"', multiline=True)
    parser = items(word >> regex(":") >> i.indent(i.GT, i.align(i.seq(word, text, regex(r"\+").optional())).many()))
    assert parse(parser, 'a:\n  b "x\n"+') == [[("b", '"x\n"', "+")]]
    assert error_of(parser, 'a:\n  b "x\n" c "y"').line == 3


def test_baseline():
    assert parse(items(word >> i.indent(i.GT, i.align(word) >> i.baseline)), "a\n   b") == [4]


def test_tabs_that_are_not_indentation():
    space = i.Spacing(indent_with_tabs=False)
    name = regex(r"\w+", space)
    assert parse(items(name.at_least(1), space), "a\n \tb") == [["a", "b"]]
    assert error_of(items(name.at_least(1), space), "a\n\tb").line == 2
    assert error_of(items(name >> i.indent(i.GT, i.align(name)), space), "a\n \tb").line == 2


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_blank_lines_can_stop_the_skipping(newline):
    space = replace(SPACE, skip_blank_lines=False)
    blank = i.position(i.ANY, regex(r"(?: *(?:\r\n?|\n))+", space))
    paragraphs = i.document(regex(r"\w+", space).at_least(1).sep_by(blank), space)
    text = "\n\na b\n# c\nd\n \n\ne\n\n# end\n".replace("\n", newline)
    assert parse(paragraphs, text) == [["a", "b", "d"], ["e"]]


@pytest.mark.parametrize(
    "opener, text", [("(?P<c>#)", "a #x\n#y\nb"), (r"([#;])\1", "a ##x\n;;y\nb"), ("(?i)rem", "a REM\nb")]
)
def test_a_comment_pattern_keeps_its_groups_and_flags(opener, text):
    space = i.Spacing(line_comment=re.compile(opener))
    assert parse(items(regex(r"\w", space), space), text) == ["a", "b"]


@pytest.mark.parametrize(
    "text, lines",
    [
        ('a:\n  b = "x\ty"\n  c\t= 1\nd = 2\n', []),
        ("a:\n\tb = 1\n\tc = 2\n", []),
        ("a:\n\tb = 1\n\tc = 2\nd:\n  e = 1\n  f = 2\n", [5]),
        ("a:\n  b = [\n \t1]\n", [3]),
        ("a:\tb = 1\n   c = 2\n", [1]),
    ],
)
def test_few_lines_are_in_doubt(text, lines):
    assert [text.count("\n", 0, place) + 1 for place in doubtful_places(text, skipper_for(SPACE))] == lines


@pytest.mark.parametrize(
    "mixed", ["a:\n\tb = 1\n        c = 2\n", "a:\n        b = 1\n\tc = 2\n", "a:\tb = 1\n   c = 2\n"]
)
@pytest.mark.parametrize("before", range(100, 120))
def test_mixed_tabs_are_found_anywhere_in_a_long_file(mixed, before):
    error = error_of(settings, "x = 1\n" * before + mixed + "y = 2\n" * 100)
    assert (error.line, error.reason[:25]) == (before + mixed.count("\n"), "tabs and spaces are mixed")
