"""What can stand at a cursor."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from ..engine import nodes
from ..engine.names import name_label
from ..parser import Parser
from ..running import switch_names
from .cursor import Cursor, Entry, Want
from .language import check_text, language_of
from .reaching import reach
from .spelling import end_of, fixed_texts, names_of

_LONGEST_WORD = 200
_LONGEST_FIXED = 40
_LOOKBEHIND = 2
_DESCRIBED_KINDS = ("string", "number")  # even where they start with fixed text, such as a quote
_WORD_AT_END = re.compile(r"\w*\Z")
# What a pattern may want after it. A sign that is one only when it touches its operand is not offered alone.
_AFTER_SIGN = (" ", "\n")
_AFTER_WORD = (*_AFTER_SIGN, "(", ":")


class Completion(NamedTuple):
    """Text to insert, or if not `is_literal` a description such as "a name". It replaces the text from `start` on."""

    text: str
    is_literal: bool
    start: int


def completions(parser: Parser[object], text: str, index: int, *, switches: Iterable[str] = ()) -> list[Completion]:
    """What can stand at `index`, in the grammar's order. Only what a half-typed word could become is listed."""
    check_text(text, index)
    language, on = language_of(parser), switch_names(switches)
    word = _WORD_AT_END.search(text, max(0, index - _LONGEST_WORD), index)
    start = word.start() if word else index
    found: list[Completion] = []
    # Fixed text such as `->` or `@export` may have begun before the word.
    for begun in range(max(0, index - _LONGEST_FIXED), start):
        if (typed := text[begun:index]) in language.beginnings:
            cursor = _cursor_at(parser, text, begun, on)
            found += [one for one in _offers(cursor, typed) if one.is_literal and one.text != typed]
    found += _offers(_cursor_at(parser, text, start, on), text[start:index])
    return list(dict.fromkeys(found))


def _cursor_at(parser: Parser[object], text: str, index: int, switches: frozenset[str]) -> Cursor:
    outside, inside, margin = reach(parser, text, index, switches)
    line = text[outside.line_start_index : index]
    is_under = len(line) - len(line.lstrip()) > margin
    return inside if inside and (is_under or not outside.wants) else outside


def _offers(cursor: Cursor, typed: str) -> Iterator[Completion]:
    found: dict[Completion, bool] = {}  # whether it is known to fit
    trials: dict[Completion, list[tuple[str, Entry | None]]] = {}
    forbidden: dict[nodes.Token, None] = {}  # by a negation that has run so far, on this way or another
    done: set[nodes.Token] = set()
    before = cursor.head[-_LOOKBEHIND:]
    for want in cursor.wants:
        terminal = want.terminal
        if not want.fits or (terminal in done and want.lookahead is not False):
            continue
        if want.lookahead is False:
            forbidden[terminal] = None
        elif terminal.kind not in _DESCRIBED_KINDS and (texts := fixed_texts(terminal)):
            if want.lookahead is None and not want.check:
                done.add(terminal)
            for fixed in texts:
                offer = Completion(_in_case_of(typed, fixed, terminal), True, cursor.index)
                if found.get(offer) or not offer.text.startswith(typed):
                    continue
                if follower := _follower(terminal.pattern, before, offer.text):
                    is_free = want.lookahead is None and not any(_matches(other, offer.text) for other in forbidden)
                    found[offer] = is_free and not want.check
                    if not found[offer]:
                        trials.setdefault(offer, []).append((follower, want.check if is_free else None))
        elif want.check and isinstance(want.check[0], nodes.Sequence):
            continue  # it is followed by a `fail`
        elif want.lookahead is None and _could_become(terminal, typed):
            done.add(terminal)
            found |= {offer: True for offer in _described(want, cursor.index) if offer not in found}
    for offer, fits in found.items():
        if fits or any(cursor.takes(offer.text, *trial) for trial in dict.fromkeys(trials[offer])):
            yield offer


def _in_case_of(typed: str, fixed: str, terminal: nodes.Token) -> str:
    """A keyword that may have any letter case goes on as it was begun."""
    if fixed.startswith(typed) or not fixed.lower().startswith(typed.lower()):
        return fixed
    spelled = fixed.upper() if typed.isupper() else fixed.lower() if typed.islower() else typed + fixed[len(typed) :]
    return spelled if _matches(terminal, spelled) else fixed


@lru_cache(maxsize=4096)
def _follower(pattern: re.Pattern[str] | None, before: str, fixed: str) -> str | None:
    """A character before which the pattern matches `fixed`, as it may look at both sides."""
    for follower in _AFTER_WORD if fixed[-1].isalnum() else _AFTER_SIGN:
        found = pattern and pattern.match(before + fixed + follower, len(before))
        if pattern is None or (found and len(found[0]) >= len(fixed)):
            return follower
    return None


def _matches(terminal: nodes.Token, text: str) -> bool:
    return end_of(terminal, text) is not None


def _could_become(terminal: nodes.Token, typed: str) -> bool:
    """What is half typed may as it stands be a reserved word."""
    return not typed or any(end_of(terminal, text) == len(text) for text in (typed, typed + "x"))


def _described(want: Want, start: int) -> list[Completion]:
    names = [name_label(want.label)] if want.label else names_of(want.terminal)
    is_space = any(str(name) in ("end of line", "white space", "a blank line") for name in names)
    return [] if is_space else [Completion(str(name), False, start) for name in names]
