import random
import re

import parsy
import pytest

from edited_languages import GAME, MARKUP, SAMPLES, elm, game, pug
from indentation import forward, generate, peek, reparse, seq, token, token_with
from indentation.editing import Branch, pygments_lexer, syntax_tree
from layouts import Lexer, aligned, block

lex = Lexer(line_comment="#")
name, sign = lex.identifier(), lex.symbol


def kinds(parser, text, **options):
    return [(token.kind, token.text) for token in syntax_tree(parser, text, **options).tokens]


def shape(part):
    return f"{part.name}({' '.join(map(shape, part.children))})" if isinstance(part, Branch) else part.text


def outline(parser, text):
    return " ".join(map(shape, syntax_tree(parser, text).children))


def assert_sound(parser, text):
    tree, end = syntax_tree(parser, text), 0
    for found in tree.tokens:
        assert end <= found.span.start < found.span.end and not text[end : found.span.start].strip()
        assert found.text == text[found.span.start : found.span.end]
        end = found.span.end
    assert not text[end:].strip()
    assert [part for _, part in tree.walk() if not isinstance(part, Branch)] == tree.tokens
    assert list(map(str, tree.errors)) == list(map(str, parser.parse_recovering(text)[1]))
    return tree


def test_kinds_come_from_the_lexer_and_from_the_grammar():
    assert kinds(game, 'func f(a) -> int: return 2.5 + \\\n "s" # done') == [
        *[("keyword", "func"), ("name", "f"), ("symbol", "("), ("name", "a"), ("symbol", ")"), ("symbol", "->")],
        *[("type", "int"), ("symbol", ":"), ("keyword", "return"), ("number", "2.5"), ("symbol", "+")],
        *[("continuation", "\\"), ("string", '"s"'), ("comment", "# done")],
    ]


def test_a_token_with_no_kind_gets_one_from_its_pattern_or_its_text():
    word = lex.regex("true|false") | lex.token(parsy.string_from("<=", "<")) | lex.regex(r"\S+")
    assert kinds(lex.document(word.many()), "true <= x 0x1F 'a' >>= a,b") == [
        *[("keyword", "true"), ("symbol", "<="), ("name", "x"), ("number", "0x1F"), ("string", "'a'")],
        *[("operator", ">>="), ("text", "a,b")],
    ]


def test_left_recursion_nests_to_the_left_and_a_rule_that_only_calls_another_gives_way():
    assert outline(elm, "module M\nx = f a + 1 + 2") == (
        "item(module M) item(x = total(total(call(call(f) a) + call(1)) + call(2)))"
    )


def test_only_the_alternative_that_is_taken_shows():
    first, second = name.with_kind("type").named("first"), name.named("second")
    parser = lex.document(peek(first) >> (first << sign("!") | second << sign("?")))
    assert (outline(parser, "a ?"), kinds(parser, "a ?")[0]) == ("second(a) ?", ("name", "a"))


def test_validate_bind_and_generate_get_true_values_and_run_once():
    seen = []
    small = lex.integer().validate(lambda number: seen.append(number) or (None if number < 3 else "large"))

    @generate
    def counted():
        count = yield lex.integer()
        return (yield name.times(count))

    parser = lex.document(aligned(small.bind(name.with_kind("type").times) | counted))
    assert [kind for kind, _ in kinds(parser, "1 a\n3 b c d")] == ["number", "type", "number", "name", "name", "name"]
    assert seen == [1, 3]


def test_a_comment_goes_in_the_innermost_branch_around_it():
    entry = forward("entry")
    entry.become(seq(name, (sign(":") >> block(entry)).optional()))
    assert outline(lex.document(aligned(entry)), "#1\na: #2\n  b\n  #3\n  c #4\nd") == (
        "#1 entry(a : #2 entry(b) #3 entry(c)) #4 entry(d)"
    )


def test_a_broken_statement_is_an_error_node_in_its_block():
    text = "func f():\n\tpass\n\tif x = = 1: # why\n\t\treturn 'a\nvar y"
    tree = assert_sound(game, text)
    method, _ = tree.children
    broken = method.children[-1]
    assert (broken.name, broken.error, broken.span.line, broken.span.end_line) == ("error", tree.errors[0], 3, 4)
    assert [one.kind for one in broken.children[:8]] == [
        *["keyword", "name", "symbol", "symbol", "number", "symbol", "comment", "keyword"]
    ]


