"""Languages that look like Python: its tokens as input, parsers for them, and an outline of any source."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from keyword import kwlist
from typing import TypeVar

from indentation import ANY, Forward, Parser, forward, position, seq, token_with

from .blocks import aligned, block
from .python_tokens import Kind, Token, tokenize

__all__ = [
    "LogicalLine",
    "Outline",
    "Token",
    "document",
    "name",
    "newline",
    "number",
    "outline",
    "string",
    "symbol",
    "tokenize",
]

T = TypeVar("T")


def _kind(*kinds: Kind) -> Parser[Token]:
    return token_with(kind=set(kinds))


@lru_cache(maxsize=256)  # a `@generate` body asks for the same ones on every line
def symbol(text: str) -> Parser[Token]:
    """An operator, a delimiter or a keyword."""
    found: Parser[Token] = token_with(text=text)
    return found.with_kind("keyword" if text.isidentifier() else "symbol")


name = (token_with(text=frozenset(kwlist)).should_fail() >> _kind("name").with_kind("name")).desc("a name")
number = _kind("number").with_kind("number").desc("a number")
string = _kind("string").with_kind("string").desc("a string")
newline = _kind("newline").desc("end of line")


def document(parser: Parser[T]) -> Parser[T]:
    """`parser` under Python's layout: only aligned tokens have their column checked, and `newline` ends a line."""
    return position(ANY, parser)


@dataclass(eq=False)
class LogicalLine:
    """A statement or header. `text` is its source, with the blank lines and comments before it."""

    line: int
    tokens: list[Token] = field(repr=False)
    body: list["LogicalLine"] = field(repr=False)
    text: str = ""

    def __eq__(self, other: object) -> bool:
        """Lines are equal if they have the same tokens and nesting, whatever their spacing."""
        return isinstance(other, LogicalLine) and _contents(self) == _contents(other)


class Outline(list[LogicalLine]):
    """The top-level logical lines of a source. `trailing` is the text after the last line."""

    trailing = ""

    def source(self) -> str:
        """The source, exactly."""
        return "".join(line.text for line in _in_order(self)) + self.trailing


def outline(source: str) -> Outline:
    """The logical lines of Python source, nested by their columns."""
    lines = Outline(_lines.parse(tokenize(source)))
    start = 0
    for line in _in_order(lines):
        end = line.tokens[-1].start + len(line.tokens[-1].text)
        line.text, start = source[start:end], end
    lines.trailing = source[start:]
    return lines


def _in_order(lines: Iterable[LogicalLine]) -> Iterator[LogicalLine]:
    stack = list(lines)[::-1]
    while stack:
        yield (line := stack.pop())
        stack += reversed(line.body)


def _contents(root: LogicalLine) -> list[tuple[list[str], int]]:
    return [([item.text for item in line.tokens[:-1]], len(line.body)) for line in _in_order([root])]


_line: Forward[LogicalLine] = forward("line")
_tokens = _kind("name", "number", "string", "op").desc("a statement").at_least(1) + newline.times(1)
_line.become(
    seq(_tokens, block(_line, empty=True)).combine(lambda tokens, body: LogicalLine(tokens[0].line, tokens, body))
)
_lines = document(aligned(_line))
