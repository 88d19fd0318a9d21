"""The comparison with GHC. The part on Hugs' libraries takes minutes, so it needs `--ghc`, which CI passes."""

import subprocess
from contextlib import closing
from itertools import islice

import pytest

from ghc import modern, samples
from ghc.compare import compare
from ghc.oracle import INSTALL, Oracle, supported_extensions, why_unavailable
from haskell_subset import module, parse, render, resolve_fixities, syntax
from haskell_subset.settings.extensions import KNOWN
from indentation import EQ, formal, lift, lower, position
from languages import outcome


@pytest.fixture(scope="module")
def oracle(pytestconfig):
    if reason := why_unavailable():
        (pytest.fail if pytestconfig.getoption("--ghc") else pytest.skip)(reason)
    with closing(Oracle()) as running:
        yield running


@pytest.fixture(scope="module")
def hugs(oracle, pytestconfig):
    if not pytestconfig.getoption("--ghc"):
        pytest.skip("pass --ghc to compare with GHC on Hugs' libraries")
    files = list(samples.files(oracle))
    assert len(files) > 600, f"Hugs' libraries are missing ({INSTALL})"
    return files


def test_written_cases(oracle):
    cases = samples.written_cases()
    assert [name for name, text in cases if (oracle.ask(text).digest is None) != name.startswith("bad:")] == []
    assert compare(oracle, cases).disagreements == []


def test_hugs_files(oracle, hugs):
    assert compare(oracle, hugs).disagreements == []


@pytest.mark.parametrize("seed", range(3))
def test_shifted_lines(oracle, hugs, seed):
    shifted = samples.shifts(samples.with_pragmas_as_comments(hugs), seed)
    report = compare(oracle, islice(shifted, 2000), plain_only=True)
    assert report.judged > 1500 and report.disagreements == []


@pytest.mark.slow
def test_edited_tokens_are_never_misread(oracle):
    report = compare(oracle, islice(samples.edits(samples.written_cases(), 0), 5000), plain_only=True)
    # GHC's parser leaves some extensions for a later pass to refuse; docs/haskell.md lists them.
    assert report.judged > 4000 and [line for line in report.disagreements if "GHC accepts it" not in line] == []


def test_modern_code(oracle, pytestconfig):
    if not pytestconfig.getoption("--ghc"):
        pytest.skip("pass --ghc to compare with GHC on code with extensions")
    modules = (module for package in modern.SMALL_PACKAGES for module in modern.listings(package))
    report = modern.compare_modules(oracle, modules)
    assert report.judged > 400, f"the documentation packages are missing ({modern.INSTALL})"
    assert report.disagreements == []


@pytest.mark.slow
@pytest.mark.parametrize("group_operators", [False, True])
def test_rendered_programs_print_the_same(oracle, tmp_path, group_operators):
    programs = []
    for heading, text in samples.cases(samples.DATA / "program_cases.txt"):
        name, _, output = heading.partition(": ")
        if output:
            programs.append(({}, output))
        programs[-1][0][name] = text

    def rendered(text):
        tree = parse(text)
        if group_operators:
            tree, errors = resolve_fixities(tree, ["infixl 1 &", "infixl 5 Data.Bits..|.", "infixl 7 Data.Bits..&."])
            assert errors == [] and all(len(node.items) == 3 for node in tree.walk() if isinstance(node, syntax.Chain))
        return render(tree)

    for number, (files, output) in enumerate(programs):
        for change in (rendered,) if group_operators else (str, rendered):
            folder = tmp_path / f"{number}-{change.__name__}"
            folder.mkdir()
            for name, text in files.items():
                (folder / name).write_text(change(text), encoding="utf-8")
            subprocess.run(["ghc", "-v0", "-w", "-dynamic", "Main.hs"], cwd=folder, check=True)
            assert subprocess.check_output([folder / "Main"], text=True).strip() == output


def test_every_extension_that_ghc_supports_is_known(oracle):
    assert supported_extensions() - KNOWN == set()


def test_the_eliminated_grammar_gives_the_same_verdicts(hugs):
    lowered = lower(module)
    recogniser = position(EQ, lift(formal.eliminate(lowered.grammar), lowered.terminals))
    for name, text in [*hugs, *islice(samples.shifts(hugs, 0), 300)]:
        assert isinstance(outcome(recogniser, text), tuple) == isinstance(outcome(module, text), tuple), name
