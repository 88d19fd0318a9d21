"""Finding the object that `module:name` stands for."""

import os
import re
import sys
from functools import reduce
from importlib import import_module

from ..formal.errors import GrammarError
from ..parser import Parser

_REFERENCE = re.compile(r"(?:(?P<folder>.*[/\\])(?=[\w-]+\.py:))?(?P<module>[\w.-]+):(?P<name>[\w.]+)")


def is_reference(text: str) -> bool:
    return bool(_REFERENCE.fullmatch(text)) and not os.path.exists(text)


def load(reference: str) -> object:
    """The module is looked for in the current folder first, unless it is given as the path of a `.py` file."""
    parts = _REFERENCE.fullmatch(reference)
    if parts is None:
        raise GrammarError("name the parser as module:parser, or as path/to/module.py:parser")
    folder = parts["folder"] or ""
    sys.path.insert(0, folder)
    try:
        return reduce(getattr, parts["name"].split("."), import_module(parts["module"].removesuffix(".py")))
    except Exception as error:  # importing runs the user's code, which may raise anything
        raise GrammarError(f"cannot load it: {type(error).__name__}: {error}") from None
    finally:
        sys.path.remove(folder)


def load_text_parser(reference: str) -> Parser[object]:
    found = load(reference)
    if not isinstance(found, Parser):
        raise GrammarError(f"this is a {type(found).__name__}, not a Parser")
    if found._prepared.facts.reads_tokens:
        raise GrammarError("this parser reads a sequence of tokens, and this command needs one that reads text")
    return found
