"""Turning the furthest failure into words that a user of the parsed language understands."""

import re
import unicodedata
from dataclasses import dataclass, field
from math import inf
from typing import NamedTuple

from ..engine import nodes
from ..engine.log import Refusal
from ..engine.patterns import shape
from ..engine.source import Source, TextSource
from ..errors import ParseError
from .names import Name, name_pattern

_MOST_NAMES = 6
_MOST_BLOCKS = 4
_LONGEST_QUOTE = 30
_TAB_WIDTHS = (1, 2, 4, 8)
_LEXEME = re.compile(r"""\w[\w']*|"[^"\r\n]*"|'[^'\r\n]+'|[-!#$%&*+./<=>?@\\^|~:]+|.""", re.DOTALL)
_GROUP = re.compile(r"[(\[{][^)\]}\r\n]{0,40}[)\]}]")


class Anchor(NamedTuple):
    """The first tokens of a block's first item and of its latest."""

    first: int
    latest: int


class Misplaced(NamedTuple):
    """A token whose text was right, and the columns in which it could have stood."""

    low: int
    high: float
    aligned: bool
    anchor: Anchor | None
    end: int
    starts_line: bool


class LineHead(NamedTuple):
    """The first token of the line being read, and the item that it was measured against."""

    position: int
    anchor: Anchor
    aligned: bool
    previous_end: int


@dataclass
class Failure:
    position: int
    expected: list[Name | nodes.Token] = field(default_factory=list)
    tried: list[nodes.Token] = field(default_factory=list)
    misplaced: list[Misplaced] = field(default_factory=list)
    bracket: tuple[int, nodes.Sequence] | None = None
    line: LineHead | None = None
    # For each token tried at the end of the input: the header of the block that it would have begun, or None.
    headers: set[int | None] = field(default_factory=set)
    blame: tuple[int, str] | None = None
    refusal: Refusal | None = None
    open_comment: bool = False
    line_ended: bool = False

    @property
    def names(self) -> list[Name]:
        found = (e if isinstance(e, Name) else e.pattern and name_pattern(e.pattern) for e in self.expected)
        return list(dict.fromkeys(filter(None, found)))


def diagnose(source: Source, failure: Failure) -> ParseError:
    position, names = max(failure.position, 0), failure.names
    notes: list[str] = []
    if failure.open_comment:
        reason = "this comment is never closed"
        position = source.open_comment if position > len(source.stream) else position
    elif failure.refusal:
        reason, position = failure.refusal
    elif failure.misplaced:
        reason, *notes = _misplacement(source, failure)
    elif _is_open_string(source, position, failure):
        reason = "this string is never closed"
    else:
        reason = f"unexpected {_found(source, position, failure)}" + (f"; expected {_list(names)}" if names else "")
        if failure.bracket and _is_open_bracket(source, position, *failure.bracket):
            notes = ["at {}:{}, {}".format(*source.places.start_of(position), reason)]
            position = failure.bracket[0]
            reason = f"this {_bracket_text(source, *failure.bracket)} is never closed"
        else:
            notes = _context(source, position, failure)
    error = source.error(position, reason, (name.text for name in names), notes)
    if failure.blame and position == failure.position:
        error, detail = source.error(*failure.blame, error.expected), error
        error.detail = detail
    return error


def expectations(failure: Failure) -> frozenset[str]:
    """A failure in the only form that parsy can report."""
    columns = {f"a token in {_range(entry)}" for entry in failure.misplaced}
    closing = {"a comment that is closed"} if failure.open_comment else set()
    return frozenset(closing or columns or {name.text for name in failure.names})


def spelling(source: Source, position: int, end: int | None = None) -> str:
    """The token at `position`, quoted. Without its `end`, a guess."""
    if isinstance(source, TextSource):
        guess = _LEXEME.match(source.stream, position, position + _LONGEST_QUOTE + 1)
        text = source.stream[position : end or (guess.end() if guess else position)]
    else:
        text = source.places.spelling(position)
    if not text.strip("\r\n"):
        return "end of line"
    if len(text) == 1 and (text.isspace() or not text.isprintable()):
        return f"U+{ord(text):04X} ({unicodedata.name(text, 'a control character').lower()})"
    line = re.split(r"[\r\n]", text.strip())[0]
    return f"`{line[:_LONGEST_QUOTE]}...`" if len(line) > _LONGEST_QUOTE else f"`{line}`"


def check_tabs(source: Source, position: int, other: int) -> None:
    """Refuse a token that is left of, level with or right of another depending on the width of a tab."""
    if not isinstance(source, TextSource):
        return
    mine, theirs = (source.stream[index - source.places.start_of(index)[1] + 1 : index] for index in (position, other))
    gaps = (len(mine.expandtabs(width)) - len(theirs.expandtabs(width)) for width in _TAB_WIDTHS)
    if len({(gap > 0) - (gap < 0) for gap in gaps}) > 1:
        reason = (
            f"tabs and spaces are mixed: where {spelling(source, position)} stands relative to "
            f"{spelling(source, other)} (line {_line(source, other)}) depends on the tab width; indent both alike"
        )
        raise source.error(position, reason)


def _line(source: Source, position: int) -> int:
    return source.places.start_of(position)[0]


def _cite(source: Source, position: int) -> str:
    line, column = source.places.start_of(position)
    # A lone bracket does not say which item is meant.
    group = _GROUP.match(source.stream, position) if isinstance(source, TextSource) else None
    return f"{spelling(source, position, group.end() if group else None)} (column {column}, line {line})"


