"""Completions and columns. `|` marks the cursor."""

import parsy
import pytest

from edited_languages import GAME, SAMPLES, elm, game, pug
from indentation import ParseError, alt, fail, forward, generate, peek, seq
from indentation.editing import completions, next_columns, syntax_tree
from layouts import Lexer, aligned, block, one_line
from yaml12.documents import stream as yaml

lex = Lexer(line_comment="#")
name, sign, word = lex.identifier(), lex.symbol, lex.keyword
IF = "func f():\n\tif a:\n\t\tpass\n"


def offered(parser, marked, **options):
    before, _, after = marked.rpartition("|")
    return [one.text for one in completions(parser, before + after, len(before), **options)]


def columns(parser, marked):
    before, _, after = marked.rpartition("|")
    return next_columns(parser, before + after, len(before))


def could_go_on(parser, text):
    try:
        parser.parse(text)
    except ParseError as error:
        return error.incomplete
    return True


@pytest.mark.parametrize("language", SAMPLES)
def test_the_true_token_is_offered_everywhere(language):
    parser, text = SAMPLES[language]
    fixed = [token for token in syntax_tree(parser, text).tokens if token.kind in ("keyword", "symbol")]
    places = [token for token in fixed if text[token.span.start - 1].isspace()]
    assert places
    for token in places:
        assert token.text in [one.text for one in completions(parser, text, token.span.start)], token


@pytest.mark.slow
def test_offers_are_just_what_the_parser_takes():
    texts = ["if", "else", "elif", "var", "func", "return", "not", "and", "(", ")", "[", ",", ":", "==", "-=", "."]
    for token in syntax_tree(game, GAME).tokens[::2]:
        head = GAME[: token.span.start]
        if head[-1:].isspace():
            found = offered(game, head + "|")
            assert [text for text in texts if (text in found) != could_go_on(game, head + text)] == [], token


def test_it_sees_through_a_description_and_names_what_is_not_fixed():
    found = completions(game, "func f():\n\t", 11)
    assert {("if", True, 11), ("a name", False, 11), ("a string", False, 11)} <= set(found)
    assert not {"a statement", "an expression", '"'} & {one.text for one in found}


def test_else_is_offered_only_in_the_column_of_its_if():
    assert ["else" in offered(game, IF + "\t" * depth + "|") for depth in range(4)] == [False, True, False, False]


def test_a_half_typed_word_or_sign_narrows_the_list():
    assert offered(game, IF + "\tel|") == ["elif", "else", "a name"]
    assert completions(game, "@ex", 3) == [("@export", True, 0)]
    assert offered(game, "func f() -|") == ["->"]
    assert offered(Lexer(ignore_case=True).keyword("select"), "SE|") == ["SELECT"]


@pytest.mark.parametrize(
    "above",
    ["var = =\n" + IF, IF.replace("\tif", "\tx x\n\tif"), IF.replace("f()", "f("), IF.replace("f()", "()")],
)
def test_after_an_error(above):
    assert {"else", "while"} <= set(offered(game, above + "\t|"))
    assert columns(game, above + "|")[:2] == [3, 2]


@pytest.mark.parametrize("above", ["var = =\nfunc f():\n", "func f():\n\tif a:\n\t\t1 1\n", "func ():\n"])
def test_an_unfinished_item_after_an_error(above):
    assert columns(game, above + "\tif b:\n|")[0] == 3
    found = offered(game, above + "\tif b:\n\t\t|")
    assert "while" in found and "else" not in found


def test_in_the_else_of_a_long_if():
    assert offered(game, IF + "\t\tsome = thing\n" * 9 + "\telse:\n\t\tvar x |") == ["="]


def test_nothing_is_offered_in_a_comment_or_a_string():
    assert offered(game, "var x # a |") == offered(game, 'var x = "a |"') == []


def test_running_text_does_not_hide_what_may_interrupt_it():
    assert offered(pug, "p some |") == ["#{", "text"]


def test_what_is_read_only_to_be_refused_is_not_offered():
    old = word("old").validate(lambda _: "no longer") | (sign("=>") | name) >> fail("`->`")
    assert offered(old | word("new"), "|") == ["new"]


