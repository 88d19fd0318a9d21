"""Every error in one run, and the rest of the tree."""

import random
import re
from collections import namedtuple

import pytest

import indentation as i
from layouts import Lexer, aligned, block, brackets, clause, suite

lex = Lexer(line_comment="#", block_comment=("(*", "*)"))
Token = namedtuple("Token", "kind text line column")


def language(style="static", on_block=list):
    """The README's, on text or on tokens. `on_block` gets the items of each block."""
    if style == "tokens":
        name, number, string = (i.token_with(kind=kind).map(lambda t: t.text) for kind in ("name", "number", "string"))
        symbol, document = (lambda text: i.token_with(text=text)), (lambda parser: parser)
    else:
        name, number, string = lex.regex(r"[a-z]\w*"), lex.regex(r"\d+"), lex.regex('"[^"]*"')
        symbol, document = lex.symbol, lex.document
    value, entry = i.forward("value"), i.forward("entry")
    value.become(number.map(int) | string | name | brackets(symbol("["), value.sep_by(symbol(",")), symbol("]")))
    body = block(entry).map(on_block)
    rest = symbol(":") >> body | symbol("=") >> value

    @i.generate
    def generated():
        key = yield name
        return key, (yield body if (yield symbol(":") | symbol("=")) == ":" else value)

    bound = name.bind(lambda key: rest.map(lambda found: (key, found)))
    entry.become({"generate": generated, "bind": bound}.get(style, i.seq(name, rest)))
    return document(aligned(entry).map(on_block))


def tokens(text):
    lexeme = re.compile(r'(?P<name>[a-z]\w*)|(?P<number>\d+)|(?P<string>"[^"]*")|(?P<sign>\S)')
    rows = enumerate(text.split("\n"), 1)
    return [Token(m.lastgroup, m[0], row, m.start() + 1) for row, line in rows for m in lexeme.finditer(line)]


STYLES = {style: language(style) for style in ("static", "generate", "bind", "tokens")}


def recovered(parser, stream, **options):
    """The value, and for each error its line and the first and last lines left out. The engines must agree."""
    outcomes = [parser.parse_recovering(stream, compiled=compiled, **options) for compiled in (False, True)]
    first, second = ((value, [(str(error), error.skipped) for error in errors]) for value, errors in outcomes)
    assert first == second
    value, errors = outcomes[0]
    return value, [(error.line, error.skipped.line, error.skipped.end_line) for error in errors]


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize(
    "text, value, errors",
    [
        (
            "a:\n  b = 1\n  c = = 2\n  d = 3\ne 4\nf = 5\n",
            [("a", [("b", 1), ("d", 3)]), ("f", 5)],
            [(3, 3, 3), (5, 5, 5)],
        ),
        ("a = 1\nb ?\n  c = 2\n  d = = 3\ne = 4", [("a", 1), ("e", 4)], [(2, 2, 4), (4, 4, 4)]),
        ("a:\n  b:\n    c = ?\nd = 1", [("d", 1)], [(3, 1, 3)]),  # blocks that cannot be empty
        ("a:\n  b = ?\n  c = ?\nd = 1", [("d", 1)], [(2, 2, 2), (3, 1, 3)]),
        ("?\n?\na = 1\n= 2", [("a", 1)], [(1, 1, 1), (2, 2, 2), (4, 4, 4)]),
        ("a:\n  ?\n  b = 1", [("a", [("b", 1)])], [(2, 2, 2)]),
        ("a =\nb = 2\nc = 3 4", [("b", 2)], [(1, 1, 1), (3, 3, 3)]),
        ("a:\nb = 2", [("b", 2)], [(2, 1, 1)]),
        ("a = [1,\nb = 2\nc = [3]", [("b", 2), ("c", [3])], [(1, 1, 1)]),
        ("a = [1,\n2 3,\nx,\n4]\nb = 1", [("b", 1)], [(2, 1, 4)]),
        ("a = = [1,\n2\n]\nb = 1", [("b", 1)], [(1, 1, 3)]),
        ('a = "x\nb = "y"\nc = 1', [("b", '"y"'), ("c", 1)], [(1, 1, 1)]),
        ("a:\n    b = 1\n  c = 2\nd = 3", [("a", [("b", 1)]), ("d", 3)], [(3, 3, 3)]),
        ("a = 1\n  b = 2\nc = 3", [("a", 1), ("c", 3)], [(2, 2, 2)]),
        ("a = 1 2\nb = 3", [("b", 3)], [(1, 1, 1)]),
        ("a = 1\nb = [", [("a", 1)], [(2, 2, 2)]),
        ("?", [], [(1, 1, 1)]),
    ],
)
def test_the_innermost_broken_item_is_left_out(style, text, value, errors):
    assert recovered(STYLES[style], tokens(text) if style == "tokens" else text) == (value, errors)


