"""Modules, imports and exports."""

from __future__ import annotations

from collections.abc import Sequence

from indentation import Span

from ..node import Node, beside, node
from ..notes import Pragma
from .base import Block, TopDeclaration


@node
class Entity(Node):
    """A name in an import or export list. `members` is `[".."]` for all of them."""

    name: str
    members: Sequence[str | NamespacedEntity] | None
    span: Span


@node
class NamespacedEntity(Node):
    """`type (+)`, `data P` or `pattern P`, in an import or export list."""

    namespace: str
    entity: Entity
    span: Span


@node
class ModuleExport(Node):
    """`module M`, in an export list."""

    name: str
    span: Span


@node
class DefaultExport(Node):
    """`default C`, in an export list."""

    name: str
    span: Span


@node
class Import(Node):
    """`package` is as written, with its quotes. `level` is "splice" or "quote"."""

    qualified: bool
    module: str
    alias: str | None
    hiding: bool
    entities: Sequence[Entity | NamespacedEntity] | None
    span: Span
    package: str | None = None
    safe: bool = False
    qualified_after: bool = False
    level: str | None = None
    pragmas: tuple[Pragma, ...] = beside()


@node
class Header(Node):
    """`module name (exports) where`."""

    name: str
    exports: Sequence[Entity | NamespacedEntity | ModuleExport | DefaultExport] | None
    span: Span
    pragmas: tuple[Pragma, ...] = beside()


@node
class Module(Node):
    """`extensions` are those that `render` names in a LANGUAGE pragma. Some may have been `guessed`."""

    header: Header | None
    body: Block[Import | TopDeclaration]
    span: Span
    extensions: tuple[str, ...] = ()
    guessed: tuple[str, ...] = beside()
    pragmas: tuple[Pragma, ...] = beside()
