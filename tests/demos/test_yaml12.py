import json
import math
import os
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import yaml12
from indentation import ParseError, lower
from indentation.editing import syntax_tree
from languages import parse
from yaml12.json_output import to_json


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "text, documents",
    [
        ("# nothing\n", []),
        ("a\n...\n%YAML 1.2\n--- b\n---\n", ["a", "b", None]),
        ("a:\n- b: 1\n  c:\n- - d\n? e\n: - f\n", [{"a": [{"b": 1, "c": None}, ["d"]], "e": ["f"]}]),
        ("a: b#c\n  - d\n\n  e # f\n", [{"a": "b#c - d\ne"}]),
        ("- 'it''s \n\n  x'\n- \"\\ud83d\\ude00\\t\\ \n  y\\\n  z\"", [["it's\nx", "😀\t  yz"]]),
        ("- |+\n  # a\n\n- >-\n  b\n  c\n\n  d\n   e\n- |1\n  f\n", [["# a\n\n", "b c\nd\n e", " f\n"]]),
        ("--- |\na\n--- |\n b", ["a\n", "b"]),
        ('a: [\n  b: 1, {c, "d":2},\n]', [{"a": [{"b": 1}, {"c": None, "d": 2}]}]),
        ("[~, True, no, 0o17, 0x1F, 010, 1e3, -.inf, 1_0]", [[None, True, "no", 15, 31, 10, 1000.0, -math.inf, "1_0"]]),
        ("[!!str 1, !!int '2', ! 3, !!python/name:os.system a, !!str ]", [["1", 2, "3", "a", ""]]),
        ("&m\n&k a: &v [1]\nb: *v\nc: *k", [{"a": [1], "b": [1], "c": "a"}]),
        ("[a, [b]]: 1\n{c: d}: 2", [{("a", ("b",)): 1, yaml12.FrozenMapping(c="d"): 2}]),
    ],
)
def test_values(text, documents, newline):
    text = text.replace("\n", newline)
    assert repr(yaml12.load_all(text)) == repr(documents)
    assert len(parse(yaml12.stream, text)) == len(documents)


@pytest.mark.parametrize(
    "text, line, column, words",
    [
        ("a: 1\nb:\n  c: *x\nd: 2", 3, 6, "no anchor `&x`"),
        ("&x a\n--- *x", 2, 5, "no anchor `&x`"),
        ("a: 1\nb: 2\n'a': 3\nc: 4", 3, 1, "line 1"),
        ("{1: a, true: b}", 1, 8, "equals"),
        ("a: !e!x b", 1, 4, "`!e!`"),
        ("a: !!int b", 1, 10, "`!!int`"),
        ("a: !!map [b]", 1, 4, "sequence"),
        ("&a [{*a : b}]", 1, 6, "key"),
        ("[" * 60 + "]" * 60 + ": a", 1, 1, "nested"),
        ("a: " + "9" * 5000, 1, 4, "digits"),
        ("a: \x07", 1, 4, "U+0007"),
        ('a: "b\\q"', 1, 6, "escape"),
        ("a: [b, c\n", 1, 4, "never closed"),
        ("a:\n\tb: c", 2, 2, "tab"),
        ("a:\n    b: 1\n  c: 2", 3, 3, "line up with `b`"),
        ("a: b: c", 1, 4, "quote"),
        ("a: 1\n  b: 2", 2, 3, "indent it less"),
        ("a: *.py", 1, 4, "anchor"),
        ("a: @b", 1, 4, "needs quotes"),
        ("a: |\n\tb", 2, 1, "tab"),
        ("%YAML 2.0\n---", 1, 1, "version"),
    ],
)
def test_errors(text, line, column, words):
    with pytest.raises(ParseError) as caught:
        yaml12.load_all(text)
    assert (caught.value.line, caught.value.column) == (line, column) and words in str(caught.value)


def test_aliases_cannot_expand_without_bound():
    levels = [f"- &a{n + 1} [{f'*a{n}, ' * 9}]" for n in range(30)]
    with pytest.raises(ParseError, match=r"^8:.*5,000,000"):
        yaml12.load_all("\n".join(["- &a0 lol", *levels]))
    with pytest.raises(ParseError, match="more than 9 "):
        yaml12.load_all("[&a text, *a, *a]", most_expansion=9)


def test_an_alias_inside_its_anchor_is_a_cycle():
    [items] = yaml12.load_all("&a [*a]")
    assert items[0] is items


json_values = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats(allow_nan=False, allow_infinity=False) | st.text(),
    lambda inner: st.lists(inner) | st.dictionaries(st.text(max_size=20), inner),
    max_leaves=10,
)


@given(json_values, st.sampled_from([None, 0, 2, "\t"]), st.booleans())
def test_json_is_yaml(value, indent, ensure_ascii):
    [loaded] = yaml12.load_all(json.dumps(value, indent=indent, ensure_ascii=ensure_ascii))
    assert to_json(loaded) == json.dumps(value)


def test_the_command_prints_json_for_what_json_lacks(tmp_path):
    path = tmp_path / "odd.yaml"
    path.write_text("{1: .nan, ~: &a [*a], [b, {c: d}]: e}\n---\n" + "- " * 2000)
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(str(Path(yaml12.__file__).parents[n]) for n in (1, 2))}
    done = subprocess.run([sys.executable, "-m", "yaml12", path], capture_output=True, text=True, env=environment)
    first, second = done.stdout.splitlines()
    assert json.loads(first) == {"1": "NaN", "null": [{"$alias": "a"}], '["b", {"c": "d"}]': "e"}
    assert second == "[" * 2000 + "null" + "]" * 2000


def test_it_lowers_and_is_well_formed():
    assert "block_mapping" in lower(yaml12.stream).grammar.rules
    yaml12.stream.check()


@pytest.mark.parametrize("char", "\x7f\x80\x84\x86\x9f\ufffe\uffff")
def test_what_is_not_printable_can_only_be_quoted(char):
    assert yaml12.load_all(f"'{char}': [!!str \"\n {char}\"]\n--- '{char}'") == [{char: [" " + char]}, char]
    for text in "a: |\n 'X'\n", "'a': > # X\n b", "# X\na: 1", "['a', # 'X'\n 'b']", "'a'\n... # X", "a: X", "&X a":
        with pytest.raises(ParseError) as caught:
            yaml12.load_all(text.replace("X", char))
        assert abs(caught.value.index - text.index("X")) <= text.startswith("&")


def test_printable_characters_beyond_ascii():
    assert yaml12.load_all("# \x85\xa0\n|\n \x85\ufffd\U0001f600\n") == ["\x85\ufffd\U0001f600\n"]


def test_an_editor_gets_the_kinds_of_tokens():
    tokens = syntax_tree(yaml12.stream, "a: !t &x 'b'\nc: [*x, if 1]").tokens
    kinds = [token.kind for token in tokens if token.kind != "symbol"]
    assert kinds == ["property", "type", "variable", *["string"] * 3, "property", "variable", "text"]
