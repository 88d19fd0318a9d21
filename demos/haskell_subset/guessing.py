"""Turning on the extensions that a module's errors name."""

import re
from collections.abc import Callable
from typing import NamedTuple, TypeAlias

from indentation import ParseError

from . import syntax as s
from .node import Node, in_any_order
from .settings.extensions import KNOWN
from .source import MAX_ERRORS

Outcome: TypeAlias = tuple[s.Module | None, list[ParseError]]
# Reads the module with these extensions added, up to so many errors.
Attempt: TypeAlias = Callable[[list[str], int | None], Outcome]

_NAMED = re.compile(r"\{-# LANGUAGE (\w+) #-\}")
_QUOTES = (s.NameQuote, s.QuasiQuote, s.ExpressionQuote, s.TypeQuote, s.PatternQuote, s.DeclarationQuote)


class _Hint(NamedTuple):
    """An extension, the line of the message that names it, and the place of the error."""

    name: str
    line: str
    place: int


def _shows_template_haskell(node: Node) -> bool:
    if isinstance(node, s.Import):
        return "TH" in node.module.split(".")
    if isinstance(node, s.RightHandSide):  # where `$` cannot be an operator
        return isinstance(node.body, s.Splice)
    if isinstance(node, s.SpliceDeclaration):
        return isinstance(node.expression, s.Splice)
    return isinstance(node, _QUOTES)


# Each of these would also pass a common slip: a line without its `=`, its `->` or its `\`. So where an error has
# these words, the module must show that it means the extension.
_DOUBTS: dict[str, Callable[[Node], bool]] = {
    "or is a splice": _shows_template_haskell,
    "OrPatterns": lambda node: isinstance(node, s.OrPattern) and ";" in node.span.text,
    "RequiredTypeArguments": lambda node: isinstance(node, s.ExplicitType) and node.keyword,
}


def with_guesses(attempt: Attempt, max_errors: int | None) -> Outcome:
    """Takes one extension at a time, since a later error may only follow from an earlier one."""
    guessed: list[str] = []
    tried: set[str] = set()
    limit: int | None = 1  # most often each round's first error is all that it needs
    module, errors = attempt(guessed, limit)
    while errors:
        hints = (hint for error in errors for hint in _hints(error) if hint.name not in guessed)
        if hint := next((hint for hint in hints if hint.line not in tried), None):
            tried.add(hint.line)
            if better := _mended(attempt, guessed, hint, limit, errors):
                guessed.append(hint.name)
                tried.clear()
                module, errors = better
        elif limit != max_errors:
            limit = max_errors
            module, errors = attempt(guessed, limit)
        else:
            break
    if module and any(map(_goes_on_unindented, in_any_order(module))):
        other, other_errors = attempt([*guessed, "NondecreasingIndentation"], max_errors)
        if other and len(other_errors) <= len(errors) and not any(map(_goes_on_unindented, in_any_order(other))):
            guessed.append("NondecreasingIndentation")
            module, errors = other, other_errors
    if guessed and module:
        module.guessed = tuple(guessed)
    if guessed and errors:
        errors[0].notes += (f"guessed {', '.join(guessed)}",)
    return module, errors


def _goes_on_unindented(node: Node) -> bool:
    """Old code leaves what follows `else do` or `-> do` unindented, and Haskell 2010 finds that `do` empty."""
    match node:
        case s.If(alternative=s.Do(s.Block([]))) | s.Lambda(body=s.Do(s.Block([]))):
            return True
    return False


def _lost_its_name(node: Node) -> bool:
    """A clause without its name goes on from the signature above it, and the two read as `f :: T x = body`."""
    match node:
        case s.PatternBinding(s.AnnotatedPattern(span=span)):
            return span.end_line > span.line
    return False


def _hints(error: ParseError) -> list[_Hint]:
    found = ((line, _NAMED.search(line)) for line in (error.reason, *error.notes))
    return [_Hint(name[1], line, error.index) for line, name in found if name and name[1] in KNOWN]


def _mended(
    attempt: Attempt, guessed: list[str], hint: _Hint, limit: int | None, earlier: list[ParseError]
) -> Outcome | None:
    """The outcome with the extension on, unless its error stays or something above that breaks."""
    names = [*guessed, hint.name]
    module, errors = attempt(names, limit)
    above = {error.index for error in earlier if error.index < hint.place}
    for error in errors:
        if error.index <= hint.place and error.index not in above:
            wanted = {other.name for other in _hints(error)}
            if not wanted or hint.name in wanted:
                return None
    if hint.name == "ScopedTypeVariables" and module and any(map(_lost_its_name, in_any_order(module))):
        return None
    if shows_intent := next((test for words, test in _DOUBTS.items() if words in hint.line), None):
        whole = attempt([*names, "QuasiQuotes"], MAX_ERRORS)[0] if errors else module
        if not (whole and any(map(shows_intent, in_any_order(whole)))):
            return None
    return module, errors
