"""Texts for one token, from its pattern or by asking its parser.

Hypothesis' own `from_regex` meets lookarounds by filtering, and there are dozens of tokens in a text, so most texts
would be thrown away. Here each token gets a stock once, the simplest first.
"""

import re
import string
import warnings
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import lru_cache
from importlib import import_module
from random import Random
from typing import Any, NamedTuple

from ..engine.nodes import Token

_STOCK, _ATTEMPTS, _WALKS = 48, 300, 50
_LONGEST_WALK = 40
_PLAIN = string.ascii_lowercase + string.digits + string.ascii_uppercase + "_"
_ALPHABET = _PLAIN + " " + string.punctuation.replace("_", "") + "éßλЖ中😀"
_LAST_RESORT = "\n\t\r"
_CONTROL = re.compile(r"[\0-\x08\x0b-\x1f]")


class Spelling(NamedTuple):
    text: str
    after: str = ""  # what the token wants to see next, without reading it


def match_end(token: Token, text: str, start: int) -> int | None:
    if token.pattern:
        found = token.pattern.match(text, start)
        return found.end() if found else None
    try:
        result = token.parser(text, start)
    except Exception:  # the user's callback, on a text that was only a guess
        return None
    return result.index if result.status else None


def spelling_of(token: Token, text: str, before: str = "", after: str = "") -> Spelling | None:
    """`text`, if the token reads just that in some place."""
    for context in "", after, "\n", " ":
        for start in before, " ":
            if text and match_end(token, start + text + context, len(start)) == len(start + text):
                return Spelling(text, context)
    return None


def invent(token: Token, is_good: Callable[[Spelling], bool]) -> list[Spelling]:
    rng = Random(0)
    found: set[Spelling] = set()
    for attempt in range(_ATTEMPTS if token.pattern else _WALKS):
        if token.pattern:
            guess = _Guess(rng, boldness=min(1.0, attempt / 40))
            with suppress(Exception):  # a private module may change in any way
                guess.follow(_tree(token.pattern), token.pattern.flags)
            candidates = [spelling_of(token, guess.text, guess.before, guess.after)]
            if not guess.had_a_choice:
                return [spelling for spelling in candidates if spelling and is_good(spelling)]
        else:
            candidates = [spelling_of(token, text) for text in _walk(token, rng, is_bold=attempt > 0)]
        found.update(spelling for spelling in candidates if spelling and spelling not in found and is_good(spelling))
        if len(found) >= _STOCK:
            break
    # CR is left to the end, when a whole text may get other line ends.
    plain = [spelling for spelling in found if not _CONTROL.search(spelling.text)]
    return sorted(plain or found, key=_complexity)


def invent_match(pattern: re.Pattern[str]) -> str:
    """The simplest text that may match."""
    guess = _Guess(Random(0), boldness=0)
    with suppress(Exception):
        guess.follow(_tree(pattern), pattern.flags)
    return guess.text


def _complexity(spelling: Spelling) -> tuple[object, ...]:
    return len(spelling.text), [_ALPHABET.find(char) % 1000 for char in spelling.text], spelling


@lru_cache(maxsize=8)
def _tree(pattern: re.Pattern[str]) -> Any:
    return import_module("re._parser").parse(pattern.pattern, pattern.flags)


class _Guess:
    """A walk through the tree of a regex. With no `boldness` it takes the shortest and plainest way."""

    def __init__(self, rng: Random, boldness: float) -> None:
        self.rng, self.boldness = rng, boldness
        self.text = self.before = self.after = ""
        self.groups: dict[int, str] = {}
        self.had_a_choice = False

    def dares(self, chance: float) -> bool:
        self.had_a_choice = True
        return self.rng.random() < chance * self.boldness

    def follow(self, tree: Any, flags: int) -> None:
        for op, value in tree:
            match op.name:
                case "LITERAL":
                    self.text += chr(value).swapcase() if flags & re.IGNORECASE and self.dares(0.3) else chr(value)
                case "IN" | "ANY" | "NOT_LITERAL":
                    self.text += self.character(_members(op, tuple(value) if op.name == "IN" else value, flags))
                case "BRANCH":
                    branches = value[1]
                    shortest = min(branches, key=lambda branch: branch.getwidth()[0])
                    self.follow(self.rng.choice(branches) if self.dares(1) else shortest, flags)
                case "MAX_REPEAT" | "MIN_REPEAT" | "POSSESSIVE_REPEAT":
                    count, most, body = value
                    while count < most and self.dares(0.65 if len(self.text) < 10 else 0.2):
                        count += 1
                    for _ in range(count):
                        self.follow(body, flags)
                case "SUBPATTERN":
                    group, added, removed, body = value
                    start = len(self.text)
                    self.follow(body, (flags | added) & ~removed)
                    self.groups[group] = self.text[start:]
                case "ATOMIC_GROUP":
                    self.follow(value, flags)
                case "GROUPREF":
                    self.text += self.groups.get(value, "")
                case "GROUPREF_EXISTS":
                    group, if_so, if_not = value
                    self.follow(if_so if group in self.groups else if_not or (), flags)
                case "ASSERT":
                    direction, body = value
                    self.look(direction, body, flags)

    def look(self, direction: int, body: Any, flags: int) -> None:
        start = len(self.text)
        self.follow(body, flags)
        self.text, seen = self.text[:start], self.text[start:]
        if direction > 0:
            self.after = seen
        elif start == 0:
            self.before = seen

    def character(self, members: str) -> str:
        if len(members) == 1 or not self.dares(3):
            return members[0]
        plain = [char for char in members if char in _PLAIN]
        return self.rng.choice(members if not plain or self.dares(0.3) else plain)


@lru_cache(maxsize=512)
def _members(op: Any, value: Any, flags: int) -> str:
    """Some characters of a class, the plainest first."""
    parser = import_module("re._parser")
    one = import_module("re._compiler").compile(parser.SubPattern(parser.State(), [(op, value)]), flags)
    named = ""
    for kind, member in value if op.name == "IN" else ():
        codes = {"LITERAL": [member], "RANGE": member}.get(kind.name, [])
        named += "".join(char for char in map(chr, codes) if char.isprintable() or char == "\t")
    usual = "".join(filter(one.match, _ALPHABET + "\t" * ("\t" in named))) or "".join(filter(one.match, named))
    return usual or next(filter(one.match, _LAST_RESORT + "".join(map(chr, range(0x3000)))))


def _walk(token: Token, rng: Random, is_bold: bool) -> Iterator[str]:
    """For a parsy parser that cannot be looked into: ever longer texts, each of which it reads to the end."""

    def reach(text: str) -> tuple[int, list[str]]:
        try:
            result = token.parser(text, 0)
        except Exception:
            return -1, []
        return max(result.index, result.furthest), sorted(map(str, result.expected))

    text = ""
    for _ in range(_LONGEST_WALK):
        steps = [step for name in reach(text)[1] for step in _readings(name, rng, is_bold)] + list(_ALPHABET)
        if is_bold:
            rng.shuffle(steps)
        step = next((step for step in steps if step and reach(text + step)[0] >= len(text + step)), None)
        if step is None:
            return
        text += step
        yield text
        if match_end(token, text, 0) == len(text) and rng.random() < 0.4:
            return


def _readings(expected: str, rng: Random, is_bold: bool) -> list[str]:
    """What parsy expects is a literal, a pattern or a description, and it does not say which."""
    guess = _Guess(rng, boldness=is_bold)
    with suppress(Exception), warnings.catch_warnings(action="ignore"):
        guess.follow(_tree(re.compile(expected)), 0)
    return [guess.text, expected]