@pytest.mark.parametrize(
    "text, value, errors",
    [
        ("a:\n    b = 1\n  c = 2\n    d = 3\n    e = 4", [("a", [("b", 1), ("d", 3), ("e", 4)])], [(3, 3, 3)]),
        ("  a = 1\nb = 2\nc = 3\nd = 4", [("b", 2), ("c", 3), ("d", 4)], [(1, 1, 1)]),
        ("a = ? (* x\ny *)\n# z\nb = 1", [("b", 1)], [(1, 1, 2)]),
        ("a = ?\nb = 1\n(* c = 2\nd = 3", [("b", 1)], [(1, 1, 1), (3, 3, 4)]),
        ("a:\n\tb = 1\n        c = 2\nd = 3", [("a", [("b", 1)]), ("d", 3)], [(3, 3, 3)]),
        ("\ufeff?\r\nb = 1\r\nc\r\n", [("b", 1)], [(1, 1, 1), (3, 3, 3)]),
    ],
)
def test_faults_of_text(text, value, errors):
    assert recovered(STYLES["static"], text) == (value, errors)


def test_a_clause_goes_with_its_item():
    words = Lexer(reserved="if else")
    step = i.forward("step")
    body = words.symbol(":") >> suite(step)
    branch = i.seq(words.symbol("if") >> words.identifier(), body, clause(words.symbol("else") >> body).optional())
    step.become(branch | words.identifier())
    assert recovered(words.document(aligned(step)), "if ?:\n  a\nelse:\n  b\nc") == (["c"], [(1, 1, 4)])


def test_a_repetition_that_is_read_twice():
    words = lex.identifier().many()
    line = words << lex.symbol(";") | words << lex.symbol(".")
    assert recovered(lex.document(aligned(line)), "word " * 30 + ".\n?") == ([["word"] * 30], [(2, 2, 2)])


def test_nothing_is_saved_if_nothing_is_left():
    value, errors = lex.document(aligned(lex.integer(), min=1)).parse_recovering("x\ny")
    assert value is None and [error.line for error in errors] == [1, 2]


def test_spans_are_those_of_the_whole_text():
    parser = lex.document(aligned(lex.identifier().with_span()))
    value, (error,) = parser.parse_recovering("a\n?? x\nbc")
    assert [(span.line, span.text) for _, span in value] == [(1, "a"), (3, "bc")] and error.skipped.text == "?? x"


def test_the_comments_around_a_broken_item_are_kept():
    keeping = Lexer(line_comment="#", keep_comments=True)
    parser = keeping.document(aligned(keeping.identifier()) >> i.comments)
    comments, _ = parser.parse_recovering("a # 1\n? # lost\n# 2\n?\n# 3\nb\n?\n# 4")
    assert [comment.text for comment in comments] == ["# 1", "# 2", "# 3", "# 4"]


def test_it_stops_after_max_errors_and_says_so():
    text = "a = 1\nb = ?\n" * 5
    value, errors = STYLES["static"].parse_recovering(text, max_errors=2)
    assert value == [("a", 1)] * 3 and [error.line for error in errors] == [2, 4, 6]
    assert "too many errors" in errors[-1].reason and errors[-1].skipped.end_line == 10
    assert len(STYLES["static"].parse_recovering("?\n" * 150)[1]) == 101
    with pytest.raises(ValueError, match="max_errors"):
        STYLES["static"].parse_recovering(text, max_errors=0)


def test_too_deep_an_item_is_one_more_broken_item():
    value, errors = STYLES["static"].parse_recovering("a = 1\nb = " + "[" * 99 + "\nc = ?\nd = 2", max_depth=50)
    assert value == [("a", 1), ("d", 2)] and [error.line for error in errors] == [2, 3]
    assert "too deeply" in errors[0].reason


