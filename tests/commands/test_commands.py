import io
import json
import os
import subprocess
import sys
from html.parser import HTMLParser
from pathlib import Path

import pytest

import haskell_subset.cli
import indentation.cli

ROOT = Path(__file__).parents[2]
OUTLINE = '# é\noutline <- align(item)*\nitem <- "name" indent(>, align(item)*)\n'


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("outline.peg").write_text(OUTLINE, encoding="utf-8")
    Path("src/deep").mkdir(parents=True)
    for name, text in {"src/A.hs": "f = )", "src/deep/B.lhs": "> g = 1", "src/notes.txt": "?"}.items():
        Path(name).write_text(text)

    def command(name, *arguments, stdin=""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        try:
            status = {"hs": haskell_subset.cli, "in": indentation.cli}[name].main(arguments)
        except SystemExit as exit:
            status = exit.code
        return status, *capsys.readouterr()

    return command


def test_it_goes_on_after_errors_and_searches_folders(run):
    status, out, err = run("hs", "--check", "missing.hs", "src")
    assert (status, out) == (1, f"{Path('src/deep/B.lhs')}: ok\n")
    assert err.startswith(f"missing.hs: No such file or directory\n{Path('src/A.hs')}:1:5: unexpected `)`")
    assert "\x1b" not in err and "\r" not in err and "files" not in err


def test_formats(run):
    assert run("hs", "-", "--format", "braces", stdin="f = do a") == (0, "{\n  f = do {\n    a\n  }\n}\n", "")
    assert run("hs", "-", "--format", "blocks", stdin="f = do a")[1] == "╶f = do ╶a\n"
    assert "pattern: VariablePattern name='f' @1:1-1:2" in run("hs", "-", stdin="f = 1")[1]
    lines = run("hs", "--format", "json", "-", "src/deep", stdin="f = 1")[1].splitlines()
    assert [Path(json.loads(line)["file"]).name for line in lines] == ["<stdin>", "B.lhs"]


@pytest.mark.parametrize("no_color", ["", "1"])
def test_a_terminal_gets_progress_a_summary_and_colour(run, monkeypatch, no_color):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setenv("NO_COLOR", no_color)
    monkeypatch.setenv("TERM", "xterm")
    err = run("hs", "--check", "src")[2]
    assert "[2/2]" in err and err.endswith("2 files: 1 ok, 1 with errors\n") and ("\x1b[" in err) == (not no_color)


@pytest.mark.parametrize(
    "arguments",
    [
        ["hs"],
        ["hs", "--format", "xml", "-"],
        ["hs", "--encoding", "rot13", "-"],
        ["in"],
        ["in", "show", "outline.peg", "more"],
        ["in", "run", "outline.peg", "name"],
        ["in", "run", "outline.peg", "--trace", "name@x"],
        ["in", "eliminate", "outline.peg", "--mode", "<"],
    ],
)
def test_wrong_usage(run, arguments):
    status, out, err = run(*arguments)
    assert (status, out) == (2, "") and "usage:" in err


@pytest.mark.parametrize("name", ["hs", "in"])
def test_help_and_version(run, name):
    assert "examples:" in run(name, "--help")[1] and indentation.__version__ in run(name, "--version")[1]


def test_ctrl_c_is_quiet(run, monkeypatch):
    def interrupted(*arguments, **options):
        raise KeyboardInterrupt

    monkeypatch.setattr(haskell_subset.reading, "Source", interrupted)
    assert run("hs", "src") == (130, "", "")


def test_a_closed_pipe_is_quiet():
    reader, writer = os.pipe()
    os.close(reader)
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join([str(ROOT), str(ROOT / "demos")])}
    command = [sys.executable, "-m", "haskell_subset", "-"]
    done = subprocess.run(command, input=b"f = 1", stdout=writer, stderr=subprocess.PIPE, env=environment)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")


def test_encodings(run):
    Path("wide.peg").write_bytes(OUTLINE.replace("\n", "\r\n").encode("utf-16"))
    Path("old.peg").write_bytes(OUTLINE.encode("cp1252"))
    assert (
        run("in", "show", "wide.peg")
        == run("in", "show", "old.peg", "--encoding", "cp1252")
        == run("in", "show", "outline.peg")
    )
    assert run("in", "show", "old.peg")[2].startswith("old.peg:1:3: byte 0xE9")


def test_check(run):
    assert run("in", "check", ".", "haskell_subset:module")[:2] == (
        0,
        f"{os.path.join('.', 'outline.peg')}: well-formed\nhaskell_subset:module: well-formed\n",
    )
    assert run("in", "check", "-", stdin="S <- () / S")[0] == 0
    assert "S -> S" in run("in", "check", "--clause-0", "-", stdin="S <- () / S")[2]
    Path("bad.peg").write_text("S <- T")
    assert run("in", "check", "bad.peg")[2].startswith("bad.peg:1:6: rule `T` is not defined")


@pytest.mark.parametrize(
    "name, message",
    [("nowhere:p", "No module named"), ("json:nothing", "no attribute"), ("json:loads", "not a Parser")],
)
def test_a_wrong_module_or_parser(run, name, message):
    status, _, err = run("in", "show", name)
    assert status == 1 and err.startswith(name) and message in err


def test_eliminate_and_run(run):
    eliminated = run("in", "eliminate", "outline.peg")[1]
    assert eliminated == 'outline <- item_A*\nitem_A <- "name" indent(>, item_A*)\n'
    expected = (0, "consumed 2 of 3, baselines {1}, flag down\n", "")
    assert run("in", "run", "outline.peg", "name@1 name@5", "name@3") == expected
    assert run("in", "run", "-", "--mode", "=", "name@1", '"name"@5', "name@3", stdin=eliminated) == expected
    assert run("in", "run", "-", "b@1", stdin='S <- "a"') == (1, "fails\n", "")
    assert (
        '"name"  in mode >: consumed 0 of 1, baselines {0..}, flag up => consumed 1'
        in run("in", "run", "outline.peg", "name@1", "--trace")[1]
    )
    assert run("in", "eliminate", "outline.peg", "--method", "paper", "--steps")[1].count("\n# after ") == 6


def test_the_diagram_is_self_contained_and_escaped(run):
    grammar = (
        'S\' <- align("</text><script>é" indent(>, position(>=, !S\' &"b")))+ / ()\nT <- '
        + "align(" * 900
        + '"a"'
        + ")" * 900
    )
    assert run("in", "diagram", "-", "-o", "page.html", stdin=grammar) == (0, "", "")
    tags, texts, page = set(), [], HTMLParser()
    page.handle_starttag, page.handle_data = lambda tag, _: tags.add(tag), texts.append
    html = Path("page.html").read_text()
    page.feed(html)
    assert "svg" in tags and not tags & {"script", "link", "img"} and "://" not in html
    assert {"</text><script>é", "align", "indent >", "position >=", "not", "ahead", "S'"} <= set(texts)
