"""The patterns of `match`."""

import ast

from indentation import Forward, Parser, alt, forward, seq, success

from .building import expressions as build_expression
from .building import patterns as build
from .building.places import node
from .expressions import name, singleton
from .strings import strings
from .tokens import (
    braces,
    commas,
    identifier,
    keyword,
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

attribute = (
    seq(name_or_attribute, symbol(".") >> identifier).combine_with_span(build_expression.attribute).named("attribute")
)
name_or_attribute.become(attribute | name)

signed_number = seq(symbol("-").result(ast.USub()), number).combine_with_span(node(ast.UnaryOp)) | number
complex_number = seq(
    signed_number.validate(build.check_real),
    operator({"+": ast.Add(), "-": ast.Sub()}),
    number.validate(build.check_imaginary),
).combine_with_span(node(ast.BinOp))
literal = (complex_number | signed_number | strings).named("literal")

literal_pattern = seq(literal).combine_with_span(node(ast.MatchValue)) | seq(singleton).combine_with_span(
    node(ast.MatchSingleton)
)
value_pattern = seq(attribute).combine_with_span(node(ast.MatchValue))

# Names

wildcard = keyword("_").result(None)
capture = identifier.validate(build.check_capture)
wildcard_pattern = seq(success(None), wildcard).combine_with_span(node(ast.MatchAs))
capture_pattern = seq(success(None), capture).combine_with_span(node(ast.MatchAs))

# Sequences, mappings and classes

star_pattern = seq(symbol("*") >> (wildcard | capture)).combine_with_span(node(ast.MatchStar))
element = (star_pattern | pattern).desc("a pattern")
elements = square_brackets(or_none(commas(element))) | parentheses(or_none(with_a_comma(element)))
sequence_pattern = seq(elements).combine_with_span(node(ast.MatchSequence)).named("sequence_pattern")

key = (literal | singleton.with_span().combine(build_expression.constant) | attribute).desc("a key")
item = seq(key << symbol(":"), pattern)
rest = symbol("**") >> capture << symbol(",").optional()
items = seq((item << symbol(",")).many(), rest) | seq(or_none(commas(item)), success(None))
mapping_pattern = braces(items).combine_with_span(build.mapping).named("mapping_pattern")

argument = (seq(identifier << symbol("="), pattern) | seq(success(None), pattern)).desc("a pattern")
arguments = parentheses(or_none(commas(argument.with_span())).validate(build.check_arguments))
class_pattern = seq(name_or_attribute, arguments).combine_with_span(build.instance).named("class_pattern")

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
alternatives = seq(closed_pattern.sep_by(symbol("|"), min=2)).combine_with_span(node(ast.MatchOr))
or_pattern = (alternatives | closed_pattern).named("or_pattern")
pattern.become(seq(or_pattern << keyword("as"), capture).combine_with_span(node(ast.MatchAs)) | or_pattern)

patterns = (seq(with_a_comma(element)).combine_with_span(node(ast.MatchSequence)) | pattern).named("patterns")
