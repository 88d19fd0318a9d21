"""What a user's `mypy --strict` sees."""

import os
from pathlib import Path

from mypy import api

ROOT = Path(__file__).parents[1]

# An unused `type: ignore` is itself an error under --strict, so each one marks a mistake that must be caught.
PROGRAM = """
import re
from collections.abc import Generator
from typing import Any, assert_type

import parsy  # type: ignore[import-untyped]

from haskell_subset import parse, syntax
from indentation import GT, Forward, ParseError, Parser, Span, alt, fail, forward, generate, indent, seq, token
from indentation import parse_file
from layouts import Lexer, block, brackets, chainl, commit, infix_left, precedence

lex = Lexer()
number, word = lex.regex("1").map(int), lex.symbol("b")

assert_type(block(seq(lex.regex("1").map(int), lex.symbol("b"))).parse(""), list[tuple[int, str]])
assert_type((number | word).parse(""), int | str)
assert_type(alt(number, word, word.many()).parse(""), int | str | list[str])
assert_type((number | fail("no")).parse(""), int)
assert_type(number.optional().parse(""), int | None)
assert_type(indent(GT, word >> number << word).sep_by(word).parse_partial(""), tuple[list[int], str])
assert_type((word + word).parse(""), str)
assert_type((number.many() + number.many()).parse(""), list[int])
assert_type(seq(number, word).combine(lambda n, w: w * n).parse(""), str)
assert_type(seq(number).combine_with_span(lambda n, span: span).parse(""), Span)
assert_type(number.bind(word.times).concat().parse(""), str)
assert_type(chainl(number, word.result(int.__add__)).parse(""), int)
assert_type(commit(word, number).parse(""), int | None)
assert_type(commit(word, number, otherwise=word).parse(""), int | str)
assert_type(commit(word, number, many=True).parse(""), list[int])
assert_type(lex.string(escapes={"n": "a", re.compile("u."): lambda found: found[0]}).parse(""), str)
assert_type(parse_file(brackets(word, number, word), "path"), int)
assert_type(parse(""), syntax.Module)

assert_type(token(parsy.digit).parse(""), object)
assert_type(lex.token(parsy.digit).parse(""), object)
assert_type(forward("plain").parse(""), object)
digit: Parser[str] = token(parsy.digit)
rule: Forward[int] = forward("rule")
rule.become(digit.map(int))


@generate
def generated() -> Generator[Parser[object], Any, int]:
    yield word
    return 1


def shout(text: str) -> str:
    return text.upper()


def add(left: int, right: int, span: Span) -> int:
    return left + right


assert_type(precedence(number, [[infix_left(word.result(add), with_span=True)]]).parse(""), int)
chainl(number, word.result(add))  # type: ignore[arg-type]


def report(error: ParseError) -> None:
    assert_type((error.line, error.column, error.expected), tuple[int, int, frozenset[str]])
    error.colunm  # type: ignore[attr-defined]


assert_type(generated.parse(""), int)
number.map(shout)  # type: ignore[arg-type]
seq(number).combine(shout)  # type: ignore[arg-type]
seq(word, word).combine(shout)  # type: ignore[arg-type]
rule.become(word)  # type: ignore[arg-type]
"""


def test_user_code_is_typed(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MYPYPATH", os.pathsep.join([str(ROOT), str(ROOT / "demos")]))
    Path("user.py").write_text(PROGRAM)
    out, err, status = api.run(["--strict", "--follow-imports=silent", "user.py"])
    assert status == 0, out + err
