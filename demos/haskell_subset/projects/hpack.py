"""The components of a package.yaml, which is hpack's way to write a .cabal file."""

from collections.abc import Iterator
from typing import Any

from indentation import ParseError

from ..settings.extensions import misspelling
from . import components as c
from .conditions import Condition
from .errors import NotRead
from .hpack_files import Document, Files

_SINGLE = ("library", "executable")
_NAMED = ("internal-libraries", "executables", "tests", "benchmarks")
_KINDS = {
    "source-dirs": c.SOURCE_FOLDERS,
    "exposed-modules": c.MODULES,
    "other-modules": c.MODULES,
    "main": c.MAIN,
    "language": c.EXTENSIONS,
    "default-language": c.EXTENSIONS,  # under `verbatim`
    "default-extensions": c.EXTENSIONS,
    "ghc-options": c.FLAGS,
    "cpp-options": c.FLAGS,
    "include-dirs": c.HEADER_FOLDERS,
    "other-extensions": c.OTHER_EXTENSIONS,
    "dependencies": c.DEPENDENCIES,
}


def read_package(path: str, text: str) -> tuple[list[c.Component], list[ParseError]]:
    """The components, with the main library first, and an error for each file that was left out. Raises ParseError."""
    files = Files(path)
    reader = _Reader(files, Document(files, path, text))
    package = reader.package
    sections = [package[key] for key in _SINGLE if key in package]
    for key in _NAMED:
        sections += reader.mapping(package.get(key)).values()
    shared = reader.settings(package)
    return [shared + reader.settings(section) for section in sections] or [shared], files.unread


class _Reader:
    def __init__(self, files: Files, document: Document) -> None:
        self._files = files
        self._document = document  # the one that is being read
        self._steps_left = c.MOST_SETTINGS
        self._defaults: dict[tuple[str, str], list[c.Setting]] = {}
        self.package = self._load()
        self._flags = {
            str(name).lower(): self.mapping(flag).get("default") is not False
            for name, flag in self.mapping(self.package.get("flags")).items()
        }

    def _load(self) -> dict[Any, Any]:
        values = self._document.load()
        if len(values) != 1 or not isinstance(values[0], dict):
            raise self._error("expected one mapping, with fields such as `name` and `library`", "")
        return self.mapping(values[0])

    def mapping(self, value: object, depth: int = 0) -> dict[Any, Any]:
        """With the entries that YAML's merge key brings in. Anything but a mapping has no entries."""
        self._steps_left -= 1
        if depth > c.DEEPEST or self._steps_left < 0:
            raise self._error("this file's aliases and conditions nest too deeply", "")
        if not isinstance(value, dict):
            return {}
        merged: dict[Any, Any] = {}
        for base in reversed(_listed(value.get("<<"))):
            merged |= self.mapping(base, depth + 1)
        return merged | value

    def settings(self, section: object, depth: int = 0) -> list[c.Setting]:
        fields = self.mapping(section, depth)
        settings: list[c.Setting] = []
        for entry in _listed(fields.get("defaults")):
            settings += self._from_defaults(entry, depth + 1)
        settings += [self._setting(kind, fields[key]) for key, kind in _KINDS.items() if key in fields]
        for verbatim in _listed(fields.get("verbatim")):
            settings += self.settings(verbatim, depth + 1)
        for entry in _listed(fields.get("when")):
            when = self.mapping(entry)
            condition = self._condition(when.get("condition"))
            settings += c.guarded(self.settings(when.get("then", when), depth + 1), ((condition, True),))
            settings += c.guarded(self.settings(when.get("else"), depth + 1), ((condition, False),))
        return settings

    def _from_defaults(self, entry: object, depth: int) -> list[c.Setting]:
        outer, name = self._document, self.mapping(entry).get("local")
        try:
            if not isinstance(name, str):
                raise ValueError("only a `local` file is, and nothing is fetched")
            if (outer.path, name) not in self._defaults:
                self._document = Document(self._files, *self._files.read(name, outer.path))
                self._defaults[outer.path, name] = list(dict.fromkeys(self.settings(self._load(), depth)))
        except ValueError as why:
            self._files.unread.append(outer.error(f"these `defaults` are not read: {why}", "defaults:", NotRead))
            return []
        finally:
            self._document = outer
        self._steps_left -= len(self._defaults[outer.path, name])
        return self._defaults[outer.path, name]

    def _setting(self, kind: str, value: object) -> c.Setting:
        if kind == c.DEPENDENCIES:
            value = [", ".join(_dependencies(value))]
        texts = [item for item in _listed(value) if isinstance(item, str)]
        words = tuple(texts) if kind in (c.SOURCE_FOLDERS, c.HEADER_FOLDERS) else c.words(texts, kind)
        if kind == c.EXTENSIONS:
            for name in words:
                if reason := misspelling(name):
                    raise self._error(reason, name)
        return c.Setting(kind, words)

    def _condition(self, condition: object) -> Condition:
        if not isinstance(condition, str | bool):
            raise self._error("each entry under `when` needs a `condition`", "when")
        try:
            return Condition(str(condition), self._flags)
        except ParseError as error:
            raise self._error(f"cannot read this condition: {error.reason}", str(condition)) from None

    def _error(self, reason: str, near: str) -> ParseError:
        return self._document.error(reason, near)


def _dependencies(value: object) -> Iterator[str]:
    """As Cabal writes them. hpack takes a list of texts or of mappings, or one mapping from names to bounds."""
    entries = value.items() if isinstance(value, dict) else [(item, item) for item in _listed(value)]
    for name, bounds in entries:
        if isinstance(name, dict):
            name = name.get("name")
        if isinstance(bounds, dict):
            bounds = bounds.get("version")
        if isinstance(name, str):
            yield f"{name} {bounds}" if isinstance(bounds, str) and bounds != name else name


def _listed(value: object) -> list[object]:
    """hpack takes one item wherever it takes a list."""
    if isinstance(value, list):
        return value
    return [] if value is None else [value]
