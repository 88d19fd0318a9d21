"""The files that a package.yaml brings in, by `!include` and by `defaults`."""

import os
import re
from typing import NamedTuple

from indentation import ParseError, parse_file
from yaml12 import load_all

from .errors import NotRead

_MOST_FILES, _MOST_BYTES = 100, 1_000_000
# What comes before the tag is a key, a dash or an anchor, and not the start of a string or a comment.
_OUTSIDE = r"""(?:[^#"']|"[^"]*"|'[^']*')*"""
_BEFORE = rf"(?:{_OUTSIDE}[-:,]\s)?\s*+(?:&\S+\s+)?|{_OUTSIDE}[,\[{{]\s*+"
_INCLUDE = re.compile(rf"""({_BEFORE})!include\s+("[^"]*"|'[^']*'|[^\s,\]}}]+)(.*)""")


class _Line(NamedTuple):
    text: str
    path: str
    source: str  # all of that file
    start: int  # in `source`
    margin: int  # how much further right it stands than in its own file


class Document:
    """A YAML file with the text of each `!include` in its place, since one file may use another's anchors."""

    def __init__(self, files: "Files", path: str, text: str) -> None:
        self.path = path
        self._files = files
        self._lines: list[_Line] = []
        self._add(path, text, 0)
        self._text = "\n".join(line.text for line in self._lines)

    def load(self) -> list[object]:
        try:
            return load_all(self._text)
        except ParseError as error:
            raise (self._files.unread or [self._error_at(error.index, error.reason)])[0] from None

    def error(self, reason: str, near: str, kind: type[ParseError] = ParseError) -> ParseError:
        """Loaded values have no places, so the error stands where their text first does."""
        return self._error_at(max(0, self._text.find(near)), reason, kind)

    def _error_at(self, index: int, reason: str, kind: type[ParseError] = ParseError) -> ParseError:
        line = self._lines[self._text.count("\n", 0, index)]
        return _error_in(line, index - self._text.rfind("\n", 0, index) - 1, reason, kind)

    def _add(self, path: str, source: str, margin: int) -> None:
        start = 0
        for text in source.split("\n"):
            line = _Line(" " * margin + text, path, source, start, margin)
            start += len(text) + 1
            if include := "!include" in text and _INCLUDE.fullmatch(line.text):
                self._include(line, *include.groups())
            elif not (margin and text.rstrip() == "---"):
                self._lines.append(line)

    def _include(self, line: _Line, before: str, name: str, after: str) -> None:
        try:
            if after.partition("#")[0].strip():
                raise ValueError("it stands within brackets")
            path, source = self._files.read(name.strip("\"'"), line.path)
        except ValueError as why:
            self._files.unread.append(_error_in(line, len(before), f"`!include {name}` is not read: {why}", NotRead))
            self._lines.append(line)
        else:
            self._lines.append(line._replace(text=before))
            self._add(path, source, len(before) + 1)


def _error_in(line: _Line, offset: int, reason: str, kind: type[ParseError]) -> ParseError:
    error = kind((), line.source, line.start + max(0, offset - line.margin), reason=reason)
    error.path = line.path
    return error


class Files:
    """Reads none outside the package's folder, or the nearest one above with a stack.yaml or a cabal.project."""

    def __init__(self, package: str) -> None:
        self.unread: list[ParseError] = []
        self._count = self._bytes = 0
        self._root = folder = os.path.realpath(os.path.dirname(package))
        while folder != os.path.dirname(folder):
            if any(os.path.isfile(os.path.join(folder, name)) for name in ("stack.yaml", "cabal.project")):
                self._root = folder
                break
            folder = os.path.dirname(folder)

    def read(self, name: str, beside: str) -> tuple[str, str]:
        """The path and the text. Raises ValueError, which says why not."""
        path = os.path.normpath(os.path.join(os.path.dirname(beside), name))
        if not os.path.realpath(path).startswith(os.path.join(self._root, "")):
            raise ValueError("it is outside the project")
        if not os.path.isfile(path):
            raise ValueError("there is no such file")
        self._count += 1
        self._bytes += os.path.getsize(path)
        if self._count > _MOST_FILES or self._bytes > _MOST_BYTES:
            raise ValueError("the files include each other, or are too many or too large")
        try:
            return path, parse_file(str, path)
        except OSError as error:
            raise ValueError(error.strerror) from None
