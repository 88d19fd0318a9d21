import pickle
import re
from collections import namedtuple
from concurrent.futures import ThreadPoolExecutor

import parsy
import pytest

import indentation as i
from languages import error_of, parse, settings
from layouts import Lexer, aligned, block

lex = Lexer()
a, b, comma = map(lex.symbol, "ab,")

LIKE_PARSY = {
    "map": lambda m, a, b: a.map(str.upper),
    "bind": lambda m, a, b: (a | b).bind(lambda x: b if x == "a" else a),
    "combine": lambda m, a, b: m.seq(a, b).combine(lambda x, y: y + x),
    "combine list": lambda m, a, b: a.many().combine(lambda *xs: len(xs)),
    "combine_dict": lambda m, a, b: m.seq(x=a, _y=b).combine_dict(dict),
    "tag": lambda m, a, b: m.seq(a.tag("x"), b.tag(None)).combine_dict(dict),
    "concat": lambda m, a, b: (a | b).many().concat(),
    "then, skip": lambda m, a, b: a.then(b).skip(a) | (b >> a << b),
    "result": lambda m, a, b: a.result(3),
    "times": lambda m, a, b: a.times(2) + b.times(0, 2),
    "at_most, at_least": lambda m, a, b: a.at_most(2) + b.at_least(1),
    "*": lambda m, a, b: a * 1 + b * range(1, 3),
    "optional": lambda m, a, b: a.optional("-") + b.optional().map(str),
    "until": lambda m, a, b: (a | b).until(b),
    "until with bounds": lambda m, a, b: (a | b).until(b, min=1, max=2, consume_other=True),
    "sep_by": lambda m, a, b: a.sep_by(b),
    "sep_by with bounds": lambda m, a, b: a.sep_by(b, min=2, max=2) | a.sep_by(b, max=0),
    "desc": lambda m, a, b: (a + b).desc("pair"),
    "mark": lambda m, a, b: a.optional() >> b.many().mark(),
    "should_fail": lambda m, a, b: (a + a).should_fail("no") >> (a | b),
    "peek, eof": lambda m, a, b: m.peek(a + b) + a | b << m.eof,
    "alt, success, fail": lambda m, a, b: m.alt(m.fail("x"), a + b, m.alt(), m.success("none")),
}


@pytest.mark.parametrize("name", LIKE_PARSY)
def test_same_results_as_parsy(name):
    leaves = parsy.string("a"), parsy.string("b")
    theirs, ours = LIKE_PARSY[name](parsy, *leaves), LIKE_PARSY[name](i, *map(i.token, leaves))

    def result(parser, text, **options):
        try:
            return parser.parse_partial(text, **options)
        except parsy.ParseError:
            return "error"

    for text in (f"{number:b}"[1:].replace("0", "a").replace("1", "b") for number in range(1, 32)):
        assert result(theirs, text) == result(ours, text, compiled=False) == result(ours, text, compiled=True)


def test_every_method_of_parsy_is_here():
    assert {name for name in vars(parsy.Parser) if callable(getattr(parsy.Parser, name))} <= set(dir(i.Parser))


def test_generate():
    @i.generate("a counted list")
    def counted():
        count = yield lex.integer()
        return a.times(count)

    assert parse(counted.many(), "2 a a 1 a") == [["a", "a"], ["a"]]
    assert error_of(counted, "x").expected == {"a counted list"}
    assert (error := error_of(counted, "3 a a b")).column == 7 and error.expected == {"a"}


def test_the_settings_example():
    assert parse(settings, "a:\n  b = [1,\n2]\nc = 3") == [("a", [("b", [1, 2])]), ("c", 3)]


def test_flag_scopes_restore_the_flag():
    lines = lex.document(aligned(i.ignore_alignment(comma.optional()) >> a))
    assert parse(lines, "a\n  ,\na") == ["a", "a"]
    error_of(lines, "a\n  , a")
    twice = lex.document(i.align(i.local_alignment(a) >> b))
    assert parse(twice, "a\nb") == "b"
    error_of(twice, "a b")
    assert parse(lex.document(i.local_alignment(a) >> b), "a b") == "b"


def test_spans_leave_out_spacing():
    lex = Lexer(line_comment="#", tab_width=4)
    pair = i.seq(lex.symbol("a"), lex.symbol("b")).combine_with_span(lambda a, b, span: span)
    span = parse(lex.document(pair), "\n\ta\r\n\t\tb # c\n")
    assert (span.line, span.column, span.end_line, span.end_column, span.start, span.end) == (2, 5, 3, 10, 2, 8)


def test_ours_inside_parsy():
    inner = parsy.forward_declaration()
    inner.become(block(a))
    outer = parsy.seq(parsy.string("<") >> inner, parsy.string(">"), aligned(b))
    assert outer.parse("<a\n a>b") == [["a", "a"], ">", ["b"]]
    with pytest.raises(parsy.ParseError, match="column 2"):
        outer.parse("<a\n  a>")


