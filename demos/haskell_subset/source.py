"""A module on its way to the grammar: its prose is taken out, its pragmas are read, and CPP is run."""

from contextlib import suppress
from functools import cached_property

from indentation import ParseError, Span

from .literate import program_in
from .modules import module
from .preprocessor.edits import EditedText
from .preprocessor.recognising import first_directive, macro_from_header
from .settings import extensions
from .settings.options import Options
from .settings.pragmas import header_options
from .syntax import Module

MAX_ERRORS = 100
TAB_WIDTH = 8


class Source:
    """`program` is the text without prose. Whatever CPP does to it, spans and errors are places in `program`."""

    def __init__(
        self,
        text: str,
        options: Options,
        *,
        literate: bool = False,
        assume_cpp: bool = False,
    ) -> None:
        self.program = self._text = program_in(text, options) if literate else text
        self._options = options
        self._edited: EditedText | None = None
        settings = options + header_options(self.program)
        if assume_cpp or "CPP" in extensions.switches(settings.extensions):
            from .preprocessor.directives import preprocess  # builds a grammar
            from .preprocessor.headers import Headers

            headers = options.project and Headers(options.project)
            self._edited = preprocess(self.program, settings.defines, headers, settings.compiler)
            self._text = self._edited.text()
            try:
                settings = options + header_options(self._text)  # some pragmas may have been under conditions
            except ParseError as error:
                raise self._moved(error) from None
        self._names = settings.extensions
        self._switches = extensions.switches(self._names, in_project=options.project is not None)

    def parse(self) -> Module:
        try:
            tree = module.parse(self._text, switches=self._switches)
        except ParseError as error:
            if self._lack_of_cpp(failed=True):
                raise self.parse_recovering(max_errors=1)[1][0] from None
            raise self._explained(error) from None
        if lack := self._lack_of_cpp(failed=False):
            raise lack
        return self._finished(tree)

    def parse_recovering(self, max_errors: int | None) -> tuple[Module | None, list[ParseError]]:
        tree, errors = module.parse_recovering(self._text, switches=self._switches, max_errors=max_errors)
        lack = self._lack_of_cpp(failed=bool(errors))
        if not lack:
            return tree and self._finished(tree), [self._explained(error) for error in errors]
        # That CPP is off is one mistake, however many directives there are.
        tree, errors = None, []
        with suppress(ParseError):
            tree, errors = Source(self.program, self._options, assume_cpp=True).parse_recovering(max_errors)
        return tree, sorted([lack, *errors], key=lambda error: error.index)

    def has_in_code(self, character: str) -> bool:
        """Whether it stands anywhere but in comments, in prose, or in what CPP leaves out."""
        from .scanning import comment_places

        in_comments = sum(self._text.count(character, *place) for place in comment_places(self._text, self._switches))
        return self._text.count(character) > in_comments

    def _lack_of_cpp(self, failed: bool) -> ParseError | None:
        """A directive makes the parse fail, unless it can pass for a label."""
        if self._edited or not (failed or "OverloadedLabels" in self._switches):
            return None
        found = first_directive(self.program, quasi_quotes="QuasiQuotes" in self._switches)
        if not found:
            return None
        reason = (
            f"`#{found['directive']}` needs the CPP extension; "
            "add {-# LANGUAGE CPP #-} at the top of the file, or pass -XCPP"
        )
        return ParseError((), self.program, found.start(), reason=reason, tab_width=TAB_WIDTH)

    def _finished(self, tree: Module) -> Module:
        tree.extensions = extensions.for_pragma(self._names)
        if self._text != self.program:
            for node in list(tree.walk()):
                node.span = self._old_span(node.span)
        return tree

    def _explained(self, error: ParseError) -> ParseError:
        for name in dict.fromkeys(self._names):
            if name not in extensions.KNOWN:
                error.notes += (f"the extension `{name}` is not known here, and was ignored",)
        return self._moved(error)

    def _moved(self, error: ParseError) -> ParseError:
        if self._edited is None or self._text == self.program:
            return error
        notes = list(error.notes)
        if macro := self._edited.macro_at(error.index):
            notes.append(f"in the expansion of the macro `{macro}`")
        elif macro := macro_from_header(self.program, self._text, error.index):
            notes.append(f"if `{macro}` is a macro from a header that was not found, define it with -D")
        index = self._edited.old_start(error.index)
        moved = ParseError(error.expected, self.program, index, reason=error.reason, notes=notes, tab_width=TAB_WIDTH)
        moved.incomplete = error.incomplete
        moved.skipped = error.skipped and self._old_span(error.skipped)
        return moved

    @cached_property
    def _whole(self) -> Span:
        return Span.of(self.program, tab_width=TAB_WIDTH)

    def _old_span(self, span: Span) -> Span:
        assert self._edited
        start = self._edited.old_start(span.start)
        return self._whole.part(start, self._edited.old_end(span.end) if span.end > span.start else start)
