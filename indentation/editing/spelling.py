"""What the grammar's terminals look like: their fixed texts, and the kind of one that was given none."""

import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import lru_cache
from importlib import import_module
from typing import Any

from ..engine import nodes
from ..engine.names import Name, name_token

_MOST_TEXTS = 200
_WORD = re.compile(r"[^\W\d]")
_GUESSES = re.compile(
    r"""(?P<string>[a-zA-Z]{0,3}(["']).*\2|["'].*)
      | (?P<number>[-+]?\.?\d[\w.]*(?:(?<=[eEpP])[-+]\w+)?)
      | (?P<name>[$@#.&*%!]?[^\W\d][-\w.'$#?!]*)
      | (?P<operator>(?:\w+\.)*[^\w\s]+)""",
    re.VERBOSE | re.DOTALL,
)


def fixed_texts(token: nodes.Token) -> tuple[str, ...]:
    """The texts that a terminal such as `if` or `+=|-=` can match. There are none for one such as a name."""
    if token.pattern:
        return _texts_of(token.pattern)
    # A quote is what a string starts with, but it is no token.
    return tuple(name.text for name in names_of(token) if name.literal and end_of(token, name.text) == len(name.text))


@lru_cache(maxsize=2048)
def names_of(token: nodes.Token) -> list[Name]:
    """What messages call it. A parsy parser says what it wants only by failing."""
    with suppress(Exception):  # as in `end_of`
        if not (token.pattern or token.test or (refusal := token.parser("", 0)).status):
            return name_token(token, refusal.expected)
    return name_token(token)


def end_of(token: nodes.Token, text: str) -> int | None:
    """How much of `text` the terminal matches, if any."""
    if token.pattern:
        found = token.pattern.match(text)
        return found.end() if found else None
    try:
        result = token.parser(text, 0)
    except Exception:  # its own code was never meant for this text
        return None
    return result.index if result.status else None


def kind_finder(token: nodes.Token) -> Callable[[str], str]:
    """Gives the kind of a text that the terminal has matched."""
    if kind := token.kind:
        return lambda _: kind
    if not (fixed := fixed_texts(token)):
        return guess_kind
    if token.pattern:
        return _fixed_kind
    return lambda text: _fixed_kind(text) if text in fixed else guess_kind(text)


@lru_cache(maxsize=4096)
def _fixed_kind(text: str) -> str:
    return "keyword" if _WORD.search(text) else "symbol"


@lru_cache(maxsize=4096)
def guess_kind(text: str) -> str:
    guess = _GUESSES.fullmatch(text)
    return guess.lastgroup or "text" if guess else "text"


class _TooMany(Exception):
    pass


@lru_cache(maxsize=2048)
def _texts_of(pattern: re.Pattern[str]) -> tuple[str, ...]:
    try:
        texts = _spellings(import_module("re._parser").parse(pattern.pattern, pattern.flags))
    except Exception:  # too many; or that private module has changed
        return ()
    return tuple(dict.fromkeys(text for text in texts if text.strip()))


def _spellings(items: Iterable[tuple[Any, Any]]) -> list[str]:
    """All that a tree from Python's regex parser can match, taking no account of lookarounds and letter case."""
    texts = [""]
    for op, value in items:
        endings = _endings(op.name, value)
        texts = [text + ending for text in texts for ending in endings]
        if len(texts) > _MOST_TEXTS:
            raise _TooMany
    return texts


def _endings(op: str, value: Any) -> list[str]:
    match op:
        case "AT" | "ASSERT" | "ASSERT_NOT":
            return [""]
        case "LITERAL":
            return [chr(value)]
        case "IN" if all(member.name == "LITERAL" for member, _ in value):
            return [chr(code) for _, code in value]
        case "SUBPATTERN":
            return _spellings(value[-1])
        case "ATOMIC_GROUP":
            return _spellings(value)
        case "BRANCH":
            return [text for branch in value[1] for text in _spellings(branch)]
        case "MAX_REPEAT" | "MIN_REPEAT" | "POSSESSIVE_REPEAT":
            least, most, body = value
            if most <= 3:
                return [text for count in range(least, most + 1) for text in _spellings(list(body) * count)]
            if all(member.name == "LITERAL" and chr(code) in " \t" for member, code in _members(body)):
                return [" " * least]  # as in `not +in`
    raise _TooMany


def _members(body: Any) -> Any:
    ((op, value),) = body
    return value if op.name == "IN" else body
