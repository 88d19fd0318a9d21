"""Tokens for text. Each token skips the spacing after it, and `document` skips what comes first."""

import copy
import re
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, TypeVar

import parsy

from indentation import GrammarError, Parser, Spacing, Span, alt, comments, document, respace, seq, token

from . import literals, raw_text
from .sharing import Cache, shared

T = TypeVar("T")
if TYPE_CHECKING:
    import typing_extensions

    from .escapes import EscapeTable

    Declared = typing_extensions.TypeVar("Declared", default=object)
else:
    Declared = TypeVar("Declared")


# What one method of a lexer takes from the others, and from `__init__`
_BUILT_ON = ("token", "regex", "symbol", "keyword", "integer")
_SETTINGS = ("_space", "_reserved", "_operators", "_name_start", "_name_part", "_ignore_case")


class Lexer:
    """Makes the tokens of one language.

    `reserved` words are never identifiers. Declared `operators` are read by longest match. `name_start` and
    `name_part` are regexes for one character of an identifier. With `ignore_case`, keywords and reserved words match
    in any letter case. The other options are those of `Spacing`.
    """

    # A subclass may skip `__init__`, and may use the name of any newer method for something of its own.
    _ignore_case = False
    _shared_parsers: Cache | None = None

    def __init__(
        self,
        *,
        line_comment: str | re.Pattern[str] | None = None,
        block_comment: tuple[str, str] | None = None,
        nested_comments: bool = False,
        continuation: str | None = None,
        tab_width: int | None = None,
        whitespace: str = Spacing.whitespace,
        indent_with_tabs: bool = True,
        skip_blank_lines: bool = True,
        keep_comments: bool = False,
        python_lines: bool = False,
        reserved: Iterable[str] = (),
        operators: Iterable[str] = (),
        name_start: str = r"[^\W\d]",
        name_part: str = r"\w",
        ignore_case: bool = False,
    ) -> None:
        self._space = Spacing(
            whitespace=whitespace,
            line_comment=line_comment,
            block_comment=block_comment,
            nested_comments=nested_comments,
            continuation=continuation,
            tab_width=tab_width,
            indent_with_tabs=indent_with_tabs,
            skip_blank_lines=skip_blank_lines,
            keep_comments=keep_comments,
            python_lines=python_lines,
        )
        self._reserved = _words(reserved)
        self._operators = _words(operators)
        self._name_start, self._name_part = f"(?:{name_start})", f"(?:{name_part})"
        self._ignore_case = ignore_case

    def _renew_shared_parsers(self) -> Cache:
        """A subclass may change its settings at any time, and its own methods may answer differently each time."""
        kind = type(self)
        if any(getattr(kind, name) is not getattr(Lexer, name) for name in _BUILT_ON):
            return Cache()
        settings: list[object] | None = None if kind is Lexer else [getattr(self, name, None) for name in _SETTINGS]
        cache = self._shared_parsers
        if cache is None or cache.settings != settings:
            cache = vars(self)["_shared_parsers"] = Cache(settings)  # it may be a frozen dataclass
        return cache

    def document(self, parser: Parser[T]) -> Parser[T]:
        """The whole input, with whatever spaces, blank lines and comments lead and trail."""
        return document(parser, self._space)

    def document_with_comments(self, parser: Parser[T]) -> Parser[tuple[T, list[Span]]]:
        """`document`, and all its comments in order. `attach_comments` ties them to items."""
        if not self._space.keep_comments:
            raise GrammarError("this lexer forgets its comments; make it with keep_comments=True")
        return seq(self.document(parser), comments)

    # Tokens

    def token(self, parser: Any, *, multiline: bool = False) -> Parser[Declared]:
        """Any parsy parser as one token. With `multiline`, what follows on its last line continues its first."""
        return token(parser, space=self._space, multiline=multiline)

    @shared
    def regex(
        self, pattern: str | re.Pattern[str], flags: int = 0, group: int | str = 0, *, multiline: bool = False
    ) -> Parser[str]:
        """The text that `pattern` matches. Name it with `.desc` for errors."""
        try:
            compiled = re.compile(pattern, flags) if isinstance(pattern, str) else pattern
        except re.error as error:
            raise GrammarError(f"{pattern!r} is not a regular expression: {error}") from None
        for wanted in group if isinstance(group, tuple) else [group]:
            if wanted not in compiled.groupindex and wanted not in range(compiled.groups + 1):
                raise GrammarError(f"the pattern {compiled.pattern!r} has no group {wanted!r}")
        leaf = parsy.regex(compiled, group=group)
        return self.token(leaf, multiline=True) if multiline else self.token(leaf)  # an override may lack the option

    @shared
    def symbol(self, text: str) -> Parser[str]:
        """Exactly `text`, unless a longer declared operator starts here. A reserved word is read as by `keyword`."""
        if not text:
            raise GrammarError("a symbol cannot be empty")
        if text in self._reserved or (self._ignore_case and text.lower() in map(str.lower, self._reserved)):
            return self.keyword(text)
        endings = [longer[len(text) :] for longer in self._operators if longer != text and longer.startswith(text)]
        if endings:
            return self.regex(f"{re.escape(text)}(?!{_either(endings)})").with_kind("symbol")
        exact: Parser[str] = self.token(parsy.string(text))
        return exact.with_kind("symbol")

    @shared
    def operator(self, *texts: str) -> Parser[str]:
        """The longest of `texts` that matches; with none given, of the declared operators."""
        return alt(*map(self.symbol, sorted(texts or self._operators, key=len, reverse=True)))

    @shared
    def keyword(self, word: str) -> Parser[str]:
        """A whole word: `if` does not match the start of `iffy`. Gives `word` as it is spelled here."""
        found = self.regex(self.__whole_word([word])).with_kind("keyword")
        return found.result(word).desc(f"`{word}`") if self._ignore_case else found

    @shared
    def identifier(self) -> Parser[str]:
        """A name that is not reserved."""
        unreserved = f"(?!{self.__whole_word(self._reserved)})" if self._reserved else ""
        return self.regex(f"{unreserved}{self._name_start}{self._name_part}*").with_kind("name").desc("a name")

    def __whole_word(self, words: list[str]) -> str:
        pattern = f"(?i:{_either(words)})" if self._ignore_case else f"(?:{_either(words)})"
        return f"{pattern}(?!{self._name_part})"

    @shared
    def integer(self, *, signed: bool = False) -> Parser[int]:
        """A whole number: decimal, `0x`, `0o` or `0b`, with `_` between digits."""
        digits = self.regex("[+-]?" * signed + literals.INTEGER).with_kind("number")
        return digits.map(literals.integer_value).desc("a whole number")

    @shared
    def number(self, *, signed: bool = False) -> Parser[int | float]:
        """An `integer`, or a float if it has a fraction or an exponent."""
        fraction = self.regex("[+-]?" * signed + literals.FLOAT).with_kind("number")
        return (self.integer(signed=signed) | fraction.map(float)).desc("a number")

    @shared
    def string(
        self,
        quotes: Iterable[str] = '"',
        *,
        escapes: "literals.Escapes | EscapeTable" = "backslash",
        escape_char: str = "\\",
        multiline: bool = False,
    ) -> Parser[str]:
        """The text between a pair of any one of `quotes`, which may be as long as `'''`.

        `escapes` is "backslash", "doubled" (two quotes stand for one), "none", or a dict from what may follow
        `escape_char` (a text or a compiled pattern) to what it stands for (a text, or a function of the match). Only
        with `multiline` can it hold line breaks; they become `\\n`, and the token after the string starts no line.
        """

        def regex(pattern: str, spans_lines: bool) -> Parser[str]:
            return self.regex(pattern, multiline=True) if spans_lines else self.regex(pattern)

        syntaxes = literals.string_syntaxes(quotes, escapes, escape_char, multiline)
        options = [syntax.parser(regex) for syntax in syntaxes] + [syntax.mistake() for syntax in syntaxes]
        return alt(*options).desc("a string")

    # Text in which spacing matters

    @property
    def tight(self) -> "Lexer":
        """This lexer, but with tokens that skip nothing."""
        return vars(self)["tight"] if "tight" in vars(self) else self.__tight()

    @tight.setter
    def tight(self, value: Any) -> None:
        vars(self)["tight"] = value

    @shared
    def __tight(self) -> "Lexer":
        tight = copy.copy(self)
        vars(tight).update(_space=raw_text.only_whitespace(self._space, ""), _shared_parsers=None)
        return tight

    @shared
    def skip(self) -> Parser[None]:
        """Skip this lexer's spacing after the previous token, in place of whatever that token skipped."""
        return respace(self._space)

    @shared
    def line(self, *, strip: bool = True) -> Parser[str]:
        """From the next token to the end of its line; with `strip`, less the blanks at the end."""
        return raw_text.line(self._space, strip)

    @shared
    def rest_of_line(self, *, strip: bool = True) -> Parser[str]:
        """All that follows the previous token on its line, which may be nothing. Comments are text here."""
        return raw_text.rest_of_line(self._space, strip)

    @shared
    def blank_line(self) -> Parser[None]:
        """One or more blank lines. Other tokens read on past them, unless `skip_blank_lines` is off."""
        return raw_text.blank_lines(self._space)

    @shared
    def raw_block(
        self,
        header: str | Parser[object] | None = None,
        *,
        by: int | None = None,
        dedent: bool = False,
        keep_blank_lines: bool = False,
        until: Parser[object] | None = None,
    ) -> Parser[str]:
        """`header`, if any, then the indented lines below as they stand, each ending in `\\n`. Comments are text there.

        They lose the first one's indentation; or the enclosing item's and `by` more columns; or with `dedent`, what
        all have in common. Blank lines before the first and after the last are left out unless kept. A line that
        starts with `until` ends the block.
        """
        if by is not None and by < 1:
            raise GrammarError("a raw block is indented by at least 1")
        if by is not None and dedent:
            raise GrammarError("a raw block takes by or dedent, not both: each says how much indentation it loses")
        is_plain = by is None and until is None and not dedent and not keep_blank_lines
        if is_plain and isinstance(header, str) and type(self).token is not Lexer.token:
            from . import subclasses  # few programs need it

            if subclasses.is_from_first_release(self.token):
                return subclasses.raw_block(header, self._space, self.token) | self.symbol(header).result("")
        lines = raw_text.raw_block(self._space, by, dedent, keep_blank_lines, until)
        if header is None:
            return lines
        return (self.symbol(header) if isinstance(header, str) else header) >> lines


def _words(words: Iterable[str]) -> list[str]:
    return words.split() if isinstance(words, str) else sorted(words)


def _either(texts: Iterable[str]) -> str:
    return "|".join(map(re.escape, texts))
