import pytest
from hypothesis import given
from hypothesis import strategies as st

import nested_text
from indentation import lower
from languages import error_of, parse

SAMPLE = """\
# a comment
color: #fff
  # another
a:b :  two spaces
steps:
    - - no list
    -
        {x: [1, #2, ], y: {}}
    -
: long
: key
    > one
    >
    >  three
"""


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_sample(newline):
    assert parse(nested_text.document, SAMPLE.replace("\n", newline)) == {
        "color": "#fff",
        "a:b": " two spaces",
        "steps": ["- no list", {"x": ["1", "#2", ""], "y": {}}, ""],
        "long\nkey": "one\n\n three",
    }


def lines_of(value, margin):
    if isinstance(value, str):
        return [f"{margin}> {line}" for line in value.split("\n")]
    if not value:
        return [margin + repr(value)]
    if isinstance(value, list):
        return [line for item in value for line in [margin + "-", *lines_of(item, margin + "  ")]]
    lines = []
    for key, item in value.items():
        lines += [f"{margin}: {line}" for line in key.split("\n")] + lines_of(item, margin + " ")
    return lines


texts = st.text("a #:->[{\t\n")


@given(st.recursive(texts, lambda inner: st.lists(inner) | st.dictionaries(texts, inner), max_leaves=8))
def test_any_value_can_be_written_and_read(value):
    assert nested_text.load("\n".join(lines_of(value, ""))) == value


@pytest.mark.parametrize(
    "text, line, column, words",
    [
        ("a:\n  b: 1\n  b: 2\nc: 3", 3, 3, "already on line 2"),
        ("{a: 1, a: 2}", 1, 8, "already"),
        ("a:\n\tb: 1", 2, 2, "tab"),
        ("a: 1\n  b: 2", 2, 3, "column 3"),
        ("[a] # b", 1, 5, "end of line"),
    ],
)
def test_errors(text, line, column, words):
    found = error_of(nested_text.document, text)
    assert (found.line, found.column) == (line, column) and words in str(found)


def test_it_lowers():
    assert "inline" in lower(nested_text.document).grammar.rules


def test_a_line_with_no_tag_is_told_so():
    assert str(error_of(nested_text.document, "a:\n  kids\n")).startswith(
        "2:3: this line needs a key with `: ` after it"
    )
