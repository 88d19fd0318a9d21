import pytest

import mini_python
from indentation import ParseError, lower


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


def test_it_lowers():
    assert "statement" in lower(mini_python.program).grammar.rules
