import textwrap
from pathlib import Path

import pytest

from indentation import ParseError
from layouts.python import outline, tokenize
from stdlib_outline import agrees, depths, valid_sources


def test_a_slice_of_the_standard_library():
    verdicts = {path: agrees(source) for path, source in valid_sources(step=250)}
    assert verdicts and [path for path, right in verdicts.items() if not right] == []


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "source",
    [
        "",
        "# only\n  ",
        "\ufeffif a:\n\tb\n\tif c: d\n# end",
        "if é:\n    x = (1,\n2) + \\\n3\n\f    y\n\fz",
        "def f():\n  '''a\n     b\n'''\n  return f'''é{{{x!r:>{w}}}}\n  {y}'''\n  \n",
        "if a:\n  \\\n  b\n  c\n",
        "x\u0301 = ℘ = '\\d\u2028\x85'\n",
    ],
)
def test_odd_sources(source, newline):
    assert agrees(source.replace("\n", newline))


def test_tokens_are_the_same_on_every_version():
    tokens = [token[:4] for token in tokenize("é = f'{a} {{' # c\n\tx\u0301\t-> 1.5")]
    assert tokens == [
        ("name", "é", 1, 1),
        ("op", "=", 1, 3),
        ("string", "f'{a} {{'", 1, 5),
        ("newline", "\n", 1, 18),
        ("name", "x\u0301", 2, 9),
        ("op", "->", 2, 17),
        ("number", "1.5", 2, 20),
        ("newline", "", 2, 23),
    ]


def test_nesting_comes_from_columns_alone():
    assert depths(outline("  a\n    b\n  c")) == [(1, 0), (2, 1), (3, 0)]
    assert outline("a:\n  b # c\n") == outline("a :\r\n\tb") != outline("a:\nb")
    deep = "".join(" " * n + "if a:\n" for n in range(1000))
    assert outline(deep).source() == deep


@pytest.mark.parametrize(
    "source, message",
    [
        ("if a:\n    b\n  c\n", "3:3: `c` is in column 3; it should line up with `b` (column 5, line 2)"),
        ("if a:\n\tb\n        c\n", "3:9: tabs and spaces are mixed"),
        ("if a:\n  x = (1,\n  y\n", "2:7: this `(` is never closed"),
        ("x = (1]\n", "1:7: this `]` does not match the `(` on line 1"),
        ("x = 1)\n", "1:6: this `)` closes nothing"),
        ("if a:\n  x = 'open\n", "2:7: this string is never closed"),
        ('if a:\n  x = """open\n\n', "2:7: this string is never closed"),
        ("x = $\n", "1:5: unexpected character `$`"),
        ("if a:\n\u00a0 b\n", "2:1: unexpected character `<U+00A0>`"),
        ("a\nx = \0\n", "2:5: unexpected character `<U+0000>`"),
        ("x = '\ud800'\n", "1:6: unexpected character `<U+D800>`"),
        ("x = 1 \\", "1:7: nothing follows this `\\`"),
    ],
)
def test_failures_are_parse_errors(source, message):
    with pytest.raises(ParseError) as caught:
        outline(source)
    assert str(caught.value).startswith(message)


@pytest.mark.parametrize(
    "source, incomplete",
    [
        ("x = (1,\n", True),
        ("x = [{ # )", True),
        ('x = ("""a\n', True),
        ("x = 'a\\\nb\\\r\n", True),
        ("x = f'{a +\n", True),
        ("x = 1 + \\\n" + "\\\n" * 2000, True),
        ("x = (1 + \\", True),
        ("x = 'a\n", False),
        ("x = 'a\\\\\n", False),
        ("x = 'a\nb \\\n", False),
        ("x = (1]\n", False),
        ('x = )\ny = """a\n', False),
        ("x = $ + \\\n", False),
        ("if a:\n\tb\n        c = (\n", False),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_incomplete_means_that_more_lines_could_mend_it(source, incomplete):
    with pytest.raises(ParseError) as caught:
        tokenize(source)
    assert caught.value.incomplete == incomplete


def test_valid_source_cut_after_any_line_is_whole_or_incomplete():
    lines = Path(textwrap.__file__).read_text(encoding="utf-8").splitlines(keepends=True)[:130]
    verdicts = []
    for count in range(len(lines)):
        try:
            tokenize("".join(lines[:count]))
        except ParseError as error:
            verdicts.append(error.incomplete)
    assert len(verdicts) > 20 and all(verdicts)
