"""What the grammar gives: a tree in which tags and aliases are not yet resolved."""

from dataclasses import dataclass
from typing import NamedTuple

from indentation import Span


@dataclass(slots=True)
class Scalar:
    """Only a `plain` scalar can be anything but a string. An empty node is a plain scalar with no text."""

    text: str
    span: Span
    plain: bool = True


@dataclass(slots=True)
class Sequence:
    items: list["Node"]
    span: Span


@dataclass(slots=True)
class Mapping:
    entries: list[tuple["Node", "Node"]]
    span: Span


@dataclass(slots=True)
class Alias:
    name: str
    span: Span


class Properties(NamedTuple):
    """The places of `!tag` and `&anchor`."""

    tag: Span | None
    anchor: Span | None


@dataclass(slots=True)
class Marked:
    """Content with its properties."""

    properties: Properties
    content: "Node"
    span: Span


Node = Scalar | Sequence | Mapping | Alias | Marked


class Directive(NamedTuple):
    name: str
    arguments: list[str]
    span: Span


@dataclass
class Document:
    directives: list[Directive]
    root: Node
