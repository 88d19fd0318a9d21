"""Tokens for text. Each token skips the spacing after it, and `document` skips what comes first."""

import re
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, TypeVar

import parsy

from indentation import GT, GrammarError, Parser, Spacing, align, alt, document, fail, indent, token

from . import literals, raw_text
from .sharing import Sharing, shared

T = TypeVar("T")
if TYPE_CHECKING:
    import typing_extensions

    Declared = typing_extensions.TypeVar("Declared", default=object)
else:
    Declared = TypeVar("Declared")


class Lexer(Sharing):
    """Makes the tokens of one language.

    `reserved` words are never identifiers. Declared `operators` are read by longest match. `name_start` and
    `name_part` are regexes for one character of an identifier. The other options are those of `Spacing`.
    """

    def __init__(
        self,
        *,
        line_comment: str | re.Pattern[str] | None = None,
        block_comment: tuple[str, str] | None = None,
        nested_comments: bool = False,
        continuation: str | None = None,
        tab_width: int | None = None,
        whitespace: str = Spacing.whitespace,
        reserved: Iterable[str] = (),
        operators: Iterable[str] = (),
        name_start: str = r"[^\W\d]",
        name_part: str = r"\w",
    ) -> None:
        super().__init__()
        self._space = Spacing(
            whitespace=whitespace,
            line_comment=line_comment,
            block_comment=block_comment,
            nested_comments=nested_comments,
            continuation=continuation,
            tab_width=tab_width,
        )
        self._reserved = _words(reserved)
        self._operators = _words(operators)
        self._name_start, self._name_part = f"(?:{name_start})", f"(?:{name_part})"

    def document(self, parser: Parser[T]) -> Parser[T]:
        """The whole input, with whatever spaces and comments lead and trail."""
        return document(parser, self._space)

    def token(self, parser: Any) -> Parser[Declared]:
        """Any parsy parser as one token."""
        return token(parser, space=self._space)

    @shared
    def regex(self, pattern: str | re.Pattern[str], flags: int = 0, group: int | str = 0) -> Parser[str]:
        """The text that `pattern` matches. Name it with `.desc` for errors."""
        try:
            compiled = re.compile(pattern, flags) if isinstance(pattern, str) else pattern
        except re.error as error:
            raise GrammarError(f"{pattern!r} is not a regular expression: {error}") from None
        for wanted in group if isinstance(group, tuple) else [group]:
            if wanted not in compiled.groupindex and wanted not in range(compiled.groups + 1):
                raise GrammarError(f"the pattern {compiled.pattern!r} has no group {wanted!r}")
        return self.token(parsy.regex(compiled, group=group))

    @shared
    def symbol(self, text: str) -> Parser[str]:
        """Exactly `text`, unless a longer declared operator starts here. A reserved word is read as by `keyword`."""
        if not text:
            raise GrammarError("a symbol cannot be empty")
        if text in self._reserved:
            return self.keyword(text)
        endings = [longer[len(text) :] for longer in self._operators if longer != text and longer.startswith(text)]
        return self.regex(f"{re.escape(text)}(?!{_either(endings)})") if endings else self.token(parsy.string(text))

    @shared
    def operator(self, *texts: str) -> Parser[str]:
        """The longest of `texts` that matches; with none given, of the declared operators."""
        return alt(*map(self.symbol, sorted(texts or self._operators, key=len, reverse=True)))

    @shared
    def keyword(self, word: str) -> Parser[str]:
        """A whole word: `if` does not match the start of `iffy`."""
        return self.regex(f"{re.escape(word)}(?!{self._name_part})")

    @shared
    def identifier(self) -> Parser[str]:
        """A name that is not reserved."""
        unreserved = f"(?!(?:{_either(self._reserved)})(?!{self._name_part}))" if self._reserved else ""
        return self.regex(f"{unreserved}{self._name_start}{self._name_part}*").desc("a name")

    @shared
    def integer(self, *, signed: bool = False) -> Parser[int]:
        """A whole number: decimal, `0x`, `0o` or `0b`, with `_` between digits."""
        return self.regex("[+-]?" * signed + literals.INTEGER).map(literals.integer_value).desc("a whole number")

    @shared
    def number(self, *, signed: bool = False) -> Parser[int | float]:
        """An `integer`, or a float if it has a fraction or an exponent."""
        return (self.integer(signed=signed) | self.regex("[+-]?" * signed + literals.FLOAT).map(float)).desc("a number")

    @shared
    def string(self, quotes: str = '"') -> Parser[str]:
        """A string on one line, between a pair of any one of `quotes`. Gives its text with the escapes read."""
        whole = self.regex("|".join(map(literals.string_pattern, quotes))).map(literals.string_value)
        up_to_mistake: Parser[str] = token(parsy.regex("|".join(map(literals.bad_escape_pattern, quotes))))
        return (whole | up_to_mistake >> fail(r"a known escape, such as \n, \t, \\ or \u00e9")).desc("a string")

    @shared
    def raw_block(self, header: str) -> Parser[str]:
        """`header`, then the indented lines below it as they stand, less the first one's indentation.

        Comments are text there. Each line ends in `\\n`; blank lines before the first and after the last are left out.
        """
        opening: Parser[str] = token(
            raw_text.header(header, self._space), space=Spacing(tab_width=self._space.tab_width)
        )
        lines: Parser[str] = self.token(raw_text.lines(self._space.tab_width))
        return opening >> indent(GT, align(lines.desc("indented text"))) | self.symbol(header).result("")


def _words(words: Iterable[str]) -> list[str]:
    return words.split() if isinstance(words, str) else sorted(words)


def _either(texts: Iterable[str]) -> str:
    return "|".join(map(re.escape, texts))
