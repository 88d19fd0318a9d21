"""The components of a .cabal file."""

from functools import lru_cache

from indentation import ParseError, Span

from ..settings.extensions import misspelling
from . import components as c
from .cabal_syntax import Field, Section, cabal_file
from .conditions import Condition

_COMPONENTS = ("library", "foreign-library", "executable", "test-suite", "benchmark")
_KINDS = {
    "hs-source-dirs": c.SOURCE_FOLDERS,
    "hs-source-dir": c.SOURCE_FOLDERS,
    "exposed-modules": c.MODULES,
    "other-modules": c.MODULES,
    "test-module": c.MODULES,
    "main-is": c.MAIN,
    "default-language": c.EXTENSIONS,
    "default-extensions": c.EXTENSIONS,
    "extensions": c.EXTENSIONS,
    "ghc-options": c.FLAGS,
    "cpp-options": c.FLAGS,
    "include-dirs": c.HEADER_FOLDERS,
    "other-extensions": c.OTHER_EXTENSIONS,
    "build-depends": c.DEPENDENCIES,
}


@lru_cache(maxsize=16)  # `parse_path` reads the file again for each module
def read_components(text: str) -> list[c.Component]:
    """The main library comes first. Raises ParseError."""
    elements = cabal_file.parse(text, max_depth=c.DEEPEST)
    sections = [element for element in elements if isinstance(element, Section)]
    reader = _Reader(text, sections)
    built = [section for section in sections if section.name in _COMPONENTS]
    built.sort(key=lambda section: (section.name, section.argument.strip()) != ("library", ""))
    # The oldest files have no sections.
    return [reader.settings(section.body) for section in built] or [reader.settings(elements)]


class _Reader:
    def __init__(self, text: str, sections: list[Section]) -> None:
        self._text = text
        self._flags = {_label(section): _default(section) for section in sections if section.name == "flag"}
        self._common: dict[str, list[c.Setting]] = {}
        for section in sections:
            if section.name == "common":
                self._common[_label(section)] = self.settings(section.body)

    def settings(self, body: list[Field | Section]) -> list[c.Setting]:
        """Those under conditions come last, since they override the others."""
        plain: list[c.Setting] = []
        conditional: list[c.Setting] = []
        otherwise: c.Guards = ()
        for element in body:
            if isinstance(element, Field) and element.name == "import":
                plain += self._imported(element)
            elif isinstance(element, Field) and element.name in _KINDS:
                plain.append(self._setting(element))
            elif isinstance(element, Section) and element.name in ("if", "elif"):
                earlier = otherwise if element.name == "elif" else ()
                condition = self._condition(element)
                conditional += c.guarded(self.settings(element.body), (*earlier, (condition, True)))
                otherwise = (*earlier, (condition, False))
            elif isinstance(element, Section) and element.name == "else":
                conditional += c.guarded(self.settings(element.body), otherwise)
        return plain + conditional

    def _imported(self, field: Field) -> list[c.Setting]:
        settings: list[c.Setting] = []
        for label in c.words(field.lines):
            if label.lower() not in self._common:
                raise self._error(f"there is no `common {label}` above this line", field.span)
            settings += self._common[label.lower()]
            if len(settings) > c.MOST_SETTINGS:
                raise self._error(f"these imports bring in more than {c.MOST_SETTINGS:,} fields", field.span)
        return list(dict.fromkeys(settings))

    def _setting(self, field: Field) -> c.Setting:
        setting = c.Setting(_KINDS[field.name], c.words(field.lines, _KINDS[field.name]))
        if setting.kind == c.EXTENSIONS:
            for name in setting.words:
                if reason := misspelling(name):
                    raise ParseError((), self._text, self._text.index(name, field.span.start), reason=reason)
        return setting

    def _condition(self, section: Section) -> Condition:
        try:
            return Condition(section.argument, self._flags)
        except ParseError as error:
            raise self._error(f"cannot read this condition: {error.reason}", section.span) from None

    def _error(self, reason: str, span: Span) -> ParseError:
        return ParseError((), self._text, span.start, reason=reason)


def _label(section: Section) -> str:
    return section.argument.strip().strip('"').lower()


def _default(flag: Section) -> bool:
    values = [c.words(field.lines) for field in flag.body if isinstance(field, Field) and field.name == "default"]
    return not any(word.lower() == "false" for value in values for word in value)
