"""`layouts.python` against CPython's compiler, on generated sources."""

import ast
import random
import sys
import warnings
from concurrent.futures import ThreadPoolExecutor

import pytest

from indentation import ParseError
from layouts.python import outline, tokenize

MARGINS = ["", " ", "  ", "    ", "\t", "\t\t", " \t", "\t ", "        ", "\f", "  \f "]
GAPS = ["", "", " ", "\t", "\f", " \\\n", "\\\n\t", "\\\n \\\n"]
VALUES = [
    "1",
    "é\u0301",
    "(1,\n2)",
    "[ # ) \\\n\n\t]",
    "'a\\\n b'",
    '"""\n\t#\\"""\n"""',
    "f'{b:>{c}}\\N{DIGIT ONE}'",
]
ENDINGS = ["", "", "", " # c", "# \\", " \\\n", "\\\n  ", " \\\n # c"]


def generated_source(rng):
    lines, margins, opens = [], [""], False
    for remaining in reversed(range(rng.randint(1, 7))):
        if opens:
            margins.append(margins[-1] + rng.choice(MARGINS[1:9]))
        elif rng.random() < 0.4:
            del margins[rng.randint(1, len(margins)) :]
        if rng.random() < 0.3:
            lines.append(rng.choice(MARGINS) + rng.choice(["", "# c", "\\\n", "\\\n# c"]))
        margin = margins[-1] if rng.random() < 0.9 or len(margins) == 1 else rng.choice(MARGINS)
        if rng.random() < 0.2:
            margin = rng.choice([margin + "\\\n" + rng.choice(MARGINS), "\\\n" + margin])
        opens = remaining and rng.random() < 0.5
        words = ["if ", rng.choice(VALUES), ":"] if opens else ["a", "=", rng.choice(VALUES)]
        lines.append(margin + rng.choice(GAPS).join(words) + rng.choice(ENDINGS))
    return "\n".join(lines) + rng.choice(["", "\n", "\n \t"])


def nesting_by_cpython(source):
    def nest(statements):
        return [(statement.lineno, nest(getattr(statement, "body", []))) for statement in statements]

    try:
        return nest(ast.parse(source).body)
    except SyntaxError:
        return None


def nesting_by_outline(source):
    """None also where only the grammar objects: a block under no header, a header with none, an indented start."""

    def nest(lines):
        if any(bool(line.body) != (line.tokens[0].text == "if") for line in lines):
            raise IndentationError
        return [(line.line, nest(line.body)) for line in lines]

    try:
        lines = outline(source)
        assert lines.source() == source
        return nest(lines) if lines[0].tokens[0].column == 1 else None
    except (ParseError, IndentationError):
        return None


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_generated_sources_nest_as_cpython_nests_them(newline):
    rng, valid = random.Random(newline), 0
    for _ in range(700):
        source = generated_source(rng)
        expected = nesting_by_cpython(source)
        assert nesting_by_outline(source.replace("\n", newline)) == expected, repr(source)
        valid += expected is not None
    assert 200 < valid < 650


def test_any_text_gives_tokens_that_are_in_it_or_a_parse_error():
    rng = random.Random(0)
    pieces = [*"0179_.exbjfrN+-<>=!\\'\"(){}:# \t\n\r\f", "é", "\u0301", "\u00a0", "'''", "f'", "if"]
    for _ in range(4000):
        source = "".join(rng.choices(pieces, k=rng.randint(1, 8)))
        try:
            tokens = tokenize(source)
        except ParseError:
            continue
        assert all(source.startswith(token.text, token.start) for token in tokens), repr(source)
        if "#" not in source and "\\" not in source:
            assert "".join("".join(token.text for token in tokens).split()) == "".join(source.split()), repr(source)


@pytest.mark.parametrize(
    "texts",
    [
        ["संख्या1", ".", "real"],
        [r'f"a\\\N{DIGIT ONE}"', r'f"\{a}\}"', r'rf"\N{a}"'],
        ['f"{a["b"]:{c}#x} {{"', "f'{a # }'\n}'", "f'{f'a'}'"],
        ["''", '""', "f'a'", "'''a'''", "1", "if", "'b'", "<>", "0x_f"],
    ],
)
def test_tokens_that_versions_of_python_disagree_on(texts):
    with warnings.catch_warnings(action="error"):
        assert [token.text for token in tokenize("".join(texts))] == [*texts, ""]


@pytest.mark.parametrize(
    "texts",
    [
        ["1", "_"],
        ["1", "__0"],
        ["0", "x"],
        ["0b1", "2"],
        ["1", "e", "+"],
        ["1j", "1", "_"],
        ["0", "f'{a}'"],
        ['f"{"', "a"],
    ],
    ids="".join,
)
def test_what_only_pythons_compiler_would_refuse(texts):
    assert [(token.text, token.start) for token in tokenize("".join(texts))] == [
        (text, len("".join(texts[:index]))) for index, text in enumerate([*texts, ""])
    ]


def test_a_leading_zero_is_read_as_this_python_reads_it():
    hour = ["09"] if sys.version_info >= (3, 12) else ["0", "9"]
    assert [token.text for token in tokenize("09:30")] == [*hour, ":", "30", ""]


def test_threads_do_not_change_the_warning_filters():
    before = list(warnings.filters)
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(tokenize, ["a = f'\\{b}'\n" * 500] * 8))
    assert warnings.filters == before
