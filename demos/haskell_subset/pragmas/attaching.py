"""For each pragma, the node that `render` writes it with."""

from bisect import bisect_right
from collections.abc import Collection, Iterator
from typing import Any

from indentation import Span

from .. import syntax as s
from ..node import Node, children
from ..notes import Pragma
from ..scanning import DECLARATION_PRAGMAS, Gaps
from .marking import Places

_DECLARATIONS = DECLARATION_PRAGMAS.split("|")
_AFTER_KEYWORD = ["SOURCE", "OVERLAPPING", "OVERLAPPABLE", "OVERLAPS", "INCOHERENT", "CTYPE", "DEPRECATED", "WARNING"]
_HAVE_A_KEYWORD = (s.Import, s.Header, s.Instance, s.StandaloneDeriving, s.Data, s.Gadt, s.DataInstance)
_HAVE_DECLARATIONS = (s.Module, s.Class, s.Instance, s.RightHandSide, s.Let, s.LetStatement, s.DeclarationQuote)
_EXPORTS = (s.Entity, s.NamespacedEntity, s.ModuleExport, s.DefaultExport)


def pragmas_and_owners(
    module: s.Module, whole: Span, places: Places, gaps: Gaps, switches: Collection[str]
) -> Iterator[tuple[Pragma, Node]]:
    """`whole` is the text that `places` and the module's spans are in."""
    text = whole.text
    for start, end in places:
        pragma = Pragma(text[start + 3 : end - 3].strip(), whole.part(start, end))
        if pragma.name == "LANGUAGE" and start < module.span.start:
            continue  # the module has its `extensions`
        owner = _owner(module, pragma, gaps)
        if "\n" in pragma.text or "\r" in pragma.text or "--" in pragma.text or "{-" in pragma.text:
            from .flattening import on_one_line

            has_layout = isinstance(owner, s.Block) and not _is_explicit(owner)
            baseline = min(pragma.span.column, _column(owner, pragma.span)) if has_layout else 0
            pragma = pragma._replace(text=on_one_line(pragma.span, baseline, switches))
        yield pragma, owner


def _owner(module: s.Module, pragma: Pragma, gaps: Gaps) -> Node:
    name, span = pragma.name, pragma.span
    is_declaration = name in _DECLARATIONS
    if span.start < module.span.start and (module.header or not (is_declaration or name == "SCC")):
        return module
    if span.start > module.body.span.start and _is_level_with_items(module.body, span):
        return module.body  # by far the commonest, so it is found without a search

    path, next_nodes = _surroundings(module, span, gaps)
    following = next((_without_holders(node) for node in next_nodes if node.span.end > span.end), None)
    around = next((node for node in reversed(path) if node.span.end > span.start), module)
    if isinstance(following, _EXPORTS):
        return following
    if isinstance(around, _HAVE_A_KEYWORD) and name in _AFTER_KEYWORD and not isinstance(following, s.TopDeclaration):
        return around
    block = _declarations_at(span, path, next_nodes) or module.body
    if isinstance(following, s.Statement | s.Type | s.Pattern) and not (
        is_declaration or _is_level_with_items(block, span)
    ):
        return following
    return block


def _is_level_with_items(block: s.Block[Any], span: Span) -> bool:
    """Within braces, the inside of an item may reach its column too."""
    before = bisect_right(block.items, span.start, key=lambda item: item.span.start)
    is_inside_item = before > 0 and block.items[before - 1].span.end > span.start
    return block.span.column == span.column and not is_inside_item and not _is_explicit(block)


def _surroundings(module: s.Module, span: Span, gaps: Gaps) -> tuple[list[Node], list[Node]]:
    """From the outside in: the nodes that hold the span or end just before it, and their children just after it."""
    next_token = gaps.token_after(span.end)
    path: list[Node] = [module]
    next_nodes: list[Node] = []
    while True:
        parts = path[-1].items if isinstance(path[-1], s.Block) else children(path[-1])
        before = bisect_right(parts, span.start, key=lambda part: part.span.start)
        next_nodes += [part for part in parts[before : before + 2] if part.span.start == next_token]
        if not before or gaps.token_after(min(parts[before - 1].span.end, span.end)) != next_token:
            return path, next_nodes
        path.append(parts[before - 1])


def _without_holders(node: Node) -> Node:
    """A pragma in front of one of these is about its first part."""
    while isinstance(node, s.Block | s.InfixConstructor | s.FunctionType) and (parts := children(node)):
        node = parts[0]
    return node


def _declarations_at(span: Span, path: list[Node], next_nodes: list[Node]) -> s.Block[Any] | None:
    """The innermost block of declarations in which an item could start there."""
    found, baseline = None, 0
    for parent in path:
        if isinstance(parent, s.Block) and not _is_explicit(parent) and parent.span.column <= span.column:
            baseline = parent.span.column
        for block in children(parent) if isinstance(parent, _HAVE_DECLARATIONS) else ():
            if not isinstance(block, s.Block):
                continue
            if any(block is node for node in next_nodes):
                found = block if block.items or span.column > baseline else found
            elif any(block is node for node in path):
                is_open = block.span.end > span.start if _is_explicit(block) else block.span.column <= span.column
                found = block if is_open else found
    return found


def _is_explicit(block: Node) -> bool:
    span = block.span
    return span.end > span.start and span.source[span.start] == "{"


def _column(block: Node, pragma: Span) -> int:
    """A pragma that comes before the first item has set the column itself."""
    return block.span.column if block.span.start < pragma.start else pragma.column
