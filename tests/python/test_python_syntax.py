"""The Python demo, with the running Python's own parser as the oracle."""

import ast
import random
from pathlib import Path

import pytest

import indentation as i
import python_syntax
from against_cpython import compare, contents, ours, theirs, with_a_typo
from indentation import formal
from indentation.engine.interpreter import Interpreter

CONTROLS = str.maketrans("⏎␍␉␌", "\n\r\t\f")
_, *SECTIONS = (Path(__file__).parent / "cases.txt").read_text(encoding="utf-8").split("\n## ")
CASES = {
    title: [line.translate(CONTROLS) for line in lines if line]
    for title, *lines in (section.split("\n") for section in SECTIONS)
}
VALID = [source for sources in CASES.values() for source in sources if theirs(source) and source.strip()]


def error_in(source):
    with pytest.raises(i.ParseError) as raised:
        python_syntax.parse(source)
    return raised.value


@pytest.mark.parametrize("title", CASES)
def test_written_cases(title):
    wanted = {source: theirs(source) for source in CASES[title]}
    assert {tree is None for tree in wanted.values()} == {True, False}
    assert [source for source, tree in wanted.items() if ours(source) != tree] == []


def test_a_tree_can_be_run():
    tree = python_syntax.parse("def twice(x, /):\n    return f'{x * 2:>3}'\nfound = [twice(n) for n in (1, 20)]\n")
    names = {}
    exec(compile(tree, "example", "exec"), names)
    assert names["found"] == ["  2", " 40"]


def test_the_parts_of_an_f_string_have_their_own_places():
    source = "x = f'''é{a}\n{b + c:>{d}}'''"
    inside = ast.walk(python_syntax.parse(source).body[0].value)
    assert {ast.get_source_segment(source, node) for node in inside if isinstance(node, ast.expr)} == {
        *[source[4:], "é", "{a}", "a", "\n"],
        *["{b + c:>{d}}", "b + c", "b", "c", ":>{d}", ">", "{d}", "d"],
    }


@pytest.mark.parametrize(
    ("marked", "reason"),
    [
        ("x = 1  # ▶\0", "cannot hold the character U+0000"),
        ("x = '▶\ud800'", "cannot hold the character U+D800"),
        ("x = ▶" + "1" * 5000, "at most 4300 digits"),
        ("x = ▶0b12", "not a valid number"),
        ("▶a€ = 1", "`€` (U+20AC) cannot stand here in a name"),
        ("x = ▶'abc\ny = 1", "never closed"),
        ("x = '''é\n ▶\\x4'''", "`\\x` takes 2 hexadecimal digits"),
        ("x = f'{a}▶\\N{nothing}'", "no Unicode character is named `nothing`"),
        ("x = '▶\\U00110000'", "beyond the last Unicode character"),
        ("x = b'a▶é'", "only ASCII"),
        ("x = ('é' 'b'\n  ▶b'c')", "bytes and text cannot be joined"),
        ("x = b'a' ▶f''", "bytes and text cannot be joined"),
        ("x = f'{a!▶x}'", "expected `s`, `r` or `a`"),
        ("x = f'{a +▶}'", "expected an expression"),
        ("é = [é, (\n é, ▶f(), b)] = 1", "cannot assign to a call"),
        ("for a, ▶1 in b: pass", "cannot assign to a literal"),
        ("del (a, ▶*b)", "cannot delete a starred expression"),
        ("▶a, b += 1", "cannot use augmented assignment on a tuple"),
        ("▶[a]: int", "cannot annotate a list"),
        ("f(é=1, ▶b)", "a positional argument cannot follow a keyword argument"),
        ("def f(a=1, ▶b): pass", "a parameter without a default cannot follow"),
        ("match a:\n  case A(b=1, ▶c): pass", "a positional pattern cannot follow"),
    ],
    ids=lambda text: ascii(text[:24]),
)
def test_an_error_names_its_place_and_cause(marked, reason):
    error = error_in(marked.replace("▶", ""))
    assert error.index == marked.index("▶")
    assert reason in error.reason


def test_a_byte_order_mark_is_passed_by_as_in_a_file():
    source = "\ufeffé = 1\ny"
    assert ours(source) == contents(ast.parse(source.encode()))


def test_only_the_digits_that_count_are_limited():
    for source in ("0" * 5000, "0x" + "f" * 5000, "1" * 5000 + ".0", "1" * 5000 + "j", "1_" * 4299 + "1"):
        assert ours(source) == theirs(source) is not None


def test_nesting_as_deep_as_cpython_allows():
    blocks = "".join(" " * depth + "if a:\n" for depth in range(99)) + " " * 99
    source = blocks + "[(" * 90 + "a" + ",)]" * 90 + " = 1"
    assert ours(source) == theirs(source) is not None


@pytest.mark.parametrize("opening", ["(", "f([{", pytest.param("-", marks=pytest.mark.slow)])
def test_nesting_without_end_is_an_error(opening):
    assert "nested too deeply" in error_in("x = " + opening * 25_000).reason


def test_no_callback_changes_its_arguments(monkeypatch):
    calls = []

    def call(function, *arguments):
        before = contents(arguments)
        value = function(*arguments)
        calls.append(contents(arguments) == before)
        return value

    monkeypatch.setattr(Interpreter, "call", staticmethod(call))
    for source in VALID:
        python_syntax.module.parse(source, compiled=False)
    assert len(calls) > 1000 and all(calls)


def test_it_lowers_to_a_grammar_that_can_be_eliminated():
    lowered = i.lower(python_syntax.module)
    formal.check(lowered.grammar)
    recogniser = i.position(i.EQ, i.lift(formal.eliminate(lowered.grammar), lowered.terminals))
    recogniser.parse("if a.b(1) - 2 - f'{c}':\n  d = [e,\nf]\nelse: g\n", compiled=False)
    with pytest.raises(i.ParseError):
        recogniser.parse("if a:\n  b\n else: c\n", compiled=False)


@pytest.mark.slow
def test_written_cases_with_typos():
    rng = random.Random(0)
    broken = [with_a_typo(source, rng) for source in VALID for _ in range(10)]
    assert [source for source in broken if ours(source) != theirs(source)] == []


@pytest.mark.slow
def test_part_of_the_standard_library():
    tried, differences = compare(every=12)
    assert differences == []
    assert tried["files"] > 40 and tried["typos"] > 10
