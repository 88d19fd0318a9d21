"""`reparse` keeps the places of the outer input."""

import io
import json
import pickle
import random
import textwrap

import pytest

import indentation as i
from indentation import formal, reparse, seq
from languages import error_of
from layouts import Lexer, aligned, block, python

lex = Lexer(line_comment="#")
name, symbol = lex.identifier(), lex.symbol
placed_name = name.with_span()
words = lex.document((placed_name << symbol("'").optional()).many())
entry = i.forward("entry")
entries = lex.document(aligned(entry))
value = symbol("=") >> (placed_name | reparse(lex.string("\"'"), entries))
entry.become(seq(placed_name, value | symbol(":") >> block(entry) | reparse(lex.raw_block("|"), entries)))


def names_in(value):
    if isinstance(value, tuple) and isinstance(value[1], i.Span):
        return [value]
    return [found for part in value for found in names_in(part)]


def assert_placed(parser, text, count):
    """Each name occurs once, so there is one right place for it."""
    for compiled in False, True:
        found = names_in(parser.parse(text, compiled=compiled))
        assert len(found) == count
        for word, span in found:
            right = i.Span.of(text).part(text.index(word), text.index(word) + len(word))
            assert (span, repr(span), span.text, span.source) == (right, repr(right), word, text)


def random_entries(rng, serial, depth):
    lines = []
    for _ in range(rng.randint(1, 3)):
        key, kind = f"k{next(serial)}_", rng.choice('=:|"' if depth else "=")
        if kind == "=":
            lines.append(f"{key} = v{next(serial)}_" + rng.choice(["", "  ", "\n", " # é"]))
        elif kind == '"':
            lines.append(f"{key} = {json.dumps(random_entries(rng, serial, depth - 1))}")
        else:
            inner = random_entries(rng, serial, depth - 1)
            lines.append(f"{key} {kind}\n" + textwrap.indent(inner, " " * rng.randint(1, 4)))
    return "\n".join(lines)


@pytest.mark.parametrize("seed", range(25))
def test_spans_through_margins_escapes_and_line_ends(seed):
    rng, serial = random.Random(seed), iter(range(1000))
    text = random_entries(rng, serial, 3).replace("\n", rng.choice(["\n", "\r\n", "\r"]))
    assert_placed(entries, text, next(serial))


@pytest.mark.parametrize(
    "outer, text",
    [
        (lex.regex(r"///(.*)", group=1).many().map("\n".join), "/// ab\n///\n\n///   cd ef\n"),
        (lex.string("'", escapes="doubled"), "'ab '' cd '' ef'"),
        (lex.string('"""', multiline=True), '"""ab\\\n \\x20cd\\t\r\n  \\U00000020ef"""'),
        (lex.raw_block("|", by=1, keep_blank_lines=True), "|\n\n    ab\n  cd ef\n\n"),
        (Lexer(tab_width=8).raw_block("|"), "|\n    ab\n\t\n    cd\n    ef\n"),
        (lex.line().many().map(" ".join), "ab\r\n   cd\n\nef"),
    ],
)
def test_other_ways_to_take_a_text(outer, text):
    assert_placed(lex.document(reparse(outer, words)), text, 3)


def test_what_stands_around_the_text_is_not_taken_for_it():
    ((_, span),) = reparse(name >> symbol("<") >> name << symbol(">") << name << name, words).parse("b<b>b b")
    assert span.column == 3
    ((_, span),) = reparse(lex.regex('f"(.*)"', group=1), words).parse('f"f"')
    assert span.column == 3


def test_an_error_is_one_of_the_file():
    text = "a = b\r\nc |\r\n  d |\r\n    e = 'f = ?'\r\n"
    error = error_of(entries, text)
    assert (error.line, error.column, error.index, error.stream) == (4, 14, text.index("?"), text)
    assert str(error).endswith("\n    e = 'f = ?'\n             ^")


def test_places_within_a_message_are_the_files():
    error = error_of(entries, "\n\na |\n  b:\n      c = x\n    d = x\n")
    assert "column 7, line 5" in error.reason and (error.line, error.column) == (6, 5)


