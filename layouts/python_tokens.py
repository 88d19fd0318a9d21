"""Python's tokens through tokenize-rt, the same on every version of Python but for numbers such as `09`.

The tokenizer is shown a stand-in for the source, with tokens of the same length, that lacks all that its versions
disagree or warn about: indentation, continuations, the insides of strings, and letters beyond ASCII.
"""

import re
import tokenize as standard
from collections.abc import Iterator
from typing import Literal, NamedTuple

import tokenize_rt

from indentation import ParseError, TokenStream

from .python_strings import strings_and_comments

TAB_WIDTH = 8
_BOM = "\ufeff"
_MOST_BRACKETS = 200  # Python's own limit
_PAIRS = {"(": ")", "[": "]", "{": "}"}

_LINE_BREAK = re.compile(r"\r\n?|\n")
_CONTINUATION = re.compile(r"\\(?:\r\n?|\n)")
_STRAY = re.compile(r"[\x01-\x08\x0b\x0e-\x1f\x7f$?`\\!](?<!!(?==))")
_SPELLINGS = standard.Imagnumber, standard.Floatnumber, standard.Hexnumber, standard.Binnumber, standard.Octnumber
_NUMBER = re.compile("|".join([r"\.\.\.", *_SPELLINGS, "[0-9](?:_?[0-9])*"]))  # `...` so that its last dot starts none
_NUMBER_START = re.compile(r"(?<!\w)[0-9]|\.[0-9]|\.\.\.")
_RUNS_ON = re.compile(r"""(?=\w)(?i:(?:r?[bft]|[bft]?r|u)(?=['"]))?""")  # it matches a string's prefix too
_NO_WIDTH = " "  # in the stand-in, where no other space is left
# A form feed parts tokens as a space does, but indents nothing. `?` is what encoding leaves of other letters.
_PLAIN_ASCII = bytes.maketrans(b" \t?", b"\f\fz")

Kind = Literal["name", "number", "string", "op", "newline"]
_KINDS: dict[str, Kind] = {"NAME": "name", "NUMBER": "number", "STRING": "string", "OP": "op", "NEWLINE": "newline"}


class Token(NamedTuple):
    """`start` indexes the source. A token that starts a logical line has that line's indentation as its column."""

    kind: Kind
    text: str
    line: int
    column: int
    start: int


def tokenize(source: str) -> TokenStream[Token]:
    """The tokens that matter to a parser: no comments, blank lines, INDENT or DEDENT. An f-string is one token."""
    try:
        return _tokenize(source, fields=True)
    except ParseError as error:
        try:
            return _tokenize(source, fields=False)  # Python 3.11 ends an f-string at its next quote, as in f"{"
        except ParseError:
            raise error from None


def _tokenize(source: str, fields: bool) -> TokenStream[Token]:
    code = _code_only(source, fields)
    stand_in = _stand_in(code)
    _check_characters(source, code)
    _check_brackets(source, stand_in)
    tokens = _locate(source, tokenize_rt.src_to_tokens(_numbers_apart(stand_in)))
    if not code.isascii():
        _check_names(source, tokens)
    return TokenStream(tokens, text=source, tab_width=TAB_WIDTH)


def _error(source: str, index: int, reason: str) -> ParseError:
    return ParseError((), source, index, reason=reason, tab_width=TAB_WIDTH)


def _unfinished(source: str, index: int, reason: str, finished: str) -> ParseError:
    """The error for what is open at the end. More input could mend it, unless `finished` has a mistake too."""
    error = _error(source, index, reason)
    try:
        tokenize(finished)
    except ParseError as other:
        error.incomplete = other.incomplete
    else:
        error.incomplete = True
    return error


def _unexpected(source: str, index: int) -> ParseError:
    return _error(source, index, f"unexpected character `{source[index]}`")


# The stand-in


def _code_only(source: str, fields: bool) -> str:
    """The source with each string made a plain one on one line, and with spaces for comments and continuations."""
    pieces: list[str] = []
    done = 0
    for start, opening, end, may_go_on in strings_and_comments(source, fields):
        if may_go_on:
            raise _unfinished(source, start, "this string is never closed", source[:start] + " ''")
        if end is None:
            raise _error(source, start, "this string is never closed")
        mark = source[opening]
        filler = " " * (end - start) if mark == "#" else "br"[: opening - start] + mark.ljust(end - opening - 1) + mark
        pieces += source[done:start], filler
        done = end
    code = "".join(pieces) + source[done:]
    if code.startswith(_BOM):
        code = " " + code[1:]
    if code.endswith(("\\", "\\\n", "\\\r", "\\\r\n")):
        last = code.rindex("\\")
        raise _unfinished(source, last, "nothing follows this `\\`", source[:last] + " x")
    return _CONTINUATION.sub(lambda found: " " * len(found[0]), code)


def _stand_in(code: str) -> str:
    code = re.sub(r"\r(?!\n)", "\n", code).replace("<>", "!=")  # only some versions know `<>`
    return code.encode("ascii", "replace").translate(_PLAIN_ASCII).decode() + "\n"


