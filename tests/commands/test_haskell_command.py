import json
from pathlib import Path

import pytest

from haskell_subset.cli import main

BROKEN = "a = 1\nb = = 2\nc = do\n  x <- y\n  z ]\nd = 4\n"


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def command(arguments, **files):
        for name, text in files.items():
            Path(name.replace("_", ".")).write_text(text, encoding="utf-8")
        try:
            status = main(arguments.split())
        except SystemExit as exit:
            status = exit.code
        return status, *capsys.readouterr()

    return command


def places(errors):
    return [line.split(": ")[0] for line in errors.splitlines() if ".hs:" in line]


@pytest.mark.parametrize("flags", ["", "--check", "--check --partial"])
def test_every_error_is_printed(run, flags):
    status, out, err = run(f"A.hs {flags}", A_hs=BROKEN)
    assert (status, out, places(err)) == (1, "", ["A.hs:2:5", "A.hs:5:5"])


def test_the_partial_tree(run):
    status, out, err = run("A.hs --partial --format json", A_hs=BROKEN)
    assert status == 1 and len(places(err)) == 2
    assert [item["pattern"]["name"] for item in json.loads(out)["module"]["body"]["items"]] == ["a", "c", "d"]
    assert all("d = 4" in run(f"A.hs --partial --format {format}")[1] for format in ("braces", "blocks"))
    assert "text='4' @6:5-6:6" in run("A.hs --partial")[1]


def test_the_limit_on_errors(run):
    assert len(places(run("A.hs --max-errors 3", A_hs="a = )\n" * 9)[2])) == 4  # the last says that it stopped


@pytest.mark.parametrize(
    "text, place, reason",
    [
        ("f = do\n  when a $ do\n  b", "2:12", "has no statements"),
        ("f = do\n  a\n  b <- c\ng = 1", "3:3", "ends in this binding"),
        ("f = [do let a = 1]", "1:9", "ends in this binding"),
        ("{-# LANGUAGE RecursiveDo #-}\nf = mdo\n  rec a <- b", "3:3", "ends in this binding"),
    ],
)
def test_check_looks_at_how_a_do_ends(run, text, place, reason):
    status, out, err = run("--check A.hs", A_hs=text)
    assert (status, out, places(err)) == (1, "", [f"A.hs:{place}"]) and reason in err
    assert run("A.hs")[0] == 0


def test_settings_come_from_the_project_then_the_flags(run):
    cabal = "library\n  default-extensions: LambdaCase, CPP\n  cpp-options: -DON"
    files = {"p_cabal": cabal, "A_hs": "#ifndef ON\n#error off\n#endif\nf = \\case _ -> 1"}
    assert run("--check A.hs", **files) == (0, "A.hs: ok\n", "")
    assert "LambdaCase" in run("--check A.hs -XNoLambdaCase")[2]
    assert "#error off" in run("--check A.hs -UON")[2]
    assert "CPP" in run("--check A.hs --no-project")[2]
    assert run("--check A.hs --no-project -XCPP -X LambdaCase -D ON")[0] == 0


@pytest.mark.parametrize(
    "flags, expected",
    [
        ("", "900 old"),
        ("--ghc-version 9.10", "910 new"),
        ("--ghc-version 10.2.1", "1002 new"),
        ("--ghc-version 8.6", "806 old"),
    ],
)
def test_the_compilers_version_sets_macros_and_conditions_together(run, flags, expected):
    cabal = "library\n if impl(ghc >= 9.10)\n  cpp-options: -DAGE=new\n else\n  cpp-options: -DAGE=old"
    text = "f = __GLASGOW_HASKELL__ AGE\n#if MIN_VERSION_base(4,20,0)\n  new\n#else\n  old\n#endif"
    assert f"f = {expected} {expected[-3:]}" in run(f"-XCPP --format braces A.hs {flags}", p_cabal=cabal, A_hs=text)[1]
    assert f"AGE {expected[-3:]}" in run(f"-XCPP --format braces A.hs --no-project {flags}")[1]


def test_a_module_in_a_project_may_use_what_ghc_allows_without_an_extension(run):
    assert run("--check A.hs", A_hs="f :: A m => B m => m a")[0] == 1
    assert run("--check A.hs", p_cabal="library\n  default-language: Haskell2010")[0] == 0


def test_macros_come_from_the_projects_headers(run):
    Path("p/include/sub").mkdir(parents=True)
    files = {
        "p/p_cabal": "library\n  default-extensions: CPP\n  include-dirs: include",
        "p/include/a_h": '#include "a.h"\n#include <sub/b.h>\nint not_haskell;\n#define INSTANCE(t) instance CLASS t',
        "p/include/sub/b_h": '#include "c.h"',
        "p/include/sub/c_h": '#include "../a.h"\n#ifndef OTHER\n#define CLASS Eq\n#endif',
        "p/Calls_hs": '#include "a.h"\nINSTANCE(T)',
        "p/Asks_hs": '#include "a.h"\n#ifdef CLASS\nf = CLASS\n#endif',
    }
    assert run("--format braces p/Calls.hs", **files) == (0, "{\n  instance Eq T\n}\n", "")
    assert "f = Eq" in run("--format braces p/Asks.hs")[1]


@pytest.mark.parametrize(
    "header", ["../outside.h", "{here}/outside.h", "link.h", "up/outside.h", "outside.h", "huge.h"]
)
def test_no_header_outside_the_project_is_read_nor_one_that_is_too_large(run, header):
    Path("p").mkdir()
    Path("p/link.h").symlink_to("../outside.h")
    Path("p/up").symlink_to("..")
    files = {
        "p/p_cabal": "library\n  default-extensions: CPP\n  include-dirs: ..\n  cpp-options: -Iup",
        "p/A_hs": f'#include "{header.format(here=Path.cwd())}"\nINSTANCE(T)',
        "p/huge_h": "#define INSTANCE(t)\n" + " " * 2_000_000,
        "outside_h": "#define INSTANCE(t)",
    }
    assert "if `INSTANCE` is a macro from a header" in run("p/A.hs", **files)[2]


def test_flags_may_be_cut_to_one_letter(run):
    assert run("--c --n A.hs", A_hs="") == run("--check --no-project A.hs")
    assert run("--f json A.hs") == run("--format json A.hs")


def test_what_cabal_built_is_passed_by(run):
    Path("dist-newstyle").mkdir()
    assert run("--check .", **{"A_hs": "", "dist-newstyle/B_hs": ""})[1].count(": ok") == 1
    assert "B.hs: ok" in run("--check dist-newstyle")[1]


def test_a_broken_project_file_is_reported_once(run):
    status, out, err = run("--check A.hs B.hs", p_cabal="library\n  import: none", A_hs="", B_hs="")
    assert (status, out, err.count("p.cabal:2:3")) == (1, "A.hs: ok\nB.hs: ok\n", 1)


@pytest.mark.parametrize(
    "flags", ["-XLamdaCase", "-D=1", "-U-", "--jobs 0", "--max-errors many", "--ghc-version 9", "--ghc-version 6.12"]
)
def test_wrong_flags(run, flags):
    status, out, err = run(f"A.hs {flags}")
    assert (status, out) == (2, "") and "usage:" in err


def test_blocks_are_drawn_on_the_text_as_written(run):
    text = "#define N 1000\nf = N $ do\n  a\n#if 0\n  b\n#endif\n  c\n"
    drawn = "#define N 1000\n┌f = N $ do\n│  ┌a\n│#if 0\n│  │b\n│#endif\n└  └c\n"
    assert run("-XCPP --format blocks A.hs", A_hs=text) == (0, drawn, "")
