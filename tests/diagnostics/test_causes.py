"""A message names the true cause, and nothing else."""

import copy
import pickle
import re

import parsy
import pytest

import haskell_subset
import indentation as i
from languages import error_of, settings
from layouts import Lexer, aligned, block, brackets, one_line, python

lex = Lexer(line_comment="#", block_comment=("(*", "*)"))
name, symbol = lex.identifier(), lex.symbol
ABOUT_LAYOUT = re.compile("indent|line up|column")


def items(item):
    return lex.document(aligned(item))


def haskell_error(source):
    with pytest.raises(i.ParseError) as caught:
        haskell_subset.parse(source)
    return caught.value


@pytest.mark.parametrize(
    "source, place, wanted",
    [
        ("f x = (x + 1\ng = 2\n", (1, 7), "this `(` is never closed"),
        ("f (x:xs = x\ng = (2)\n", (1, 3), "this `(` is never closed"),
        ("f x = if x then 1\ng = 2\n", (1, 18), "`else`"),
        ("f = let y = 1\ng = 2\n", (1, 14), "`in`"),
        ("f = let y = 1\n        y\ng = 2\n", (2, 9), "expected `in` before `y`"),
        ("f x = x +\ng = 2\n", (1, 10), "expected an expression"),
        ("f x = case x of\n  A -> 1\n  B 2\n  C -> 3\n", (3, 6), "`->`"),
        ("f x = case x  A -> 1\n", (1, 17), "expected `of`"),
        ("data Foo = foo\n\n", (1, 15), "unexpected end of input"),
    ],
)
def test_a_missing_token_is_named_and_layout_is_not(source, place, wanted):
    error = haskell_error(source)
    assert (error.line, error.column) == place and wanted in error.reason
    assert not ABOUT_LAYOUT.search(" ".join([error.reason, *error.notes]))


@pytest.mark.parametrize(
    "source, line, advice",
    [
        ("main = do\n  a\n  b\n c\n", 4, "line up with `a` (column 3, line 2)"),
        ("main = do\n  a\n   x <- b\n  c\n", 3, "line up with `a` (column 3, line 2)"),
        ("main = do\n   a\n  b\n  c\n", 2, "line up with `b` (column 3, line 3)"),
        ("f = 1\n g = 2\n", 2, "line up with `f` (column 1, line 1)"),
        (" import A\nimport B\n", 1, "line up with `import` (column 1, line 2)"),
        ("f x\n| x = 1\n", 2, "be indented more than `f`"),
        ("f = g (a\nb)\n", 2, "be indented more than `f`"),
    ],
)
def test_the_line_to_move_is_the_one_blamed(source, line, advice):
    error = haskell_error(source)
    assert error.line == line and advice in error.reason


def test_the_first_item_of_a_block_takes_its_column_from_the_rest():
    reason = error_of(settings, "a:\nb = 1\n    c = 2").reason
    assert reason == "`b` is in column 1; it should line up with `c` (column 5, line 3)"


def test_the_right_column_with_the_wrong_kind_of_item():
    error = error_of(items(name >> symbol(":") >> block(symbol("-") >> name)), "a:\n  - x\n  y")
    assert (error.reason, error.notes) == ("unexpected `y`; expected `-`", ())


def test_a_sign_that_is_missing_between_lines_belongs_to_the_first():
    error = error_of(items(name >> symbol(":") >> block(name)), "a\n  b")
    assert str(error).startswith("1:2: unexpected end of line; expected `:`")


def test_an_opening_that_is_empty_is_no_bracket():
    parser = i.between(symbol("(").optional(), name.many(), symbol(")"))
    assert error_of(parser, "a\nb ?").reason == "unexpected `?`; expected a name or `)`"


def test_a_bracket_too_many():
    assert error_of(settings, "a:\n  b = [x]]").notes == ("no `[` is open here",)


def test_what_closes_or_continues_a_construct_is_never_cut():
    operand = i.seq(name, i.alt(*map(symbol, "+-*/%^&|")).optional())
    error = error_of(brackets(symbol("["), operand.sep_by(symbol(",")), symbol("]")), "[a ?]")
    assert error.reason.startswith("unexpected `?`; expected `]`, `,`, ") and error.reason.endswith("or 5 more")


@pytest.mark.parametrize(
    "leaf, wanted",
    [
        (parsy.string_from("[x]", "[ ]"), "`[ ]` or `[x]`"),
        (parsy.string_from(r"\section", r"\def"), r"`\def` or `\section`"),
        (parsy.regex("a").desc("a list [of items]"), "a list [of items]"),
        (parsy.regex(r"\d+").map(int), "a number"),
        (parsy.regex(r"select(?!\w)", re.IGNORECASE), "`select`"),
        (parsy.regex(r"(?i:select)\b"), "`select`"),
    ],
)
def test_literals_and_descriptions_are_not_read_as_regexes(leaf, wanted):
    assert error_of(lex.token(leaf), "?").reason == f"unexpected `?`; expected {wanted}"


