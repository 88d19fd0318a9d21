"""A lexer, and helpers for the layouts that languages use. Python's tokens are in `layouts.python`."""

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
from .comments import Attached, attach_comments
from .committing import commit
from .lexer import Lexer
from .operators import Operator, chainl, chainr, infix_left, infix_none, infix_right, postfix, precedence, prefix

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
