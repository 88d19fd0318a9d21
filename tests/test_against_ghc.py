"""The comparison with GHC. The part on Hugs' libraries takes minutes, so it needs `--ghc`, which CI passes."""

from contextlib import closing
from itertools import islice

import pytest

from ghc import modern, samples
from ghc.compare import compare
from ghc.oracle import INSTALL, Oracle, supported_extensions, why_unavailable
from haskell_subset import module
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
    report = compare(oracle, islice(samples.shifts(hugs, seed), 2000), plain_only=True)
    assert report.judged > 1500 and report.disagreements == []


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


def test_every_extension_that_ghc_supports_is_known(oracle):
    assert supported_extensions() - KNOWN == set()


def test_the_eliminated_grammar_gives_the_same_verdicts(hugs):
    lowered = lower(module)
    recogniser = position(EQ, lift(formal.eliminate(lowered.grammar), lowered.terminals))
    for name, text in [*hugs, *islice(samples.shifts(hugs, 0), 300)]:
        assert isinstance(outcome(recogniser, text), tuple) == isinstance(outcome(module, text), tuple), name
