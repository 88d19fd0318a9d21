"""From extension names, in the order given, to the grammar's switches."""

from collections.abc import Iterable, Sequence
from functools import lru_cache

from .names import EDITIONS, EXTENSIONS, IMPLIES, SYNONYMS

_DEFAULT_EDITION = "Haskell2010"
_SPELLINGS = EXTENSIONS.union(SYNONYMS)
KNOWN = _SPELLINGS.union(EDITIONS, (f"No{name}" for name in _SPELLINGS))

# How much like a known name another must be, from 0 to 1.
_WORTH_SUGGESTING, _SURELY_A_SLIP = 0.7, 0.88


def switches(names: Sequence[str], in_project: bool = False) -> frozenset[str]:
    """How `names` differ from Haskell 2010: each extension that is on, and `No...` for each default that is off.

    As in GHC, the last edition is the base wherever it stands, and a later name overrides an earlier one.
    Turning an extension off leaves on what it implied. A module that names anything but Haskell 2010, or is in
    a project, is written for GHC and not to the report, so it also gets the switch `GHC`.
    """
    return _switches(tuple(names), in_project)


@lru_cache(maxsize=256)
def _switches(names: tuple[str, ...], in_project: bool) -> frozenset[str]:
    edition = _DEFAULT_EDITION
    chosen: dict[str, bool] = {}
    for name in names:
        if name in EDITIONS:
            edition = name
        elif name in KNOWN:
            _choose(name, chosen)
    on = {name for name in EDITIONS[edition].union(chosen) if chosen.get(name, True)}
    defaults = EDITIONS[_DEFAULT_EDITION]
    differences = (on - defaults) | {f"No{name}" for name in defaults - on}
    if in_project or any(name != _DEFAULT_EDITION for name in names):
        differences.add("GHC")
    return frozenset(differences)


def _choose(name: str, chosen: dict[str, bool]) -> None:
    on = name in _SPELLINGS  # not a test for "No", which NondecreasingIndentation starts with
    extension = name if on else name.removeprefix("No")
    extension = SYNONYMS.get(extension, extension)
    chosen[extension] = on
    if on:
        for implied in IMPLIES.get(extension, ()):
            _choose(implied, chosen)


def for_pragma(names: Sequence[str]) -> tuple[str, ...]:
    """What a LANGUAGE pragma needs of `names` to mean the same for text that has been preprocessed."""
    editions = [name for name in names if name in EDITIONS]
    latest_first = dict.fromkeys(name for name in reversed(names) if name not in EDITIONS)
    kept = [*editions[-1:], *reversed(latest_first)]
    return tuple(name for name in kept if name not in (_DEFAULT_EDITION, "CPP", "NoCPP"))


def checked(names: Iterable[str]) -> list[str]:
    """The names that a caller gave. Raises ValueError for one that is unknown."""
    given = names.replace(",", " ").split() if isinstance(names, str) else list(names)
    for name in given:
        if name not in KNOWN:
            raise ValueError(_unknown(name, _nearest(name, _WORTH_SUGGESTING)))
    return given


def misspelling(name: str) -> str | None:
    """What is wrong with a name in a file. One that is unlike any known name may be a newer compiler's, and passes."""
    meant = None if name in KNOWN else _nearest(name, _SURELY_A_SLIP)
    return meant and _unknown(name, meant)


def _nearest(name: str, likeness: float) -> str | None:
    from difflib import get_close_matches  # only a mistake pays for this import

    by_lower_case = {known.lower(): known for known in KNOWN}
    matches = get_close_matches(name.lower(), by_lower_case, n=1, cutoff=likeness)
    return by_lower_case[matches[0]] if matches else None


def _unknown(name: str, suggestion: str | None) -> str:
    return f"unknown extension `{name}`" + (f"; did you mean `{suggestion}`?" if suggestion else "")
