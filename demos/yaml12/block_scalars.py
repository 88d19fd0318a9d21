"""Chapter 8.1: literal and folded scalars, which are the kit's raw blocks with a header."""

import re
from typing import NamedTuple

from indentation import ANY, Parser, Span, alt, eof, line_start, position, seq

from .basics import BREAK, MARKER, SPACE_NEXT, lex, tight
from .nodes import Node, Scalar


class _Block(NamedTuple):
    header: str
    text: str
    ends_input: bool  # the last line has no line break


def _block(by: int | None) -> Parser[_Block]:
    """[162]-[163] `by` is the indentation indicator."""
    indicators = f"(?:{by}[-+]?|[-+]{by})" if by else "[-+]?"
    header = lex.regex(f"[|>]{indicators}{SPACE_NEXT}").desc("a block scalar") << line_start
    lines = lex.raw_block(by=by, keep_blank_lines=True, until=tight.regex(MARKER))
    ends_input = (tight.skip() >> eof).result(True).optional(False)
    found = seq(header, lines, ends_input).combine(_Block)
    return found if by else found.validate(_check_leading_lines)


def _check_leading_lines(block: _Block) -> str | None:
    if block.text.lstrip("\n").startswith(" "):
        return "an empty line at the start of this block has more spaces than its first line of text"
    return None


def _fold(text: str) -> str:
    """[175]-[181] Between two lines that start with no blank, one break is a space, and more are one fewer."""
    return re.sub(r"(?m)^([^ \t\n].*)\n(\n*)(?=[^ \t\n])", lambda found: found[1] + (found[2] or " "), text)


def _chomp(text: str, header: str) -> str:
    """[164]-[166]"""
    if "+" in header:
        return text
    stripped = text.rstrip("\n")
    return stripped if "-" in header or not stripped else text[: len(stripped) + 1]


def _node(block: _Block, span: Span) -> Node:
    text = block.text.removesuffix("\n") if block.ends_input else block.text
    return Scalar(_chomp(_fold(text) if block.header[0] == ">" else text, block.header), span, plain=False)


# [167]-[169] Only spaces may indent the empty lines and the first comment after a block.
_tab_next = tight.skip() >> position(ANY, tight.regex(rf"[^\r\n]*(?:{BREAK} *)+(?=\t)"))
_refused_tab = position(ANY, tight.regex(r"\t+[^\r\n]*")).validate(lambda _: "a tab cannot indent a line; use spaces")
_no_tab = _tab_next.should_fail() | _tab_next >> _refused_tab


def _scalar(block: Parser[_Block]) -> Parser[Node]:
    return block.with_span().combine(_node) << _no_tab << lex.skip()


with_indentation_indicator = _scalar(alt(*map(_block, range(1, 10)))).named("with_indentation_indicator")
block_scalar = _scalar(_block(None)) | with_indentation_indicator
