"""What to call a terminal in a message."""

import re
import string
from collections.abc import Iterable
from functools import lru_cache
from types import FunctionType
from typing import NamedTuple

from . import nodes
from .patterns import OTHER, shape

_MOST_PARTS = 2000  # of a parsy parser, when looking for what it is made of
_FEW_WORDS = re.compile(r"(?:\(\?i\))?(\w+(?:\|\w+){0,3})")
# One word under some flags, and perhaps a test of what follows it: how a keyword in any letter case is spelled.
_FLAGGED_WORD = re.compile(r"(?:\(\?[a-z]+\))?(?:\(\?[a-z]*:)*((?:\w|\\\W)+)\)*(?:\\b|\(\?!.*\))?")


class Name(NamedTuple):
    """What to call a terminal. A literal is shown in backquotes."""

    text: str
    literal: bool = False

    @property
    def is_keyword(self) -> bool:
        return self.literal and self.text.isalpha()

    def __str__(self) -> str:
        if self.literal and self.text.isspace():
            return "end of line" if self.text.strip(" \t") else "a tab" if "\t" in self.text else "a space"
        return f"`{self.text}`" if self.literal else self.text


def name_token(node: nodes.Token, expected: Iterable[object] = ()) -> list[Name]:
    """`expected` is what its parsy parser said on failing, if it was called."""
    if node.pattern and node.description is None:
        return [name_pattern(node.pattern)]
    if (texts := dict(node.fields).get("text")) is not None:
        return [Name(str(text), True) for text in (sorted(texts) if isinstance(texts, frozenset) else [texts])]
    if node.description is not None:
        return [name_description(node.description)]
    return [name_expectation(text, node.parser) for text in sorted(map(str, expected))]


def first_names(root: nodes.Node) -> list[Name]:
    """The terminals that a node can start with, as far as that is known before parsing."""
    names: list[Name] = []
    pending, seen = [root], set()
    while pending:
        node = pending.pop()
        if node in seen or isinstance(node, nodes.Not | nodes.Peek):
            continue
        seen.add(node)
        if isinstance(node, nodes.Token):
            names += name_token(node)
        elif isinstance(node, nodes.Label) and name_label(node.name).literal:
            names.append(name_label(node.name))
        elif isinstance(node, nodes.Sequence | nodes.Repeat):
            needed = next((index for index, part in enumerate(node.children) if not _is_optional(part)), 0)
            pending += node.children[needed::-1]
        else:
            pending += reversed(node.children)
    return list(dict.fromkeys(names))


def _is_optional(node: nodes.Node) -> bool:
    while isinstance(node, nodes.Map | nodes.Label):
        node = node.body
    if isinstance(node, nodes.Choice):
        return isinstance(node.options[-1], nodes.Test)
    is_empty_list = isinstance(node, nodes.Repeat) and node.least == 0
    return is_empty_list or isinstance(node, nodes.Test | nodes.Not | nodes.Peek | nodes.Skip | nodes.JoinLine)


@lru_cache(maxsize=512)
def name_pattern(pattern: re.Pattern[str]) -> Name:
    """A name for a pattern that was given none, from the characters it starts with."""
    heads, _, literal, _ = shape(pattern)
    if literal:
        return Name(literal, True)
    if word := _FLAGGED_WORD.fullmatch(pattern.pattern):
        return Name(re.sub(r"\\(\W)", r"\1", word[1]), True)
    if words := _FEW_WORDS.fullmatch(pattern.pattern):
        return Name(" or ".join(f"`{word}`" for word in words[1].split("|")))
    first = {chr(code) for code in range(128) if heads >> code & 1 and code != OTHER}
    for name, needed, allowed in [
        ("a number", string.digits, "+-."),
        ("a quoted string", "\"'", ""),
        ("a word", string.ascii_letters, string.digits + "_-$'."),
        ("end of line", "\r\n", ""),
        ("white space", string.whitespace, "\x1c\x1d\x1e\x1f"),
    ]:
        if first & set(needed) and first <= set(needed + allowed):
            return Name(name)
    if 0 < len(first) <= 3:
        return Name("text starting with " + " or ".join(f"`{char}`" for char in sorted(first)))
    return Name("a symbol" if first and first <= set(string.punctuation) else "text")


@lru_cache(maxsize=512)
def name_label(text: str) -> Name:
    """What `desc` or `fail` was given. A token in backquotes is that token."""
    return Name(text[1:-1], True) if re.fullmatch("`[^`]+`", text) else Name(text)


def name_description(text: str) -> Name:
    """A description as it stands. One without a letter, as in `test_item(..., "=")`, is the token itself."""
    return name_label(text) if any(char.isalpha() for char in text) else Name(text, True)


def name_expectation(expected: object, parser: object = None) -> Name:
    """parsy reports a literal, a regex and a description alike, as a text. The parser's parts tell which it is."""
    text = str(expected)
    role = _role_of(parser, text)
    if isinstance(role, re.Pattern):
        return name_pattern(role)
    if role == "expected_string":
        return Name(text, True)
    if role is None and re.search(r"\\[dwsDWS]\b|\[\S+\][*+]|\[\S*\w-\w\S*\]|\.[*+]", text):  # hidden in a function
        try:
            return name_pattern(re.compile(text))
        except re.error:
            pass
    return name_description(text)


def _role_of(parser: object, text: str) -> re.Pattern[str] | str | None:
    """The pattern in `parser` that is spelled `text`, or the name under which parsy holds that text."""
    pending: list[tuple[str, object]] = [("", parser)]
    seen: set[int] = set()
    while pending and len(seen) < _MOST_PARTS:
        name, part = pending.pop()
        if isinstance(part, re.Pattern) and part.pattern == text:
            return part
        if name in ("expected_string", "description", "expected") and isinstance(part, str) and part == text:
            return name
        if id(part) not in seen:
            seen.add(id(part))
            pending += _parts(part)
    return None


def _parts(whole: object) -> list[tuple[str, object]]:
    if isinstance(whole, tuple | dict):
        return [("", part) for part in (whole.values() if isinstance(whole, dict) else whole) if callable(part)]
    if not isinstance(whole, FunctionType):
        return [("", vars(whole)["wrapped_fn"])] if "wrapped_fn" in getattr(whole, "__dict__", ()) else []
    try:
        contents = [cell.cell_contents for cell in whole.__closure__ or ()]
    except ValueError:  # a variable that has no value yet
        return []
    return list(zip(whole.__code__.co_freevars, contents, strict=True))
