import random

import pytest

import languages
from indentation import GrammarError, forward, seq
from layouts import (
    Lexer,
    aligned,
    brackets,
    clause,
    continuing,
    infix_left,
    inner_suite,
    line_fold,
    one_line,
    postfix,
    precedence,
    python,
    suite,
)
from lowered import error, parse

lex = Lexer(line_comment="#", reserved=["fn", "if", "else"])
name, symbol = lex.identifier(), lex.symbol
ends = lex.operator(",", ")", "]")


def inside(opening, parser, closing):
    return brackets(symbol(opening), parser, symbol(closing), keep_baseline=True)


def like_gdscript():
    expression, statement = forward("expression"), forward("statement")
    function = (symbol("fn") >> symbol(":") >> inner_suite(statement, ends)).tag("fn")
    items = expression.sep_by(symbol(","))
    atom = name | function | inside("(", expression, ")") | inside("[", items, "]")
    call = inside("(", items, ")").map(lambda arguments: lambda callee: (callee, *arguments))
    plus = symbol("+").result(lambda left, right: ("+", left, right))
    expression.become(precedence(atom, [[postfix(call)], [infix_left(plus)]]))
    body = symbol(":") >> suite(statement)
    conditional = seq(symbol("if") >> name, body, clause(symbol("else") >> body).optional()).tag("if")
    statement.become(conditional | expression)
    return aligned(one_line(statement))


script = like_gdscript()


@pytest.mark.parametrize(
    "text, value",
    [
        ("f(fn:\n  a\n  b, c)", ("f", ("fn", ["a", "b"]), "c")),
        ("f(\n  fn:\n    a\n    b\n  ,\nc\n)", ("f", ("fn", ["a", "b"]), "c")),
        ("[fn: a, fn:\n  b\n  ]", [("fn", ["a"]), ("fn", ["b"])]),
        ("f(fn:\n  g(a,\nb)\n  c\n)", ("f", ("fn", [("g", "a", "b"), "c"]))),
        ("f(fn: g(fn:\n  a\n))", ("f", ("fn", [("g", ("fn", ["a"]))]))),
        ("f(fn:\n  if a:\n    b\n  else: c)", ("f", ("fn", [("if", ("a", ["b"], ["c"]))]))),
        ("(fn:\n    a\n  + b)", ("+", ("fn", ["a"]), "b")),
        ("fn:\n  a  # no brackets", ("fn", ["a"])),
    ],
)
def test_what_is_read(text, value):
    assert parse(lex, script, text + "\nz") == [value, "z"]


@pytest.mark.parametrize(
    "text, line",
    [
        ("fn:\n  (fn:\nx\n  )", 3),
        ("fn:\n  [[fn:\n  x]]", 3),
        ("f(fn:\n  g(fn:\n  x))", 3),
        ("(fn:\n  a +\n    b\n)", 2),
        ("(fn: a +\n  b)", 1),
        ("(fn:\n  if a:\n    b +\n      c)", 3),
        ("(fn:\n  a\n    + b\n)", 3),
        ("(fn:\n  a\n  + b\n)", 3),
    ],
)
def test_what_is_refused(text, line):
    assert error(lex, script, text).startswith(f"{line}:")


def test_a_plain_suite_after_brackets_that_closed_left_of_its_header():
    statement = forward("statement")
    statement.become(seq(name, (inside("(", name.many(), ")") >> symbol(":") >> suite(statement)).optional()))
    lines = aligned(one_line(statement))
    assert parse(lex, lines, "a():\n      b(c\n): d\n      e") == [("a", [("b", [("d", None)]), ("e", None)])]
    assert "`e` (column 8, line 4) lines up with nothing" in error(lex, lines, "a():\n      b(c\n): d\n       e")


def test_recovery_leaves_out_one_statement_of_the_suite():
    value, errors = lex.document(script).parse_recovering("f(fn:\n  a\n  b b\n  c\n)\nd")
    assert (value, [found.line for found in errors]) == ([("f", ("fn", ["a", "c"])), "d"], [3])


def test_brackets_that_forget_the_item_are_the_grammars_fault():
    forgetful = aligned(brackets(symbol("("), symbol("fn") >> inner_suite(name, ends), symbol(")")))
    with pytest.raises(GrammarError, match="keep_baseline=True"):
        forgetful.parse("(fn\nx)")


def test_like_coffeescript():
    """Calls need no brackets, `;` parts statements, and a leading `.` goes on with the line above."""
    expression = forward("expression")
    function = symbol("->") >> inner_suite(expression.sep_by(symbol(";"), min=1), ends)
    arguments = expression.sep_by(symbol(","), min=1)
    call = seq(name, inside("(", arguments, ")") | arguments) | name
    expression.become(function | call.sep_by(continuing(symbol("."), trailing=False), min=1).map(tuple))
    first, second = parse(lex, aligned(one_line(expression)), "on a, -> get(->\n  b; c\n  d\n    .e)\n.f\ng")
    assert first == (("on", [("a",), [[(("get", [[[("b",), ("c",)], [("d", "e")]]]), "f")]]]),)
    assert second == ("g",)


def test_statements_that_fold():
    function = inside("(", symbol("fn") >> inner_suite(line_fold(name.at_least(1)), ends), ")")
    assert parse(lex, aligned(function), "(fn\n  a\n    b\n  c)") == [[["a", "b"], ["c"]]]


def test_on_tokens():
    word = python.name.map(lambda token: token.text)
    body = python.symbol("lambda") >> inner_suite(word.at_least(1), python.symbol(")"))
    parser = aligned(brackets(python.symbol("("), body, python.symbol(")"), keep_baseline=True) << python.newline)
    assert languages.parse(python.document(parser), python.tokenize("(lambda\n  a b\n  c)\n")) == [[["a", "b"], ["c"]]]


def random_statement(rng, margin, depth):
    """Its text, less the margin of the first line, and its value."""
    if depth == 0 or rng.random() < 0.3:
        return "a + b", ("+", "a", "b")
    texts, values = [], []
    for _ in range(rng.randint(1, 3)):
        deeper = margin + " " * rng.randint(1, 4)
        body = [random_statement(rng, deeper, depth - 1) for _ in range(rng.randint(1, 2))]
        before, after = (rng.choice(["", "\n" + " " * rng.randrange(12)]) for _ in range(2))
        texts.append(before + "fn:" + "".join(f"\n{deeper}{text}" for text, _ in body) + after)
        values.append(("fn", [value for _, value in body]))
    return f"f({','.join(texts)})", ("f", *values)


def test_suites_nest_wherever_their_brackets_and_commas_stand():
    rng, parser = random.Random(0), lex.document(script)
    for _ in range(40):
        text, value = random_statement(rng, "", 3)
        assert languages.parse(parser, text) == [value], text
