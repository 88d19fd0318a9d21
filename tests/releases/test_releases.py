"""What was written against a release, or stored by it, still works. Each folder here was made by its release."""

import doctest
import json
from pathlib import Path

import pytest

from haskell_subset.cli import main as haskell_command
from indentation import formal, parse_file
from signatures import signatures

HERE = Path(__file__).parent
RELEASES = sorted(path.parent for path in HERE.glob("*/signatures.json"))
TODAY = signatures()


def split(words):
    """The positional parameters, and the rest."""
    star = next((index for index, word in enumerate(words) if word.startswith("*")), len(words))
    return words[:star], set(words[star:]) - {"*"}


def accepts_the_calls_of(new, old):
    (new_positional, new_named), (old_positional, old_named) = split(new), split(old)
    kept, added = new_positional[: len(old_positional)], new_positional[len(old_positional) :]
    same_order = all(now == then or now.startswith(then + "=") for now, then in zip(kept, old_positional, strict=False))
    optional = all("=" in word or word.startswith("*") for word in {*added, *new_named} - old_named)
    return len(kept) == len(old_positional) and same_order and optional and old_named <= {*added, *new_named}


@pytest.mark.parametrize(
    "new, fits",
    [
        ("a b=1 * c=2", True),
        ("a=0 b=1 d=3 * c=2 e=4", True),
        ("a * b=1 c=2", False),
        ("x b=1 * c=2", False),
        ("a b=2 * c=2", False),
        ("a b=1", False),
        ("a b=1 * c=2 e", False),
    ],
)
def test_which_changes_are_breaks(new, fits):
    assert accepts_the_calls_of(new.split(), ["a", "b=1", "*", "c=2"]) == fits


@pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
def test_every_name_and_signature_is_kept(release):
    pinned = json.loads((release / "signatures.json").read_text(encoding="utf-8"))
    assert [name for name in pinned if name not in TODAY] == []
    assert [name for name, old in pinned.items() if old and not accepts_the_calls_of(TODAY[name] or [], old)] == []


@pytest.mark.parametrize("path", sorted(HERE.glob("*/programs.txt")), ids=lambda path: path.parent.name)
def test_programs_give_what_they_gave(path):
    failed, tried = doctest.testfile(str(path), module_relative=False, encoding="utf-8")
    assert tried and not failed


@pytest.mark.parametrize("path", sorted(HERE.glob("*/*.peg")), ids=lambda path: path.parent.name)
def test_a_stored_grammar_opens_whole(path):
    grammar = parse_file(formal.Grammar.parse, path)
    assert str(grammar) == path.with_suffix(".shown").read_text(encoding="utf-8")


def holds(new, old):
    """Whether `new` has all of `old`. It may have more keys."""
    if isinstance(old, dict):
        return isinstance(new, dict) and all(key in new and holds(new[key], value) for key, value in old.items())
    if isinstance(old, list):
        return isinstance(new, list) and len(new) == len(old) and all(map(holds, new, old))
    return type(new) is type(old) and new == old


@pytest.mark.parametrize("path", sorted(HERE.glob("*/*.hs")), ids=lambda path: f"{path.parent.name}/{path.name}")
def test_a_stored_tree_keeps_its_keys_and_values(path, capsys, monkeypatch):
    monkeypatch.chdir(path.parent)
    assert haskell_command(["--format", "json", path.name]) == 0
    assert holds(json.loads(capsys.readouterr().out), json.loads(path.with_suffix(".json").read_text(encoding="utf-8")))


def test_no_name_becomes_public_by_accident():
    """Each is a promise. Pin the new ones in a folder for the next release."""
    newest = json.loads((RELEASES[-1] / "signatures.json").read_text(encoding="utf-8"))
    assert [name for name in TODAY if name not in newest] == []
