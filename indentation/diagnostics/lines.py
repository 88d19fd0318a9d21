"""What can be told about input that does not parse: roughly where its tokens and lines start and end."""

import re
from collections.abc import Iterator
from math import inf
from typing import NamedTuple

from ..engine.source import Source, TextSource
from ..positions import BOM, LINE_BREAK

PAIRS = {"(": ")", "[": "]", "{": "}"}

# Counting brackets stays local. One is then taken never to close if a line has started no further right than its item.
_LONGEST_COUNT = 400

_BLANKS = re.compile(r"[ \t\r\n\f\v]*")
# A string is held to one line, so that a quote that is not a string's misleads only there.
_LEXEME = re.compile(
    r"""(?:[rRbBfFuU]{1,2}(?!'\s))? (?: "{3}[\s\S]*?"{3} | '{3}[\s\S]*?'{3}
        | "(?:[^"\\\r\n]|\\.){0,500}" | '(?:[^'\\\r\n]|\\.){0,500}'(?!\w) )
    | \d+\.\d\w* | \w+'* | [-!$%&*+./<=>?@^|~:]+ | [\s\S]""",
    re.VERBOSE,
)


class Lexeme(NamedTuple):
    """A guess at a token. The next one starts at `stop`."""

    start: int
    end: int
    stop: int
    text: str
    ends_line: bool


def lexemes(source: Source, position: int) -> Iterator[Lexeme]:
    while position < len(source.stream):
        end = stop = position + 1
        if not isinstance(source, TextSource):
            text = source.places.spelling(position)
        else:
            found = _LEXEME.match(source.stream, position)
            text = found[0] if found else ""
            end = position + len(text)
            stop = first_token(source, end)
            if _opens_block_comment(source, end) and text[-1].isalnum():  # as likely to be text, as in `build/*.o`
                stop = end
        yield Lexeme(position, end, stop, text, source.starts_line(stop, end, 0))
        position = stop


def rest_of_line(source: Source, position: int) -> list[Lexeme]:
    """A string, a block comment or a continuation may carry the line on."""
    found = []
    for lexeme in lexemes(source, position):
        found.append(lexeme)
        if lexeme.ends_line:
            break
    return found


def last_of_item(source: Source, start: int, column: int, through: int, limit: float = inf) -> Lexeme:
    """By layout alone: an item ends before the first line after `through` that starts at or left of its column."""
    last = Lexeme(start, start, start, "", True)
    for last in lexemes(source, start):
        is_over = last.ends_line and last.stop > through
        if is_over and (
            source.columns[last.stop] <= column or last.stop > limit or opens_endless_comment(source, last.stop)
        ):
            break
    return last


def first_token(source: Source, position: int) -> int:
    """The position after any blanks and comments, or that of a comment that never closes."""
    start = -1
    while isinstance(source, TextSource) and position != start:
        start = position
        blanks = _BLANKS.match(source.stream, start)
        position = blanks.end() if blanks else start
        if source.skipper:
            position, _ = source.skip(source.skipper, position, 0)
            if not 0 <= position <= len(source.stream):
                return source.open_comment
    return position


def start_of_line(source: Source, position: int) -> int:
    if not isinstance(source, TextSource):
        while not source.starts_line(position, position, 0):
            position -= 1
        return position
    line_feed = source.stream.rfind("\n", 0, position) + 1
    return max(line_feed, source.stream.rfind("\r", line_feed, position) + 1)


def end_of_line(source: Source, position: int) -> int:
    """Just past the last of the line that `position` is on."""
    if not isinstance(source, TextSource):
        return position + len(rest_of_line(source, position))
    line_break = LINE_BREAK.search(source.stream, position)
    return line_break.start() if line_break else len(source.stream)


def is_first_on_line(source: Source, position: int) -> bool:
    return not source.places.between(start_of_line(source, position), position).strip(BOM + " \t\f")


def on_one_line(source: Source, start: int, stop: int) -> bool:
    return stop < end_of_line(source, start) + isinstance(source, TextSource)


def past_comments(source: Source, end: int) -> int:
    """The end of the line on which a token ends, with the comments that follow it there."""
    if not isinstance(source, TextSource):
        return end
    while source.skipper and (blanks := _BLANKS.match(source.stream, end, end_of_line(source, end))):
        special = source.skipper.special_at(source.stream, blanks.end())
        if special is None or special.kind != "block comment":
            break
        end = special.end
    return source.trimmed(end_of_line(source, source.trimmed(end)))


def _opens_block_comment(source: TextSource, position: int) -> bool:
    pair = source.skipper and source.skipper.spacing.block_comment
    return bool(pair and source.stream.startswith(pair[0], position))


def opens_endless_comment(source: Source, position: int) -> bool:
    if not isinstance(source, TextSource) or source.skipper is None:
        return False
    special = source.skipper.special_at(source.stream, position)
    return special is not None and special.kind == "open comment"


def brackets_close(source: Source, start: int, pair: tuple[str, str], column: int, depth: int = 1) -> bool:
    """Whether, by counting, the brackets that are open at `start` close before the next item in `column`."""
    opener, closer = pair
    may_be_next_item, has_been_left = False, False
    for count, lexeme in enumerate(lexemes(source, start)):
        if may_be_next_item and lexeme.text[0].isalpha() and not _spells(source, lexeme, closer):
            return False
        depth += _spells(source, lexeme, opener) - _spells(source, lexeme, closer)
        if depth == 0 or count > _LONGEST_COUNT:
            return depth == 0 or not has_been_left
        goes_left = lexeme.ends_line and source.columns[lexeme.stop] <= column
        has_been_left = has_been_left or goes_left
        may_be_next_item = goes_left and lexeme.text not in (",", ";", *PAIRS)
    return False


def _spells(source: Source, lexeme: Lexeme, text: str) -> bool:
    if len(text) == 1 or text.isalpha() or not isinstance(source, TextSource):
        return lexeme.text == text or (len(text) == 1 and lexeme.text.startswith(text) and not text.isalpha())
    return source.stream.startswith(text, lexeme.start)
