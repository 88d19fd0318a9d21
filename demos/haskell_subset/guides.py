"""The source, with a guide down the left of each layout block."""

from collections import defaultdict
from collections.abc import Iterator

from indentation.console import printable

from .node import Node
from .syntax import Block


def guided_lines(program: str, root: Node) -> Iterator[str]:
    """A guide is an extra character before a block's column. Lines that were level stay level."""
    lines = [line.expandtabs(8) for line in program.removesuffix("\n").split("\n")]
    guides: dict[int, list[tuple[int, int, str]]] = defaultdict(list)
    for block in root.walk():
        span = block.span
        if not isinstance(block, Block) or not block.items or program[span.start] == "{":
            continue
        first, last, offset = span.line, span.end_line, span.column - 1
        guides[first].append((offset, span.start, "┌" if first < last else "╶"))
        for number in range(first + 1, last + 1):
            # Comments, and what stands in explicit braces, may reach left of the block: leave those whole.
            if not lines[number - 1][:offset].strip():
                guides[number].append((offset, span.start, "│" if number < last else "└"))
    drawn_at: dict[int, int] = {}
    for number, line in enumerate(lines, 1):
        drawn, done = "", 0
        for offset, start, guide in sorted(guides[number]):
            drawn += line[done:offset]
            drawn = drawn.ljust(drawn_at.setdefault(start, len(drawn))) + guide
            done = offset
        yield printable(drawn + line[done:]) + "\n"