def test_the_quotes_that_open_a_string_are_one_offer():
    opening = lex.regex("[fF][rR]?['\"]").with_kind("string")
    assert offered((opening >> name).desc("an f-string"), "|") == ["an f-string"]


def test_callbacks_that_cannot_take_an_unfinished_text():
    number = lex.rest_of_line().map(float) | lex.token(parsy.regex(r"\d*").map(int))
    assert offered(lex.document(name >> (word("off") | number)), "x |1.5") == ["off", "text"]


def test_tokens_that_are_parsy_parsers():
    sign = lex.token(parsy.string_from("<", "<=")) | lex.token(parsy.string("'") >> parsy.letter).desc("a letter")
    assert sorted(offered(name >> sign, "a |")) == ["<", "<=", "a letter"]


def test_lookaheads():
    either = word("a") | word("b")
    assert offered(word("a").should_fail() >> either, "|") == ["b"]
    assert offered(peek(word("a")) >> either, "|") == ["a"]


def test_switches():
    assert "await" in offered(game, "var x = |", switches=["await"]) and "await" not in offered(game, "var x = |")


def test_what_generate_builds_from_the_whole_text_so_far():
    @generate
    def program():
        declared = yield aligned(word("let") >> name)
        yield aligned(word("use") >> alt(*map(word, declared)))

    text = "".join(f"let name_{number}\n" for number in range(20)) + "use name_3\n" * 20
    assert offered(lex.document(program), text + "use name_1|") == ["name_1", *(f"name_1{n}" for n in range(10))]


def test_an_unfactored_grammar_takes_linear_time():
    expression = forward("expression")
    level = name | sign("(") >> expression << sign(")")
    for text in "*+<&":
        level = seq(level, sign(text), level) | level
    expression.become(level)
    assert offered(expression, "(" * 25 + "a |") == ["*", "+", "<", "&", ")"]


def test_an_index_outside_the_text_is_refused():
    with pytest.raises(ValueError, match="not in the text"):
        completions(game, "a", 2)


@pytest.mark.parametrize(
    ("parser", "marked", "expected"),
    [
        (game, "|", [1]),
        (game, IF + "|", [3, 2, 1]),
        (game, IF + "\telse:\n|", [3]),
        (game, IF + "|else:", [2, 3, 1]),
        (game, IF + "\t\t# note\n\n|", [3, 2, 1]),
        (game, "func f():\n   if a:|", [7]),
        (game, "func f():\r\n  pass\r\n|", [3, 1]),
        (game, "var a = f(1,\n|", [11, 5, 1]),
        (game, "var a = [\n  1,\n|", [3, 1]),
        (game, "var a = 1 + \\\n|", [5]),
        (game, "func f(a,\n       b):\n|", [5]),
        (elm, "module M\nf = let a = 1\n|", [9, 5]),
        (elm, "module M\nf =\n  case x of\n|", [5]),
        (elm, "module M\nf =\n  let a = 1\n|", [7, 3]),
        (pug, "ul\n  li\n|", [3, 5, 1]),
        (pug, "ul\n  script.\n    a\n      b\n|", [7, 3, 1]),
        (yaml, "a:\n  b:\n|", [5, 3, 1]),
        (yaml, "a:\n  - b: 1\n|", [5, 3, 1]),
    ],
)
def test_columns(parser, marked, expected):
    assert columns(parser, marked) == expected


def test_a_block_of_a_fixed_depth_is_not_moved_by_the_step():
    entry = forward("entry")
    entry.become(one_line(seq(name, (sign(":") >> block(entry, by=3)).optional())))
    assert columns(lex.document(aligned(entry)), "a:\n|") == [4]


def test_every_column_is_one_that_the_parser_takes():
    for start in (index + 1 for index, char in enumerate(GAME) if char == "\n"):
        found = next_columns(game, GAME[:start], start)
        assert found
        for column in found:
            head = GAME[:start] + "\t" * (column - 1)
            assert any(could_go_on(game, head + text) for text in ("var", "1", ")")), (head, found)
