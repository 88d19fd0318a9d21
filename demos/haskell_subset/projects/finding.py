"""The project that a source file belongs to."""

import os
import re
from functools import partial
from typing import TYPE_CHECKING, TypeAlias

from indentation import ParseError, parse_file

from ..settings.compiler import Version
from ..settings.options import Options

if TYPE_CHECKING:
    from .components import Component

Errors: TypeAlias = list[ParseError]


class Projects:
    """Looks in each folder once, and reads each project file once."""

    def __init__(self) -> None:
        self._folders: dict[str, tuple[list[Component], Errors]] = {}

    def options_for(self, source: str, ghc: Version | None = None) -> tuple[Options, Errors]:
        """The options from the nearest project, and the errors in its file. `ghc` is None to let it choose."""
        file = folder = os.path.abspath(source)
        while os.path.dirname(folder) != folder:
            folder = os.path.dirname(folder)
            if folder not in self._folders:
                paths = _project_files(folder)
                self._folders[folder] = _read(paths if os.path.isabs(source) else [*map(os.path.relpath, paths)])
            components, errors = self._folders[folder]
            if components or errors:
                from .components import options_for  # builds a grammar

                return options_for(file, folder, components, ghc), errors
        return Options(), []


def script_options(path: str | None, text: str, ghc: Version | None) -> Options:
    """Those in the `{- cabal:` comment of a script, which is a project of one file. Raises ParseError."""
    block = "{- cabal:" in text and re.search(r"^\{- cabal:[ \t]*$((?s:.*?))(?:^-\}|\Z)", text, re.MULTILINE)
    if not block:
        return Options()
    from .cabal import read_components
    from .components import options_for

    file = os.path.abspath(path or "-")
    fields = re.sub(".", " ", text[: block.start(1)]) + block[1]  # so that errors have their places
    options = options_for(file, os.path.dirname(file), read_components(fields), ghc)
    if options.project and not path:
        options.project.header_folders.clear()
    return options


def _read(paths: list[str]) -> tuple[list["Component"], Errors]:
    components: list[Component] = []
    errors: Errors = []
    for path in paths:
        try:
            found, unread = parse_file(partial(_components, path), path, encoding=_encoding(path))
            components += found
            errors += unread
        except ParseError as error:
            errors.append(error)
        except OSError as error:
            errors.append(ParseError((), "", 0, reason=f"cannot read this file: {error.strerror}"))
            errors[-1].path = path
    return components, errors


def _components(path: str, text: str) -> tuple[list["Component"], Errors]:
    """Each grammar is built only when a file needs it."""
    if path.endswith(".cabal"):
        from .cabal import read_components

        return read_components(text), []
    from .hpack import read_package

    return read_package(path, text)


def _encoding(path: str) -> str:
    """Cabal only warns of bytes that are not UTF-8. They are in authors' names and the like, which we do not use."""
    try:
        with open(path, encoding="utf-8") as file:
            file.read()
    except UnicodeDecodeError:
        return "latin-1"
    return "utf-8"


def _project_files(folder: str) -> list[str]:
    """A .cabal file is preferred, since one beside a package.yaml was made from it, with its includes resolved."""
    try:
        names = sorted(name for name in os.listdir(folder) if not name.startswith("."))
    except OSError:
        return []
    for wanted in ([name for name in names if name.endswith(".cabal")], ["package.yaml"]):
        if found := [path for name in wanted if os.path.isfile(path := os.path.join(folder, name))]:
            return found
    return []
