"""Python's tokens through tokenize-rt, the same on every version of Python.

The tokenizer is shown the source with its indentation removed, so it has no say in nesting.
"""

import io
import re
import sys
import tokenize as standard
import warnings
from bisect import bisect_right
from collections.abc import Iterator
from itertools import accumulate
from typing import Literal, NamedTuple

import tokenize_rt

from indentation import ParseError, TokenStream

TAB_WIDTH = 8
_LINE = re.compile(r"([ \t\f]*)([^\r\n]*)(\r\n?|\n|\Z)")
_PAIRS = {"(": ")", "[": "]", "{": "}"}
_SKIPPED = {"UNIMPORTANT_WS", "ESCAPED_NL", "INDENT", "DEDENT", "ENDMARKER"}

Kind = Literal["name", "number", "string", "op", "newline"]


class Token(NamedTuple):
    """`start` indexes the source. A token that starts a logical line has that line's indentation as its column."""

    kind: Kind
    text: str
    line: int
    column: int
    start: int


def tokenize(source: str) -> TokenStream[Token]:
    """The tokens that matter to a parser: no comments, blank lines, INDENT or DEDENT. An f-string is one token."""
    flush = _FlushLeft(source)
    tokens: list[Token] = []
    margins = [(1, 1)]
    line_begins = flush.line_starts[0]
    for kind, start, end in _lexemes(flush):
        at_line_start = not tokens or tokens[-1].kind == "newline"
        if kind == "break" or (kind == "newline" and at_line_start):
            line_begins = end
            continue
        line, column = flush.locate(start)
        if at_line_start:
            column = _indentation(flush, source[line_begins:start], start, margins)
        tokens.append(Token(kind, source[start:end], line, column, start))
        line_begins = end
    return TokenStream(tokens, text=source, tab_width=TAB_WIDTH)


class _FlushLeft:
    """The source with no indentation and plain line ends, and the way back."""

    def __init__(self, source: str) -> None:
        self.source = source
        lines = list(_LINE.finditer(source, int(source.startswith("\ufeff"))))
        self.text = "".join(line[2] + "\n" for line in lines if line[0])
        self.flush_starts = list(accumulate((len(line[2]) + 1 for line in lines), initial=0))
        self.line_starts = [line.start() for line in lines] + [len(source)]
        self.text_starts = [line.start(2) for line in lines]
        self._measured = -1, 0  # an index and its column, so that a long line is measured only once

    def original(self, index: int) -> int:
        row = min(bisect_right(self.flush_starts, index), len(self.text_starts)) - 1
        return min(self.text_starts[row] + index - self.flush_starts[row], len(self.source))

    def next_line(self, index: int) -> int:
        return self.line_starts[min(bisect_right(self.flush_starts, index), len(self.line_starts) - 1)]

    def locate(self, index: int) -> tuple[int, int]:
        row = bisect_right(self.line_starts, index, hi=len(self.text_starts)) - 1
        while row and self.line_starts[row] == len(self.source) and self.source[-1] not in "\r\n":
            row -= 1
        start, width = (
            self._measured if self.line_starts[row] <= self._measured[0] <= index else (self.line_starts[row], 0)
        )
        past_stop = width % TAB_WIDTH
        width += len((" " * past_stop + self.source[start:index]).expandtabs(TAB_WIDTH)) - past_stop
        self._measured = index, width
        return row + 1, width + 1

    def error(self, index: int, reason: str) -> ParseError:
        return ParseError((), self.source, index, reason=reason, tab_width=TAB_WIDTH)


def _lexemes(flush: _FlushLeft) -> Iterator[tuple[Kind | Literal["break"], int, int]]:
    """Each token's kind and place in the source. A break ends a line that ends no statement."""
    text, cursor = flush.text, 0
    open_strings: list[int] = []
    open_brackets: list[int] = []
    for name, spelling in _raw_tokens(flush):
        if name in _SKIPPED or not spelling.strip(" \t\f"):
            continue
        start = text.find(spelling, cursor)
        if start < 0:
            raise flush.error(flush.original(cursor), "Python's tokenizer lost its place here")
        cursor = start + len(spelling)
        if name.endswith("STRING_START"):
            open_strings.append(start)
        elif name.endswith("STRING_END"):
            name, start = "STRING", open_strings.pop()
        if open_strings or name == "COMMENT":
            continue
        if name in ("NEWLINE", "NL"):
            yield "newline" if name == "NEWLINE" else "break", flush.original(start), flush.next_line(start)
            continue
        _match_bracket(flush, open_brackets, name, start)
        yield _kind(flush, name, spelling, start), flush.original(start), flush.original(cursor)


