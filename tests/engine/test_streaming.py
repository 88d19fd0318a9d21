"""`parse_items` gives what `parse_file` does, wherever its windows end."""

import io
import random
import tracemalloc

import pytest

import indentation as i
from benchmarks.settings import many_lines
from indentation import files, streaming
from languages import settings
from layouts import Lexer, aligned, block

lex = Lexer(line_comment="#", block_comment=("/*", "*/"), continuation="\\", tab_width=4)
word = lex.identifier()
tree = i.forward("tree")
tree.become(i.seq(word.with_span().map(repr), block(tree, empty=True)))


@pytest.fixture
def small_windows(monkeypatch):
    monkeypatch.setattr(streaming, "LOOKAHEAD", 40)
    monkeypatch.setattr(streaming, "LOOKAHEAD_AFTER_FAILURE", 400)
    monkeypatch.setattr(files, "_PIECE", 16)


def outcome(read):
    try:
        return list(read())
    except i.ParseError as error:
        return error.line, error.column, error.path


def assert_same(parser, data, **options):
    expected = outcome(lambda: i.parse_file(parser, io.BytesIO(data)))
    assert outcome(lambda: i.parse_items(parser, io.BytesIO(data), **options)) == expected


@pytest.mark.parametrize("seed", range(40))
def test_the_same_items_and_errors(small_windows, seed):
    rng = random.Random(seed)
    lines = many_lines(120).split("\n")
    for _ in range(rng.randint(0, 2)):
        extras = [
            "x = [" + "1,\n" * 50 + "2]",
            'x = "é\n' + "y\n" * 90 + '"',
            "x = = 1",
            "x:\n\ty = 1\n        z = 2",
            " x",
        ]
        lines.insert(rng.choice([n for n, line in enumerate(lines) if line[:1].isalpha()]), rng.choice(extras))
    data = rng.choice(["\n", "\r\n", "\r"]).join(lines).encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))
    assert_same(settings, data, compiled=seed % 2 == 0)


@pytest.mark.parametrize("seed", range(15))
def test_spans_joined_lines_and_separators(small_windows, seed):
    rng = random.Random(seed)
    text = "a" + "".join(rng.choice(["\na", "\na\n\tb", " \\\nc", "\n/*\n*/\nd", " # e\n\nf"]) for _ in range(60))
    assert_same(lex.document(aligned(tree)), text.encode())
    assert_same(word >> word.with_span().map(repr).many() << i.eof, text.encode())
    listed = ", ".join(rng.choice(["a", "b\n", "\\\nc"]) for _ in range(99))
    assert_same(lex.document(word.mark().sep_by(lex.symbol(","))), listed.encode())


@pytest.mark.parametrize("text", ["", " # nothing\n", "?"])
def test_no_items(text):
    assert_same(settings, text.encode())
    assert_same(lex.document(aligned(word, min=1)), text.encode())


@pytest.mark.parametrize("broken, count", [("c = = 3\n", 2), ("  d = = 3\n", 1)])
def test_the_whole_items_before_an_error_come_first(broken, count):
    items = i.parse_items(settings, io.StringIO("a = 1\nb:\n  c = 2\n" + broken))
    assert [next(items)[0] for _ in range(count)] == ["a", "b"][:count]
    with pytest.raises(i.ParseError, match=r"<file>:4:.*\n.* = = 3"):
        next(items)


def test_memory_does_not_grow_with_the_file(tmp_path, monkeypatch):
    monkeypatch.setattr(streaming, "LOOKAHEAD", 2000)
    monkeypatch.setattr(files, "_PIECE", 2000)
    path = tmp_path / "large"
    path.write_text(f'a = "{"b" * 200}"\n' * 5000, encoding="utf-8")
    assert next(i.parse_items(settings, path, compiled=True)) == ("a", f'"{"b" * 200}"')
    tracemalloc.start()
    count = sum(1 for _ in i.parse_items(settings, path))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert count == 5000 and peak < path.stat().st_size / 5


def test_faults_of_the_grammar():
    with pytest.raises(i.GrammarError, match="open-ended repetition"):
        i.parse_items(settings.map(dict), io.StringIO(""))
    with pytest.raises(i.GrammarError, match="never ends"):
        list(i.parse_items(word.optional().many(), io.StringIO("a")))
