"""A language's own escapes in strings."""

import re
from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

from indentation import GrammarError, Span

Meaning: TypeAlias = str | Callable[[re.Match[str]], str]
# A key is a text or a compiled pattern. `Any`, because a `dict[str, str]` is no mapping with wider keys.
EscapeTable: TypeAlias = Mapping[Any, Meaning]

_LINE_BREAK = r"(?>\r\n?|\n)"


class OwnEscapes:
    """What may follow the escape character, and what each stands for. The longest match counts, or else the first."""

    def __init__(self, character: str, table: EscapeTable) -> None:
        if not isinstance(character, str) or len(character) != 1:
            raise GrammarError(f"escape_char is one character, not {character!r}")
        for key, meaning in table.items():
            if not isinstance(key, str | re.Pattern) or not (isinstance(meaning, str) or callable(meaning)):
                raise GrammarError(
                    f"escapes maps a text or a compiled pattern to a text or a function, not {key!r} to {meaning!r}"
                )
        self.character = character
        self._texts = sorted((key for key in table if isinstance(key, str) and key), key=len, reverse=True)
        self._meanings = [(_compiled(key), meaning) for key, meaning in table.items()]
        self._next = re.compile(rf"{re.escape(character)}|\r\n?")

    @property
    def joins_lines(self) -> bool:
        return any("\n" in text for text in self._texts)

    def skipping_pattern(self, multiline: bool) -> str:
        """Enough of any escape, known or not, to tell where a string ends."""
        longer = [_compiled(text).pattern for text in self._texts if len(text) > 1 or text == "\n"]
        return "|".join([*longer, "(?s:.)" if multiline else r"[^\r\n]"])

    def read(self, text: str, place: Span) -> str | tuple[str, Span]:
        """The value of the text between a string's quotes, or why and where it has none."""
        pieces, done = [], 0
        while found := self._next.search(text, done):
            pieces.append(text[done : found.start()])
            value, done = self._escape_at(text, found.end()) if found[0] == self.character else ("\n", found.end())
            if value is None:
                spelling = text[found.start() : done]
                return f"`{spelling}` is not a valid escape", place.part(
                    place.start + found.start(), place.start + done
                )
            pieces.append(value)
        return "".join(pieces) + text[done:]

    def _escape_at(self, text: str, index: int) -> tuple[str | None, int]:
        """Its value, if it has one, and its end."""
        matches = [(found, meaning) for pattern, meaning in self._meanings if (found := pattern.match(text, index))]
        if not matches:
            return None, min(index + 1, len(text))
        found, meaning = max(matches, key=lambda match: match[0].end())
        try:
            return meaning if isinstance(meaning, str) else meaning(found), found.end()
        except (ValueError, LookupError, OverflowError):  # as from `chr`, `int` or `unicodedata.lookup`
            return None, found.end()


def _compiled(key: str | re.Pattern[str]) -> re.Pattern[str]:
    return re.compile(_LINE_BREAK.join(map(re.escape, key.split("\n")))) if isinstance(key, str) else key
