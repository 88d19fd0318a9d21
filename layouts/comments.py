"""Tying comments to the items that they are about, for formatters and documentation tools."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from indentation import Span


@dataclass
class Attached:
    """An item's comments: those on the lines `above` it, and those `beside` it, after or among its tokens."""

    above: list[Span] = field(default_factory=list)
    beside: list[Span] = field(default_factory=list)


def attach_comments(comments: Iterable[Span], items: Iterable[Span]) -> tuple[dict[Span, Attached], list[Span]]:
    """The comments of each item, and those left below the last. Items may nest, and come in any order.

    A comment that follows a token on its line is beside the innermost item there. Any other is above the next item,
    unless the item around the comment ends first: then it is beside that one.
    """
    attached = {item: Attached() for item in sorted(items, key=lambda item: (item.start, -item.end))}
    ahead = list(reversed(attached))
    begun: list[Span] = []  # those that reach the comment's line, the latest last
    left: list[Span] = []
    previous, follows_token = None, False
    for comment in sorted(comments, key=lambda comment: comment.start):
        follows_token = _follows_token(comment, previous, follows_token)
        previous = comment
        while ahead and ahead[-1].start < comment.start:
            begun.append(ahead.pop())
        while begun and begun[-1].end_line < comment.line:
            begun.pop()
        if begun and (follows_token or not ahead or begun[-1].end <= ahead[-1].start):
            attached[begun[-1]].beside.append(comment)
        elif ahead:
            attached[ahead[-1]].above.append(comment)
        else:
            left.append(comment)
    return attached, left


def _follows_token(comment: Span, previous: Span | None, previous_follows_token: bool) -> bool:
    """Whether anything but blanks and other comments stands before it on its line."""
    text, index = comment.source, comment.start
    while index and text[index - 1] in (" ", "\t", "\f", "\ufeff"):
        index -= 1
    if previous is not None and index <= previous.end:
        return previous_follows_token and previous.end_line == comment.line
    return index > 0 and text[index - 1] not in ("\r", "\n")
