"""A front end for Haskell 2010 and GHC's extensions, whose layout comes from the combinators alone."""

import os
from collections.abc import Iterable, Mapping

from indentation import ParseError

from . import syntax
from .literate import unlit as unlit
from .modules import module
from .node import Node
from .notes import Name
from .projects.finding import Projects
from .reading import Reader
from .render import render
from .settings.compiler import Compiler, release_named
from .settings.extensions import checked
from .settings.options import Options
from .source import MAX_ERRORS, Source, whole

__all__ = [
    "module",
    "names",
    "parse",
    "parse_path",
    "parse_path_recovering",
    "parse_recovering",
    "render",
    "resolve_fixities",
    "syntax",
]

_Defines = Mapping[str, str | int | None] | None


def parse(
    text: str,
    *,
    literate: bool = False,
    extensions: Iterable[str] = (),
    defines: _Defines = None,
    ghc_version: str | None = None,
    guess: bool = False,
    comments: bool = False,
) -> syntax.Module:
    """The syntax tree of a module. Raises `indentation.ParseError`.

    `extensions` are names such as `LambdaCase`, `NoStarIsType` or `GHC2021`, and the text's own pragmas apply after
    them; an unknown one is a ValueError. `defines` are macros for CPP, where None undefines one. `ghc_version` is
    the compiler that CPP asks about, such as "9.10". `guess` turns on the extensions that errors name. With
    `comments`, each declaration has its `.comments`.
    """
    options = _options(extensions, defines, ghc_version)
    if not guess:
        return Source(text, options, literate=literate, comments=comments).parse()
    reading = Reader(options, max_errors=1, guess=True, comments=comments).read_text(text, literate)
    return whole(reading.module, reading.errors)


def parse_recovering(
    text: str,
    *,
    literate: bool = False,
    extensions: Iterable[str] = (),
    defines: _Defines = None,
    ghc_version: str | None = None,
    guess: bool = False,
    comments: bool = False,
    max_errors: int | None = MAX_ERRORS,
) -> tuple[syntax.Module | None, list[ParseError]]:
    """The tree without the items that are broken (None if nothing is left), and every error in source order."""
    reader = Reader(_options(extensions, defines, ghc_version), max_errors=max_errors, guess=guess, comments=comments)
    reading = reader.read_text(text, literate)
    return reading.module, reading.errors


def parse_path(
    path: str | os.PathLike[str],
    *,
    extensions: Iterable[str] = (),
    defines: _Defines = None,
    ghc_version: str | None = None,
    guess: bool = False,
    comments: bool = False,
    project: bool = True,
    encoding: str | None = None,
) -> syntax.Module:
    """The module in a file, under its project's settings. Raises ParseError, for the project's file too, or OSError."""
    tree, errors = parse_path_recovering(
        path,
        extensions=extensions,
        defines=defines,
        ghc_version=ghc_version,
        guess=guess,
        comments=comments,
        project=project,
        encoding=encoding,
        max_errors=1,
    )
    return whole(tree, errors)


def parse_path_recovering(
    path: str | os.PathLike[str],
    *,
    extensions: Iterable[str] = (),
    defines: _Defines = None,
    ghc_version: str | None = None,
    guess: bool = False,
    comments: bool = False,
    project: bool = True,
    encoding: str | None = None,
    max_errors: int | None = MAX_ERRORS,
) -> tuple[syntax.Module | None, list[ParseError]]:
    """As `parse_recovering`, for a file. Errors in the project's file come first."""
    options = _options(extensions, defines, ghc_version)
    reader = Reader(options, Projects() if project else None, max_errors, encoding, guess, comments)
    reading, project_errors = reader.read_file(os.fspath(path))
    return reading.module, [*project_errors, *reading.errors]


def names(node: Node) -> list[Name]:
    """Every name in a node and below it, with its place, in source order."""
    from .naming import own_names

    return sorted((name for part in node.walk() for name in own_names(part)), key=lambda name: name.span.start)


def resolve_fixities(module: syntax.Module, fixities: Iterable[str] = ()) -> tuple[syntax.Module, list[ParseError]]:
    """A copy in which each chain has one operator, and an error for each chain that has to stay flat.

    `fixities` are declarations for imported operators, such as "infixl 1 &" or "infixl 9 Data.Map.!".
    """
    from .fixities.resolving import resolved

    return resolved(module, fixities)


def _options(extensions: Iterable[str], defines: _Defines, ghc_version: str | None) -> Options:
    macros = {name: None if value is None else str(value) for name, value in (defines or {}).items()}
    compiler = None if ghc_version is None else Compiler(release_named(ghc_version))
    return Options(checked(extensions), macros, compiler=compiler)
