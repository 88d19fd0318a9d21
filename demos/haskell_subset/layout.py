"""Section 10.3 of the report: blocks, brackets, and the signs at which a block must not end."""

from typing import TypeVar

from indentation import GT, Parser, Relation, between, column, indent
from layouts import haskell_block

from .extensions.switches import still_on
from .extensions.tokens import argument_start
from .lexical import close_brace, close_bracket, close_paren, minus, open_brace, open_bracket, open_paren, semicolon
from .make import make
from .syntax import Block

T = TypeVar("T")

# What can both start an item and go on after a block. In Haskell 2010 that is only `-`.
_must_start_item = minus | argument_start


def parens(inside: Parser[T]) -> Parser[T]:
    return between(open_paren, inside, close_paren)


def squares(inside: Parser[T]) -> Parser[T]:
    return between(open_bracket, inside, close_bracket)


def braces(inside: Parser[T]) -> Parser[T]:
    """Only braces switch layout off."""
    return between(open_brace, indent(column(0), inside), indent(column(0), close_brace))


def record(fields: Parser[T]) -> Parser[T]:
    return still_on("TraditionalRecordSyntax", open_brace) >> braces(fields)


def layout(item: Parser[T], relation: Relation = GT) -> Parser[Block[T]]:
    """What follows `where`, `let`, `do` or `of`. Its column stands in `relation` to the enclosing block's."""
    items = haskell_block(item, open_brace, semicolon, close_brace, commit=_must_start_item, relation=relation)
    return make(Block, items)


def present(word: Parser[object]) -> Parser[bool]:
    return word.result(True).optional(False)