def test_a_tab_that_cannot_indent():
    strict = Lexer(indent_with_tabs=False)
    parser = strict.document(aligned(strict.identifier() >> block(strict.identifier())))
    assert str(error_of(parser, "a\n\tb")).startswith("2:2: a tab cannot indent a line; use spaces")


def test_a_refusal_is_reported_only_where_it_is_the_cause():
    small = lex.integer().validate(lambda number: "too large" if number > 9 else None)
    parser = items(name >> (lex.integer() << symbol("%") | small | lex.regex("10")))
    assert str(error_of(parser, "a 1\nb 25\nc 3")).startswith("2:3: too large")
    assert str(error_of(parser, "a 10 ?")).startswith("1:6: unexpected `?`")


class TestSwitches:
    number = i.switch("binary", "binary numbers are off") >> lex.regex("0b[01]+") | lex.regex("[0-9]+")
    pair = i.switch("pairs") >> brackets(symbol("("), i.seq(number, number), symbol(")"))
    word = (i.switch("loops", "loops are off") >> lex.keyword("loop")).named("loop")
    value = number | pair | word.should_fail() >> name | word >> brackets(symbol("["), name, symbol("]"))
    program = items(name >> symbol("=") >> value)

    @pytest.mark.parametrize(
        "text, message",
        [
            ("a = 1\nb = (1 2)\nc = 3", "2:5: this needs the switch `pairs`, which is off\n"),
            ("a = 0b101", "1:5: binary numbers are off\n"),  # its test lies before the failure
            ("a = loop [x]", "1:5: loops are off\n"),  # it also reserves a word
            ("a = (1 ?)", "1:5: unexpected `(`; expected a number or a name\n"),
        ],
    )
    def test_a_switch_is_named_if_it_would_help(self, text, message):
        assert str(error_of(self.program, text)).startswith(message)

    def test_an_item_that_needs_two(self):
        error = haskell_error("f = \\case a -> (a,)")
        assert "LambdaCase" in error.reason and "TupleSections" in error.notes[0]


@pytest.mark.parametrize(
    "parser, text, incomplete",
    [
        (settings, "a:\n", True),
        (settings, "a = [1,\n", True),
        (settings, "a = # more below\n", True),
        (settings, 'a = "one\n', True),
        (settings, "a = ?", False),
        (settings, "a =\nb = [", False),
        (settings, "a = [1 2", False),
        (items(name), "a (* one\n", True),
        (items(lex.string()), '"one\n', False),
        (items(one_line(name >> name)), "a", True),
        (items(one_line(name >> name)), "a\n", False),
        (python.document(python.name >> python.newline >> block(python.name)), python.tokenize("a\n"), True),
    ],
)
def test_incomplete_says_whether_more_input_could_help(parser, text, incomplete):
    assert error_of(parser, text).incomplete is incomplete


def test_an_item_of_tokens_stops_where_its_last_token_ends():
    stream = i.TokenStream([("key", 1, 1), ("key", 2, 1)], locate=lambda item: item[1:])
    key, value = (i.token(parsy.test_item(lambda item, text=text: item[0] == text, text)) for text in ("key", "value"))
    error = error_of(aligned(key >> value), stream)
    assert error.line == 1 and error.reason == "unexpected end of line; expected value"


@pytest.mark.parametrize("duplicate", [copy.deepcopy, lambda error: pickle.loads(pickle.dumps(error))])
def test_errors_cross_a_process_boundary(duplicate):
    stream = i.TokenStream([("a", 1, 1), ("b", 2, 1)], locate=lambda item: item[1:])
    _, on_tokens = aligned(i.token(parsy.test_item(lambda item: item[0] == "a", "an a"))).parse_recovering(stream)
    _, on_text = settings.parse_recovering("a = 1\nb = [")
    for error in [*on_tokens, *on_text]:
        other = duplicate(error)
        assert str(other) == str(error) and error.line == 2
        assert (other.incomplete, repr(other.skipped)) == (error.incomplete, repr(error.skipped))


def test_explaining_repeats_no_callback():
    calls = []

    @i.generate
    def entry():
        calls.append((yield name.map(str.upper)))
        yield symbol("=") >> name.validate(calls.append)

    with pytest.raises(i.ParseError):
        items(entry).parse("a = x\n  b = y\nc = z")
    assert calls == ["A", "x"]
