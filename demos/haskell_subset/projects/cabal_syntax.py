"""The outline of a .cabal file: fields and sections, nested by layout or by braces."""

from typing import NamedTuple, TypeVar

from indentation import ANY, GT, Forward, Parser, Span, align, between, forward, indent, line_start, seq
from layouts import Lexer, same_line

T = TypeVar("T")


class Field(NamedTuple):
    """`name: value`. The name is in lower case, and the value is its lines."""

    name: str
    lines: list[str]
    span: Span


class Section(NamedTuple):
    """`library`, `test-suite spec` or `if flag(fast)`, and what is under it. The name is in lower case."""

    name: str
    argument: str
    body: "list[Field | Section]"
    span: Span


# Cabal counts a tab as one column, and takes a no-break space for a space.
lex = Lexer(line_comment="--", tab_width=1, whitespace=" \t\r\n\u00a0")
colon, open_brace, close_brace = map(lex.symbol, ":{}")
name = lex.regex(r"\w[\w.'-]*").map(str.lower).desc("the name of a field or a section")
whole_line = lex.regex(r"[^\r\n]+").desc("text")
up_to_brace = lex.regex(r"(?:(?!--)[^{}\r\n])+").desc("text")

element: Forward[Field | Section] = forward("element")


def braced(item: Parser[T]) -> Parser[list[T]]:
    return between(indent(ANY, open_brace), indent(ANY, align(item)).many(), indent(ANY, close_brace))


# A field that starts a line runs over the lines that are indented further. One that follows a `{` ends at the `}`.
field = (
    seq(line_start >> name << colon, braced(up_to_brace) | whole_line.many())
    | seq(name << colon, braced(up_to_brace) | same_line(up_to_brace).at_most(1))
).combine_with_span(Field)

# Unlike the items of most blocks, the elements of a section need not line up with each other.
indented = (line_start >> indent(GT, align(element))).many()
section = seq(name, same_line(up_to_brace).optional(""), braced(element) | indented).combine_with_span(Section)

element.become(field | section)
cabal_file = lex.document(indent(ANY, align(element)).many())
