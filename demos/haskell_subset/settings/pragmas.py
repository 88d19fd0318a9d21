"""The pragmas at the head of a module, which must be read before the grammar is."""

import re
from collections.abc import Iterator

from indentation import ParseError

from .extensions import misspelling
from .options import Options

# Lines that start with `#` are a script's `#!` or are for CPP. A lone `#` in Haskell never comes this early.
_SKIPPED = re.compile(r"(?:[\s\ufeff]+|--[^\r\n]*|(?<![^\r\n\ufeff])#(?!-\})(?:\\\r?\n|[^\r\n])*)*+")
_COMMENT_MARK = re.compile(r"\{-|-\}")
_PRAGMA = re.compile(r"\{-#\s*(LANGUAGE|OPTIONS_GHC|OPTIONS)\b", re.IGNORECASE)
_NAME = re.compile(r"\w+")
_FLAG = re.compile(r'"([^"]*)"|(\S+)')


def header_options(text: str) -> Options:
    """What the LANGUAGE and OPTIONS_GHC pragmas before the first token say. A misspelt extension is a ParseError."""
    options = Options()
    if "{-#" not in text:
        return options
    for start, end in _leading_comments(text):
        pragma = _PRAGMA.match(text, start, end)
        if not pragma:
            continue
        if pragma[1].upper() == "LANGUAGE":
            words = ((f"-X{name[0]}", name.start()) for name in _names(text, pragma.end(), end))
        else:
            found = _FLAG.finditer(text, pragma.end(), end - len("#-}"))
            words = ((flag[1] or flag[0], flag.start()) for flag in found)
        for flag, index in words:
            if flag.startswith("-X") and (reason := misspelling(flag[2:])):
                raise ParseError((), text, index, reason=reason, tab_width=8)
            options.add_flags([flag])
    return options


def _leading_comments(text: str) -> Iterator[tuple[int, int]]:
    """Where each block comment or pragma before the first token starts and ends."""
    start = _skip(text, 0)
    while end := comment_end(text, start):
        yield start, end
        start = _skip(text, end)


def _names(text: str, index: int, end: int) -> Iterator[re.Match[str]]:
    while (index := _skip(text, index)) < end:
        if name := _NAME.match(text, index):
            yield name
            index = name.end()
        else:
            index = comment_end(text, index) or index + 1


def _skip(text: str, index: int) -> int:
    skipped = _SKIPPED.match(text, index)
    return skipped.end() if skipped else index


def comment_end(text: str, start: int) -> int | None:
    """None if no block comment starts here, or if it is never closed."""
    if text.startswith("{-", start):
        depth = 0
        for mark in _COMMENT_MARK.finditer(text, start):
            depth += 1 if mark[0] == "{-" else -1
            if depth == 0:
                return mark.end()
    return None
