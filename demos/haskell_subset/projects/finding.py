"""The project that a source file belongs to."""

import os
from collections.abc import Callable
from pathlib import Path

from indentation import ParseError, parse_file

from ..settings.options import Options
from .components import Component, options_for


class Projects:
    """Looks in each folder once, and reads each project file once."""

    def __init__(self, encoding: str | None = None) -> None:
        self._encoding = encoding
        self._folders: dict[Path, tuple[list[Component], list[ParseError | OSError]]] = {}

    def options_for(self, source: str) -> tuple[Options, list[ParseError | OSError]]:
        """The options from the nearest project, and the errors in its file."""
        file = Path(os.path.abspath(source))
        for folder in file.parents:
            if folder not in self._folders:
                self._folders[folder] = self._read_folder(folder, relative=not os.path.isabs(source))
            components, errors = self._folders[folder]
            if components or errors:
                return options_for(file, folder, components), errors
        return Options(), []

    def _read_folder(self, folder: Path, relative: bool) -> tuple[list[Component], list[ParseError | OSError]]:
        components: list[Component] = []
        errors: list[ParseError | OSError] = []
        for path in _project_files(folder):
            try:
                components += self._read(os.path.relpath(path) if relative else str(path))
            except (ParseError, OSError) as error:
                errors.append(error)
        return components, errors

    def _read(self, path: str) -> list[Component]:
        return parse_file(_reader(path), path, encoding=self._encoding)


def _project_files(folder: Path) -> list[Path]:
    """A .cabal file is preferred, since one beside a package.yaml was made from it, with its includes resolved."""
    try:
        names = sorted(name for name in os.listdir(folder) if not name.startswith("."))
    except OSError:
        return []
    cabal_files = [folder / name for name in names if name.endswith(".cabal") and os.path.isfile(folder / name)]
    return cabal_files or [folder / name for name in names if name == "package.yaml"]


def _reader(path: str) -> Callable[[str], list[Component]]:
    """Each grammar is built only when a file needs it."""
    if path.endswith(".cabal"):
        from .cabal import read_cabal

        return read_cabal
    from .hpack import read_hpack

    return read_hpack
