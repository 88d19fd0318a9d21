"""The value of the expression after `#if`: C's integer arithmetic, once the macros are expanded."""

import operator
import re
from collections.abc import Callable
from functools import lru_cache
from typing import TypeAlias

from indentation import Forward, ParseError, Parser, between, forward, seq
from layouts import Lexer, Operator, infix_left, precedence, prefix

from ..settings.compiler import Compiler
from .macros import PreprocessorError

# None comes of a division by zero, which is an error only if the result depends on it.
Value: TypeAlias = int | None

_BITS = 64
_VERSION_TEST = re.compile(r"\bMIN_(?:VERSION_(\w+)|TOOL_VERSION_(ghc))\s*\(((?:[^()]|\([^()]*\))*+)\)")


def holds(condition: str, compiler: Compiler) -> bool:
    def answer(test: re.Match[str]) -> str:
        wanted = tuple(_value(part) for part in test[3].split(",") if part.strip())
        return " 1 " if compiler.has_at_least(test[1] or test[2], wanted) else " 0 "

    return _value(_VERSION_TEST.sub(answer, condition)) != 0


@lru_cache(maxsize=1024)  # a project asks the same few things in module after module
def _value(condition: str) -> int:
    try:
        value = _condition.parse(condition)
    except ParseError as error:
        raise PreprocessorError(f"cannot read the condition `{' '.join(condition.split())}`: {error.reason}") from None
    if value is None:
        raise PreprocessorError("this condition divides by zero")
    return value


def _integer(digits: str) -> Value:
    is_octal = digits.startswith("0") and digits.isdigit()
    return _wrapped(int(digits, 8 if is_octal else 0))


def _wrapped(number: int) -> int:
    half = 1 << _BITS - 1
    return (number + half) % (2 * half) - half


def _quotient(left: int, right: int) -> int:
    """C rounds towards zero."""
    size = abs(left) // abs(right)
    return size if (left < 0) == (right < 0) else -size


def _shifted(number: int, places: int) -> int:
    return number << min(places, _BITS) if places >= 0 else number >> -places


def _unary(sign: str, function: Callable[[int], int]) -> Operator[Value]:
    return prefix(_lex.symbol(sign).result(lambda value: None if value is None else _wrapped(function(value))))


def _binary(sign: str, function: Callable[[int, int], int]) -> Operator[Value]:
    def apply(left: Value, right: Value) -> Value:
        if left is None or right is None or (sign in ("/", "%") and right == 0):
            return None
        return _wrapped(function(left, right))

    return infix_left(_lex.symbol(sign).result(apply))


def _truth(value: Value) -> Value:
    return None if value is None else int(value != 0)


def _both(left: Value, right: Value) -> Value:
    return _truth(right if left else left)


def _either(left: Value, right: Value) -> Value:
    return _truth(right if left == 0 else left)


def _choice(test: Value, branches: tuple[Value, Value] | None) -> Value:
    if branches is None or test is None:
        return test
    return branches[0] if test else branches[1]


_lex = Lexer(block_comment=("/*", "*/"), operators="< << <= > >> >= == ! != & && | ||")
_expression: Forward[Value] = forward("expression")
_open, _close = _lex.symbol("("), _lex.symbol(")")
_unknown_macro = _lex.identifier() << between(_open, _expression.sep_by(_lex.symbol(",")), _close).optional()

_operand: Parser[Value] = (
    _lex.regex(r"(0[xX][0-9a-fA-F]+|0[bB][01]+|0[0-7]*|[1-9][0-9]{0,30})[uUlL]*(?!\w)", group=1).map(_integer)
    | _lex.regex(r"'([^'\\])'", group=1).map(ord)
    | _unknown_macro.result(0)  # it may be from a header that was not found
    | between(_open, _expression, _close)
).desc("a number or a name")

_LEVELS = [
    [_unary("!", operator.not_), _unary("~", operator.invert), _unary("-", operator.neg), _unary("+", operator.pos)],
    [_binary("*", operator.mul), _binary("/", _quotient), _binary("%", lambda a, b: a - b * _quotient(a, b))],
    [_binary("+", operator.add), _binary("-", operator.sub)],
    [_binary("<<", _shifted), _binary(">>", lambda number, places: _shifted(number, -places))],
    [_binary("<", operator.lt), _binary("<=", operator.le), _binary(">", operator.gt), _binary(">=", operator.ge)],
    [_binary("==", operator.eq), _binary("!=", operator.ne)],
    [_binary("&", operator.and_)],
    [_binary("^", operator.xor)],
    [_binary("|", operator.or_)],
    [infix_left(_lex.symbol("&&").result(_both))],
    [infix_left(_lex.symbol("||").result(_either))],
]
_branches = seq(_lex.symbol("?") >> _expression, _lex.symbol(":") >> _expression)
_expression.become(seq(precedence(_operand, _LEVELS), _branches.optional()).combine(_choice))
_condition = _lex.document(_expression)
