import random

import pytest

import mini_yaml
import yaml12
from indentation import ParseError, lower
from languages import error_of, parse

YAML = """\
name: my app  # a comment
url: http://example.org/#top
ports: [80, -1.5, "a,b",
  [true]]
empty:
steps:
- run: |
    make # all

      indented
  env:
    DEBUG: null
- - one
  - 'two'
last:
  on its own line
"""


def test_yaml():
    assert parse(mini_yaml.config, YAML) == {
        "name": "my app",
        "url": "http://example.org/#top",
        "ports": [80, -1.5, "a,b", [True]],
        "empty": None,
        "steps": [{"run": "make # all\n\n  indented\n", "env": {"DEBUG": None}}, ["one", "two"]],
        "last": "on its own line",
    }
    assert parse(mini_yaml.config, "-\n- |\n  a\n- {b: True}") == [None, "a\n", {"b": True}]
    assert parse(mini_yaml.config, "---\na: 1") == {"a": 1}
    assert parse(mini_yaml.config, "# nothing") is None
    assert "line up with `b` (column 5, line 2)" in str(error_of(mini_yaml.config, "a:\n    b: 1\n  c: 2"))
    assert error_of(mini_yaml.config, "a: b: c").column == 5


@pytest.mark.parametrize(
    "text, place, lacking",
    [
        ("a: &x 1", "1:4", "anchors"),
        ("a: >\n  b", "1:4", "blocks of text"),
        ("a: 1\n---\nb: 2", "2:1", "streams"),
        ("a: 0x1F", "1:4", "decimal"),
        ("a: 'b\n  c'", "1:4", "quotes"),
        ("a:\n  b\n  c", "3:3", "several lines"),
        ("a: b\n  c", "2:3", "several lines"),
    ],
)
def test_it_says_what_it_lacks(text, place, lacking):
    found = error_of(mini_yaml.config, text)
    assert str(found).startswith(place) and lacking in found.reason


def test_what_it_reads_it_reads_as_yaml12_does():
    rng, read = random.Random(0), 0
    pieces = [*"a1:-?\n \t[]{},\"'#&*!>|\\~.", ": ", "- ", "\n ", "\nk: ", "|\n ", "True", "---", " #", "{}", "'b'"]
    for _ in range(1500):
        text = "".join(rng.choices(pieces, k=rng.randint(1, 5)))
        try:
            value = mini_yaml.config.parse(text)
        except ParseError:
            continue
        read += 1
        assert repr([value]) == repr(yaml12.load_all(text) or [None]), repr(text)
    assert read > 250


def test_it_lowers():
    assert "flow" in lower(mini_yaml.config).grammar.rules