def _raw_tokens(flush: _FlushLeft) -> Iterator[tuple[str, str]]:
    if bad := re.search("[\0\ud800-\udfff]", flush.source):
        raise flush.error(bad.start(), f"unexpected character `{bad[0]}`")
    try:
        with warnings.catch_warnings(action="ignore"):  # from 3.12 the tokenizer warns of odd escapes
            found = tokenize_rt.src_to_tokens(flush.text)
    except (standard.TokenError, SyntaxError):
        raise _explain_failure(flush) from None
    # Python 3.11 cuts a name at a character, such as a combining mark, that its pattern for names lacks.
    name = ""
    for token in found:
        if token.name in ("NAME", "ERRORTOKEN", "NUMBER", "OP") and (name + token.src).isidentifier():
            name += token.src
            continue
        if name:
            yield "NAME", name
        name = ""
        yield token.name, token.src


def _kind(flush: _FlushLeft, name: str, spelling: str, start: int) -> Kind:
    if name == "STRING":
        return "string"
    if name == "NUMBER":
        return "number"
    if spelling.isidentifier():
        return "name"
    if name == "OP" and spelling not in "$?!`" and spelling.isascii() and spelling.isprintable():
        return "op"
    if spelling.lstrip("rbufRBUF")[:1] in ("'", '"'):
        raise flush.error(flush.original(start), "this string is never closed")
    bad = next((index for index, char in enumerate(spelling) if not ("_" + char).isidentifier()), 0)
    raise flush.error(flush.original(start + bad), f"unexpected character `{spelling[bad]}`")


def _match_bracket(flush: _FlushLeft, open_brackets: list[int], name: str, index: int) -> None:
    char = flush.text[index]
    if name == "OP" and char in _PAIRS:
        open_brackets.append(index)
    elif name == "OP" and char in _PAIRS.values():
        if not open_brackets:
            raise flush.error(flush.original(index), f"this `{char}` closes nothing")
        opening = open_brackets.pop()
        if _PAIRS[flush.text[opening]] != char:
            line = flush.locate(flush.original(opening))[0]
            raise flush.error(
                flush.original(index), f"this `{char}` does not match the `{flush.text[opening]}` on line {line}"
            )


def _explain_failure(flush: _FlushLeft) -> ParseError:
    """tokenize-rt gives nothing when it fails, so go over the tokens before the failure again."""
    open_brackets: list[int] = []
    reason, line, column = "Python's tokenizer cannot read this", 1, 0
    try:
        for token in standard.generate_tokens(io.StringIO(flush.text).readline):
            if token.type in (standard.OP, standard.ERRORTOKEN) and token.string.strip():
                name, index = standard.tok_name[token.type], flush.flush_starts[token.start[0] - 1] + token.start[1]
                _match_bracket(flush, open_brackets, name, index)
                if token.string in "'\"":
                    _kind(flush, name, token.string, index)
    except standard.TokenError as error:
        reason, (line, column) = error.args
        column -= "EOF in multi-line" not in reason or sys.version_info >= (3, 12)
    except SyntaxError as error:
        reason, line = error.msg, error.lineno or 1
    if "multi-line statement" in reason and open_brackets:
        return flush.error(flush.original(open_brackets[-1]), f"this `{flush.text[open_brackets[-1]]}` is never closed")
    if "multi-line statement" in reason and flush.text.endswith("\\\n"):
        return flush.error(flush.original(len(flush.text) - 2), "nothing follows this `\\`")
    if "multi-line string" in reason or "unterminated" in reason:
        reason = "this string is never closed"
    row = min(max(line, 1), len(flush.text_starts)) - 1
    return flush.error(flush.original(flush.flush_starts[row] + max(column, 0)), reason)


def _indentation(flush: _FlushLeft, blank: str, start: int, margins: list[tuple[int, int]]) -> int:
    """The column of a logical line, by Python's rules. `margins` holds the open blocks' columns at two tab widths."""
    pieces = (piece.rpartition("\f")[2] for piece in re.split(r"\\(?:\r\n?|\n)", blank))
    indentation = next(filter(None, pieces), "")
    wide, narrow = len(indentation.expandtabs(TAB_WIDTH)) + 1, len(indentation) + 1
    while margins[-1][0] > wide:
        margins.pop()
    deeper = wide > margins[-1][0]
    if narrow <= margins[-1][1] if deeper else narrow != margins[-1][1]:
        raise flush.error(start, "tabs and spaces are mixed: this line's nesting depends on the tab width")
    if deeper:
        margins.append((wide, narrow))
    return wide
