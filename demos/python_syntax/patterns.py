"""The patterns of `match`."""

import ast

from indentation import Forward, Parser, alt, forward, seq, success

from .building import expressions as build_expression
from .building import patterns as build
from .building.places import placed
from .expressions import name, singleton
from .strings import strings
from .tokens import (
    braces,
    commas,
    identifier,
    keyword,
    node,
    number,
    operator,
    or_none,
    parentheses,
    square_brackets,
    symbol,
    with_a_comma,
)

pattern: Forward[ast.pattern] = forward("pattern")
name_or_attribute: Forward[ast.expr] = forward("name_or_attribute")

# Values

attribute = node(build_expression.attribute, name_or_attribute, symbol(".") >> identifier).named("attribute")
name_or_attribute.become(attribute | name)

signed_number = node(ast.UnaryOp, symbol("-").result(ast.USub()), number) | number
complex_number = node(
    ast.BinOp,
    signed_number.validate(build.check_real),
    operator({"+": ast.Add(), "-": ast.Sub()}),
    number.validate(build.check_imaginary),
)
literal = (complex_number | signed_number | strings).named("literal")

literal_pattern = node(ast.MatchValue, literal) | node(ast.MatchSingleton, singleton)
value_pattern = node(ast.MatchValue, attribute)

# Names

wildcard = keyword("_").result(None)
capture = identifier.validate(build.check_capture)
wildcard_pattern = node(ast.MatchAs, success(None), wildcard)
capture_pattern = node(ast.MatchAs, success(None), capture)

# Sequences, mappings and classes

star_pattern = node(ast.MatchStar, symbol("*") >> (wildcard | capture))
element = (star_pattern | pattern).desc("a pattern")
elements = square_brackets(or_none(commas(element))) | parentheses(or_none(with_a_comma(element)))
sequence_pattern = node(ast.MatchSequence, elements).named("sequence_pattern")

key = (literal | node(ast.Constant, singleton) | attribute).desc("a key")
item = seq(key << symbol(":"), pattern)
rest = symbol("**") >> capture << symbol(",").optional()
items = seq((item << symbol(",")).many(), rest) | seq(or_none(commas(item)), success(None))
mapping_pattern = braces(items).combine_with_span(placed(build.mapping)).named("mapping_pattern")

argument = (seq(identifier << symbol("="), pattern) | seq(success(None), pattern)).desc("a pattern")
arguments = parentheses(or_none(commas(argument.with_span())).validate(build.check_arguments))
class_pattern = node(build.instance, name_or_attribute, arguments).named("class_pattern")

# Whole patterns

closed_pattern: Parser[ast.pattern] = (
    alt(
        literal_pattern,
        wildcard_pattern,
        class_pattern,
        value_pattern,
        capture_pattern,
        parentheses(pattern),
        sequence_pattern,
        mapping_pattern,
    )
    .desc("a pattern")
    .named("closed_pattern")
)
alternatives = node(ast.MatchOr, closed_pattern.sep_by(symbol("|"), min=2))
or_pattern = (alternatives | closed_pattern).named("or_pattern")
pattern.become(node(ast.MatchAs, or_pattern << keyword("as"), capture) | or_pattern)

patterns = (node(ast.MatchSequence, with_a_comma(element)) | pattern).named("patterns")
