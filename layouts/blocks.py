"""The shapes that layout takes.

An *item* is something that starts on its block's column, the baseline. Its other tokens stand right of
that column, on the same line or a later one.
"""

from typing import TypeVar

import parsy

from indentation import (
    ANY,
    GE,
    GT,
    GrammarError,
    Parser,
    Relation,
    align,
    baseline,
    between,
    column,
    indent,
    join_line,
    line_start,
    offset,
    peek,
    position,
    seq,
    token,
)

T = TypeVar("T")

_any_token: Parser[object] = token(parsy.any_char)
_on_baseline = peek(align(_any_token))
# Under `one_line` a token's column counts for nothing if it is on the same line, and is never right if it is not.
_FAR_RIGHT = column(1_000_000)
_under_one_line = peek(indent(_FAR_RIGHT, _any_token)) | peek(indent(ANY, _any_token)).should_fail()
_within_line = _on_baseline.should_fail() >> _under_one_line.should_fail().should_fail()


def aligned(item: Parser[T], *, min: int = 0) -> Parser[list[T]]:
    """Zero or more items (or at least `min`), each starting on the baseline."""
    return align(item).at_least(min)


def block(item: Parser[T], *, new_line: bool = False, empty: bool = False, by: int | None = None) -> Parser[list[T]]:
    """One or more aligned items, right of the enclosing baseline.

    With `new_line` it cannot start on its header's line; with `empty` it may have no items; with `by` it is
    indented by exactly that many columns.
    """
    if by == 0:
        raise GrammarError("a block is indented by at least 1; for items on the same column use aligned")
    items = indent(GT if by is None else offset(by, by), aligned(item, min=1))
    if new_line:
        items = line_start >> items
    return items | _no_items(item) if empty else items


def suite(statement: Parser[T], inline: Parser[T] | None = None) -> Parser[list[T]]:
    """Python's suite: an indented block of statements, or one on the rest of the line (`inline`, if that differs)."""
    inline = inline or statement
    # After brackets that closed left of the header, the rest of the line cannot be an item right of it.
    too_far_left = hanging(_any_token).should_fail() >> same_line(inline)
    rest_of_line = line_start.should_fail() >> (hanging(one_line(inline)) | too_far_left)
    return block(statement, new_line=True) | rest_of_line.times(1)


def inner_suite(statement: Parser[T], ends: Parser[object], inline: Parser[T] | None = None) -> Parser[list[T]]:
    """A `suite` within an expression, as a lambda has. Any `brackets` around it need `keep_baseline`.

    Each statement is `one_line`, and stops only where its line does or before one of `ends`, the separators and
    closing brackets that may follow the suite. So the expression around it never takes up what a statement left.
    """
    at_end = position(ANY, ends).should_fail().should_fail()  # not `peek`, or errors would suggest every one
    stop = line_start | at_end
    left_behind = position(GE, _any_token)
    lines = aligned(same_line(statement) << stop, min=1) << (left_behind.should_fail() | at_end)
    below = line_start >> baseline.map(_require_item) >> indent(GT, lines)
    # Not `hanging`: in `f(fn: g(fn:` the last block need not be right of `g`.
    beside = line_start.should_fail() >> same_line(inline or statement) << stop
    return below | beside.times(1)


def _require_item(column: int) -> None:
    if column == 0:
        raise GrammarError(
            "this inner_suite has no item to stand right of: "
            "give the brackets around it keep_baseline=True, and wrap an expression that stands alone in align"
        )


def clause(parser: Parser[T]) -> Parser[T]:
    """A later part of an item, such as `else` or `end`, that starts a line in the column where the item began."""
    return align(parser)


def brackets(
    open: Parser[object], parser: Parser[T], close: Parser[object], *, keep_baseline: bool = False
) -> Parser[T]:
    """`parser` between brackets. Layout is off after `open`, up to and including `close`.

    A block inside may stand in any column. With `keep_baseline`, it stays right of the item around the brackets.
    """
    if keep_baseline:
        return between(open, position(ANY, parser), position(ANY, close))
    return between(open, _layout_off(parser), _layout_off(close))


def one_line(item: Parser[T]) -> Parser[T]:
    """An item with no line break between its tokens, except inside `brackets` or before a nested item."""
    return align(same_line(item))


def same_line(parser: Parser[T]) -> Parser[T]:
    """`parser`, on the line where the previous token ended."""
    return position(column(0), parser, by_line=True)  # no line starts in column 0


def line_fold(item: Parser[T]) -> Parser[T]:
    """An item that runs on over lines indented further than its first, even within `one_line`.

    Within `one_line`, where no item can start, it is the rest of the current one.
    """
    folded = position(GT, item)
    return _within_line >> folded | _within_line.should_fail() >> align(folded)


def continuing(operator: Parser[T], *, leading: bool = True, trailing: bool = True) -> Parser[T]:
    """An infix `operator` that joins two lines, even within `one_line`.

    A line goes on if it ends in the operator (`trailing`), or if the next one starts with it (`leading`) and is
    not left of the item.
    """
    if leading:
        operator = operator | peek(position(GE, operator)) >> join_line >> operator
    return operator << join_line if trailing else operator


def hanging(parser: Parser[T]) -> Parser[T]:
    """`parser` as an item of its own, wherever it starts: its blocks and clauses go by its first token's column."""
    return indent(GT, align(parser))


def bullets(marker: Parser[object], content: Parser[T]) -> Parser[list[T]]:
    """One or more items that each start with `marker`. The content after it sets its own column."""
    return aligned(marker >> hanging(content), min=1)


def at_margin(parser: Parser[T]) -> Parser[T]:
    """`parser`, starting in column 1 however deep the enclosing block is."""
    return indent(column(1), align(parser))


def haskell_block(
    item: Parser[T],
    open: Parser[object],
    separator: Parser[object],
    close: Parser[object],
    *,
    commit: Parser[object] | None = None,
    relation: Relation = GT,
) -> Parser[list[T]]:
    """Items by layout, or between explicit braces. Either way `separator` parts them too, and may be doubled.

    As in Haskell, only the first token of a line is held to the layout, and a block by layout also ends at a
    token that cannot continue it. `commit` matches tokens that could both start an item and follow the block:
    where an item could start, they must start one. With `relation=GE` a block may stand in its parent's column.
    """
    no_item = _no_items(item) if commit is None else commit.should_fail() >> _no_items(item)
    slot = item.times(1) | no_item
    separated = seq(item.times(1) | separator >> slot, (separator >> slot).many()).combine(_joined)
    open = position(GE, open, by_line=True)
    explicit = between(open, indent(column(0), separated | no_item), indent(column(0), close))
    lines = align(separated).sep_by(line_start, min=1).combine(lambda first, *rest: _joined(first, list(rest)))
    if commit is not None:
        lines = lines << (separator | line_start >> align(commit)).should_fail()
    implicit = open.should_fail() >> (indent(relation, lines) | separator.should_fail() >> no_item)
    return position(GT, explicit | implicit, by_line=True)


def _joined(first: list[T], rest: list[list[T]]) -> list[T]:
    return first + [item for items in rest for item in items] if rest else first


def _no_items(item: Parser[T]) -> Parser[list[T]]:
    """A fresh empty list."""
    return item.times(0)


def _layout_off(parser: Parser[T]) -> Parser[T]:
    # Baseline 0 is among the candidates, and every token is right of it. Blocks inside still work.
    return indent(ANY, position(GT, parser))
