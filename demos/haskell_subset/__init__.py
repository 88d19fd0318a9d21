"""A front end for Haskell 2010 and GHC's extensions, whose layout comes from the combinators alone."""

from collections.abc import Iterable, Mapping

from indentation import ParseError

from . import syntax
from .literate import unlit as unlit
from .modules import module
from .render import render
from .settings.extensions import checked
from .settings.options import Options
from .source import MAX_ERRORS, Source

__all__ = ["module", "parse", "parse_recovering", "render", "syntax"]


def parse(
    text: str,
    *,
    literate: bool = False,
    extensions: Iterable[str] = (),
    defines: Mapping[str, str | int | None] | None = None,
) -> syntax.Module:
    """The syntax tree of a module. Raises `indentation.ParseError`.

    `extensions` are names such as `LambdaCase`, `NoStarIsType` or `GHC2021`, and the text's own pragmas apply after
    them; an unknown one is a ValueError. `defines` are macros for CPP, where None undefines one.
    """
    return Source(text, _options(extensions, defines), literate=literate).parse()


def parse_recovering(
    text: str,
    *,
    literate: bool = False,
    extensions: Iterable[str] = (),
    defines: Mapping[str, str | int | None] | None = None,
    max_errors: int | None = MAX_ERRORS,
) -> tuple[syntax.Module | None, list[ParseError]]:
    """The tree without the items that are broken (None if nothing is left), and every error in source order."""
    options = _options(extensions, defines)
    try:
        source = Source(text, options, literate=literate)
    except ParseError as error:
        return None, [error]
    return source.parse_recovering(max_errors)


def _options(extensions: Iterable[str], defines: Mapping[str, str | int | None] | None) -> Options:
    macros = {name: None if value is None else str(value) for name, value in (defines or {}).items()}
    return Options(checked(extensions), macros)
