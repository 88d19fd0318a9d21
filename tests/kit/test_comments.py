import pytest
from hypothesis import given
from hypothesis import strategies as st

import languages
from indentation import GrammarError, forward, lower, seq
from layouts import Lexer, aligned, attach_comments, block, brackets, clause, one_line

lex = Lexer(line_comment="#", block_comment=("/*", "*/"), keep_comments=True)
name = lex.identifier()
arguments = brackets(lex.symbol("("), name.many(), lex.symbol(")")) | lex.symbol(":") >> lex.rest_of_line()
item = forward("item")
item.become(
    one_line(seq(name << arguments.optional(), block(item, empty=True, new_line=True))).combine_with_span(
        lambda word, children, span: [(word, span), *(pair for child in children for pair in child)]
    )
)
outline = lex.document_with_comments(aligned(item).map(lambda items: [pair for some in items for pair in some]))


def tied(text):
    items, comments = languages.parse(outline, text)
    attached, left = attach_comments(comments, [span for _, span in items])
    places = [(comment, "left") for comment in left]
    for word, span in items:
        places += [(comment, f"above {word}") for comment in attached[span].above]
        places += [(comment, f"beside {word}") for comment in attached[span].beside]
    return [(comment.text, place) for comment, place in sorted(places, key=lambda pair: pair[0].start)]


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_each_comment_finds_its_item(newline):
    text = "#1\n\n#2\na (x #3\n #4\n) #5\n  /*6*/ #7\n  b /*8*/ #9\n  c: #text\n#10\nd\n#11"
    assert tied(text.replace("\n", newline)) == [
        ("#1", "above a"),
        ("#2", "above a"),
        ("#3", "beside a"),
        ("#4", "above b"),
        ("#5", "beside a"),
        ("/*6*/", "above b"),
        ("#7", "above b"),
        ("/*8*/", "beside b"),
        ("#9", "beside b"),
        ("#10", "above d"),
        ("#11", "left"),
    ]


def test_a_comment_inside_an_item_stays_with_it():
    assert tied("a (\n#1\n)\nb") == [("#1", "beside a")]
    assert tied("#1") == [("#1", "left")]


@pytest.mark.parametrize(
    "text, places",
    [
        ("a\n  b\n  #\nc", ["beside b"]),
        ("a\n  b #\n\n     #\n#\nc", ["beside b", "beside b", "above c"]),
        ("a\n  b\n    c\n    #\n  #\n#", ["beside c", "beside b", "left"]),
        ("a\n  b\n    c\n    #\n  #\n  d", ["beside c", "above d"]),
        ("a\n    b\n  #\nc", ["beside a"]),
        ("a\n\tb\n\t#\n", ["beside b"]),
        ("a\n  b\n#\n  #\nc", ["above c", "above c"]),  # they keep their order
        ("a\n  b\n    #\n  c", ["above c"]),  # no block ends here
        ("a\n  #\nb", ["above b"]),
        ("  a\n  #", ["left"]),
    ],
)
def test_the_last_comment_of_a_block_stays_with_it(text, places):
    assert [place for _, place in tied(text)] == places


def test_a_comment_before_a_clause_stays_in_the_block_above():
    branch = block(name.with_span()).map(lambda found: found[0][1])
    parser = lex.document_with_comments(aligned(seq(name >> branch, clause(name >> branch))))
    [(then, otherwise)], comments = parser.parse("if\n  a\n  #1\nelse\n  #2\n  b")
    attached, _ = attach_comments(comments, [then, otherwise])
    assert (attached[then].beside, attached[otherwise].above) == (comments[:1], comments[1:])


def test_a_block_whose_items_are_not_given():
    items, comments = outline.parse("a\n  b\n  #\nc")
    a, _, c = (span for _, span in items)
    assert attach_comments(comments, [a, c])[0][a].beside == comments


@given(st.lists(st.sampled_from(["a", "a #", "a\n b #", "#", "   #", "a (\n#\n)", "a #\n #\n b", ""])))
def test_none_is_lost_or_doubled(lines):
    text = "\n".join(lines)
    assert len(tied(text)) == text.count("#")


def test_comments_must_be_asked_for():
    with pytest.raises(GrammarError, match="keep_comments"):
        Lexer(line_comment="#").document_with_comments(name)


def test_a_grammar_that_keeps_comments_lowers():
    assert "item" in lower(outline).grammar.rules


def test_raw_text_is_no_comment_but_its_header_can_have_one():
    blocks = lex.document_with_comments(aligned(name >> lex.raw_block()))
    texts, comments = languages.parse(blocks, "a #1\n  #text\n#2\nb #3\n#4")
    assert texts == ["#text\n", ""] and [comment.text for comment in comments] == ["#1", "#2", "#3", "#4"]