@pytest.mark.parametrize(
    "build",
    [
        lambda p: a | p,
        lambda p: a >> p,
        i.align,
        lambda p: i.seq(a, p),
        block,
        a.sep_by,
        i.forward("x").become,
        lex.document,
        lambda p: a.bind(lambda _: p).parse("a"),
    ],
)
def test_a_bare_parsy_parser_is_told_to_wrap_itself(build):
    with pytest.raises(i.GrammarError, match=r"wrap it in token"):
        build(parsy.string("a"))


Word = namedtuple("Word", "text line column")
word = i.token(parsy.test_item(lambda item: item[0].isalpha(), "a word")).map(lambda item: item[0])
tree = i.forward("tree")
tree.become(i.seq(word, block(tree, empty=True)))


def test_tokens_from_another_lexer():
    tokens = [Word("a", 1, 1), Word("b", 2, 3), Word("c", 3, 1)]
    expected = [("a", [("b", [])]), ("c", [])]
    assert parse(aligned(tree), tokens) == expected
    assert parse(aligned(tree), i.TokenStream(map(tuple, tokens), locate=lambda token: token[1:])) == expected
    assert tree.parse_partial(tokens)[1] == tokens[2:]
    error = error_of(aligned(tree), i.TokenStream([*tokens[:2], Word("c", 3, 2)], text="a\n  b\n c"))
    assert str(error).startswith("3:2: `c` is in column 2") and str(error).endswith("\n c\n ^")


@pytest.mark.parametrize(
    "parser, stream, message", [(word, ["a"], "TokenStream"), (a, b"a", "parse_file"), (a, [1], "text")]
)
def test_the_wrong_kind_of_input_says_so(parser, stream, message):
    with pytest.raises(TypeError, match=message):
        parser.parse(stream)


def left_recursive():
    sum_, term = i.forward("sum"), i.forward("term")
    sum_.become(b | term)
    term.become(i.indent(i.GT, i.seq(comma.optional(), sum_, a)) | a)
    return sum_


def recursive_generator():
    @i.generate
    def again():
        yield again

    return again


@pytest.mark.parametrize("compiled", [False, True])
@pytest.mark.parametrize(
    "build, message",
    [
        (left_recursive, "sum -> term -> sum"),
        (lambda: (a >> b.optional().many().named("list")).named("outer"), "rule `list`"),
        (lambda: a >> lex.regex("b*").many().named("list"), "rule `list`"),
        (lambda: a | i.forward("later"), "rule `later`.*never defined"),
    ],
)
def test_grammar_faults_name_the_rule(build, message, compiled):
    with pytest.raises(i.GrammarError, match=message):
        build().parse("a", compiled=compiled)
    with pytest.raises(i.GrammarError, match=message):
        build().check()


def test_check_looks_past_opaque_parts_and_parsing_looks_into_them():
    looping = recursive_generator()
    assert looping.many().check() is None
    with pytest.raises(i.GrammarError, match="again -> again"):
        looping.parse("a")
    with pytest.raises(i.GrammarError, match="sum -> term -> sum"):
        i.seq(looping, a.bind(i.success), i.ignore_alignment(left_recursive())).check()


def test_a_rule_is_defined_once():
    with pytest.raises(i.GrammarError, match="`tree` is defined twice"):
        tree.become(a)


def test_one_parser_in_many_threads_and_inside_itself():
    texts = [f"a:\n{' ' * n}b = [{n}]\n" * 100 for n in range(1, 17)]
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(settings.parse, texts)) == [[("a", [("b", [n])])] * 100 for n in range(1, 17)]
    nested = i.forward("nested")
    nested.become(lex.regex(r"\(.*\)").map(lambda text: [nested.parse(text[1:-1])]) | a)
    assert parse(nested, "((a))") == [["a"]]


@pytest.mark.parametrize(
    "pattern, flags, text",
    [
        ("(?i)ab", 0, "AB"),
        ("a b  # comment", re.VERBOSE, "ab"),
        (r"(['\"]).*?\1", 0, "'x'"),
        ("a|ab|b", 0, "b"),
        ("k", re.IGNORECASE, "\u212a"),
        ("\u212a", re.IGNORECASE, "k"),
        (r"(?s:.)x", 0, "\0x"),
        (r"(?=a)\w|\?", 0, "?"),
        ("é", 0, "é"),
        (r"(a)?(?(1)b|c)", 0, "c"),
    ],
)
def test_patterns_mean_the_same_when_compiled(pattern, flags, text):
    parser = (lex.symbol("?") >> a | lex.regex(pattern, flags)) << comma
    assert parse(parser, text + " ,") == text
    error_of(parser, "ü ,")


def test_errors_survive_pickling():
    error = error_of(settings, "a = ?")
    copy = pickle.loads(pickle.dumps(error))
    assert isinstance(copy, parsy.ParseError) and (str(copy), copy.expected, copy.index) == (
        str(error),
        error.expected,
        4,
    )


def test_trace_shows_rules_tokens_columns_and_baselines():
    lines = []
    settings.parse("a:\n  b = 1\nc = 2", trace=lines.append)
    assert "2:3       entry?  baselines {2..}, aligned" in lines
    assert "3:1         `c` in column 1, aligned with {3}: wrong column" in lines
