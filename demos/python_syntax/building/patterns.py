"""Patterns, and the checks on their parts."""

import ast
from collections.abc import Sequence
from itertools import pairwise
from typing import TypeAlias

from indentation import Span

from .places import Refusal

# A pattern in the parentheses after a class, with its keyword if it has one.
Argument: TypeAlias = tuple[tuple[str | None, ast.pattern], Span]


def check_real(number: ast.expr) -> str | None:
    return "a complex number starts with its real part" if _is_imaginary(number) else None


def check_imaginary(number: ast.expr) -> str | None:
    return None if _is_imaginary(number) else "a complex number ends with its imaginary part"


def _is_imaginary(number: ast.expr) -> bool:
    unsigned = number.operand if isinstance(number, ast.UnaryOp) else number
    return isinstance(unsigned, ast.Constant) and isinstance(unsigned.value, complex)


def check_capture(name: str) -> str | None:
    return "`_` binds nothing, so it cannot stand here" if name == "_" else None


def mapping(items: list[tuple[ast.expr, ast.pattern]], rest: str | None) -> ast.pattern:
    return ast.MatchMapping([key for key, _ in items], [pattern for _, pattern in items], rest)


def check_arguments(arguments: Sequence[Argument]) -> Refusal:
    for ((earlier_keyword, _), _), ((keyword, _), span) in pairwise(arguments):
        if earlier_keyword and not keyword:
            return "a positional pattern cannot follow a keyword pattern", span
    return None


def instance(kind: ast.expr, arguments: Sequence[Argument]) -> ast.pattern:
    found = ast.MatchClass(kind, [], [], [])
    for (keyword, pattern), _ in arguments:
        if keyword:
            found.kwd_attrs.append(keyword)
            found.kwd_patterns.append(pattern)
        else:
            found.patterns.append(pattern)
    return found
