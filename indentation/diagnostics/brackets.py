"""Which brackets pair up in input that does not parse, by counting them outside strings and comments."""

from collections.abc import Iterator
from itertools import takewhile

from ..engine.source import Source, TextSource
from .lines import landmarks, past
from .quoting import lexeme

_USUAL_PAIRS = {"(": ")", "[": "]", "{": "}"}
CLOSERS = frozenset(_USUAL_PAIRS.values())


class BracketPairs:
    """Each kind is counted once for the whole input, which keeps recovery linear."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._closings: dict[tuple[str, str], dict[int, int]] = {}

    def closing_of(self, start: int, opener: str, closer: str) -> int | None:
        if (opener, closer) not in self._closings:
            closings = self._closings[opener, closer] = {}
            pending: list[int] = []
            for position, text in _occurrences(self._source, 0, opener, closer):
                if text == closer and pending:
                    closings[pending.pop()] = position
                elif text == opener:
                    pending.append(position)
        return self._closings[opener, closer].get(start)

    def open_until(self, start: int, end: int) -> int:
        """Where the last of the brackets that open in a stretch is closed; `start` if there is none."""
        last = start
        for position in range(start, end):
            text = self._source.places.between(position, position + 1)
            if text in _USUAL_PAIRS:
                last = max(last, self.closing_of(position, text, _USUAL_PAIRS[text]) or start)
        return last


def lacking_opener(source: Source, start: int, position: int) -> str | None:
    """If a bracket closes at `position` and none of its kind is open since `start`, the bracket that is lacking."""
    closer = lexeme(source, position)
    opener = next((opener for opener in _USUAL_PAIRS if _USUAL_PAIRS[opener] == closer), None)
    if opener is None:
        return None
    before = takewhile(lambda found: found[0] < position, _occurrences(source, start, opener, closer))
    texts = [text for _, text in before]
    return opener if texts.count(opener) <= texts.count(closer) else None


def _occurrences(source: Source, position: int, *texts: str) -> Iterator[tuple[int, str]]:
    if not isinstance(source, TextSource):
        yield from ((index, source.places.spelling(index)) for index in range(position, len(source.stream)))
        return
    pattern = landmarks(source, *texts)
    while found := pattern.search(source.stream, position):
        start, position = found.start(), past(source, found)
        if position == start:
            text = next((text for text in texts if source.stream.startswith(text, start)), "")
            position += max(1, len(text))
            yield start, text
