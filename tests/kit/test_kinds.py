import pytest

from indentation.engine import nodes
from indentation.engine.survey import walk
from layouts import Lexer, python

lex = Lexer(reserved=["if"], operators=["<", "<="])


@pytest.mark.parametrize(
    "parser, kinds",
    [
        (lex.keyword("end") | lex.symbol("if") | python.symbol("if"), {"keyword"}),
        (lex.symbol(":") | lex.operator() | python.symbol("+"), {"symbol"}),
        (lex.identifier() | python.name, {"name"}),
        (lex.integer() | lex.number() | python.number, {"number"}),
        (lex.string() | python.string, {"string"}),
        (lex.line() | lex.rest_of_line(strip=False) | lex.raw_block(), {"text"}),
        (lex.regex("if"), set()),
    ],
)
def test_a_token_knows_which_method_made_it(parser, kinds):
    assert {node.kind for node in walk(parser._node) if isinstance(node, nodes.Token)} - {None} == kinds
