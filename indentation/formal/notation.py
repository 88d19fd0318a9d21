"""Reading the text notation for grammars and relations."""

import json
import re
from collections.abc import Iterator
from typing import NamedTuple

from .errors import GrammarError
from .recursion import Call, unwind
from .relations import SYMBOLS, Relation, column, offset
from .syntax import (
    EMPTY,
    Alignment,
    Choice,
    Concatenation,
    Expression,
    Indentation,
    Negation,
    NonTerminal,
    Position,
    Repetition,
    Terminal,
    choose,
    concatenate,
)

NAME = r"[\w']+"
QUOTED = r'"(?:[^"\\\r\n]|\\.)*"'
_LEXEME = re.compile(rf"(?P<space>[^\S\r\n]+|#[^\r\n]*)|(?P<newline>\r\n?|\n)|(?P<name>{NAME})|(?P<text>{QUOTED})|<-|.")
_OPERATORS = ("align", "indent", "position")


def read_relation(text: str) -> Relation:
    """The relation written as `=`, `>`, `>=`, `any`, `@2`, `+1`, `+1..2` or `+2..`."""
    for relation, symbol in SYMBOLS.items():
        if text == symbol:
            return relation
    if match := re.fullmatch(r"@([0-9]{1,18})", text):
        return column(int(match[1]))
    if match := re.fullmatch(r"\+([0-9]{1,18})(?:\.\.([0-9]{0,18}))?", text):
        high = match[1] if match[2] is None else match[2]
        return offset(int(match[1]), int(high) if high else None)
    raise GrammarError(f"`{text}` is not a relation; write =, >, >=, any, @2, +1, +1..2 or +2..")


def read_terminal(quoted: str) -> str:
    """The name inside quotes, which take JSON's escapes."""
    try:
        return str(json.loads(quoted, strict=False))
    except ValueError:
        raise GrammarError(rf"{quoted} has an unknown escape; write \\ for a backslash") from None


def read_rules(text: str) -> dict[str, Expression]:
    return _Reader(text).rules()


class _Lexeme(NamedTuple):
    kind: str
    text: str
    line: int
    column: int

    def error(self, reason: str) -> GrammarError:
        return GrammarError(reason, self.line, self.column)

    def unexpected(self, wanted: str) -> GrammarError:
        if self.kind == '"':
            return self.error("this terminal is never closed")
        found = "the end of the grammar" if self.kind == "end" else f"`{self.text}`"
        return self.error(f"expected {wanted}, found {'the next rule, ' * (self.kind == 'head')}{found}")


def _lexemes(text: str) -> Iterator[_Lexeme]:
    line, line_start = 1, 0
    end = _Lexeme("end", "", 1, 1)
    for match in _LEXEME.finditer(text.removeprefix("\ufeff")):
        if match.lastgroup == "newline":
            line, line_start = line + 1, match.end()
        elif match.lastgroup != "space":
            yield _Lexeme(match.lastgroup or match[0], match[0], line, match.start() - line_start + 1)
            end = _Lexeme("end", "", line, match.end() - line_start + 1)
    yield end


class _Reader:
    def __init__(self, text: str) -> None:
        self.pending: list[_Lexeme] = []  # last to first
        for lexeme in reversed(list(_lexemes(text))):
            is_head = lexeme.kind == "name" and self.pending[-1].kind == "<-"
            self.pending.append(lexeme._replace(kind="head") if is_head else lexeme)
        self.defined = {lexeme.text for lexeme in self.pending if lexeme.kind == "head"}

    def take(self, *kinds: str) -> _Lexeme | None:
        return self.pending.pop() if self.pending[-1].kind in kinds else None

    def expect(self, kind: str, wanted: str) -> _Lexeme:
        if lexeme := self.take(kind):
            return lexeme
        raise self.pending[-1].unexpected(wanted)

    def rules(self) -> dict[str, Expression]:
        rules: dict[str, Expression] = {}
        lines: dict[str, int] = {}
        while not (rules and self.take("end")):
            head = self.expect("head", "a rule, `Name <- expression`")
            if head.text in rules:
                raise head.error(f"rule `{head.text}` is defined twice; the first is on line {lines[head.text]}")
            self.take("<-")
            lines[head.text], rules[head.text] = head.line, unwind(self.choice())
        return rules

    def choice(self) -> Call[Expression]:
        options: list[Expression] = []
        while not options or self.take("/"):
            parts = [(yield self.term())]
            while self.pending[-1].kind in ("name", "text", "(", "!", "&"):
                parts.append((yield self.term()))
            options.append(concatenate(*parts))
        return choose(*options)

    def term(self) -> Call[Expression]:
        if prefix := self.take("!", "&"):
            negation = Negation((yield self.term()))
            return negation if prefix.kind == "!" else Negation(negation)
        body: Expression = yield self.atom()
        while suffix := self.take("*", "+", "?"):
            star = Repetition(body)
            body = {"*": star, "+": Concatenation(body, star), "?": Choice(body, EMPTY)}[suffix.kind]
        return body

    def atom(self) -> Call[Expression]:
        if text := self.take("text"):
            try:
                return Terminal(read_terminal(text.text))
            except GrammarError as error:
                raise text.error(error.reason) from None
        name = self.take("name")
        if name and not self.is_operator(name):
            if name.text not in self.defined:
                raise name.error(f"rule `{name.text}` is not defined (a terminal needs double quotes)")
            return NonTerminal(name.text)
        opening = self.expect("(", "an expression")
        if not name and self.take(")"):
            return EMPTY
        relation = self.relation() if name and name.text != "align" else None
        body: Expression = yield self.choice()
        if self.pending[-1].kind in ("head", "end"):
            raise opening.error("this `(` is never closed")
        self.expect(")", "`)`")
        if name and relation:
            return Indentation(relation, body) if name.text == "indent" else Position(relation, body)
        return Alignment(body) if name else body

    def is_operator(self, name: _Lexeme) -> bool:
        """A rule may share an operator's name; then only a `(` that touches the name makes it the operator."""
        following = self.pending[-1]
        touches = (following.line, following.column) == (name.line, name.column + len(name.text))
        return name.text in _OPERATORS and following.kind == "(" and (touches or name.text not in self.defined)

    def relation(self) -> Relation:
        first, text = self.pending[-1], ""
        while self.pending[-1].kind not in (",", "(", ")", "text", "head", "end"):
            text += self.pending.pop().text
        if not text:
            raise first.unexpected("a relation such as `>`")
        try:
            relation = read_relation(text)
        except GrammarError as error:
            raise first.error(error.reason) from None
        self.expect(",", "`,` after the relation")
        return relation
