"""From a file or a text to a module, for `parse_path` and the command alike."""

import io
from dataclasses import dataclass, field
from typing import BinaryIO, NamedTuple

from indentation import ParseError, parse_file

from .projects.finding import Projects, script_options
from .settings.options import Options
from .source import MAX_ERRORS, Source
from .syntax import Module

_NOT_DECODED = "\N{REPLACEMENT CHARACTER}"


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
    guess: bool = False
    comments: bool = False

    def read_text(self, text: str, literate: bool) -> Reading:
        return self._read(text, literate, self.options)

    def read_file(self, file: str | BinaryIO) -> tuple[Reading, list[ParseError]]:
        """Also gives the errors in the project's settings. Raises OSError."""
        path = file if isinstance(file, str) else None
        try:
            text, bad_byte = self._decoded(file)
        except ParseError as error:
            return Reading("", None, [error]), []
        options, project_errors = self._project_options(path, text)
        reading = self._read(text, bool(path and path.lower().endswith(".lhs")), options + self.options, bad_byte)
        for found in (*project_errors, *reading.errors):
            found.path = found.path or path or getattr(file, "name", None)
        return reading, project_errors

    def _read(self, text: str, literate: bool, options: Options, bad_byte: ParseError | None = None) -> Reading:
        try:
            source = Source(text, options, literate=literate, comments=self.comments)
        except ParseError as error:
            return Reading(text, None, [error])
        if bad_byte and source.has_in_code(_NOT_DECODED):
            return Reading(text, None, [bad_byte])
        if not self.guess:
            return Reading(source.program, *source.parse_recovering(self.max_errors))
        from .guessing import Outcome, with_guesses

        def attempt(names: list[str], max_errors: int | None) -> Outcome:
            try:
                other = Source(source.program, options + Options(names), comments=self.comments) if names else source
            except ParseError as error:
                return None, [error]
            return other.parse_recovering(max_errors)

        return Reading(source.program, *with_guesses(attempt, self.max_errors))

    def _decoded(self, file: str | BinaryIO) -> tuple[str, ParseError | None]:
        """The text, and the error for a byte that is not UTF-8. As to GHC, that does not matter in a comment."""
        if isinstance(file, str):
            with open(file, "rb") as opened:
                return self._decoded(opened)
        data = file.read()
        try:
            return parse_file(str, io.BytesIO(data), encoding=self.encoding), None
        except ParseError as error:
            error.path = getattr(file, "name", None)
            if self.encoding or b"\0" in data:
                raise
            return parse_file(str, io.StringIO(data.decode(errors="replace"))), error

    def _project_options(self, path: str | None, text: str) -> tuple[Options, list[ParseError]]:
        if not self.projects:
            return Options(), []
        ghc = self.options.compiler and self.options.compiler.version
        options, errors = self.projects.options_for(path, ghc) if path else (Options(), [])
        try:
            return options + script_options(path, text, ghc), errors
        except ParseError as error:
            return options, [*errors, error]
