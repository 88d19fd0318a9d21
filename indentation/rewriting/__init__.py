"""From a tree as its author wrote it to an equal one that runs well. Nothing here is public."""

from .rules import define

__all__ = ["define"]
