"""A syntax tree as text with every brace and semicolon written out."""

from . import syntax as s
from .node import Node
from .rendering import declarations, expressions, types
from .rendering.grouping import grouped
from .rendering.pieces import Layout, Piece, pragmas

_DEEPEST_MARGIN = 30
_SUBJECTS = [
    expressions.expression,
    types.pattern,
    types.type_,
    declarations.declaration,
    declarations.module_part,
    expressions.extended_expression,
    declarations.extended_declaration,
]


def render(node: Node) -> str:
    """The source text of a module, or of any node in one."""
    texts = [""]
    stack: list[Piece] = ["\n" if isinstance(node, s.Module) else None, node]
    depth = 0
    while stack:
        piece = stack.pop()
        if isinstance(piece, str):
            texts.append(" " + piece if _would_merge(texts[-1], piece) else piece)
        elif isinstance(piece, Node):
            stack.append(_pieces(grouped(piece)))
            if "pragmas" not in piece.__match_args__ and piece.pragmas:  # the others have a place for theirs
                stack += [" ", pragmas(piece)]
        elif isinstance(piece, Layout):
            depth += (piece is Layout.INDENT) - (piece is Layout.DEDENT)
            texts.append("\n" + "  " * min(depth, _DEEPEST_MARGIN))
        elif piece:
            stack += reversed(piece)
    return "".join(texts)


def _pieces(node: Node) -> Piece:
    for subject in _SUBJECTS:
        if pieces := subject(node):
            return pieces
    raise TypeError(f"cannot render a {type(node).__name__}")


def _would_merge(before: str, after: str) -> bool:
    """Whether the two would read as an unboxed bracket, or a bracket between ticks as a character."""
    if before == "(" and after.startswith("#"):
        return True
    return (before.strip() == "#" and after == ")") or (before in ("'[", "'(") and after.startswith("'"))
