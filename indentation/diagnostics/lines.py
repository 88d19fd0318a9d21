"""What can be told about input that does not parse: where its lines start, and which brackets pair up."""

import re
from collections.abc import Iterator
from itertools import takewhile

from ..engine.source import Source, TextSource
from ..positions import LINE_BREAK
from .quoting import lexeme, line_of

_PAIRS = {"(": ")", "[": "]", "{": "}"}
CLOSERS = frozenset(_PAIRS.values())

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
    while found := _landmarks(source).search(source.stream, position, stop):
        position = max(_past(source, found), found.end())
        stop = end_of_line(source, position) if position > stop else stop
    return stop


def _landmarks(source: TextSource, *others: str) -> re.Pattern[str]:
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


def _past(source: TextSource, found: re.Match[str]) -> int:
    """The end of the string or comment that starts with `found`, or its start if none does."""
    if found.lastgroup == "quoted":
        return found.end()
    start = found.start()
    if found.lastgroup != "spacing" or source.skipper is None:
        return start
    if special := source.skipper.special_at(source.stream, start):
        return start if special.kind == "open comment" else special.end
    return end_of_line(source, start) if source.skipper.skip_plain(source.stream, start) > start else start


def closing_of(source: Source, start: int, opener: str, closer: str) -> int | None:
    """Where the bracket at `start` is closed, by counting. Worked out for all at once, which keeps recovery linear."""
    known: dict[tuple[str, str], dict[int, int]] = vars(source).setdefault("_bracket_pairs", {})
    if (opener, closer) not in known:
        pairs: dict[int, int] = {}
        pending: list[int] = []
        for position, text in _occurrences(source, 0, opener, closer):
            if text == closer and pending:
                pairs[pending.pop()] = position
            elif text == opener:
                pending.append(position)
        known[opener, closer] = pairs
    return known[opener, closer].get(start)


def open_until(source: Source, start: int, end: int) -> int:
    """Where the last of the brackets that open in a stretch is closed; `start` if there is none."""
    spell = source.stream.__getitem__ if isinstance(source, TextSource) else source.places.spelling
    openers = ((index, text) for index in range(start, end) if (text := spell(index)) in _PAIRS)
    return max((closing_of(source, index, text, _PAIRS[text]) or start for index, text in openers), default=start)


def lacking_opener(source: Source, start: int, position: int) -> str | None:
    """If a bracket closes at `position` and none of its kind is open since `start`, the bracket that is lacking."""
    closer = lexeme(source, position)
    opener = next((opener for opener in _PAIRS if _PAIRS[opener] == closer), None)
    if opener is None:
        return None
    before = takewhile(lambda found: found[0] < position, _occurrences(source, start, opener, closer))
    texts = [text for _, text in before]
    return opener if texts.count(opener) <= texts.count(closer) else None


def _occurrences(source: Source, position: int, *texts: str) -> Iterator[tuple[int, str]]:
    if not isinstance(source, TextSource):
        yield from ((index, source.places.spelling(index)) for index in range(position, len(source.stream)))
        return
    pattern = _landmarks(source, *texts)
    while found := pattern.search(source.stream, position):
        start, position = found.start(), _past(source, found)
        if position == start:
            text = next((text for text in texts if source.stream.startswith(text, start)), "")
            position += max(1, len(text))
            yield start, text


def opens_comment(source: Source, position: int) -> bool:
    """Whether a block comment starts here that never ends."""
    if not isinstance(source, TextSource) or source.skipper is None:
        return False
    special = source.skipper.special_at(source.stream, position)
    return special is not None and special.kind == "open comment"
