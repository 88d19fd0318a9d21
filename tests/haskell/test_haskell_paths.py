"""Modules read from files, under their projects' settings."""

from pathlib import Path

import pytest

from haskell_subset import parse, parse_path, parse_path_recovering, render
from indentation import ParseError

CABAL = "library\n  default-extensions: LambdaCase, CPP\n  cpp-options: -DN=1\n"


@pytest.fixture
def write(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def files(texts):
        for name, text in texts.items():
            Path(name).parent.mkdir(parents=True, exist_ok=True)
            Path(name).write_bytes(text if isinstance(text, bytes) else text.encode())

    return files


def body(path, **options):
    return " ".join(render(parse_path(path, **options).body).split()[1:-1])


def test_a_path_is_read_under_its_projects_settings_then_the_callers(write):
    write({"p.cabal": CABAL, "src/A.lhs": "> f = \\case _ -> N __GLASGOW_HASKELL__"})
    assert body(Path("src/A.lhs")) == "f = \\case { _ -> 1 900 }"
    assert body("src/A.lhs", defines={"N": 2}, ghc_version="9.8") == "f = \\case { _ -> 2 908 }"
    for options in ({"project": False}, {"extensions": ["NoLambdaCase"]}):
        with pytest.raises(ParseError, match=r"^src/A.lhs:1:.*LambdaCase"):
            parse_path("src/A.lhs", **options)


def test_a_changed_project_is_read_again(write):
    write({"p.cabal": CABAL, "A.hs": "f = N"})
    assert body("A.hs") == "f = 1"
    write({"p.cabal": CABAL.replace("N=1", "N=2")})
    assert body("A.hs") == "f = 2"


def test_recovery_gives_the_projects_errors_first(write):
    write({"p.cabal": "library\n  import: none", "A.hs": "a = )\nb = 1", "B.hs": "{-# LANGUAGE GADT #-}"})
    tree, errors = parse_path_recovering("A.hs")
    assert tree == parse("b = 1") and [(error.path, error.line) for error in errors] == [("p.cabal", 2), ("A.hs", 1)]
    tree, errors = parse_path_recovering("B.hs")
    assert tree is None and [error.path for error in errors] == ["p.cabal", "B.hs"]


def test_wrong_arguments(write):
    with pytest.raises(FileNotFoundError):
        parse_path("Missing.hs")
    with pytest.raises(ValueError, match="a version of GHC as text"):
        parse("", ghc_version=9.10)
