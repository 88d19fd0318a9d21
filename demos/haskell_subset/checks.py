"""Mistakes that GHC's parser leaves to its next pass. They nearly always come of wrong indentation."""

from bisect import bisect_left
from collections.abc import Iterator

from indentation import ParseError

from . import syntax as s
from .node import Node, in_any_order
from .source import TAB_WIDTH


def do_block_errors(module: s.Module, program: str, syntax_errors: list[ParseError]) -> list[ParseError]:
    """An error for each `do` that is empty or ends in a binding."""
    errors = []
    for declaration in _whole_declarations(module, syntax_errors):
        for node in in_any_order(declaration):
            if isinstance(node, s.Do | s.RecursiveDo | s.QualifiedDo) and (fault := _fault(node.statements, node)):
                place, reason = fault
                errors.append(ParseError((), program, place.span.start, reason=reason, tab_width=TAB_WIDTH))
    return sorted(errors, key=lambda error: error.index)


def _fault(statements: s.Block[s.Statement], do: Node) -> tuple[Node, str] | None:
    if not statements.items:
        return do, "this `do` has no statements; they must be indented further than the block around it"
    last = statements.items[-1]
    if isinstance(last, s.Generator | s.LetStatement | s.RecStatement):
        return last, f"the `do` on line {do.span.line} ends in this binding; its last statement must be an expression"
    return None


def _whole_declarations(module: s.Module, syntax_errors: list[ParseError]) -> Iterator[Node]:
    """Where recovery has left a statement out, a `do` may end in a binding for that reason alone."""
    places = sorted(error.skipped.start if error.skipped else error.index for error in syntax_errors)
    items = module.body.items
    for index, item in enumerate(items):
        before_next = bisect_left(places, items[index + 1].span.start) if index + 1 < len(items) else len(places)
        if bisect_left(places, item.span.start) == before_next:
            yield item
