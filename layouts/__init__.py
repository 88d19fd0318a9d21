"""A lexer, and helpers for the layouts that languages use. Python's tokens are in `layouts.python`."""

from importlib import import_module
from typing import TYPE_CHECKING

from .blocks import (
    aligned,
    at_margin,
    block,
    brackets,
    bullets,
    clause,
    continuing,
    hanging,
    haskell_block,
    inner_suite,
    line_fold,
    one_line,
    same_line,
    suite,
)
from .checks import unique_keys
from .committing import commit
from .lexer import Lexer

if TYPE_CHECKING:
    from .comments import Attached, attach_comments
    from .operators import Operator, chainl, chainr, infix_left, infix_none, infix_right, postfix, precedence, prefix
else:

    def __getattr__(name: str) -> object:
        """Many grammars need neither of these modules, and start sooner without them."""
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        module = ".comments" if name in ("Attached", "attach_comments") else ".operators"
        return globals().setdefault(name, getattr(import_module(module, __name__), name))


__all__ = [
    "Attached",
    "Lexer",
    "Operator",
    "aligned",
    "at_margin",
    "attach_comments",
    "block",
    "brackets",
    "bullets",
    "chainl",
    "chainr",
    "clause",
    "commit",
    "continuing",
    "hanging",
    "haskell_block",
    "infix_left",
    "infix_none",
    "infix_right",
    "inner_suite",
    "line_fold",
    "one_line",
    "postfix",
    "precedence",
    "prefix",
    "same_line",
    "suite",
    "unique_keys",
]
