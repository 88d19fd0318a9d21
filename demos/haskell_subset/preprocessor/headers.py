"""The header files of a project."""

import os
import re

from ..settings.options import Project

_MOST_HEADERS = 100  # they nest on Python's stack
_MOST_CHARACTERS = 2_000_000
_NAME = re.compile(r'\s*["<]([^">\0]+)[">]')


class Headers:
    """Those that one module includes. No file outside the project is read."""

    def __init__(self, project: Project) -> None:
        self._inside = os.path.join(os.path.realpath(project.root), "")
        self._folders = project.header_folders
        self._read: set[str] = set()
        self._characters_left = _MOST_CHARACTERS

    def read_once(self, include: str, beside: str | None) -> tuple[str, str] | None:
        """The folder and the text of the header that is named after an `#include`, if it is found and is new.

        `beside` is the folder of the header that includes it, if one does.
        """
        name = _NAME.match(include)
        if not name or len(self._read) == _MOST_HEADERS:
            return None
        folders = [beside, *self._folders] if beside else self._folders
        candidates = (os.path.realpath(os.path.join(folder, name[1])) for folder in folders)
        path = next((path for path in candidates if path.startswith(self._inside) and os.path.isfile(path)), None)
        if path is None or path in self._read:
            return None
        self._read.add(path)
        try:
            with open(path, encoding="utf-8-sig", errors="replace") as file:
                text = file.read(self._characters_left + 1)
        except OSError:
            return None
        if len(text) > self._characters_left:
            return None
        self._characters_left -= len(text)
        return os.path.dirname(path), text
