"""One version of an open file, and what the language server protocol asks about it."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from functools import cached_property

from lsprotocol import types

from ..errors import ParseError
from ..parser import Parser
from ..positions import LINE_BREAK
from .columns import USUAL_STEP, next_columns
from .completing import completions
from .outlining import Token
from .tree import Branch, SyntaxTree, syntax_tree

TOKEN_TYPES = [kind.value for kind in types.SemanticTokenTypes]
_TYPE_OF_KIND = {"name": "variable", "symbol": "operator", "continuation": "operator"}
_NUMBER_OF_TYPE = {name: number for number, name in enumerate(TOKEN_TYPES)}
_UNITS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}
_LEXEME = re.compile(r"\w+|\S|")
_INDENTATION = re.compile(r"[ \t]*")
_ROW = re.compile(r"\S(?:[^\r\n]*\S)?")


class Document:
    """It counts lines itself: pygls would also end one at a form feed, as no editor does."""

    def __init__(self, parser: Parser[object], switches: frozenset[str], text: str, encoding: str) -> None:
        self.parser, self.switches, self.text = parser, switches, text
        self._codec, self._unit = _UNITS[encoding]

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(line_break.end() for line_break in LINE_BREAK.finditer(self.text))]

    def _line_of(self, index: int) -> int:
        return bisect_right(self._line_starts, index) - 1

    def _width(self, start: int, end: int) -> int:
        text = self.text[start:end]
        return len(text) if text.isascii() else len(text.encode(self._codec, "surrogatepass")) // self._unit

    def position(self, index: int) -> types.Position:
        line = self._line_of(index)
        return types.Position(line, self._width(self._line_starts[line], index))

    def index(self, position: types.Position) -> int:
        """A position past the end of its line, or of the text, is at that end."""
        if position.line >= len(self._line_starts):
            return len(self.text)
        index, width = self._line_starts[position.line], 0
        while width < position.character and self.text[index : index + 1] not in "\r\n":
            width += self._width(index, index + 1)
            index += 1
        return index

    def range(self, start: int, end: int) -> types.Range:
        return types.Range(self.position(start), self.position(end))

    @cached_property
    def tree(self) -> SyntaxTree:
        return syntax_tree(self.parser, self.text, switches=self.switches)

    def diagnostics(self) -> list[types.Diagnostic]:
        _, errors = self.parser.parse_recovering(self.text, switches=self.switches)
        return [self._diagnostic(error) for error in errors]

    def _diagnostic(self, error: ParseError) -> types.Diagnostic:
        start = min(error.index, len(self.text))
        lexeme = _LEXEME.match(self.text, start)
        lines = [error.reason, *error.notes]
        if error.detail:
            lines.append(f"at {error.detail.line}:{error.detail.column}, {error.detail.reason}")
        place = self.range(start, lexeme.end() if lexeme else start)
        return types.Diagnostic(place, "\n".join(lines), types.DiagnosticSeverity.Error)

    def semantic_tokens(self) -> types.SemanticTokens:
        data: list[int] = []
        last_line = last_start = 0
        for kind, span in self.tree.tokens:
            if kind == "text":
                continue
            number = _NUMBER_OF_TYPE.get(_TYPE_OF_KIND.get(kind, kind), _NUMBER_OF_TYPE["variable"])
            for row in _ROW.finditer(
                self.text, span.start, span.end
            ):  # not every editor takes a token of several lines
                line = self._line_of(row.start())
                last_start = last_start if line == last_line else self._line_starts[line]
                gap = self._width(last_start, row.start())
                data += line - last_line, gap, self._width(*row.span()), number, 0
                last_line, last_start = line, row.start()
        return types.SemanticTokens(data)

    def completions(self, position: types.Position) -> types.CompletionList:
        index, items = self.index(position), []
        for text, is_literal, start in completions(self.parser, self.text, index, switches=self.switches):
            if is_literal:
                kind = types.CompletionItemKind.Keyword if text[-1].isalnum() else types.CompletionItemKind.Operator
                edit = types.TextEdit(self.range(start, index), text)
                items.append(types.CompletionItem(text, kind=kind, text_edit=edit))
        return types.CompletionList(is_incomplete=False, items=items)

    def folding_ranges(self) -> list[types.FoldingRange]:
        """For each line, the longest that starts there."""
        folds: dict[int, types.FoldingRange] = {}
        for start, end, kind in self._foldable():
            first, last = self._line_of(start), self._line_of(end)
            if last > (folds[first].end_line if first in folds else first):
                folds[first] = types.FoldingRange(first, last, kind=kind)
        return [folds[line] for line in sorted(folds)]

    def _foldable(self) -> Iterator[tuple[int, int, str | None]]:
        comments_start = comments_end = -1
        for _, part in self.tree.walk():
            start, end = part.span.start, part.span.end
            if isinstance(part, Branch):  # one with no token of its own is a list of items, and has no heading
                own = next((one for one in part.children if isinstance(one, Token) and one.kind != "comment"), None)
                if own:
                    yield own.span.start, end, None
            elif part.kind != "comment":
                yield start, end, None
            elif not self.text[self._line_starts[self._line_of(start)] : start].strip():
                if comments_end < 0 or self._line_of(start) > self._line_of(comments_end) + 1:
                    comments_start = start
                comments_end = end
                yield comments_start, end, types.FoldingRangeKind.Comment

    def selection_range(self, position: types.Position) -> types.SelectionRange:
        index = self.index(position)
        selection = types.SelectionRange(self.range(0, len(self.text)))
        parts = self.tree.children
        while place := bisect_right(parts, index, key=lambda part: part.span.start):
            part = parts[place - 1]
            if part.span.end < index:
                break
            if (wider := self.range(part.span.start, part.span.end)) != selection.range:
                selection = types.SelectionRange(wider, selection)
            parts = part.children if isinstance(part, Branch) else []
        return selection

    def indentation(self, line: int, options: types.FormattingOptions) -> list[types.TextEdit]:
        """The edit that moves a new line to its likeliest column."""
        start = self.index(types.Position(line, 0))
        columns = next_columns(self.parser, self.text, start, switches=self.switches)
        if not columns:
            return []
        old, new = self._margin_at(start), self._margin_for(columns[0] - 1, line, options)
        return [] if new == old else [types.TextEdit(self.range(start, start + len(old)), new)]

    def _margin_at(self, start: int) -> str:
        margin = _INDENTATION.match(self.text, start)
        return margin[0] if margin else ""

    def _margin_for(self, width: int, line: int, options: types.FormattingOptions) -> str:
        """Tabs or spaces as the nearest lines have them, or as the editor says if nothing is indented yet."""
        skipper = self.parser._prepared.facts.skipper
        tab_width = (skipper and skipper.spacing.tab_width) or 1
        above, below = self._line_starts[:line][::-1], self._line_starts[line + 1 :]
        margins = [margin for margin in map(self._margin_at, above + below) if margin]
        if not margins and width == USUAL_STEP:
            may_use_tabs = not options.insert_spaces and (not skipper or skipper.spacing.indent_with_tabs)
            return "\t" if may_use_tabs else " " * options.tab_size
        for margin in margins:
            if len(margin.expandtabs(tab_width)) == width:
                return margin
        if margins and not margins[0].strip("\t"):
            return "\t" * (width // tab_width) + " " * (width % tab_width)
        return " " * width
