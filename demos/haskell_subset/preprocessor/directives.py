"""One pass over a module that obeys its directives and expands its macros."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cache

from indentation import ParseError

from ..settings.compiler import Compiler
from .conditions import holds
from .edits import EditedText
from .headers import Headers
from .macros import CONTINUATION, LINE_COMMENT, PASTE, PLAIN_NAME, QUOTED, Macros, PreprocessorError
from .recognising import DIRECTIVE

_IN_DIRECTIVE = re.compile(rf"(?P<joined>{CONTINUATION})|(?P<comment>/\*)|(?P<end>[\r\n]|\Z)|{QUOTED}")
_STARTS_WITH_HASH = re.compile(r"#(?<![^\r\n\ufeff]#)")
_MACRO_NAME = re.compile(r"\b[^\W\d]\w*")


def preprocess(
    text: str, defines: Mapping[str, str | None], headers: Headers | None = None, compiler: Compiler | None = None
) -> EditedText:
    """`defines` come after the predefined macros, and None undefines one. Raises ParseError.

    The text of an `#include` is always skipped. With `headers`, the macros that it defines are taken.
    """
    try:
        macros = Macros(defines, compiler or Compiler())
    except PreprocessorError as error:
        raise ParseError((), text, 0, reason=str(error)) from None
    if not ("/*" in text or _STARTS_WITH_HASH.search(text) or macros.may_be_called_in(text)):
        return EditedText(text)  # many modules turn CPP on and do not use it
    return _Preprocessor(text, macros, headers).run()


@dataclass
class _Conditional:
    opened_by: re.Match[str]
    live: bool = False
    settled: bool = False  # no later branch can be taken
    has_else: bool = False
    in_doubt: bool = False  # it asked about a macro that a skipped header may define


@cache
def _next_token(passes_plain_names: bool) -> re.Pattern[str]:
    """One match passes all that needs no action, so that Python does not see each word."""
    passed = rf"""[^\w#/"'-]++|{QUOTED}|{LINE_COMMENT}|['-]|/(?!\*)""" + f"|{PLAIN_NAME}" * passes_plain_names
    return re.compile(rf"(?:{passed})*+(?P<token>{DIRECTIVE}|(?P<comment>/\*)|(?P<name>\w+)|#)")


class _Preprocessor:
    def __init__(self, text: str, macros: Macros, headers: Headers | None, folder: str | None = None) -> None:
        self._folder = folder  # of a header
        self._text = text
        self._macros = macros
        self._headers = headers
        self._edited = EditedText(text)
        self._conditionals: list[_Conditional] = []
        self._last_comment_end = text.rfind("*/")
        self._last_directive_end = 0
        self._skipped_a_header = False

    def run(self) -> EditedText:
        start = end = 0
        try:
            while token := _next_token(not self._macros.has_plain_name).match(self._text, end):
                start = token.start("token")
                end = self._read(token)
        except PreprocessorError as error:
            raise ParseError((), self._text, start, reason=str(error), tab_width=8) from None
        if self._conditionals:
            opening = self._conditionals[-1].opened_by
            reason = f"this `#{opening['directive']}` has no `#endif`"
            raise ParseError((), self._text, opening.start("token"), reason=reason, tab_width=8)
        return self._edited

    @property
    def _live(self) -> bool:
        return not self._conditionals or self._conditionals[-1].live

    def _read(self, token: re.Match[str]) -> int:
        """Act on a token, and give the index to go on from."""
        start, end = token.span("token")
        if token["directive"] is not None:
            rest, end = self._rest_of_directive(end)
            self._edited.clear(start if self._live else self._last_directive_end, end)
            self._last_directive_end = end
            self._obey(token, rest)
        elif token["comment"] and (closed := self._comment_end(end)):
            end = closed
            if self._live:
                self._edited.replace(start, end, "")
        elif (name := token["name"]) and self._live and (call := self._macros.expand_call(name, self._text, end)):
            expansion, end = call
            self._edited.replace(start, end, expansion, macro=name)
        return end

    def _comment_end(self, index: int) -> int | None:
        """A `/*` that nothing closes is left to the grammar, as an operator."""
        return self._text.index("*/", index) + 2 if index <= self._last_comment_end else None

    def _rest_of_directive(self, index: int) -> tuple[str, int]:
        """Its text on one line, with each comment emptied, and where it ends."""
        pieces = []
        while (token := _IN_DIRECTIVE.search(self._text, index)) and token.lastgroup != "end":
            pieces.append(self._text[index : token.start()])
            index = token.end()
            if token.lastgroup == "comment" and (closed := self._comment_end(index)):
                pieces.append(PASTE)
                index = closed
            elif token.lastgroup != "joined":
                pieces.append(token[0])
        end = token.start() if token else len(self._text)
        return "".join(pieces) + self._text[index:end], end

    def _obey(self, token: re.Match[str], rest: str) -> None:
        directive = token["directive"]
        if directive in ("if", "ifdef", "ifndef"):
            self._conditionals.append(_Conditional(token, settled=not self._live))
        if directive.startswith(("if", "el", "endif")):
            self._branch(directive, rest)
        elif not self._live:
            return
        elif directive == "define":
            self._macros.define(rest)
        elif directive == "undef":
            self._macros.undefine(_name_after(directive, rest))
        elif directive == "include":
            self._include(rest)
        elif directive == "error" and not any(conditional.in_doubt for conditional in self._conditionals):
            raise PreprocessorError(f"#error {rest.replace(PASTE, '').strip()} (to take another branch, use -D or -U)")

    def _include(self, rest: str) -> None:
        self._skipped_a_header = True  # one that is found may itself include one that is not
        if self._headers and (header := self._headers.read_once(rest, self._folder)):
            folder, text = header
            with suppress(ParseError):  # a header may be meant for a C compiler, or for after `configure`
                _Preprocessor(text, self._macros, self._headers, folder).run()

    def _branch(self, directive: str, rest: str) -> None:
        if not self._conditionals:
            raise PreprocessorError(f"this `#{directive}` has no `#if`")
        if directive == "endif":
            self._conditionals.pop()
            return
        conditional = self._conditionals[-1]
        if conditional.has_else:
            raise PreprocessorError(f"this `#{directive}` comes after the `#else`; is an `#endif` missing?")
        conditional.has_else = directive == "else"
        if self._skipped_a_header and not conditional.settled:
            names = set(_MACRO_NAME.findall(rest)) - {"defined"}
            conditional.in_doubt |= not all(map(self._macros.is_defined, names))
        conditional.live = not conditional.settled and self._is_taken(directive, rest)
        conditional.settled |= conditional.live

    def _is_taken(self, directive: str, rest: str) -> bool:
        if directive.endswith("def"):
            return self._macros.is_defined(_name_after(directive, rest)) != directive.endswith("ndef")
        return directive == "else" or holds(
            self._macros.expand_condition(rest.replace(PASTE, " ")), self._macros.compiler
        )


def _name_after(directive: str, rest: str) -> str:
    name = _MACRO_NAME.match(rest.replace(PASTE, " ").lstrip())
    if not name:
        raise PreprocessorError(f"expected the name of a macro after `#{directive}`")
    return name[0]
