"""Comments and strings that are never closed."""

import re
from itertools import islice

from ...engine import nodes
from ...engine.names import Name
from ...engine.patterns import shape
from ...engine.source import TextSource
from ...positions import LINE_BREAK
from ..lines import end_of_line, opens_endless_comment
from ..quoting import line_of
from ..rereading import Edit, Insertion, Item
from .failure import Failure, Fault

_QUOTE = re.compile("\"\"\"|'''|[\"']")
_LATEST_TOKENS = 4


def open_comment(failure: Failure) -> Fault | None:
    if not opens_endless_comment(failure.source, failure.position):
        return None
    error = failure.error(failure.position, "this comment is never closed")
    error.incomplete = True
    return Fault(error, Item(failure.position, 0), len(failure.source.stream))


def open_string(failure: Failure) -> Fault | None:
    """A quote that its line does not close, where a pattern for strings has failed."""
    text = failure.source.stream
    opening = _QUOTE.match(text, failure.position) if isinstance(text, str) else None
    if opening is None or failure.misplaced:
        return None
    text, quote = opening.string, opening[0]
    patterns = [miss.node.pattern for miss in failure.misses if isinstance(miss.node, nodes.Token)]
    strings = [pattern for pattern in patterns if pattern and _is_for_strings(pattern, quote)]
    if not strings or re.compile(rf"(?:[^\\\r\n]|\\.)*?{quote}").match(text, opening.end()):
        return None
    error = failure.error(failure.position, "this string is never closed")
    may_span_lines = any(pattern.fullmatch(f"{quote}a\n b{quote}") for pattern in strings)
    error.incomplete = may_span_lines and text.find(quote, opening.end()) < 0
    return failure.fault(error)


def _is_for_strings(pattern: re.Pattern[str], quote: str) -> bool:
    heads, _, literal, _ = shape(pattern)
    return bool(heads >> ord(quote[0]) & 1) and not heads >> ord("x") & 1 and not literal


def runaway_string(failure: Failure) -> Fault | None:
    """A string that has run on to a later line, and was closed there by the quote that opens another."""
    source, last = failure.source, failure.reading.last_step
    if not isinstance(source, TextSource) or last is None:
        return None
    text = source.stream
    for step in islice(last.backwards(), _LATEST_TOKENS):
        start, end = step.start, step.end
        quote = text[start]
        if quote in "\"'" and text[end - 1] == quote != text[start + 1 : start + 2]:
            stop = end_of_line(source, end)
            if failure.position <= stop and LINE_BREAK.search(text, start, end) and text.count(quote, end, stop) % 2:
                note = f"it runs on to the next `{quote}`, on line {line_of(source, end)}"
                error = failure.error(start, "this string is never closed", note)
                closed = Edit(start, end_of_line(source, start), Insertion(Name(quote * 2, True)))
                return Fault(error, failure.reading.item_at(start), start, closed)
    return None
