"""The text of a pragma on one line, so that it means the same wherever it is written."""

import re
from collections.abc import Collection
from functools import cache

from indentation import GT, ParseError, Parser, Span, position

from ..characters import ID_CHAR, SYMBOL, lex
from ..render import render
from ..rules import block_exp
from ..scanning import CHARACTER, STRING, comment_places, has_code
from ..syntax import Expression

_STRING_OR_BREAK = re.compile(rf"{STRING}|{CHARACTER}|[\r\n]\s*+")
_OPENS_A_BLOCK = re.compile(r"\b(?:case|do|let|if)\b")


def on_one_line(pragma: Span, baseline: int, switches: Collection[str]) -> str:
    """A line that starts in the column `baseline` starts another rule, or warning, and gets a semicolon."""
    written = pragma.text
    if not has_code(written, 0):
        return _joined(written[3:-3])
    code = " " * (pragma.column + 2) + written[3:-3]  # each token has its column
    pieces, done = [], 0
    for start, end in comment_places(code, switches):
        pieces += [code[done:start], re.sub(r"[^\t\r\n]", " ", code[start:end])]
        done = end
    code = "".join(pieces) + code[done:]
    items, start = [], 0
    for found in _STRING_OR_BREAK.finditer(code.rstrip()):
        indentation = re.split(r"[\r\n]", found[0])[-1]
        if found[0].isspace() and len(indentation.expandtabs()) < baseline:
            items.append(code[start : found.start()])
            start = found.end() - len(indentation)
    first, *rest = [_joined(_with_braces(item, switches)) for item in [*items, code[start:]]]
    return f"{first} {'; '.join(rest)}" if rest and " " not in first else "; ".join([first, *rest])


def _joined(text: str) -> str:
    return " ".join(line.strip() for line in re.split(r"[\r\n]", text) if line.strip())


def _with_braces(code: str, switches: Collection[str]) -> str:
    """What cannot be read as Haskell stays as it is."""
    if not _OPENS_A_BLOCK.search(code):
        return code
    try:
        blocks = [block for block in _blocks_among_tokens().parse(code, switches=switches) if block]
    except ParseError:
        return code
    for block in reversed(blocks):
        code = code[: block.span.start] + render(block) + code[block.span.end :]
    return code


@cache
def _blocks_among_tokens() -> Parser[list[Expression | None]]:
    other = lex.regex(rf"{STRING}|{CHARACTER}|{ID_CHAR}+|{SYMBOL}+|.").result(None)
    return lex.document(position(GT, (block_exp | other).many(), by_line=True))
