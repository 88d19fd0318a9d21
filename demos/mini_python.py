"""A language like Python, on Python's own tokens: whole numbers, `=`, `print`, `if`/`elif`/`else` and `while`.

Each parser's value is a function of the variables, so a parsed program runs by calling it.
"""

import operator
import sys
from collections.abc import Callable
from typing import Any

from indentation import Forward, ParseError, Parser, between, forward, parse_file, seq
from indentation.console import for_each_file, run_command
from layouts import aligned, block, clause, infix_left, infix_none, precedence, prefix, python
from layouts.python import Token, symbol

Variables = dict[str, int]
Code = Callable[[Variables], Any]


class Fault(Exception):
    """A run-time error, at a token."""


def checked(token: Token, action: Callable[..., Any], *operands: Code) -> Code:
    def code(variables: Variables) -> Any:
        values = [operand(variables) for operand in operands]
        try:
            return action(*values)
        except KeyError:
            raise Fault(token, f"`{token.text}` has no value yet") from None
        except (ArithmeticError, ValueError) as error:
            raise Fault(token, str(error)) from None

    return code


def apply(text: str, action: Callable[..., Any]) -> Parser[Callable[..., Code]]:
    return symbol(text).map(lambda token: lambda *operands: checked(token, action, *operands))


def conditional(branches: list[tuple[Code, Code]], otherwise: Code | None) -> Code:
    return lambda v: next((body for test, body in branches if test(v)), otherwise or (lambda v: None))(v)


def loop(test: Code, body: Code) -> Code:
    def code(variables: Variables) -> None:
        while test(variables):
            body(variables)

    return code


def in_turn(statements: list[Code]) -> Code:
    return lambda variables: [statement(variables) for statement in statements]


expression: Forward[Code] = forward("expression")
statement: Forward[Code] = forward("statement")

number: Parser[Code] = python.number.map(lambda token: checked(token, lambda: int(token.text, 0)))
variable: Parser[Code] = python.name.map(lambda token: checked(token, lambda v: v[token.text], lambda v: v))
group = between(symbol("("), expression, symbol(")"))
COMPARISONS = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
levels = [
    [prefix(apply("-", operator.neg))],
    [
        infix_left(apply("*", operator.mul)),
        infix_left(apply("//", operator.floordiv)),
        infix_left(apply("%", operator.mod)),
    ],
    [infix_left(apply("+", operator.add)), infix_left(apply("-", operator.sub))],
    [infix_none(apply(text, action)) for text, action in COMPARISONS.items()],
]
expression.become(precedence(number | variable | group, levels).desc("an expression"))

printing = seq(symbol("print"), group).combine(lambda token, value: checked(token, print, value))
assignment: Parser[Code] = seq(python.name << symbol("="), expression).combine(
    lambda name, value: lambda variables: variables.update({name.text: value(variables)})
)
simple = (printing | assignment) << python.newline
suite = symbol(":") >> (python.newline >> block(statement).map(in_turn) | simple)
branch = seq(expression, suite)
branches = (symbol("if") >> branch).times(1) + clause(symbol("elif") >> branch).many()
if_statement = seq(branches, clause(symbol("else") >> suite).optional()).combine(conditional)
statement.become((if_statement | (symbol("while") >> branch).combine(loop) | simple).desc("a statement"))
program = python.document(aligned(statement)).map(in_turn)


def run(source: str) -> str:
    """Run a program, which prints as it goes."""
    try:
        program.parse(python.tokenize(source))({})
    except Fault as fault:
        raise ParseError((), source, fault.args[0].start, reason=fault.args[1]) from None
    except RecursionError:
        raise ParseError((), source, 0, reason="this program is nested too deeply to run") from None
    return ""


if __name__ == "__main__":
    sys.exit(run_command(lambda: for_each_file(sys.argv[1:], [".py"], lambda file, _: parse_file(run, file))))
