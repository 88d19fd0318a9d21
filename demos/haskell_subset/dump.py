"""A syntax tree as indented text or as JSON. Neither recurses, so any tree that parsed can be written."""

import json
from collections.abc import Iterator

from indentation import Span

from .node import Node

JSON_FORMAT = 1
_DEEPEST_MARGIN = 100


def tree_lines(root: Node, with_names: bool = False) -> Iterator[str]:
    """A line for each node: its role, class, plain fields and span."""
    stack: list[tuple[int, str, Node]] = [(0, "", root)]
    while stack:
        depth, role, node = stack.pop()
        words, children = [role + type(node).__name__], []
        for name, value in _shown(node, with_names):
            if value is None:
                continue
            for label, part in _parts(name, value):
                if isinstance(part, Node):
                    children.append((depth + 1, f"{label}: ", part))
                else:
                    words.append(f"{label}={part!r}")
        children.sort(key=lambda child: child[2].span.start)
        # Past some depth, a number keeps the output from growing with the square of it.
        margin = "  " * min(depth, _DEEPEST_MARGIN) + f"[{depth}] " * (depth > _DEEPEST_MARGIN)
        yield margin + " ".join(words) + " @{}:{}-{}:{}\n".format(*_place(node.span))
        stack += reversed(children)


def _shown(node: Node, with_names: bool) -> list[tuple[str, object]]:
    """Its fields, and whatever stands beside them."""
    beside = {
        "guessed": list(getattr(node, "guessed", ())),
        "pragmas": [{"name": one.name, "text": one.text, "span": _place(one.span)} for one in node.pragmas],
        "comments": [
            {"text": one.text, "marker": one.marker, "doc": one.doc, "span": _place(one.span)} for one in node.comments
        ],
    }
    if with_names:
        from .naming import own_names

        beside["name_spans"] = [{"text": name.text, "span": _place(name.span)} for name in own_names(node)]
    return node.fields() + [(name, value) for name, value in beside.items() if value]


def _parts(label: str, value: object) -> list[tuple[str, object]]:
    """A field's value, or its items one by one if any of them is a node or a list."""
    if isinstance(value, list) and any(isinstance(item, Node | list) for item in value):
        return [part for index, item in enumerate(value) for part in _parts(f"{label}[{index}]", item)]
    return [(label, value)]


def json_line(root: Node, file: str, with_names: bool = False) -> str:
    """One JSON document on one line."""
    texts = [f'{{"format": {JSON_FORMAT}, "file": {json.dumps(file)}, "module": ']
    stack: list[tuple[str, object]] = [("}\n", ...), ("", root)]
    while stack:
        text, value = stack.pop()
        if isinstance(value, Node):
            texts.append(f'{text}{{"node": "{type(value).__name__}", "span": {list(_place(value.span))}')
            stack += [("}", ...), *((f', "{name}": ', item) for name, item in reversed(_shown(value, with_names)))]
        elif isinstance(value, list):
            texts.append(text + "[")
            stack += [("]", ...), *reversed([(", " * bool(index), item) for index, item in enumerate(value)])]
        else:
            texts.append(text if value is ... else text + json.dumps(value))
    return "".join(texts)


def _place(span: Span) -> tuple[int, int, int, int]:
    return span.line, span.column, span.end_line, span.end_column
