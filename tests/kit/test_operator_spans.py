import ast
import random

from indentation import forward
from layouts import (
    Lexer,
    aligned,
    brackets,
    chainl,
    chainr,
    continuing,
    infix_left,
    infix_none,
    infix_right,
    one_line,
    postfix,
    precedence,
    prefix,
)
from lowered import parse

lex = Lexer(line_comment="#", operators=["*", "**"])
symbol, leaf = lex.symbol, lex.identifier().map(lambda _: [])


def texts(*arguments):
    """The text of what is built, and then that of each part."""
    *operands, span = arguments
    return [span.text, *(text for operand in operands for text in operand)]


def op(text):
    return symbol(text).result(texts)


expression = forward("expression")
levels = [
    [postfix((symbol(".") >> leaf).result(texts), with_span=True)],
    [infix_right(op("**"), with_span=True)],
    [prefix(op("-"), with_span=True), infix_left(op("*"), with_span=True)],
    [infix_left(op("+"), with_span=True), infix_left(op("-"), with_span=True)],
    [infix_none(op("<"), with_span=True)],
]
expression.become(precedence(leaf | brackets(symbol("("), expression, symbol(")")), levels))


def random_sum(rng, depth):
    def atom():
        start = f"( {random_sum(rng, depth - 1)} )" if depth and rng.random() < 0.3 else "a"
        return start + " .b" * rng.choice([0, 0, 1, 2])

    text = "- " * rng.randrange(3) + atom()
    for sign in rng.choices(["+", "-", "*", "**"], k=rng.randrange(4)):
        text += f" {sign} {atom()}"
    return text


def texts_by_python(source, node):
    parts = [part for part in ast.iter_child_nodes(node) if isinstance(part, ast.expr)]
    own = [ast.get_source_segment(source, node)] if parts else []
    return own + [text for part in parts for text in texts_by_python(source, part)]


def test_spans_are_those_that_python_gives():
    rng = random.Random(0)
    for _ in range(100):
        source = f"{random_sum(rng, 2)} < {random_sum(rng, 1)}  # end"
        wanted = texts_by_python(source, ast.parse(source, mode="eval").body)
        assert expression.parse(source, compiled=False) == expression.parse(source, compiled=True) == wanted


def test_chains():
    assert parse(lex, chainl(leaf, op("-"), with_span=True), " a - b - c ") == ["a - b - c", "a - b"]
    assert parse(lex, chainr(leaf, op("-"), with_span=True), " a - b - c ") == ["a - b - c", "b - c"]


def test_a_span_runs_over_joined_lines():
    sums = aligned(one_line(chainl(leaf, continuing(op("+")), with_span=True)))
    assert parse(lex, sums, "a +\n  b\n  + c\nd") == [["a +\n  b\n  + c", "a +\n  b"], []]


def test_only_the_operator_that_asks_gets_a_span():
    plain = infix_left(symbol("-").result(lambda left, right: left + right))
    assert parse(lex, precedence(leaf, [[plain, infix_left(op("+"), with_span=True)]]), "a - b + c - d") == [
        "a - b + c"
    ]


def test_a_table_that_does_not_ask_makes_no_span():
    assert "Span" in chainl(leaf, op("-"), with_span=True).python_source()
    assert "Span" not in chainl(leaf, op("-")).python_source()
