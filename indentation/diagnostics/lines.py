"""What can be told about input that does not parse: where its lines start and end."""

import re

from ..engine.source import Source, TextSource
from ..positions import LINE_BREAK
from .quoting import line_of

_BLANKS = re.compile(r"[ \t\r\n\f\v]*")
# Limited to one line, so that a quote that is not a string's misleads only there. The second is a character.
_QUOTED = r""""(?:[^"\\\r\n]|\\.){0,500}"|(?<!\w)'(?:[^'\\\r\n]|\\.){0,500}'(?!\w)"""


def end_of_line(source: Source, position: int) -> int:
    """Just past the last of the line that `position` is on."""
    if isinstance(source, TextSource):
        line_break = LINE_BREAK.search(source.stream, position)
        return line_break.start() if line_break else len(source.stream)
    line = line_of(source, position)
    while position < len(source.stream) and line_of(source, position) == line:
        position += 1
    return position


def next_line(source: Source, position: int) -> tuple[int, int]:
    """Where the line of `position` ends, and where the first token after that starts."""
    if not isinstance(source, TextSource):
        stop = end_of_line(source, position)
        while not source.starts_line(stop, stop, 0):
            stop = end_of_line(source, stop)
        return stop, stop
    stop = _end_of_joined_line(source, position)
    return max(position, source.trimmed(stop)), first_token(source, stop)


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


def _end_of_joined_line(source: TextSource, position: int) -> int:
    """A block comment or a continuation carries a line on."""
    stop = end_of_line(source, position)
    if source.skipper is None or not source.skipper.openers:
        return stop
    while found := landmarks(source).search(source.stream, position, stop):
        position = max(past(source, found), found.end())
        stop = end_of_line(source, position) if position > stop else stop
    return stop


def landmarks(source: TextSource, *others: str) -> re.Pattern[str]:
    """Matches `others`, a string, or what might open a comment or a continuation."""
    options = [f"(?P<quoted>{_QUOTED})"]
    if source.skipper:
        spacing = source.skipper.spacing
        opener = spacing.line_comment
        texts = [spacing.continuation, spacing.block_comment and spacing.block_comment[0]]
        texts += [opener] if isinstance(opener, str) else []
        spacers = [re.escape(text) for text in texts if text]
        if isinstance(opener, re.Pattern):
            spacers.append(r"(?<!\S)[^\w\s]{2}|(?<!\S)[#;%]")  # a pattern cannot be embedded in every case
        options += [f"(?P<spacing>{'|'.join(spacers)})"] * bool(spacers)
    return re.compile("|".join([*options, *map(re.escape, others)]))


def past(source: TextSource, found: re.Match[str]) -> int:
    """The end of the string or comment that starts with `found`, or its start if none does."""
    if found.lastgroup == "quoted":
        return found.end()
    start = found.start()
    if found.lastgroup != "spacing" or source.skipper is None:
        return start
    if special := source.skipper.special_at(source.stream, start):
        return start if special.kind == "open comment" else special.end
    return end_of_line(source, start) if source.skipper.skip_plain(source.stream, start) > start else start


def opens_comment(source: Source, position: int) -> bool:
    """Whether a block comment starts here that never ends."""
    if not isinstance(source, TextSource) or source.skipper is None:
        return False
    special = source.skipper.special_at(source.stream, position)
    return special is not None and special.kind == "open comment"
