"""Text in which spacing matters: lines, blank lines and raw blocks.

The token before such text has already skipped what it took for spacing, so each parser here first goes back.
"""

import os.path
import re
from dataclasses import replace
from itertools import dropwhile

import parsy

from indentation import (
    ANY,
    GE,
    GT,
    Parser,
    Spacing,
    Span,
    align,
    baseline,
    indent,
    offset,
    peek,
    position,
    respace,
    seq,
    success,
    token,
)

_LINE_BREAK = r"(?>\r\n?|\n)"


def only_whitespace(space: Spacing, whitespace: str) -> Spacing:
    """Spacing that counts columns as `space` does, but knows no comments."""
    return Spacing(whitespace=whitespace, tab_width=space.tab_width, indent_with_tabs=space.indent_with_tabs)


def _text(pattern: str, space: Spacing | None = None) -> Parser[str]:
    return token(parsy.regex(pattern), space=space)


def line(space: Spacing, strip: bool) -> Parser[str]:
    if not strip:
        return _text(r"[^\r\n]+", space).with_kind("text").desc("text")
    if " " in space.whitespace and "\t" in space.whitespace:
        return _text(r"[^\r\n]*[^ \t\r\n]", space).with_kind("text").desc("text")
    return line(space, strip=False).map(lambda text: text.rstrip(" \t"))


def rest_of_line(space: Spacing, strip: bool) -> Parser[str]:
    back = respace(only_whitespace(space, " \t" if strip else ""))
    return back >> (position(ANY, line(space, strip)) | respace(space).result(""))


def blank_lines(space: Spacing) -> Parser[None]:
    blanks = re.escape(" \t" + _on_one_line(space).whitespace)
    lines = _text(rf"(?<![^\r\n])(?:[{blanks}]*{_LINE_BREAK})+", replace(space, skip_blank_lines=False))
    # A blank line has no column, so it can also stand where an item would.
    anywhere = indent(ANY, position(ANY, lines.desc("a blank line"))).at_least(1).result(None)
    return respace(replace(space, skip_blank_lines=False)) >> anywhere if space.skip_blank_lines else anywhere


def raw_block(
    space: Spacing, by: int | None, dedent: bool, keep_blank_lines: bool, until: Parser[object] | None
) -> Parser[str]:
    """Each line's text is a token, so the usual rules of layout say where the block ends."""
    blanks = " \t" if space.indent_with_tabs else " "
    blank = f"[{blanks}]"
    to_next_text = position(ANY, _text(f"(?:{_LINE_BREAK}{blank}*)+").desc("end of line"))
    text = _text(r"[^\r\n]+").with_kind("text").desc("indented text")
    if until is not None:
        text = until.should_fail() >> text
    # Errors leave out what fails under a negation. Any line would do as text, so it is no cure to suggest.
    indented = _text(r"[^\r\n]").should_fail().should_fail()
    more_lines = (to_next_text >> position(GE, indented >> text)).many()
    last_blank_lines = position(ANY, _text(rf"(?:{_LINE_BREAK}{blank}*(?=[\r\n]|(?<={blank})\Z))+"))
    after = peek(last_blank_lines).optional("") if keep_blank_lines else success("")

    # The lines. They give a text whose last row is the margin to take off them, or None if there is no text to tell it.
    lines: Parser[str | None]
    if dedent:
        lines = indent(GT, more_lines).with_span().combine(lambda _, span: _common_margin(span.text, blanks, space))
    elif by is None:
        first_line = to_next_text << align(text) | _past_page_breaks(text, indented)
        lines = indent(GT, first_line << more_lines).optional()
    else:
        lines = indent(offset(by, by), more_lines >> baseline).map(lambda column: " " * (column - 1))

    def value(found: tuple[str | None, Span], blank_lines_after: str) -> str:
        lead, span = found
        whole = span.text + blank_lines_after
        if lead and (page_break := max(lead.rfind("\f"), lead.rfind("\v")) + 1):
            lead, whole = "\n" + lead[page_break:], "\n" + whole[page_break:]
        _, *rows = _rows(whole)  # it starts with the header's line break
        if not keep_blank_lines:
            rows = list(dropwhile(lambda row: not row.strip(blanks), rows))
        if lead is None:
            return "\n" * len(rows)
        margin = _rows(lead)[-1]
        return "".join([_without_margin(row, margin, space.tab_width) + "\n" for row in rows])

    to_line_end = _on_one_line(replace(space, whitespace=space.whitespace + " \t"))
    return respace(to_line_end) >> seq(lines.with_span(), after).combine(value) << respace(space)


def _past_page_breaks(text: Parser[str], indented: Parser[None]) -> Parser[str]:
    """A first line of `text` after a form feed. Gives the white space before it."""

    def gap(end: str) -> Parser[str]:
        found = position(ANY, _text(rf"[\r\n][ \t\r\n]*[\f\v](?>(?:[ \t\r\n]*[\f\v])*){end}"))
        return found.should_fail().should_fail() >> found  # so that errors never ask for one

    # On the form feed's own line the column is too high, so it cannot be the block's.
    return gap(r"[ \t]*[\r\n][ \t\r\n]*") << align(text) | gap(r"[ \t]+") << position(GE, indented >> text)


def _on_one_line(space: Spacing) -> Spacing:
    return replace(space, whitespace=re.sub("[\r\n]", "", space.whitespace))


def _rows(text: str) -> list[str]:
    return text.replace("\r\n", "\n").replace("\r", "\n").split("\n")


def _common_margin(text: str, blanks: str, space: Spacing) -> str | None:
    margins = [row[: -len(rest)] for row in _rows(text)[1:] if (rest := row.lstrip(blanks))]
    if not margins:
        return None
    if width := space.tab_width:
        return min(margins, key=lambda margin: len(margin.expandtabs(width)))
    return os.path.commonprefix(margins)  # noqa: RUF071 - these are no paths


def _without_margin(row: str, margin: str, tab_width: int | None) -> str:
    if row.startswith(margin):
        return row[len(margin) :]
    text = row.lstrip(" \t")
    indentation = row[: len(row) - len(text)]
    if tab_width:
        return indentation.expandtabs(tab_width)[len(margin.expandtabs(tab_width)) :] + text
    return indentation[len(margin) :] + text if text else ""
