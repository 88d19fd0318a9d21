"""A module on its way to the grammar: its prose is taken out, CPP is run, and its pragmas are found."""

import re
from collections.abc import Iterable
from contextlib import suppress
from functools import cached_property

from indentation import ParseError, Span

from .extensions.tokens import PRAGMA_MARK, PRAGMAS_ARE_MARKED
from .literate import program_in
from .modules import module
from .node import Node, in_any_order, set_note
from .notes import Comment, Pragma
from .preprocessor.edits import EditedText
from .preprocessor.recognising import first_directive, macro_from_header
from .settings import extensions
from .settings.options import Options
from .settings.pragmas import header_options
from .syntax import Module

MAX_ERRORS = 100
TAB_WIDTH = 8

_PRAGMA = re.compile(r"\{-#(?!\s*LANGUAGE\b)")


def whole(tree: Module | None, errors: list[ParseError]) -> Module:
    """The tree, or the first error raised."""
    if errors or not tree:
        raise errors[0] from None
    return tree


class Source:
    """`program` is the text without prose. Whatever is done to it next, spans and errors are places in `program`."""

    def __init__(
        self,
        text: str,
        options: Options,
        *,
        literate: bool = False,
        assume_cpp: bool = False,
        comments: bool = False,
    ) -> None:
        self.program = self._text = program_in(text, options) if literate else text
        self._options = options
        self._wants_comments = comments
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
        self._marked = self._unmarked = self._text
        self._pragmas: list[tuple[int, int]] = []
        self._next_tokens: dict[int, int] = {}  # after each pragma that is marked
        if _PRAGMA.search(self._text):
            self._find_pragmas()

    def parse(self) -> Module:
        try:
            tree = module.parse(self._marked, switches=self._switches)
        except ParseError as error:
            if self._next_tokens or self._lack_of_cpp(failed=True):
                return whole(*self.parse_recovering(max_errors=1))
            raise self._explained(error) from None
        if lack := self._lack_of_cpp(failed=False):
            raise lack
        return self._finished(tree)

    def parse_recovering(self, max_errors: int | None) -> tuple[Module | None, list[ParseError]]:
        tree, errors = module.parse_recovering(self._marked, switches=self._switches, max_errors=max_errors)
        if errors and self._next_tokens:
            with suppress(ParseError):  # a pragma where GHC would have none is still a comment
                tree, errors = module.parse(self._unmarked, switches=self._switches), []
        lack = self._lack_of_cpp(failed=bool(errors))
        if not lack:
            return tree and self._finished(tree, errors), [self._explained(error) for error in errors]
        # That CPP is off is one mistake, however many directives there are.
        tree, errors = None, []
        with suppress(ParseError):
            tree, errors = Source(
                self.program, self._options, assume_cpp=True, comments=self._wants_comments
            ).parse_recovering(max_errors)
        return tree, sorted([lack, *errors], key=lambda error: error.index)

    def _find_pragmas(self) -> None:
        from .pragmas.marking import as_comments, marked
        from .scanning import Gaps, comment_places

        text = self._text
        places = comment_places(text, self._switches, blocks_only=True)
        self._pragmas = [
            (start, end)
            for start, end in places
            if text.startswith("{-#", start) and text.endswith("#-}", start + 3, end)
        ]
        self._gaps = Gaps(text)
        self._unmarked = as_comments(text, self._pragmas)
        self._marked, self._next_tokens = marked(self._unmarked, self._pragmas, self._whole_text, self._gaps)
        if self._next_tokens:
            self._switches |= {PRAGMAS_ARE_MARKED}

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

    def _finished(self, tree: Module, errors: Iterable[ParseError] = ()) -> Module:
        tree.extensions = extensions.for_pragma(self._names)
        if self._pragmas:
            from .pragmas.attaching import pragmas_and_owners

            skipped = [range(error.skipped.start, error.skipped.end) for error in errors if error.skipped]
            places = [place for place in self._pragmas if not any(place[0] in gone for gone in skipped)]
            self._attach("pragmas", pragmas_and_owners(tree, self._whole_text, places, self._gaps, self._switches))
        if self._wants_comments:
            from .comments import comments_and_owners

            self._attach("comments", comments_and_owners(tree, self._whole_text, self._switches))
        if self._marked != self.program:
            self._move(tree)
        return tree

    def _attach(self, kind: str, found: Iterable[tuple[Pragma | Comment, Node]]) -> None:
        owned: dict[int, tuple[Node, list[Pragma | Comment]]] = {}
        for note, owner in found:
            moved = note._replace(span=self._old_span(note.span)) if self._edited else note
            owned.setdefault(id(owner), (owner, []))[1].append(moved)
        for owner, notes in owned.values():
            setattr(owner, kind, tuple(notes))

    def _move(self, tree: Module) -> None:
        """Makes each span a place in `program`."""
        shift_of = (self._edited or EditedText(self.program)).shift_of
        part, next_tokens = self._whole_program.part, self._next_tokens
        for node in in_any_order(tree):
            start, end = node.span.start, node.span.end
            if start in next_tokens:
                start, end = next_tokens[start], max(next_tokens[start], end)
            if (shift := shift_of(start, end)) is not None:
                node.span = part(start + shift, end + shift)
                continue
            from .naming import own_spans

            # Later they could not be told from the names in a branch that CPP left out.
            if name_spans := own_spans(node):
                set_note(node, "name spans", map(self._old_span, name_spans))
            node.span = self._old_span(node.span.part(start, end))

    def _explained(self, error: ParseError) -> ParseError:
        for name in dict.fromkeys(self._names):
            if name not in extensions.KNOWN:
                error.notes += (f"the extension `{name}` is not known here, and was ignored",)
        return self._moved(error)

    def _moved(self, error: ParseError) -> ParseError:
        if error.stream == self.program:
            return error
        index, notes = error.index, list(error.notes)
        if self._edited:
            if macro := self._edited.macro_at(index):
                notes.append(f"in the expansion of the macro `{macro}`")
            elif macro := macro_from_header(self.program, self._text, index):
                notes.append(f"if `{macro}` is a macro from a header that was not found, define it with -D")
            index = self._edited.old_start(index)
        reason, *notes = (line.replace(PRAGMA_MARK, "{-#") for line in [error.reason, *notes])
        moved = ParseError(error.expected, self.program, index, reason=reason, notes=notes, tab_width=TAB_WIDTH)
        moved.incomplete = error.incomplete
        moved.skipped = error.skipped and self._old_span(error.skipped)
        return moved

    @cached_property
    def _whole_program(self) -> Span:
        return Span.of(self.program, tab_width=TAB_WIDTH)

    @cached_property
    def _whole_text(self) -> Span:
        return Span.of(self._text, tab_width=TAB_WIDTH)

    def _old_span(self, span: Span) -> Span:
        start, end = span.start, span.end
        if self._edited:
            is_empty = end <= start
            start = self._edited.old_start(start)
            end = start if is_empty else self._edited.old_end(end)
        return self._whole_program.part(start, end)
