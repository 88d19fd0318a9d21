"""Coloured text for a terminal, a page or a picture."""

import re
from typing import Any

import pygments
from pygments.formatters import HtmlFormatter, SvgFormatter, TerminalFormatter
from pygments.token import Generic, Whitespace

from ..console import printable
from ..editing import pygments_lexer
from ..errors import ParseError
from ..parser import Parser

_VISIBLE = re.compile(r"[^\t\n]+")
_FONT_SIZE, _LINE_HEIGHT, _LETTER_WIDTH, _PADDING = 14, 19, 8.5, 16


def colored(parser: Parser[object], switches: frozenset[str], form: str, text: str, errors: list[ParseError]) -> str:
    lexer = pygments_lexer(parser, "source", switches=switches)(stripnl=False, ensurenl=False)
    pieces = list(lexer.get_tokens(text))
    if not text.endswith("\n"):
        pieces.append((Whitespace, "\n"))
    if form == "svg":  # a picture is seen apart from the terminal, so it carries its errors
        pieces += [(Generic.Error, f"\n{error}\n") for error in errors]
    pieces = [(style, _VISIBLE.sub(lambda found: printable(found[0]), piece)) for style, piece in pieces]
    if form == "svg":
        return _picture(pieces)
    formatter = TerminalFormatter() if form == "color" else HtmlFormatter(noclasses=True)
    return pygments.format(pieces, formatter)


def _picture(pieces: list[tuple[Any, str]]) -> str:
    """Pygments' own picture has neither a size nor a background."""
    lines = "".join(piece for _, piece in pieces).expandtabs().splitlines()
    width = round(max(map(len, lines), default=0) * _LETTER_WIDTH) + 2 * _PADDING
    height = len(lines) * _LINE_HEIGHT + 2 * _PADDING
    formatter = SvgFormatter(nowrap=True, xoffset=_PADDING, yoffset=_PADDING + _FONT_SIZE, ystep=_LINE_HEIGHT)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'font-family="monospace" font-size="{_FONT_SIZE}">\n'
        f'<rect width="100%" height="100%" rx="6" fill="#f8f8f8"/>\n{pygments.format(pieces, formatter)}\n</svg>\n'
    )
