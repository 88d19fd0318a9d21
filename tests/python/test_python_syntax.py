"""The Python demo, with the running Python's own parser as the oracle."""

from pathlib import Path

import pytest

from against_cpython import compare, ours, theirs

CONTROLS = str.maketrans("⏎␍␉␌", "\n\r\t\f")
_, *SECTIONS = (Path(__file__).parent / "cases.txt").read_text(encoding="utf-8").split("\n## ")
CASES = {
    title: [line.translate(CONTROLS) for line in lines if line]
    for title, *lines in (section.split("\n") for section in SECTIONS)
}


@pytest.mark.parametrize("title", CASES)
def test_written_cases(title):
    wanted = {source: theirs(source) for source in CASES[title]}
    assert {tree is None for tree in wanted.values()} == {True, False}
    assert [source for source, tree in wanted.items() if ours(source) != tree] == []


@pytest.mark.slow
def test_part_of_the_standard_library():
    tried, differences = compare(every=12)
    assert differences == []
    assert tried["files"] > 40 and tried["typos"] > 10
