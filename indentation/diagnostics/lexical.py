"""Comments and strings that are never closed."""

import re
from itertools import islice

from ..engine import nodes
from ..engine.patterns import shape
from ..engine.source import TextSource
from ..positions import LINE_BREAK
from .lines import end_of_line, opens_comment
from .quoting import line_of
from .scene import Extent, Fault, Scene, extent_of

_QUOTE = re.compile("\"\"\"|'''|[\"']")
_LATEST_TOKENS = 4


def open_comment(scene: Scene) -> Fault | None:
    if not opens_comment(scene.source, scene.position):
        return None
    error = scene.error(scene.position, "this comment is never closed")
    error.incomplete = True
    return Fault(error, Extent(scene.position, 0), len(scene.source.stream))


def open_string(scene: Scene) -> Fault | None:
    """A quote that its line does not close, where a pattern for strings has failed."""
    text = scene.source.stream
    opening = _QUOTE.match(text, scene.position) if isinstance(text, str) else None
    if opening is None or scene.failure.misplaced:
        return None
    text, quote = opening.string, opening[0]
    patterns = [miss.node.pattern for miss in scene.failure.misses if isinstance(miss.node, nodes.Token)]
    strings = [pattern for pattern in patterns if pattern and _is_for_strings(pattern, quote)]
    if not strings or re.compile(rf"(?:[^\\\r\n]|\\.)*?{quote}").match(text, opening.end()):
        return None
    error = scene.error(scene.position, "this string is never closed")
    may_span_lines = any(pattern.fullmatch(f"{quote}a\n b{quote}") for pattern in strings)
    error.incomplete = may_span_lines and text.find(quote, opening.end()) < 0
    return Fault(error, scene.extent, scene.position)


def _is_for_strings(pattern: re.Pattern[str], quote: str) -> bool:
    heads, _, literal, _ = shape(pattern)
    return bool(heads >> ord(quote[0]) & 1) and not heads >> ord("x") & 1 and not literal


def runaway_string(scene: Scene) -> Fault | None:
    """A string that has run on to a later line, and was closed there by the quote that opens another."""
    source, last = scene.source, scene.scout.last_step
    if not isinstance(source, TextSource) or last is None:
        return None
    text = source.stream
    for step in islice(last.backwards(), _LATEST_TOKENS):
        start, end = step.state.position, step.end
        quote = text[start]
        if quote in "\"'" and text[end - 1] == quote != text[start + 1 : start + 2]:
            stop = end_of_line(source, end)
            if scene.position <= stop and LINE_BREAK.search(text, start, end) and text.count(quote, end, stop) % 2:
                note = f"it runs on to the next `{quote}`, on line {line_of(source, end)}"
                return Fault(scene.error(start, "this string is never closed", note), extent_of(step.item), start)
    return None