def test_a_refusal_leaves_out_the_item_that_it_points_at():
    def repeated(entries):
        names = [name for name, _ in entries]
        return next((("twice", span) for n, (name, span) in enumerate(entries) if name in names[:n]), None)

    parser = lex.document(aligned(lex.identifier().with_span()).validate(repeated).map(dict).map(list))
    names = [f"name{n}" for n in range(100)]
    text = "\n".join([*names[:50], "name3", *names[50:], "?"])
    assert recovered(parser, text) == (names, [(51, 51, 51), (102, 102, 102)])


def test_a_later_part_of_the_grammar_sees_all_the_items_of_a_block():
    declared = aligned(lex.symbol("+") >> lex.identifier())
    parser = lex.document(declared.bind(lambda names: aligned(i.alt(*map(lex.keyword, names)))))
    text = "".join(f"+name{n}\n" for n in range(100)) + "+?\n+last\nname0\nlast\n"
    assert recovered(parser, text) == (["name0", "last"], [(101, 101, 101)])


def test_callbacks_that_change_their_arguments_change_them_once():
    def numbered(items):
        for item in items:
            item.append(len(item))
        return items

    parser = lex.document(aligned(lex.identifier().times(1)).map(numbered))
    assert parser.parse_recovering("word\n" * 40 + "?\nword\n?\nword\n?")[0] == [["word", 1]] * 42


@pytest.mark.slow
@pytest.mark.parametrize("style", STYLES)
def test_the_work_grows_with_the_input_however_many_errors_lie_in_one_block(style):
    def work(count):
        lengths = []
        parser = language(style, lambda items: lengths.append(len(items)) or items)
        text = "top:\n  inner:\n" + "    good = 1\n    bad = = 2\n" * count
        value, errors = parser.parse_recovering(tokens(text) if style == "tokens" else text, max_errors=None)
        assert len(errors) == count and value == [("top", [("inner", [("good", 1)] * count)])]
        return sum(lengths)

    assert work(160) < 3 * work(80)


def damaged(rng):
    lines = []

    def grow(depth, margin):
        for _ in range(rng.randint(1, 4)):
            if depth and rng.random() < 0.4:
                lines.append(margin + "key:")
                grow(depth - 1, margin + "  ")
            else:
                lines.append(margin + "key = " + rng.choice(["1", '"a b"', "[1, [x]]", "[1,\n2]"]))

    grow(3, "")
    text = "\n".join(lines)
    for _ in range(rng.choice([0, 1, 1, 2, 5])):
        at = rng.randrange(len(text))
        text = text[:at] + rng.choice(["", "", " ", "\n", "\t", *'[]":=?x', "(*"]) + text[at + rng.randint(0, 2) :]
    return text


@pytest.mark.slow
@pytest.mark.parametrize("style", STYLES)
def test_it_agrees_with_parse(style):
    rng, parser = random.Random(style), STYLES[style]
    for _ in range(120):
        text = damaged(rng)
        stream = tokens(text) if style == "tokens" else text
        value, errors = parser.parse_recovering(stream)
        try:
            assert (value, errors) == (parser.parse(stream), []), text
        except i.ParseError as error:
            assert str(errors[0]) == str(error), text
            assert isinstance(value, list) and all(found.skipped for found in errors), text
            assert [found.index for found in errors] == sorted(found.index for found in errors), text


def _with_a_header(header):
    lex = Lexer(reserved="module")
    definition = i.seq(lex.identifier(), lex.symbol("=") >> lex.integer())
    return lex.document(i.seq(header(lex.keyword("module") >> lex.identifier()), aligned(definition)))


@pytest.mark.parametrize("header", [i.align, lambda parser: i.position(i.GE, parser)], ids=["an item", "no item"])
def test_below_a_header_that_the_whole_input_needs(header):
    text = "module =\na = 1\nb = = 2\nc = 3"
    value, errors = _with_a_header(header).parse_recovering(text)
    assert value is None
    assert [(error.line, error.skipped.text) for error in errors] == [(1, text), (3, "b = = 2")]


def test_a_missing_header_is_one_error():
    _, errors = _with_a_header(i.align).parse_recovering("a = 1\nb = 2\nc = = 3\nd = 4")
    assert [error.line for error in errors] == [1, 3]