@pytest.mark.parametrize(
    ("parser", "text", "old", "new"),
    [(game, GAME, "move(step,", "move(step"), (pug, MARKUP, "body", "body#"), (pug, MARKUP, "html", "html#")],
)
def test_the_lines_under_a_broken_header_keep_their_kinds(parser, text, old, new):
    line = text[: text.index(old)].count("\n") + 1
    before, after = (syntax_tree(parser, source) for source in (text, text.replace(old, new)))
    assert after.errors
    assert [repr(one) for one in after.tokens if one.span.line != line] == [
        repr(one) for one in before.tokens if one.span.line != line
    ]


def test_the_inside_of_a_string_is_not_taken_for_the_rest_of_a_broken_line():
    quoted = lex.tight.symbol('"') >> lex.tight.regex('[^"]+').with_kind("string") << sign('"')
    parser = lex.document(aligned(seq(name, sign("="), quoted | lex.integer())))
    assert [kind for kind, _ in kinds(parser, "a = = b 1")] == ["name", "symbol", "symbol", "name", "number"]


def test_a_comment_that_is_not_closed_yet_ends_with_its_line():
    assert kinds(elm, "module M\n{- a\nx = 1")[2:] == [
        ("comment", "{- a"),
        ("name", "x"),
        ("symbol", "="),
        ("number", "1"),
    ]


@pytest.mark.parametrize("language", SAMPLES)
def test_nothing_is_lost_of_any_text(language):
    parser, text = SAMPLES[language]
    rng = random.Random(0)
    assert not assert_sound(parser, text).errors
    for odd in ["", " \n", "\0", "\ufeff" + text, text.replace("\n", "\r\n"), "😀 ) \\", text[::-1]]:
        assert_sound(parser, odd)
    for _ in range(12):
        cut = rng.randrange(len(text))
        assert_sound(parser, text[:cut])
        assert_sound(parser, text[:cut] + rng.choice(["", '"', "(", "\n", "  ", "?"]) + text[cut + rng.randrange(4) :])


def test_an_error_from_a_callback_is_in_the_tree():
    parser = lex.document(aligned(seq(name, reparse(lex.string(), lex.integer()))))
    tree = assert_sound(parser, 'a "1"\nb "x"\nc "3"')
    assert [part.name for part in tree.children] == ["item", "error", "item"]


def test_another_exception_from_a_callback_passes_through():
    with pytest.raises(ValueError, match="invalid literal"):
        syntax_tree(name.map(int), "a")


def test_switches():
    text = "var a = await b"
    assert syntax_tree(game, text).errors and not syntax_tree(game, text, switches=["await"]).errors


def test_deep_nesting_takes_no_stack():
    nested = forward("nested")
    nested.become(sign("(") >> nested.optional() << sign(")"))
    assert max(depth for depth, _ in syntax_tree(nested, "(" * 3000 + ")" * 3000).walk()) == 3000


def test_a_leaf_that_skips_its_own_spacing_is_trimmed():
    assert kinds(token(parsy.regex(r"\w+") << parsy.regex(r"\s*")).many(), "a  b ") == [("name", "a"), ("name", "b")]


def test_what_is_no_text_is_refused():
    with pytest.raises(TypeError, match="needs a parser of text"):
        syntax_tree(token_with(kind="name"), "a")
    with pytest.raises(TypeError, match="not on a bytes"):
        syntax_tree(name, b"a")


def test_the_pygments_lexer_gives_back_the_whole_text():
    lexer = pygments_lexer(game, "Game")
    pieces = list(lexer().get_tokens(GAME + "var = 1\n"))
    assert "".join(text for _, text in pieces) == GAME + "var = 1\n" and lexer.aliases == ["game"]
    styles = {text: re.sub(r"^Token\.", "", str(style)) for style, text in pieces}
    assert [styles[text] for text in ("func", "int", '"late"')] == ["Keyword", "Keyword.Type", "Literal.String"]
