"""The conditions of a project file, such as `impl(ghc >= 9.2) && !os(windows)`."""

from collections.abc import Mapping

from indentation import Parser, between, seq

from ..settings.bounds import bounds_around, lex, logic
from ..settings.compiler import ARCHITECTURE, DEFAULT_GHC, OPERATING_SYSTEM, Version

word = lex.regex(r"\w[\w-]*").desc("a name")


def holds(condition: str, flags: Mapping[str, bool], ghc: Version = DEFAULT_GHC) -> bool:
    """`flags` has the default of each flag, by its name in lower case. Raises ParseError."""
    test = (
        _call("os", word.map(lambda name: name == OPERATING_SYSTEM))
        | _call("arch", word.map(lambda name: name == ARCHITECTURE))
        | _call("flag", word.map(lambda name: flags.get(name, True)))
        | _call("impl", seq(word.map(lambda name: name == "ghc"), bounds_around(ghc).optional(True)).map(all))
        | lex.keyword("true").result(True)
        | lex.keyword("false").result(False)
    )
    return lex.document(logic(test)).parse(condition.lower())


def _call(name: str, argument: Parser[bool]) -> Parser[bool]:
    return lex.keyword(name) >> between(lex.symbol("("), argument, lex.symbol(")"))


class Condition:
    """One `if` in a project file. Raises ParseError."""

    def __init__(self, text: str, flags: Mapping[str, bool]) -> None:
        self._text, self._flags = text, flags
        self._answers: dict[Version, bool] = {}
        self.holds(DEFAULT_GHC)

    def holds(self, ghc: Version) -> bool:
        if ghc not in self._answers:
            self._answers[ghc] = holds(self._text, self._flags, ghc)
        return self._answers[ghc]
