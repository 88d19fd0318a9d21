"""The conditions of a project file, such as `impl(ghc >= 9.2) && !os(windows)`."""

import operator
from collections.abc import Callable, Mapping
from typing import TypeAlias

from indentation import Forward, Parser, between, forward, seq
from layouts import Lexer

from ..settings.compiler import ARCHITECTURE, GHC_VERSION, OPERATING_SYSTEM

Version: TypeAlias = tuple[int, ...]

_COMPARISONS: dict[str, Callable[[Version, Version], bool]] = {
    "==": operator.eq,
    ">=": operator.ge,
    "<=": operator.le,
    ">": operator.gt,
    "<": operator.lt,
    "^>=": lambda have, wanted: have >= wanted and have[:2] == (*wanted, 0)[:2],
}

lex = Lexer(name_part=r"[\w-]")
word = lex.regex(r"\w[\w-]*").desc("a name")


def holds(condition: str, flags: Mapping[str, bool]) -> bool:
    """`flags` has the default of each flag, by its name in lower case. Raises ParseError."""
    test = (
        _call("os", word.map(lambda name: name == OPERATING_SYSTEM))
        | _call("arch", word.map(lambda name: name == ARCHITECTURE))
        | _call("flag", word.map(lambda name: flags.get(name, True)))
        | _call("impl", seq(word.map(lambda name: name == "ghc"), _version_range.optional(True)).map(all))
        | lex.keyword("true").result(True)
        | lex.keyword("false").result(False)
    )
    return lex.document(_logic(test)).parse(condition.lower())


def _call(name: str, argument: Parser[bool]) -> Parser[bool]:
    return lex.keyword(name) >> between(lex.symbol("("), argument, lex.symbol(")"))


def _logic(test: Parser[bool]) -> Parser[bool]:
    """Tests joined by `!`, `&&`, `||` and parentheses."""
    either: Forward[bool] = forward("condition")
    operand = test | between(lex.symbol("("), either, lex.symbol(")"))
    negated = seq(lex.symbol("!").many(), operand).combine(lambda nots, value: value != bool(len(nots) % 2))
    both = negated.sep_by(lex.symbol("&&"), min=1).map(all)
    either.become(both.sep_by(lex.symbol("||"), min=1).map(any))
    return either


def _compiler_matches(sign: str, versions: list[str]) -> bool:
    for text in versions:
        wanted = tuple(int(part) for part in text.removesuffix(".*").split("."))
        have = GHC_VERSION[: len(wanted)] if text.endswith("*") else GHC_VERSION
        if _COMPARISONS[sign](have, wanted):
            return True
    return False


_version = lex.regex(r"[0-9]{1,9}(?:\.[0-9]{1,9})*(?:\.\*)?").desc("a version")
_versions = _version.times(1) | between(lex.symbol("{"), _version.sep_by(lex.symbol(",")), lex.symbol("}"))
_version_range = _logic(
    seq(lex.operator(*_COMPARISONS), _versions).combine(_compiler_matches)
    | lex.keyword("-any").result(True)
    | lex.keyword("-none").result(False)
)
