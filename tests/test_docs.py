"""Every example in the manual runs.

A page's `python` blocks run in order and its `pycon` blocks are doctests among them. A block marked
`title="name"` is saved as that file, and a `console` block's commands must print what it shows, where `...`
stands for any text.
"""

import doctest
import inspect
import os
import re
import shlex
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

from indentation import Parser
from layouts import Lexer

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FENCE = re.compile(r'^```(\w*)(?: title="(.+?)")?\n(.*?)^```$', re.MULTILINE | re.DOTALL)
MODULES = [
    "indentation",
    "indentation.console",
    "indentation.editing",
    "indentation.formal",
    "indentation.testing",
    "layouts",
    "layouts.python",
]
PROGRAMS = {"python": [], "indentation": ["-m", "indentation"], "haskell-subset": ["-m", "haskell_subset"]}


def run_console(text):
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join([str(ROOT), str(ROOT / "demos")]), "PYTHONUTF8": "1"}
    for command, expected in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", text, re.MULTILINE):
        program, *arguments = shlex.split(command)
        done = subprocess.run(
            [sys.executable, *PROGRAMS[program], *arguments], capture_output=True, encoding="utf-8", env=environment
        )
        output = done.stdout + done.stderr
        assert doctest.OutputChecker().check_output(expected, output, doctest.ELLIPSIS), f"{command}\n{output}"


@pytest.mark.parametrize(
    "page", [page for page in PAGES if "```p" in page.read_text(encoding="utf-8")], ids=lambda page: page.name
)
def test_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {"__name__": "example"}
    for language, title, text in FENCE.findall(page.read_text(encoding="utf-8")):
        if title:
            Path(title).write_text(text, encoding="utf-8")
        if language == "python":
            exec(compile(text, page.name, "exec", dont_inherit=True), names)
        elif language == "pycon":
            test = doctest.DocTestParser().get_doctest(text, names, page.name, page.name, 0)
            assert doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test, clear_globs=False).failed == 0
            names = test.globs
        elif language == "console":
            run_console(text)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    text = FENCE.sub("", page.read_text(encoding="utf-8"))
    assert [link for link in re.findall(r"\]\(([\w./-]+)(?:#.*?)?\)", text) if not (page.parent / link).exists()] == []


def test_every_public_name_is_in_the_manual():
    manual = "".join((ROOT / "docs" / page).read_text(encoding="utf-8") for page in ("api.md", "formal.md"))
    names = [name for module in MODULES for name in import_module(module).__all__]
    names += [name for kind in (Parser, Lexer) for name, _ in inspect.getmembers(kind) if not name.startswith("_")]
    assert [name for name in names if not re.search(rf"[`.]{name}\b", manual)] == []


def keyword_only(function):
    return {name for name, given in inspect.signature(function).parameters.items() if given.kind is given.KEYWORD_ONLY}


def test_signatures_mark_their_keyword_only_arguments():
    owners = [*map(import_module, MODULES), Parser, Lexer]
    first_cells = re.findall(r"^\| (.*?) \| ", (ROOT / "docs/api.md").read_text(encoding="utf-8"), re.MULTILINE)
    signatures = re.findall(r"`(\w+)\((.*?)\)`", " ".join(first_cells))
    assert len(signatures) > 50
    for name, arguments in signatures:
        positional, _, named = (set(re.findall(r"(\w+)=", part)) for part in arguments.partition("*,"))
        candidates = [keyword_only(found) for owner in owners if callable(found := getattr(owner, name, None))]
        assert any(named <= only and not positional & only for only in candidates), name
