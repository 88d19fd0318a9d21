"""Names for the rules that a transformation adds."""

import re
from collections import Counter
from collections.abc import Callable, Hashable, Iterable
from typing import Generic, TypeVar

from .grammar import Grammar
from .relations import ANY, EQ, GE, GT, Relation
from .syntax import Expression, NonTerminal, bottom_up

K = TypeVar("K", bound=Hashable)

_MODE_WORDS = {EQ: "eq", GT: "gt", GE: "ge", ANY: "any"}


def mode_word(mode: Relation) -> str:
    """A relation as part of a rule's name."""
    return _MODE_WORDS.get(mode) or str(mode).replace("@", "at").replace("+", "by").replace("..", "to")


class Names:
    """Hands out names that differ from each other and from those already taken."""

    def __init__(self, taken: Iterable[str] = ()) -> None:
        self._taken = set(taken)
        self._numbers: Counter[str] = Counter()

    def fresh(self, wish: str) -> str:
        name = wish = re.sub(r"[^\w']+", "_", wish) or "rule"
        while name in self._taken:
            self._numbers[wish] += 1
            name = f"{wish}{self._numbers[wish] + 1}"
        self._taken.add(name)
        return name


class Versions(Generic[K]):
    """Rules that are made on demand, one for each key."""

    def __init__(self, name: Callable[[K], str]) -> None:
        self._name = name
        self._references: dict[K, NonTerminal] = {}
        self._order: list[K] = []

    def refer(self, key: K) -> NonTerminal:
        if key not in self._references:
            self._references[key] = NonTerminal(self._name(key))
            self._order.append(key)
        return self._references[key]

    def define(self, start: K, define: Callable[[K], Expression]) -> dict[str, Expression]:
        """The rule for `start`, and every rule that `define` refers to on the way."""
        self.refer(start)
        return {self._references[key].name: define(key) for key in self._order}


def name_parts(
    grammar: Grammar,
    suffix: str,
    rewrite: Callable[[Expression, Expression, Callable[..., NonTerminal]], Expression],
    names: Names,
) -> Grammar:
    """Rewrite from the leaves up, where a step may give an expression a rule of its own.

    `rewrite(original, rebuilt, define)` calls `define(body)`, or `define(make_body)` for a rule that refers
    to itself. The new rule is named after the rule being rewritten, and follows it.
    """
    rules: dict[str, Expression] = {}
    defined: dict[object, NonTerminal] = {}

    def define(body: Expression | Callable[[NonTerminal], Expression]) -> NonTerminal:
        if body not in defined:
            reference = defined[body] = NonTerminal(names.fresh(f"{owner}_{suffix}"))
            rules[reference.name] = body if isinstance(body, Expression) else body(reference)
        return defined[body]

    rewritten: Callable[[Expression], Expression] = bottom_up(
        lambda original, operands: rewrite(original, original.with_children(*operands), define)
    )
    for owner, body in grammar.rules.items():
        rules[owner] = body  # holds its place before its parts
        rules[owner] = rewritten(body)
    return Grammar(rules)


def name_shared(grammar: Grammar, smallest: int, names: Names) -> Grammar:
    """Make a rule of each expression of at least `smallest` constructs that is used twice."""
    uses = Counter(child for _, expression in grammar.subexpressions() for child in expression.children)
    uses.update(grammar.rules.values())
    return name_parts(
        grammar,
        "part",
        lambda original, rebuilt, define: (
            define(rebuilt) if uses[original] > 1 and rebuilt.size >= smallest else rebuilt
        ),
        names,
    )
