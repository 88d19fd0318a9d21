import pytest

import mini_python
import mini_yaml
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
    assert parse(mini_yaml.config, "# nothing") == {}
    assert "line up with `b` (column 5, line 2)" in str(error_of(mini_yaml.config, "a:\n    b: 1\n  c: 2"))
    assert error_of(mini_yaml.config, "a: b: c").column == 5


def test_python_runs(capsys):
    mini_python.run("""
n = 1
while n <= 6:
    if n % 2 == 0:
        if n % 3 == 0: print(-n * (1 +
1))
    elif n % 3 == 0:
        print(0)
    else: print(n)
    n = n + 1
""")
    assert capsys.readouterr().out.split() == ["1", "0", "5", "-12"]


@pytest.mark.parametrize(
    "source, message",
    [
        ("if 1:\nprint(1)", "2:1: `print` is in column 1; it should be indented more than `if`"),
        ("x = 1 +\n", "1:8: unexpected end of line"),
        ("x = 1\nprint(x // 0)", "2:9: .*by zero"),
        ("print(y)", "1:7: `y` has no value yet"),
    ],
)
def test_python_errors(source, message):
    with pytest.raises(ParseError, match=message):
        mini_python.run(source)


def test_both_are_static():
    assert "flow" in lower(mini_yaml.config).grammar.rules and "statement" in lower(mini_python.program).grammar.rules
