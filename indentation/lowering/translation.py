"""A tree of nodes as a formal grammar, for lowering, checking and drawing."""

import re
import unicodedata
from collections.abc import Callable, Generator
from typing import Any

import parsy

from .. import formal
from ..engine import nodes
from ..engine.names import name_expectation, name_pattern
from ..engine.nodes import Node, ParsyParser, ParsyResult
from ..engine.patterns import may_be_empty, shape
from ..engine.survey import walk
from ..formal import ANY, Expression, Grammar, GrammarError, Negation
from ..formal.analysis import aligned_terminals
from ..formal.errors import left_recursion
from ..formal.naming import Names, Versions, name_shared
from ..formal.recursion import recursive
from ..formal.syntax import EMPTY, FAIL, chain, choose, concatenate
from .switching import SwitchSettings

_SMALLEST_SHARED = 12

# A node, the name given to it by `desc`, and whether the token mode goes by line.
_Wanted = tuple[Node, str | None, bool]


def check(root: Node, switches: frozenset[str] | None, clause_0: bool) -> None:
    try:
        formal.check(Translation(root, switches, lenient=True).grammar(), clause_0=clause_0)
    except GrammarError as error:
        raise left_recursion(error._cycle, in_combinators=True) if error._cycle else error from None


class Translation:
    def __init__(self, root: Node, switches: frozenset[str] | None, lenient: bool) -> None:
        """With `switches=None`, each may be on or off. If `lenient`, what has no formal grammar is approximated."""
        self.root = root
        self.switches = SwitchSettings(switches)
        self.lenient = lenient
        self.terminals: dict[str, Node] = {}
        self.leading: Node | None = None  # the spacing before a document's first token, which no terminal owns
        self.silent_terminals: dict[Expression, str] = {}  # they leave the flag alone; each with its combinator
        self.known_terminals: dict[object, Expression] = {}
        own_rules = [node for node in walk(root) if isinstance(node, nodes.Rule)]
        self.names = Names()
        self.own_names: dict[Node, str] = {}
        for rule in sorted(own_rules, key=lambda rule: not rule.name.isidentifier()):
            self.own_names[rule] = self.names.fresh(rule.name)
        self.rules: Versions[tuple[Node, bool]] = Versions(self.name_rule)
        self.line_rules: dict[Expression, tuple[str, Expression]] = {}
        self.current_rule = ""
        self.translate: Callable[[_Wanted], Expression] = recursive(self.translation)

    def grammar(self) -> Grammar:
        def define(key: tuple[Node, bool]) -> Expression:
            node, by_line = key
            self.current_rule = self.rules.refer(key).name
            return self.translate((node.body if isinstance(node, nodes.Rule) else node, None, by_line))

        grammar = Grammar(self.rules.define((self.root, False), define) | dict(self.line_rules.values()))
        if self.lenient:
            return grammar
        self.refuse_aligned_silence(grammar)
        return name_shared(grammar, _SMALLEST_SHARED, self.names)

    def name_rule(self, key: tuple[Node, bool]) -> str:
        """The first version of a rule keeps its name."""
        node, by_line = key
        if isinstance(node, nodes.Rule):
            return self.own_names.pop(node, None) or self.names.fresh(node.name + ("_by_line" if by_line else "_plain"))
        return self.names.fresh("start")

    def translation(self, wanted: _Wanted) -> Generator[_Wanted, Expression, Expression]:
        node, label, by_line = wanted
        if (settled := self.switches.outcome(node)) is not None:
            return EMPTY if settled else FAIL
        match node:
            case nodes.Token():
                return self.token(node, label, by_line)
            case nodes.Rule():
                return self.rules.refer((node, by_line))
            case nodes.Label():
                # A drawing goes by the outermost name, as errors do. Stored grammars go by the innermost.
                return (yield node.body, label if label and self.lenient else node.name, by_line)
            case nodes.Map() | nodes.Validate() | nodes.Memo() | nodes.Blamed():
                return (yield node.body, label, by_line)
            case nodes.Position(mode=mode):
                return formal.Position(mode.relation, (yield node.body, label, mode.by_line))
        children = node.children
        if isinstance(node, nodes.Choice):
            children = tuple(child for child in children if self.switches.outcome(child) is not False)
        if not self.is_one_token(node, children):
            label = None
        operands = []
        for child in children:
            operands.append((yield child, label, by_line))
        return self.construct(node, operands)

    def is_one_token(self, node: Node, children: tuple[Node, ...]) -> bool:
        """Whether just one of its children reads anything, so that its name can pass to that one."""
        reading = [
            child for child in children if not isinstance(child, nodes.Succeed) and not self.switches.outcome(child)
        ]
        return len(reading) == 1 and (
            isinstance(node, nodes.Sequence) or (isinstance(node, nodes.Choice) and len(children) == 1)
        )

    def construct(self, node: Node, operands: list[Expression]) -> Expression:
        match node:
            case nodes.Sequence():
                return _sequence(*operands)
            case nodes.Choice():
                return choose(*operands)
            case nodes.Repeat():
                return _repetition(operands[0], operands[-1], node.least, node.most)
            case nodes.Peek():
                return Negation(Negation(*operands))
            case nodes.Not():
                return Negation(*operands)
            case nodes.Indent():
                return formal.Indentation(node.relation, *operands)
            case nodes.Align():
                return formal.Alignment(*operands)
            case nodes.Fail():
                return FAIL
            case nodes.End():
                return Negation(self.terminal("more input", nodes.Not(node, None), nodes.End))
            case nodes.LineStart():
                return Negation(self.same_line())
            case nodes.Switch():
                return Negation(Negation(formal.Terminal(f"<{node.name}>")))
            case nodes.Skip(rewinds=False):
                self.lead_with(node)
            case nodes.Skip():
                return self.silent("spacing", "respace", node, node.space)
            case nodes.JoinLine():
                return self.silent("joined line", "join_line", node, nodes.JoinLine)
            case nodes.Bind() | nodes.Generate():
                self.refuse(node.step, "write it with seq, map, combine and choices, which are known before parsing")
                return _sequence(*operands, formal.Terminal(f"<{node.name}>"))
            case nodes.FlagScope(aligned=aligned):
                instead = "write align(p)" if aligned else "move the enclosing align so that it starts after p"
                self.refuse("local_alignment(p)" if aligned else "ignore_alignment(p)", instead)
                return operands[0]
        return EMPTY

    def refuse(self, what: str, instead: str) -> None:
        if not self.lenient:
            raise GrammarError(f"rule `{self.current_rule}` uses {what}, which has no formal grammar; {instead}")

    def lead_with(self, skip: nodes.Skip) -> None:
        leaves = (node for node in walk(self.root) if not node.children and not isinstance(node, nodes.Succeed))
        if skip is not next(leaves):
            self.refuse("a document that is not at the start", "wrap the whole parser in one document")
        self.leading = skip

    def terminal(self, wish: str, node: Node, key: object) -> Expression:
        if key not in self.known_terminals:
            name, number = wish, 1
            while name in self.terminals:
                number += 1
                name = f"{wish} {number}"
            self.terminals[name] = node
            self.known_terminals[key] = formal.Terminal(name)
        return self.known_terminals[key]

    def silent(self, wish: str, combinator: str, node: Node, key: object) -> Expression:
        """A terminal that moves the input but has no column. It always succeeds, so the `?` only tells the analysis."""
        if self.lenient:
            return EMPTY
        terminal = self.terminal(wish, node, key)
        self.silent_terminals[terminal] = combinator
        return choose(terminal, EMPTY)

    def refuse_aligned_silence(self, grammar: Grammar) -> None:
        """A terminal lowers the flag and a silent one does not, so they agree only where the flag is down."""
        for rule, terminal in aligned_terminals(grammar) if self.silent_terminals else ():
            if terminal in self.silent_terminals:
                self.current_rule = rule
                what = f"{self.silent_terminals[terminal]} before the first token of an item"
                self.refuse(what, "move it behind the previous token, or out of the align")

    def same_line(self) -> Expression:
        """Like the end of input, a test that consumes nothing. It stands only under `!`, where that is sound."""
        return self.terminal("same line", nodes.Not(nodes.LineStart(), None), nodes.LineStart)

    def by_line(self, terminal: Expression) -> Expression:
        """A rule for a terminal whose column counts only at the start of a line."""
        if terminal not in self.line_rules:
            first_on_line = Negation(self.same_line())
            body = choose(
                concatenate(first_on_line, terminal),
                concatenate(Negation(first_on_line), formal.Position(ANY, terminal)),
            )
            self.line_rules[terminal] = self.names.fresh(_word_for(str(terminal)[1:-1]) + "_token"), body
        return formal.NonTerminal(self.line_rules[terminal][0])

    def token(self, node: nodes.Token, label: str | None, by_line: bool) -> Expression:
        name, nullable = _probe(node)
        key = node.pattern or node.parser, node.space, node.multiline
        if node.pattern and shape(node.pattern).literal:
            label = None
        if self.lenient and not nullable:  # nothing is lifted, so a name need not be unique, nor one for all uses
            return formal.Terminal(label or name)
        terminal = self.terminal(label or name, nodes.Label(node, label) if label else node, key)
        if by_line and not self.lenient:
            terminal = self.by_line(terminal)
        if nullable:
            empty = self.terminal(f"empty {label or name}", _only_empty(node.parser), (key, "empty"))
            terminal = choose(Negation(Negation(empty)), terminal)
        return terminal


