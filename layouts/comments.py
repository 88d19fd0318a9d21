"""Tying comments to the items that they are about, for formatters and documentation tools."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from indentation import Span

_BLANKS = frozenset(" \t\f\v\r\n\ufeff")


@dataclass
class Attached:
    """An item's comments: those on the lines `above` it, and those `beside` it, after or among its tokens."""

    above: list[Span] = field(default_factory=list)
    beside: list[Span] = field(default_factory=list)


def attach_comments(comments: Iterable[Span], items: Iterable[Span]) -> tuple[dict[Span, Attached], list[Span]]:
    """The comments of each item, and those left below the last. Items may nest, and come in any order.

    A comment that follows a token on its line is beside the innermost item there. Any other is above the next item,
    with two exceptions. If the item around it ends first, it is beside that one. If it is the last thing in a block,
    indented more than what follows, it is beside that block's last item.
    """
    attached = {item: Attached() for item in sorted(items, key=lambda item: (item.start, -item.end))}
    ahead = list(reversed(attached))
    margin = ahead[-1].column if ahead else 1
    begun: list[Span] = []  # those that reach the comment's line, the latest last
    left: list[Span] = []
    for run in _runs(comments):
        while ahead and ahead[-1].start < run[0].start:
            begun.append(ahead.pop())
        token_line, next_column = _line_of_token_before(run[0]), _column_of_token_after(run[-1]) or margin
        code_line = token_line  # it moves on with a comment that starts there and runs over lines
        just_ended: list[Span] = []  # the innermost first
        for comment in run:
            while begun and begun[-1].end_line < comment.line:
                ended = begun.pop()
                if ended.end_line == token_line and (ended.column > next_column or ended.line < token_line):
                    just_ended.append(ended)
            if follows_token := comment.line == code_line:
                code_line = comment.end_line
            else:
                just_ended = [item for item in just_ended if max(item.column, next_column + 1) <= comment.column]
            if begun and (follows_token or not ahead or begun[-1].end <= ahead[-1].start):
                attached[begun[-1]].beside.append(comment)
            elif just_ended:
                attached[just_ended[0]].beside.append(comment)
            elif ahead:
                attached[ahead[-1]].above.append(comment)
            else:
                left.append(comment)
    return attached, left


def _runs(comments: Iterable[Span]) -> Iterator[list[Span]]:
    """In order, each group that has no token in it."""
    run: list[Span] = []
    for comment in sorted(comments, key=lambda comment: comment.start):
        if run and _past_blanks(run[-1]) < comment.start:
            yield run
            run = []
        run.append(comment)
    if run:
        yield run


def _past_blanks(comment: Span) -> int:
    text, index = comment.source, comment.end
    while index < len(text) and text[index] in _BLANKS:
        index += 1
    return index


def _line_of_token_before(comment: Span) -> int | None:
    text, index = comment.source, comment.start
    while index and text[index - 1] in _BLANKS:
        index -= 1
    return comment.part(index, index).line if index else None


def _column_of_token_after(comment: Span) -> int | None:
    index = _past_blanks(comment)
    return comment.part(index, index).column if index < len(comment.source) else None
