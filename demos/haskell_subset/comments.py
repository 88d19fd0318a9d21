"""For each comment, the declaration that it is about."""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Collection, Iterator

from indentation import Span
from layouts import attach_comments

from . import syntax as s
from .node import Node, in_any_order
from .notes import Comment
from .scanning import Gaps, comment_places

_DECLARATIONS = (s.TopDeclaration, s.Import, s.Header, s.DataConstructor, s.GadtConstructor, s.TypeEquation)
_NEXT_LINE = re.compile(r"(?:\r\n?|\n)[ \t]*--(?!-)")
_SIGN = re.compile(r"[-=]>|::|[(,|=;{}∷→⇒]|")  # one may stand between a comment and what it documents


def comments_and_owners(module: s.Module, whole: Span, switches: Collection[str]) -> Iterator[tuple[Comment, Node]]:
    """`whole` is the text that the module's spans are in."""
    comments = _comments(whole, switches)
    declarations = _declarations(module)
    by_span = {node.span: node for node in reversed(declarations)}
    attached, _ = attach_comments([comment.span for comment in comments], by_span)
    nearest = {span: by_span[item] for item, found in attached.items() for span in found.above + found.beside}
    haddock = _Haddock(module, declarations, whole.text)
    for comment in comments:
        yield comment, haddock.subject(comment) or nearest.get(comment.span, module)


def _comments(whole: Span, switches: Collection[str]) -> list[Comment]:
    text = whole.text
    places: list[list[int]] = []
    is_in_haddock = False
    for start, end in comment_places(text, switches):
        comment = Comment(text[start:end], whole)
        if comment.text.startswith("{-#") and comment.text.endswith("#-}"):
            is_in_haddock = False
        elif is_in_haddock and _NEXT_LINE.match(text, places[-1][1], end) and comment.marker != "|":
            places[-1][1] = end
        else:
            places.append([start, end])
            is_in_haddock = comment.text.startswith("--") and comment.marker in ("|", "^", "$")
    return [Comment(text[start:end], whole.part(start, end)) for start, end in places]


def _declarations(module: s.Module) -> list[Node]:
    """In source order, with exports and the fields of records."""
    exports = module.header.exports or () if module.header else ()
    found = [node for node in in_any_order(module) if isinstance(node, _DECLARATIONS)]
    return sorted([*found, *exports], key=lambda node: node.span.start)


class _Haddock:
    """Its comments may also be about an argument or the result in a signature."""

    def __init__(self, module: s.Module, declarations: list[Node], text: str) -> None:
        self._module = module
        self._text = text
        self._gaps = Gaps(text)
        blocks = [node for node in in_any_order(module) if isinstance(node, s.Block)]
        self._items = {id(item) for block in blocks for item in block.items}
        self._starting: dict[int, Node] = {}
        self._ending: dict[int, list[Node]] = defaultdict(list)  # from the outside in
        for declaration in declarations:
            for node in (declaration, *self._arguments(declaration)):
                self._starting.setdefault(node.span.start, node)
                self._ending[node.span.end].append(node)
        self._ends = sorted(self._ending)

    def subject(self, comment: Comment) -> Node | None:
        span = comment.span
        if comment.marker in ("*", "$"):
            return self._module
        if comment.marker == "|":
            return self._starting.get(self._gaps.token_after(span.end)) or self._starting.get(self._past_sign(span.end))
        if comment.marker == "^" and (count := bisect_right(self._ends, span.start)):
            end = self._ends[count - 1]
            if self._past_sign(end) > span.start:
                # On a line of its own, it is about the outermost item that its column ends.
                nodes = self._ending[end]
                ended = (node for node in nodes if id(node) in self._items and node.span.column >= span.column)
                return next(ended, nodes[-1])
        return None

    def _past_sign(self, index: int) -> int:
        token = self._gaps.token_after(index)
        sign = _SIGN.match(self._text, token)
        return self._gaps.token_after(sign.end() if sign else token)

    def _arguments(self, declaration: Node) -> Iterator[Node]:
        signatures = (s.Signature, s.GadtConstructor, s.PatternSynonymSignature, s.Foreign)
        if isinstance(declaration, signatures) and id(declaration) in self._items:
            type_ = declaration.type
            while isinstance(type_, s.ForallType | s.QualifiedType):
                type_ = type_.body
            if isinstance(type_, s.FunctionType):
                yield from type_.parts
