"""Modules read from files, under their projects' settings."""

from pathlib import Path

import pytest

from haskell_subset import parse, parse_path, parse_path_recovering, render
from haskell_subset.cli import main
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


@pytest.mark.parametrize(
    "files",
    [
        {
            "p/package.yaml": "name: p\n<<: !include d.yaml\nlibrary: {}",
            "p/d.yaml": "---\ndefault-extensions:\n- GADTs",
        },
        {"p/package.yaml": "'default-extensions': !include 'd.yaml' # why", "p/d.yaml": "- GADTs"},
        {
            "p/package.yaml": "!include d.yaml",
            "p/d.yaml": "default-extensions:\n- !include e.yaml",
            "p/e.yaml": "GADTs",
        },
        {
            "stack.yaml": "",
            "p/package.yaml": '_all: !include "../d.yaml"\nlibrary:\n  <<: *shared',
            "d.yaml": "- &shared\n  default-extensions: GADTs",
        },
        {"p/package.yaml": "defaults: {local: a/d.yaml}", "p/a/d.yaml": "defaults:\n- local: e.yaml"}
        | {"p/a/e.yaml": "default-extensions: GADTs"},
        {"p/package.yaml": "library:\n  defaults: {local: d.yaml}", "p/d.yaml": "default-extensions: GADTs"},
        {"p/package.yaml": "# a: !include no\na: 'a: !include no'\nb: an !include no\ndefault-extensions: GADTs"},
    ],
)
def test_hpack_reads_the_files_that_it_names(write, files):
    write({**files, "p/A.hs": ""})
    assert parse_path("p/A.hs").extensions == ("GADTs",)


@pytest.mark.parametrize(
    "field, place, reason",
    [
        ("<<: !include missing.yaml", "p/package.yaml:2:5", "no such file"),
        ("<<: !include ../outside.yaml", "p/package.yaml:2:5", "outside the project"),
        ("a: [!include loop.yaml]", "p/package.yaml:2:5", "within brackets"),
        ("a: !include loop.yaml", "p/loop.yaml:1:4", "include each other"),
        ("defaults: sol/hpack-template@2017", "p/package.yaml:2:1", "nothing is fetched"),
        ("defaults: {local: ../outside.yaml}", "p/package.yaml:2:1", "outside the project"),
    ],
)
def test_what_hpack_would_read_and_we_cannot_is_never_ok(write, capsys, field, place, reason):
    write({"p/package.yaml": f"default-extensions: GADTs\n{field}", "p/A.hs": "", "outside.yaml": "a: 1"})
    write({"p/loop.yaml": "a: !include loop.yaml\nb: !include loop.yaml"})
    tree, (error, *_) = parse_path_recovering("p/A.hs")
    assert tree.extensions == ("GADTs",) and str(error).startswith(place) and reason in error.reason
    assert main(["--check", "p/A.hs"]) == 1 and capsys.readouterr().out == ""


@pytest.mark.parametrize("field", ["<<: !include d.yaml", "defaults: {local: d.yaml}"])
@pytest.mark.parametrize(
    "text, place", [("a: 1\nlanguage: GHC221", "2:11"), ("a: 1\nb: ]", "2:4"), ("defaults: {local: d.yaml}", "1:")]
)
def test_a_mistake_in_an_included_file_has_its_place(write, field, text, place):
    write({"package.yaml": field, "d.yaml": text, "A.hs": ""})
    with pytest.raises(ParseError, match=f"^(d|package).yaml:{place}"):
        parse_path("A.hs")


MARKDOWN = """\
> A quotation,
and prose.
```haskell
a = 1
```
````text
```haskell
shown
```
````
```haskell ignore
= =
```
1. In a list:
   ~~~ {.haskell .extra}
   b = 2
   ~~~
"""


@pytest.mark.parametrize("flags, lines", [("-pgmL markdown-unlit", [4, 16]), ("-pgmLmarkdown-unlit -optL extra", [16])])
def test_markdown_unlit(write, flags, lines):
    write({"p.cabal": f"library\n  ghc-options: {flags}", "A.lhs": MARKDOWN, "B.lhs": "> f = 1"})
    assert [item.span.line for item in parse_path("A.lhs").body.items] == lines
    with pytest.raises(ParseError, match="no code is found"):
        parse_path("B.lhs")


def test_markdown_is_read_where_no_other_style_is_used():
    assert parse(MARKDOWN.removeprefix(">"), literate=True) == parse("a = 1; b = 2")
    assert parse("```haskell\n= =\n```\n\n> a = 1", literate=True) == parse("a = 1")


def test_a_cabal_script_has_its_own_settings(write):
    script = "#!/usr/bin/env cabal\n{- cabal:\nbuild-depends: base\ndefault-extensions: %s\n-}\nf = \\case _ -> 1"
    write({"A.hs": script % "LambdaCase", "B.hs": script % "LamdaCase"})
    assert parse_path("A.hs").extensions == ("LambdaCase",)
    with pytest.raises(ParseError, match=r"B.hs:4:21: unknown extension"):
        parse_path("B.hs")


def test_a_byte_that_is_not_utf_8_may_stand_in_a_comment_or_in_prose(write):
    write({"A.hs": b"-- caf\xe9\r\nf = {- \xff -} 1", "B.lhs": b"caf\xe9\n\n> f = 1", "C.hs": b'f = "-- caf\xe9"'})
    assert body("A.hs") == body("B.lhs") == "f = 1"
    with pytest.raises(ParseError, match=r"C.hs:1:12: byte 0xE9"):
        parse_path("C.hs")
    assert body("C.hs", encoding="cp1252") == 'f = "-- café"'