def _list(names: list[Name]) -> str:
    # Descriptions say more than single symbols, so they are the last to be cut.
    shown = [str(name) for name in sorted(names, key=lambda name: (name.text == "end of input", name.literal))]
    if len(shown) > _MOST_NAMES:
        shown[_MOST_NAMES - 1 :] = [f"{len(shown) - _MOST_NAMES + 1} more"]
    return _either(shown)


def _either(options: list[str]) -> str:
    return " or ".join(filter(None, [", ".join(options[:-1]), *options[-1:]]))


def _found(source: Source, position: int, failure: Failure) -> str:
    if position >= len(source.stream):
        return "end of input"
    return "end of line" if failure.line_ended else spelling(source, position)


def _misplacement(source: Source, failure: Failure) -> list[str]:
    position = failure.position
    found = spelling(source, position, max(entry.end for entry in failure.misplaced))
    column = source.places.start_of(position)[1]
    exact = {entry.low: entry for entry in failure.misplaced if entry.low == entry.high}
    ranges = [entry for entry in failure.misplaced if entry.low != entry.high and entry.low - 1 not in exact]
    nearest = sorted(sorted(exact, key=lambda low: abs(low - column))[:_MOST_BLOCKS], reverse=True)

    level, elsewhere = [], []
    for low in nearest:
        anchor = exact[low].anchor
        if anchor and source.columns[anchor.first] == low:
            # The top of the file is a poor landmark for the margin.
            level.append(_cite(source, anchor.latest if low == 1 else anchor.first))
        else:
            elsewhere.append(_columns(source, exact[low]))
    if ranges:
        elsewhere.append(_columns(source, min(ranges, key=lambda entry: abs(entry.low - column))))
    advice = ", or ".join([f"line up with {_either(level)}"] * bool(level) + elsewhere)

    if level and not failure.misplaced[0].starts_line:
        return [
            f"{found} is in column {column}, on the same line as another item; it should {advice}",
            "each item starts a line of its own",
        ]
    reason = f"{found} is in column {column}; it should {advice}"
    if level and column > max(exact):
        return [reason, "unexpected indent: nothing before this line opens a block"]
    if level:
        return [reason, "this line's indentation matches no open block"]
    if any(entry.aligned and entry.anchor for entry in failure.misplaced):
        return [reason, "expected an indented block here"]
    if any(entry.anchor for entry in ranges):
        wanted = f", which needs {_list(failure.names)}" if len(failure.names) == 1 else ""
        return [reason, f"a line that is indented no further ends the item above{wanted}"]
    return [reason]


def _columns(source: Source, entry: Misplaced) -> str:
    low, high, anchor = max(entry.low, 1), entry.high, entry.anchor
    if high < 1:
        return "be on the line above"
    if anchor and high == inf and source.columns[anchor.latest] == low - 1:
        return f"be indented more than {_cite(source, anchor.latest)}, to column {low} or beyond"
    return f"be in {_range(entry)}" + (f", for the block of {_cite(source, anchor.latest)}" if anchor else "")


def _range(entry: Misplaced) -> str:
    low, high = max(entry.low, 1), entry.high
    return f"column {low}" if low == high else f"column {low} or beyond" if high == inf else f"columns {low} to {high}"


def _context(source: Source, position: int, failure: Failure) -> list[str]:
    """Notes on the layout that led here, for an error that is not itself about a column."""
    notes = []
    line = _line(source, position)
    if failure.line and _line(source, failure.line.position) == line and position < len(source.stream):
        start, anchor, aligned, previous_end = failure.line
        item, further = _cite(source, anchor.latest), source.columns[start] - source.columns[anchor.latest]
        if further > 0 and not aligned:
            notes.append(f"this line is indented more than {item}, so it continues that item")
        elif further == 0 and aligned and _line(source, anchor.latest) < _line(source, previous_end):
            notes.append(f"this line is level with {item}, so it ends that item and starts another")
    if len(failure.headers) == 1 and (header := next(iter(failure.headers))) is not None:
        notes.append(f"expected an indented block under {_cite(source, header)}")
    if failure.bracket and (opened := _line(source, failure.bracket[0])) != line:
        notes.append(f"the {_bracket_text(source, *failure.bracket)} on line {opened} is still open")
    return notes


def _is_open_string(source: Source, position: int, failure: Failure) -> bool:
    """A quote that its line does not close, where a pattern that starts with one failed."""
    text = source.stream
    if not isinstance(text, str) or text[position : position + 1] not in ('"', "'"):
        return False
    quote = text[position]
    if re.compile(rf"{quote}(?:[^{quote}\\\r\n]|\\.)*{quote}").match(text, position):
        return False
    return any(node.pattern and shape(node.pattern).heads >> ord(quote) & 1 for node in failure.tried)


def _literal(node: nodes.Node) -> str | None:
    while isinstance(node, nodes.Wrapper):
        node = node.body
    return shape(node.pattern).literal if isinstance(node, nodes.Token) and node.pattern else None


def _bracket_text(source: Source, opening: int, bracket: nodes.Sequence) -> str:
    literal = _literal(bracket.parts[0])
    return f"`{literal}`" if literal else spelling(source, opening)


def _is_open_bracket(source: Source, position: int, opening: int, bracket: nodes.Sequence) -> bool:
    """At the end of the input, or on a later line with nothing further on to close it."""
    if position >= len(source.stream):
        return True
    opener, closer = _literal(bracket.parts[0]), _literal(bracket.parts[-1])
    if not (opener and closer and isinstance(source, TextSource)) or _line(source, position) == _line(source, opening):
        return False
    depth = 1
    for match in re.compile(f"({re.escape(closer)})|{re.escape(opener)}").finditer(source.stream, position):
        depth += -1 if match[1] else 1
        if depth == 0:
            return False
    return True
