"""A syntax tree as indented text or as JSON. Neither recurses, so any tree that parsed can be written."""

import json
from collections.abc import Iterator

from .node import Node

JSON_FORMAT = 1
_DEEPEST_MARGIN = 100


def tree_lines(root: Node) -> Iterator[str]:
    """A line for each node: its role, class, plain fields and span."""
    stack: list[tuple[int, str, Node]] = [(0, "", root)]
    while stack:
        depth, role, node = stack.pop()
        words, children = [role + type(node).__name__], []
        for name, value in node.fields():
            if isinstance(value, Node):
                children.append((depth + 1, f"{name}: ", value))
            elif isinstance(value, list) and value and isinstance(value[0], Node):
                children += [(depth + 1, f"{name}[{index}]: ", item) for index, item in enumerate(value)]
            elif value is not None:
                words.append(f"{name}={value!r}")
        # Past some depth, a number keeps the output from growing with the square of it.
        margin = "  " * min(depth, _DEEPEST_MARGIN) + f"[{depth}] " * (depth > _DEEPEST_MARGIN)
        yield margin + " ".join(words) + " @{}:{}-{}:{}\n".format(*_place(node))
        stack += reversed(children)


def json_line(root: Node, file: str) -> str:
    """One JSON document on one line."""
    texts = [f'{{"format": {JSON_FORMAT}, "file": {json.dumps(file)}, "module": ']
    stack: list[tuple[str, object]] = [("}\n", ...), ("", root)]
    while stack:
        text, value = stack.pop()
        if isinstance(value, Node):
            texts.append(f'{text}{{"node": "{type(value).__name__}", "span": {list(_place(value))}')
            stack += [("}", ...), *((f', "{name}": ', item) for name, item in reversed(value.fields()))]
        elif isinstance(value, list):
            texts.append(text + "[")
            stack += [("]", ...), *reversed([(", " * bool(index), item) for index, item in enumerate(value)])]
        else:
            texts.append(text if value is ... else text + json.dumps(value))
    return "".join(texts)


def _place(node: Node) -> tuple[int, int, int, int]:
    return node.span.line, node.span.column, node.span.end_line, node.span.end_column
