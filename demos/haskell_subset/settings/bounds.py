"""Cabal's bounds on a version, such as `>= 4.9 && < 5`."""

import operator
import re
from collections.abc import Callable
from functools import lru_cache, partial

from indentation import Forward, ParseError, Parser, between, forward, seq
from layouts import Lexer

_Version = tuple[int, ...]

_VERSION = r"[0-9]{1,9}(?:\.[0-9]{1,9})*"
_COMPARISONS: dict[str, Callable[[_Version, _Version], bool]] = {
    "==": operator.eq,
    ">=": operator.ge,
    "<=": operator.le,
    ">": operator.gt,
    "<": operator.lt,
    "^>=": lambda have, wanted: have >= wanted and have[:2] == (*wanted, 0)[:2],
}

lex = Lexer(name_part=r"[\w-]")
_version = lex.regex(rf"{_VERSION}(?:\.\*)?").desc("a version")
_versions = _version.times(1) | between(lex.symbol("{"), _version.sep_by(lex.symbol(",")), lex.symbol("}"))


def logic(test: Parser[bool]) -> Parser[bool]:
    """Tests joined by `!`, `&&`, `||` and parentheses."""
    either: Forward[bool] = forward("condition")
    operand = test | between(lex.symbol("("), either, lex.symbol(")"))
    negated = seq(lex.symbol("!").many(), operand).combine(lambda nots, value: value != bool(len(nots) % 2))
    both = negated.sep_by(lex.symbol("&&"), min=1).map(all)
    either.become(both.sep_by(lex.symbol("||"), min=1).map(any))
    return either


@lru_cache(maxsize=64)
def bounds_around(have: _Version) -> Parser[bool]:
    """Reads bounds, and gives whether `have` is within them."""
    comparison = seq(lex.operator(*_COMPARISONS), _versions).combine(partial(_matches, have))
    return logic(comparison | lex.keyword("-any").result(True) | lex.keyword("-none").result(False))


def _matches(have: _Version, sign: str, versions: list[str]) -> bool:
    for text in versions:
        wanted = _numbers(text.removesuffix(".*"))
        if _COMPARISONS[sign](have[: len(wanted)] if text.endswith("*") else have, wanted):
            return True
    return False


def _numbers(text: str) -> _Version:
    return tuple(map(int, text.split(".")))


@lru_cache(maxsize=256)
def admits(bounds: str, version: _Version) -> bool:
    """Bounds that cannot be read are Cabal's to report. Here they admit anything."""
    try:
        return lex.document(bounds_around(version)).parse(bounds)
    except ParseError:
        return True


def admits_one_from(bounds: str, least: _Version) -> bool:
    """If any version from `least` up is admitted, then so is `least`, or one at or just above a bound."""
    named = [_numbers(text) for text in re.findall(_VERSION, bounds)]
    candidates = [least, *named, *((*version, 1) for version in named)]
    return any(admits(bounds, version) for version in candidates if (*version, 0, 0) >= least)
