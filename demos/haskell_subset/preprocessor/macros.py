"""Macros: their definitions and their expansion."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from ..settings.compiler import Compiler

# No macro is expanded in a string, a character or a line comment. A prime on a name opens nothing.
QUOTED = r""""(?:[^"\\\r\n]|\\.)*+"?|(?<![\w'])'(?:[^'\\\r\n]|\\.\w*+)'"""
LINE_COMMENT = r"(?<![-!#$%&*+./<=>?@\\^|~:])--++(?![!#$%&*+./<=>?@\\^|~:])[^\r\n]*"
CONTINUATION = r"\\[ \t]*+(?:\r\n?|\n)"
PLAIN_NAME = r"[A-Z]?[a-z][^\W_]*+(?!_)"  # as most of Haskell's are, and few macros'
PASTE = "/**/"  # an empty comment parts two names until the arguments are in, and then joins them

_DEFINITION = re.compile(r"\s*([^\W\d]\w*+)(?:\(([\w\s,.]*)\)|(?!\())(.*)", re.DOTALL)
_WORD = re.compile(r"(\w+)")
_IN_CODE = re.compile(rf"{QUOTED}|(?P<name>\w+)")
_IN_CONDITION = re.compile(rf"defined\b\s*(?P<asked>\(\s*\w+\s*\)|\w+)|{_IN_CODE.pattern}")
_OPENING = re.compile(r"\s*\(")
_IN_ARGUMENTS = re.compile(rf"{QUOTED}|[(),]")
_LINE_BREAK = re.compile(rf"{CONTINUATION}|[\r\n]+")

_DEEPEST = 100
_MOST_CHARACTERS = 2_000_000


class PreprocessorError(Exception):
    """A mistake in the directive or the macro call that is being read. Whoever reads it adds the place."""


class _Macro(NamedTuple):
    parameters: list[str] | None
    body: str


class Macros:
    def __init__(self, defines: Mapping[str, str | None], compiler: Compiler) -> None:
        self.compiler = compiler
        self.has_plain_name = False
        self._macros: dict[str, _Macro | None] = {}
        self._characters_left = _MOST_CHARACTERS
        for head, body in {**compiler.macros(), **defines}.items():
            if body is None:
                self.undefine(head)
            else:
                self.define(f"{head} {_LINE_BREAK.sub(' ', body)}")

    def define(self, definition: str) -> None:
        parts = _DEFINITION.match(definition)
        if not parts:
            raise PreprocessorError(f"cannot define `{definition.strip()}`: expected NAME or NAME(PARAMETERS)")
        name, listed, body = parts.groups()
        parameters = None if listed is None else listed.replace(",", " ").split()
        self._macros[name] = _Macro(parameters, body.strip())
        self.has_plain_name |= bool(re.fullmatch(PLAIN_NAME, name))

    def undefine(self, name: str) -> None:
        self._macros[name] = None

    def is_defined(self, name: str) -> bool:
        if name in self._macros:
            return self._macros[name] is not None
        return self.compiler.cabal_defines(name)

    def may_be_called_in(self, text: str) -> bool:
        return any(name in text for name in self._macros)

    def expand_condition(self, condition: str) -> str:
        """The text of an `#if`, with its macros expanded and each `defined` answered."""
        return self._expand(condition, _IN_CONDITION, ())

    def expand_call(self, name: str, text: str, index: int) -> tuple[str, int] | None:
        """If `name`, which ends at `index`, calls a macro: what that gives, and where the call ends."""
        return self._call(name, text, index, _IN_CODE, ())

    def _expand(self, text: str, tokens: re.Pattern[str], callers: tuple[str, ...]) -> str:
        self._spend(len(text) + 1)
        if len(callers) > _DEEPEST:
            raise PreprocessorError(f"macros are nested more than {_DEEPEST} deep")
        pieces, index = [], 0
        while token := tokens.search(text, index):
            new, end = token[0], token.end()
            if token.lastgroup == "asked":
                new = " 1 " if self.is_defined(token["asked"].strip("() \t")) else " 0 "
            elif token.lastgroup == "name":
                new, end = self._call(new, text, end, tokens, callers) or (new, end)
            pieces += [text[index : token.start()], new]
            index = end
        return "".join(pieces) + text[index:]

    def _call(
        self, name: str, text: str, index: int, tokens: re.Pattern[str], callers: tuple[str, ...]
    ) -> tuple[str, int] | None:
        macro = self._macros.get(name)
        if macro is None or name in callers:
            return None
        body = macro.body
        if macro.parameters is not None:
            opening = _OPENING.match(text, index)
            if not opening:
                return None
            arguments, index = _arguments(name, text, opening.end())
            # An argument may call this same macro, so it counts towards the depth under no name.
            expanded = [self._expand(argument, tokens, (*callers, "")) for argument in arguments]
            body = self._substitute(body, _bind(name, macro.parameters, expanded))
        return self._expand(body.replace(PASTE, ""), tokens, (*callers, name)), index

    def _substitute(self, body: str, arguments: dict[str, str]) -> str:
        """In the traditional mode, a parameter is replaced in strings too."""
        pieces = [arguments.get(piece, piece) for piece in _WORD.split(body)]
        self._spend(len(pieces), room_for=sum(map(len, pieces)))
        return "".join(pieces)

    def _spend(self, characters: int, room_for: int = 0) -> None:
        self._characters_left -= characters
        if self._characters_left < room_for:
            raise PreprocessorError(f"the macros in this file expand to more than {_MOST_CHARACTERS:,} characters")


def _arguments(name: str, text: str, start: int) -> tuple[list[str], int]:
    arguments, depth = [], 0
    for token in _IN_ARGUMENTS.finditer(text, start):
        if depth == 0 and token[0] in (",", ")"):
            arguments.append(_LINE_BREAK.sub(" ", text[start : token.start()]))
            start = token.end()
            if token[0] == ")":
                return arguments, start
        depth += (token[0] == "(") - (token[0] == ")")
    raise PreprocessorError(f"the `(` after the macro `{name}` is never closed")


def _bind(name: str, parameters: list[str], arguments: list[str]) -> dict[str, str]:
    if parameters[-1:] == ["..."]:
        fixed = len(parameters) - 1
        parameters = [*parameters[:fixed], "__VA_ARGS__"]
        arguments = [*arguments[:fixed], ",".join(arguments[fixed:])]
    elif not parameters and not ",".join(arguments).strip():
        arguments = []
    if len(arguments) != len(parameters):
        wanted = f"{len(parameters)} argument" + "s" * (len(parameters) != 1)
        raise PreprocessorError(f"the macro `{name}` takes {wanted}, but is given {len(arguments)}")
    return dict(zip(parameters, arguments, strict=True))
