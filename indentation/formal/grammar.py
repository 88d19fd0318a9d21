"""A grammar: named expressions, of which the first is the start."""

import re
from collections.abc import Callable, Iterator, Mapping
from types import MappingProxyType

from .errors import GrammarError
from .notation import NAME, read_rules
from .printer import format_rule
from .syntax import Expression, NonTerminal, Terminal, subexpressions


class Grammar:
    """An immutable Adams' grammar. `Grammar.parse` reads the notation and `str` writes it."""

    __slots__ = ("_rules",)

    def __init__(self, rules: Mapping[str, Expression]) -> None:
        self._rules = dict(rules)
        if not rules:
            raise GrammarError("a grammar needs at least one rule")
        for name in rules:
            if not re.fullmatch(NAME, name):
                raise GrammarError(f"{name!r} cannot name a rule; use letters, digits, _ and '")
        for name, expression in self.subexpressions():
            if isinstance(expression, NonTerminal) and expression.name not in rules:
                raise GrammarError(f"rule `{name}` uses `{expression.name}`, which is not defined")

    @classmethod
    def parse(cls, text: str) -> "Grammar":
        """Read the notation. A mistake raises `GrammarError` with its line and column."""
        return cls(read_rules(text))

    @property
    def rules(self) -> Mapping[str, Expression]:
        return MappingProxyType(self._rules)

    @property
    def start(self) -> str:
        return next(iter(self._rules))

    @property
    def size(self) -> int:
        """The number of constructs in all right-hand sides."""
        return sum(body.size for body in self._rules.values())

    @property
    def terminals(self) -> list[str]:
        return [expression.name for _, expression in self.subexpressions() if isinstance(expression, Terminal)]

    def subexpressions(self) -> Iterator[tuple[str, Expression]]:
        """Each distinct subexpression, with the first rule that holds it."""
        seen: set[Expression] = set()
        for name, body in self._rules.items():
            for expression in subexpressions([body], seen):
                yield name, expression

    def map(self, rewrite: Callable[[Expression], Expression]) -> "Grammar":
        """The grammar with each right-hand side rewritten."""
        return Grammar({name: rewrite(body) for name, body in self._rules.items()})

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Grammar) and (self.start, self._rules) == (other.start, other._rules)

    def __hash__(self) -> int:
        return hash((self.start, frozenset(self._rules.items())))

    def __str__(self) -> str:
        return "".join(format_rule(name, body) + "\n" for name, body in self._rules.items())

    def __repr__(self) -> str:
        return f"Grammar.parse({str(self)!r})"
