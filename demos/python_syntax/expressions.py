"""Expressions, from the atoms to the operators that bind loosest."""

import ast

from indentation import Forward, Parser, alt, forward, seq, success

from .building import expressions as build
from .building.expressions import loaded
from .building.places import node
from .forwards import bitwise_or, disjunction, expression, for_clauses, primary, star_expression, yield_expression
from .parameters import lambda_parameters
from .strings import strings
from .targets import target_list
from .tokens import (
    braces,
    checked,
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

factor: Forward[ast.expr] = forward("factor")
term: Forward[ast.expr] = forward("term")
sum_: Forward[ast.expr] = forward("sum")
shift: Forward[ast.expr] = forward("shift")
bitwise_and: Forward[ast.expr] = forward("bitwise_and")
bitwise_xor: Forward[ast.expr] = forward("bitwise_xor")
inversion: Forward[ast.expr] = forward("inversion")

# Lists of expressions

assignment_expression = seq(identifier.with_span() << symbol(":="), expression).combine_with_span(build.named)
named_expression = (assignment_expression | expression).desc("an expression").named("named_expression")

starred = seq(symbol("*") >> bitwise_or).combine_with_span(loaded(ast.Starred))
star_expression.become((starred | expression).desc("an expression"))
star_named_expression = (starred | named_expression).desc("an expression").named("star_named_expression")

bare_tuple = seq(with_a_comma(star_expression)).combine_with_span(loaded(ast.Tuple))
star_expressions = (bare_tuple | star_expression).named("star_expressions")

yield_expression.become(
    seq(keyword("yield") >> keyword("from") >> expression).combine_with_span(node(ast.YieldFrom))
    | seq(keyword("yield") >> star_expressions.optional()).combine_with_span(node(ast.Yield))
)

# Atoms

name = identifier.with_span().combine(build.name)
singleton = alt(keyword("None").result(None), keyword("True").result(True), keyword("False").result(False))
constant = (singleton | symbol("...").result(...)).with_span().combine(build.constant)

is_async = keyword("async").result(1).optional(0)
for_clause = seq(
    is_async, keyword("for") >> target_list, keyword("in") >> disjunction, (keyword("if") >> disjunction).many()
)
for_clauses.become(for_clause.combine(build.comprehension).desc("`for`").at_least(1))
comprehension = seq(named_expression, for_clauses)

group = parentheses(yield_expression | named_expression).named("group")
tuple_ = (
    parentheses(seq(or_none(with_a_comma(star_named_expression)))).combine_with_span(loaded(ast.Tuple)).named("tuple")
)
generator = parentheses(comprehension).combine_with_span(node(ast.GeneratorExp)).named("generator")

list_display = alt(
    square_brackets(seq(or_none(commas(star_named_expression)))).combine_with_span(loaded(ast.List)),
    square_brackets(comprehension).combine_with_span(node(ast.ListComp)),
).named("list")

key_and_value = seq(expression << symbol(":"), expression)
dict_item = (key_and_value | seq(success(None), symbol("**") >> bitwise_or)).desc("an expression")
dict_display = alt(
    braces(seq(or_none(commas(dict_item)))).combine_with_span(build.dictionary),
    braces(seq(key_and_value, for_clauses)).combine_with_span(build.dict_comprehension),
).named("dict")

set_display = alt(
    braces(seq(commas(star_named_expression))).combine_with_span(node(ast.Set)),
    braces(comprehension).combine_with_span(node(ast.SetComp)),
).named("set")

atom: Parser[ast.expr] = alt(
    strings, name, number, constant, group, tuple_, generator, list_display, dict_display, set_display
).named("atom")

# Primaries

unpacked = seq(symbol("*") >> expression).combine_with_span(loaded(ast.Starred))

keyword_argument = seq(identifier << symbol("="), expression) | seq(success(None), symbol("**") >> expression)
argument = (keyword_argument.combine_with_span(node(ast.keyword)) | unpacked | named_expression).desc("an expression")
arguments = (
    parentheses(checked(or_none(commas(argument)), build.check_arguments)).map(build.arguments).named("arguments")
)

bound = expression.optional()
proper_slice = seq(bound << symbol(":"), bound, (symbol(":") >> bound).optional()).combine_with_span(node(ast.Slice))
index = (proper_slice | unpacked | named_expression).desc("an index").named("index")
indices = seq(with_a_comma(index)).combine_with_span(loaded(ast.Tuple))
subscript = square_brackets(indices | index.map(build.only_index)).named("subscript")

primary.become(
    seq(primary, symbol(".").desc("an operator") >> identifier).combine_with_span(build.attribute)
    | seq(primary, arguments.desc("an operator")).combine_with_span(build.call)
    | seq(primary, generator.desc("an operator")).combine_with_span(build.call_on_generator)
    | seq(primary, subscript.desc("an operator")).combine_with_span(loaded(ast.Subscript))
    | atom
)

# Operators


def _binary(left: Parser[ast.expr], signs: dict[str, ast.operator], right: Parser[ast.expr]) -> Parser[ast.expr]:
    return seq(left, operator(signs).desc("an operator"), right).combine_with_span(node(ast.BinOp))


awaited = seq(keyword("await") >> primary.desc("an expression")).combine_with_span(node(ast.Await))
await_primary = (awaited | primary).memo().named("await_primary")
power = (_binary(await_primary, {"**": ast.Pow()}, factor) | await_primary).named("power")

sign = operator({"+": ast.UAdd(), "-": ast.USub(), "~": ast.Invert()})
factor.become((seq(sign, factor).combine_with_span(node(ast.UnaryOp)) | power).desc("an expression"))

MULTIPLYING = {"*": ast.Mult(), "/": ast.Div(), "//": ast.FloorDiv(), "%": ast.Mod(), "@": ast.MatMult()}
term.become(_binary(term, MULTIPLYING, factor) | factor)
sum_.become(_binary(sum_, {"+": ast.Add(), "-": ast.Sub()}, term) | term)
shift.become(_binary(shift, {"<<": ast.LShift(), ">>": ast.RShift()}, sum_) | sum_)
bitwise_and.become(_binary(bitwise_and, {"&": ast.BitAnd()}, shift) | shift)
bitwise_xor.become(_binary(bitwise_xor, {"^": ast.BitXor()}, bitwise_and) | bitwise_and)
bitwise_or.become(_binary(bitwise_or, {"|": ast.BitOr()}, bitwise_xor) | bitwise_xor)

comparison_operator: Parser[ast.cmpop] = alt(
    operator({"==": ast.Eq(), "!=": ast.NotEq(), "<": ast.Lt(), "<=": ast.LtE(), ">": ast.Gt(), ">=": ast.GtE()}),
    (keyword("not") >> keyword("in")).result(ast.NotIn()),
    keyword("in").result(ast.In()),
    (keyword("is") >> keyword("not")).result(ast.IsNot()),
    keyword("is").result(ast.Is()),
).desc("an operator")
comparison = (
    alt(
        seq(bitwise_or, seq(comparison_operator, bitwise_or).at_least(1)).combine_with_span(build.comparison),
        bitwise_or,
    )
    .memo()
    .named("comparison")
)

negation = seq(keyword("not").result(ast.Not()), inversion).combine_with_span(node(ast.UnaryOp))
inversion.become((negation | comparison).desc("an expression"))

and_, or_ = keyword("and").desc("an operator"), keyword("or").desc("an operator")
conjunction = (
    alt(
        seq(inversion, (and_ >> inversion).at_least(1)).combine_with_span(build.conjunction),
        inversion,
    )
    .memo()
    .named("conjunction")
)
disjunction.become(
    seq(conjunction, (or_ >> conjunction).at_least(1)).combine_with_span(build.disjunction) | conjunction
)

conditional = seq(disjunction, keyword("if").desc("an operator") >> disjunction, keyword("else") >> expression)
lambda_ = seq(keyword("lambda") >> lambda_parameters, symbol(":") >> expression)
expression.become(
    alt(
        conditional.combine_with_span(build.conditional),
        disjunction,
        lambda_.combine_with_span(node(ast.Lambda)),
    )
    .desc("an expression")
    .memo()
)
