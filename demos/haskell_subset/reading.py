"""From a file or a text to a module, for `parse_path` and the command alike."""

from dataclasses import dataclass, field
from functools import partial
from typing import BinaryIO, NamedTuple

from indentation import ParseError, parse_file

from .projects.finding import Projects
from .settings.options import Options
from .source import MAX_ERRORS, Source
from .syntax import Module


class Reading(NamedTuple):
    program: str  # the text that spans are places in
    module: Module | None
    errors: list[ParseError]


@dataclass
class Reader:
    """What the caller has asked for. `options` override a project's; without `projects`, none is looked for."""

    options: Options
    projects: Projects | None = field(default_factory=Projects)
    max_errors: int | None = MAX_ERRORS
    encoding: str | None = None

    def read_text(self, text: str, literate: bool, from_project: Options | None = None) -> Reading:
        options = from_project + self.options if from_project else self.options
        try:
            source = Source(text, options, literate=literate)
        except ParseError as error:
            return Reading(text, None, [error])
        return Reading(source.program, *source.parse_recovering(self.max_errors))

    def read_file(self, file: str | BinaryIO) -> tuple[Reading, list[ParseError]]:
        """Also gives the errors in the project's files. Raises OSError."""
        path = file if isinstance(file, str) else None
        try:
            (reading, project_errors), _ = parse_file(partial(self._read, path), file, encoding=self.encoding)
        except ParseError as error:
            return Reading("", None, [error]), []
        return reading, project_errors

    def _read(self, path: str | None, text: str) -> tuple[tuple[Reading, list[ParseError]], list[ParseError]]:
        """`parse_file` puts the file's name on the errors that come last."""
        options, project_errors = None, list[ParseError]()
        if path and self.projects:
            ghc = self.options.compiler and self.options.compiler.version
            options, project_errors = self.projects.options_for(path, ghc)
        reading = self.read_text(text, bool(path and path.lower().endswith(".lhs")), options)
        return (reading, project_errors), [*project_errors, *reading.errors]
