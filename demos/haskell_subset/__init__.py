"""A front end for Haskell 2010, whose layout comes from the combinators alone."""

from . import syntax
from .literate import unlit
from .modules import module
from .render import render

__all__ = ["module", "parse", "render", "syntax"]


def parse(text: str, *, literate: bool = False) -> syntax.Module:
    """The syntax tree of a module. Raises `indentation.ParseError`."""
    return module.parse(unlit(text) if literate else text)