def _word_for(name: str) -> str:
    if any(map(str.isalnum, name)):
        return re.sub(r"^an? |\W+$", "", name)
    return " ".join(unicodedata.name(char, "").lower().removesuffix(" sign") for char in name.replace("\\\\", "\\"))


def _probe(node: nodes.Token) -> tuple[str, bool]:
    """A name for a token, and whether it can be empty. Of an arbitrary parsy parser, only empty input can ask."""
    if node.pattern:
        return name_pattern(node.pattern).text, may_be_empty(node.pattern)
    try:
        result = node.parser("", 0)
    except Exception:  # the user's callback, on input that it will never see
        return "token", False
    names = sorted(name_expectation(text, node.parser).text for text in result.expected)
    return " or ".join(names) or "token", result.status


def _only_empty(parser: ParsyParser) -> Node:
    def test(stream: Any, index: int) -> ParsyResult:
        result = parser(stream, index)
        empty: ParsyResult = result if result.index == index else parsy.Result.failure(index, "nothing")
        return empty

    return nodes.Token(test, None, 0, None, None, None)


def _sequence(*parts: Expression) -> Expression:
    # Flattening is for readers. A large part stays whole, so that a shared one is not copied.
    flat = (
        inner
        for part in parts
        for inner in (chain(part) if isinstance(part, formal.Concatenation) and part.size < 60 else [part])
    )
    return concatenate(*(part for part in flat if part is not EMPTY))


def _repetition(first: Expression, further: Expression, least: int, most: int | None) -> Expression:
    if most == 0:
        return EMPTY
    if first is further and (least, most) == (0, None):
        return formal.Repetition(first)
    needed = max(least, 1)
    rest = formal.Repetition(further) if most is None else _copies(choose(further, EMPTY), most - needed)
    some = concatenate(*(part for part in (first, _copies(further, needed - 1), rest) if part is not EMPTY))
    return some if least else choose(some, EMPTY)


def _copies(expression: Expression, count: int) -> Expression:
    """By doubling, so that a large count needs few rules."""
    if count <= 4:
        return concatenate(*[expression] * count)
    half = _copies(expression, count // 2)
    return concatenate(half, half, *[expression] * (count % 2))