def test_more_input_can_mend_only_a_text_that_is_still_open():
    texts = ["a |\n  b =\n", "a |\n  b =\nc = d\n", "a = 'b ='"]
    assert [error_of(entries, text).incomplete for text in texts] == [True, False, False]
    assert error_of(reparse(lex.string(), name), '""').column == 2


def test_tokens_from_another_lexer():
    quoted = python.string.map(lambda token: token.text.strip('"'))
    parser = python.document(python.name >> reparse(quoted, words) << python.newline)
    found = parser.parse(python.tokenize('\nx """ab\n  cd"""\n'))
    assert [(span.line, span.column) for _, span in found] == [(2, 6), (3, 3)]
    error = error_of(parser, python.tokenize('\nx "ab ?"\n'))
    assert (error.line, error.column, error.index) == (2, 7, 1) and 'x "ab ?"' in str(error)


def test_spans_pickle():
    value = entries.parse("a |\n  b = c\n")
    assert repr(pickle.loads(pickle.dumps(value))) == repr(value)


def test_a_check_and_the_comments_of_the_inner_grammar():
    text = "|\n  a b # note\n"
    refusing = reparse(lex.raw_block("|"), words.validate(lambda found: ("not this", found[1][1])))
    assert error_of(refusing, text).index == text.index("b")
    keeping = Lexer(line_comment="#", keep_comments=True)
    _, (comment,) = reparse(lex.raw_block("|"), keeping.document_with_comments(keeping.identifier().many())).parse(text)
    assert text[comment.start : comment.end] == "# note"


def test_it_lowers_as_the_text_does():
    assert formal.is_well_formed(i.lower(entries).grammar)
    assert i.lower(reparse(name, words)).grammar == i.lower(name).grammar


def test_a_parser_that_gives_no_text():
    with pytest.raises(TypeError, match="gave int"):
        reparse(lex.integer(), words).parse("1")


def test_the_inner_parse_has_the_switches_of_the_outer():
    parser = reparse(lex.string(), i.switch("names") >> name)
    assert parser.parse('"a"', switches=["names"]) == "a"
    assert error_of(parser, '"a"').column == 2


def test_nesting_has_a_limit():
    text = "".join(" " * depth + "a |\n" for depth in range(200))
    error = error_of(entries, text)
    assert error.reason.startswith("nested too deeply") and error.line == 32


@pytest.mark.parametrize("compiled", [False, True])
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_recovery_reports_each_inner_mistake_and_drops_the_outer_item(compiled, line_end):
    broken = "b |\n  c = ?\n  d |\n    e = = x\n    f = 'g = ?'\n  h = ?".replace("\n", line_end)
    text = line_end.join(["a = x", broken, "y = ?", "z = 'k = v'"])
    value, errors = entries.parse_recovering(text, compiled=compiled)
    assert [word for word, _ in names_in(value)] == ["a", "x", "z", "k", "v"]
    assert [(error.line, error.column) for error in errors] == [(3, 7), (5, 9), (6, 14), (7, 7), (8, 5)]
    assert [text[error.index] for error in errors] == list("?=???")
    assert [error.skipped.text for error in errors] == [broken] * 4 + ["y = ?"]
    assert str(pickle.loads(pickle.dumps(errors[0]))) == str(errors[0])


def test_tabs_are_judged_within_the_inner_text():
    assert len(names_in(entries.parse("a |\n  b:\n  \tc = x\n  \td = x\n"))) == 6
    error = error_of(entries, "a |\n  b:\n  \tc = x\n   d = x\n")
    assert error.reason.startswith("tabs and spaces") and "(line 3)" in error.reason and error.line == 4


def test_within_a_stream():
    text = "a |\n  b = c\n" * 3 + "d |\n  e = ?\n"
    items = i.parse_items(entries, io.StringIO(text))
    assert [next(items) for _ in range(3)] == entries.parse(text[: text.index("d")])
    with pytest.raises(i.ParseError, match="<file>:8:7"):
        next(items)
