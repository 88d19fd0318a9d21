import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

from indentation.cli import main

GRAMMAR = """
from indentation import seq, switch, token_with
from layouts import Lexer, aligned

lex = Lexer(line_comment="#")
value = lex.string() | lex.integer().map(lambda number: 6 // number) | switch("names") >> lex.identifier()
pairs = lex.document(aligned(seq(lex.identifier() << lex.symbol("="), value)))
shadowed = (lex.symbol("<") | lex.symbol("<=")).named("comparison")
of_tokens = token_with(kind="name")
"""


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delitem(sys.modules, "pair_grammar", raising=False)
    Path("lib").mkdir()
    Path("lib/pair_grammar.py").write_text(GRAMMAR)

    def command(text, *options, parser="lib/pair_grammar.py:pairs", file="a.pairs"):
        Path("a.pairs").write_text(text)
        return main(["parse", parser, file, *options]), *capsys.readouterr()

    return command


def test_the_value_and_every_error(run):
    status, out, err = run("a = 2\nb = \nc = 3\nd = e\n")
    assert (status, out) == (1, "[('a', 3), ('c', 2)]\n")
    assert [line.split(":")[1] for line in err.splitlines() if line.startswith("a.pairs")] == ["2", "4"]
    assert run("d = e", "--switch", "names") == (0, "[('d', 'e')]\n", "")


def test_the_tree(run):
    out = "item at 1:1-1:6\n  name 'a' at 1:1\n  symbol '=' at 1:3\n  number '2' at 1:5\n"
    assert run("a = 2", "--format", "tree") == (0, out, "")


def test_the_text_stays_text_in_every_format(run):
    text = 'a = "</text><b>" # \x1b[2J\n'
    colored = run(text, "--format", "color")[1]
    assert "\x1b[" in colored and "\x1b[2J" not in colored and "<U+001B>[2J" in colored
    assert "&lt;b&gt;" in run(text, "--format", "html")[1]
    picture = "".join(ElementTree.fromstring(run(text + "b", "--format", "svg")[1]).itertext()).replace("\xa0", " ")
    assert '"</text><b>"' in picture and "2:2: " in picture


def test_a_folder(run):
    assert run("a = 2", "--suffix", "pairs", file=".") == (0, "[('a', 3)]\n", "")
    assert "--suffix" in run("", file=".")[2]


def test_a_callback_that_raises_is_named(run):
    status, _, err = run("a = 0")
    assert status == 1 and "a.pairs" in err and "ZeroDivisionError" in err and "(pair_grammar.py, line 6)" in err


@pytest.mark.parametrize(
    ("parser", "message"),
    [
        ("pairs", "name the parser as module:parser"),
        ("lib/pair_grammar.py:lex", "a Lexer, not a Parser"),
        ("lib/pair_grammar.py:of_tokens", "reads a sequence of tokens"),
    ],
)
def test_what_is_no_parser_of_text(run, parser, message):
    status, _, err = run("", parser=parser)
    assert status == 1 and message in err


def test_check_warns_of_findings_and_still_succeeds(run, capsys):
    assert main(["check", "lib/pair_grammar.py:shadowed", "lib/pair_grammar.py:pairs"]) == 0
    out, err = capsys.readouterr()
    assert out.count("well-formed") == 2
    assert err.startswith("lib/pair_grammar.py:shadowed: warning: in rule `comparison`") and err.count("\n") == 1


def test_a_missing_extra_is_named(run, monkeypatch, capsys):
    for module in ("pygls", "pygments"):
        monkeypatch.setitem(sys.modules, module, None)
    assert "parsy-indentation[highlight]" in run("", "--format", "color")[2]
    assert main(["serve", "lib/pair_grammar.py:pairs"]) == 1
    assert "parsy-indentation[server]" in capsys.readouterr().err
