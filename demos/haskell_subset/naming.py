"""The places of the names that nodes hold as plain text. They are found on request, so a parse pays nothing."""

import re
from collections.abc import Iterator

from indentation import Span

from . import syntax as s
from .characters import ID_CHAR, MORE_SYMBOL, RESERVED_ID
from .node import Node, children, note
from .notes import Name, Pragma
from .scanning import CHARACTER, STRING, comment_places, has_code

_FIELDS = {"name", "names", "function", "members", "module", "alias", "determining", "determined", "quoter"}
_IN_PRAGMA = re.compile(
    rf"{STRING}|{CHARACTER}|\d\w*|(?P<name>(?:[^\W\da-z_]{ID_CHAR}*\.)*(?:[^\W\d]{ID_CHAR}*#*|(?:{MORE_SYMBOL})+))"
)
_NO_NAME = re.compile(rf"{RESERVED_ID}|forall|pattern|::|<-|->|=>|\.\.|[=|\\@~]")


def own_names(node: Node) -> list[Name]:
    """Those in its fields and in its pragmas, but not in its children."""
    texts, spans = _texts(node), note(node, "name spans")
    if len(spans) != len(texts):
        spans = own_spans(node)
    found = [Name(text, span, node) for text, span in zip(texts, spans, strict=True)]
    return found + [name for pragma in node.pragmas for name in _in_pragma(pragma)]


def own_spans(node: Node) -> tuple[Span, ...]:
    """One for each of its names. A name that is not in the source as such gets the span of the node."""
    texts, span = _texts(node), node.span
    if not texts or (len(texts) == 1 and span.end - span.start == len(texts[0])):
        return (span,) * len(texts)
    own, index, spans = _own_text(node), 0, []
    if isinstance(node, s.Foreign):  # its name may be a word that also comes before it, such as `safe`
        index = max(0, own.rfind(texts[0]))
    for text in texts:
        place = _find(text, own, index)
        spans.append(span.part(span.start + place[0], span.start + place[1]) if place else span)
        index = place[1] if place else index
    return tuple(spans)


def _texts(node: Node) -> list[str]:
    values = [value for field, value in node.fields() if field in _FIELDS]
    items = [item for value in values for item in (value if isinstance(value, list) else [value])]
    return [item for item in items if isinstance(item, str) and item != ".."]


def _own_text(node: Node) -> str:
    """Its source, with blanks for its children and its comments."""
    span, pieces = node.span, []
    done = span.start
    for child in children(node):
        if done <= child.span.start and child.span.end <= span.end:
            pieces += [span.part(done, child.span.start).text, " " * (child.span.end - child.span.start)]
            done = child.span.end
    return _without_comments("".join(pieces) + span.part(done, span.end).text)


def _without_comments(text: str) -> str:
    if "--" not in text and "{-" not in text:
        return text
    pieces, done = [], 0
    for start, end in comment_places(text, ()):
        pieces += [text[done:start], " " * (end - start)]
        done = end
    return "".join(pieces) + text[done:]


def _find(name: str, text: str, index: int) -> tuple[int, int] | None:
    """The first place from `index` where the name is no part of a longer word."""
    if name[:1] in ("(", "["):  # `( , )` is `(,)`
        spaced = re.compile(r"\s*".join(map(re.escape, name.replace(" ", "")))).search(text, index)
        return spaced.span() if spaced else None
    while (start := text.find(name, index)) >= 0:
        end = index = start + len(name)
        if not (name[:1].isalpha() and (text[start - 1 : start].isalnum() or text[end : end + 1].isalnum())):
            return start, end
    return None


def _in_pragma(pragma: Pragma) -> Iterator[Name]:
    """Each word or operator after its own name that is not reserved."""
    written = pragma.span.text
    if has_code(written, 0):
        tokens = _IN_PRAGMA.finditer(_without_comments(written[3:-3]))
        offset = pragma.span.start + 3
        for token in list(tokens)[1:]:
            if token["name"] and not _NO_NAME.fullmatch(token["name"]):
                yield Name(token["name"], pragma.span.part(offset + token.start(), offset + token.end()), pragma)