def _numbers_apart(stand_in: str) -> str:
    """Part each number from a word that runs on from it, as in `0x` or `1_`, which some versions refuse."""
    pieces: list[str] = []
    done = end = 0
    while number := _next_number(stand_in, end):
        end = number.end()
        if prefix := _RUNS_ON.match(stand_in, end):
            pieces += stand_in[done:end], _NO_WIDTH, "br"[: len(prefix[0])]
            done = prefix.end()
    return "".join(pieces) + stand_in[done:]


def _next_number(stand_in: str, index: int) -> re.Match[str] | None:
    if touching := _NUMBER.match(stand_in, index):
        return touching
    start = _NUMBER_START.search(stand_in, index)
    return start and _NUMBER.match(stand_in, start.start())


# What the tokenizer would refuse on some versions only, or without saying where


def _check_characters(source: str, code: str) -> None:
    if found := re.search("[\0\ud800-\udfff]", source) or _STRAY.search(code):
        raise _unexpected(source, found.start())


def _check_brackets(source: str, stand_in: str) -> None:
    opened: list[int] = []
    for found in re.finditer(r"[(\[{}\])]", stand_in):
        char = found[0]
        if char in _PAIRS:
            opened.append(found.start())
            if len(opened) > _MOST_BRACKETS:
                raise _error(source, found.start(), f"nested too deeply: over {_MOST_BRACKETS} brackets are open here")
        elif not opened:
            raise _error(source, found.start(), f"this `{char}` closes nothing")
        elif _PAIRS[source[opening := opened.pop()]] != char:
            line = len(_LINE_BREAK.findall(source, 0, opening)) + 1
            raise _error(source, found.start(), f"this `{char}` does not match the `{source[opening]}` on line {line}")
    if opened:
        closed = source + "\n" + "".join(_PAIRS[source[opening]] for opening in reversed(opened))
        raise _unfinished(source, opened[-1], f"this `{source[opened[-1]]}` is never closed", closed)


def _check_names(source: str, tokens: list[Token]) -> None:
    for kind, text, _, _, start in tokens:
        if kind == "name" and not text.isidentifier():
            fits = [text[0].isidentifier(), *(("_" + char).isidentifier() for char in text[1:])]
            raise _unexpected(source, start + fits.index(False))


# Back to the source


def _locate(source: str, found: list[tokenize_rt.Token]) -> list[Token]:
    """The stand-in's tokens, with the text and place that they have in the source."""
    tokens: list[Token] = []
    margins = _Margins(source)
    new = tuple.__new__  # takes half the time of calling Token
    origins = _column_origins(source)
    line, origin, valid_until = next(origins)
    end = 0
    indentation_start: int | None = int(source.startswith(_BOM))  # None within a logical line
    for name, spelling, _, _ in found:
        start = end
        end += len(spelling)
        if name not in _KINDS:
            if name == "NL" and indentation_start is not None:
                indentation_start = end
            elif spelling == _NO_WIDTH:
                end = start
            continue
        while start >= valid_until:
            line, origin, valid_until = next(origins)
        column = start - origin
        if indentation_start is not None:
            column = margins.column(indentation_start, start)
            indentation_start = None
        elif name == "NEWLINE":
            indentation_start = end
        tokens.append(new(Token, (_KINDS[name], source[start:end], line, column, start)))
    return tokens


def _column_origins(source: str) -> Iterator[tuple[int, int, int]]:
    """For each stretch up to a tab or a line end: its line, what to subtract from an index for a column, its end."""
    line, origin = 1, source.startswith(_BOM) - 1
    for found in re.finditer(r"\n|\r\n?|\t", source):
        end = found.end()
        yield line, origin, end
        if found[0] == "\t":
            origin -= -(end - 1 - origin) % TAB_WIDTH
        else:
            line, origin = line + 1, end - 1
    yield line, origin, len(source) + 1


class _Margins:
    """The indentation of the open blocks, with wide and with narrow tabs. Python wants both to nest alike."""

    def __init__(self, source: str) -> None:
        self._source = source
        self._open = [(0, 0)]

    def column(self, line_start: int, token_start: int) -> int:
        """The column of a logical line."""
        blank = self._source[line_start:token_start]
        wide, narrow = _widths(blank) if blank.strip(" ") else (len(blank), len(blank))
        while self._open[-1][0] > wide:
            self._open.pop()
        outer_wide, outer_narrow = self._open[-1]
        deeper = wide > outer_wide
        if narrow <= outer_narrow if deeper else narrow != outer_narrow:
            reason = "tabs and spaces are mixed: this line's nesting depends on the tab width"
            raise _error(self._source, token_start, reason)
        if deeper:
            self._open.append((wide, narrow))
        return wide + 1


def _widths(blank: str) -> tuple[int, int]:
    """A form feed starts the count again. The first backslash that is indented ends it, and makes all tabs wide."""
    *continued, last = (piece.rpartition("\f")[2] for piece in _CONTINUATION.split(blank))
    for piece in continued:
        if wide := len(piece.expandtabs(TAB_WIDTH)):
            return wide, wide
    return len(last.expandtabs(TAB_WIDTH)), len(last)
