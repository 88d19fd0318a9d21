"""Expressions, from the atoms to the operators that bind loosest."""

import ast

from indentation import Forward, Parser, alt, forward, seq

from .building import expressions as build
from .building.places import placed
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
    node,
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

assignment_expression = node(build.named, identifier.with_span() << symbol(":="), expression)
named_expression = (assignment_expression | expression).desc("an expression").named("named_expression")

starred = node(build.starred, symbol("*") >> bitwise_or)
star_expression.become((starred | expression).desc("an expression"))
star_named_expression = (starred | named_expression).desc("an expression").named("star_named_expression")

bare_tuple = node(build.tuple_, with_a_comma(star_expression))
star_expressions = (bare_tuple | star_expression).named("star_expressions")

yield_expression.become(
    node(ast.YieldFrom, keyword("yield") >> keyword("from") >> expression)
    | node(ast.Yield, keyword("yield") >> star_expressions.optional())
)

# Atoms

name = node(build.name, identifier)
singleton = alt(keyword("None").result(None), keyword("True").result(True), keyword("False").result(False))
constant = node(ast.Constant, singleton | symbol("...").result(...))

is_async = keyword("async").result(1).optional(0)
for_clause = seq(
    is_async, keyword("for") >> target_list, keyword("in") >> disjunction, (keyword("if") >> disjunction).many()
)
for_clauses.become(for_clause.combine(build.comprehension).desc("`for`").at_least(1))
comprehension = seq(named_expression, for_clauses)

group = parentheses(yield_expression | named_expression).named("group")
tuple_ = node(build.tuple_, parentheses(or_none(with_a_comma(star_named_expression)))).named("tuple")
generator = parentheses(comprehension).combine_with_span(placed(ast.GeneratorExp)).named("generator")

list_display = alt(
    node(build.list_, square_brackets(or_none(commas(star_named_expression)))),
    square_brackets(comprehension).combine_with_span(placed(ast.ListComp)),
).named("list")

key_and_value = seq(expression << symbol(":"), expression)
dict_item = (key_and_value | seq(symbol("**").result(None), bitwise_or)).desc("an expression")
dict_display = alt(
    node(build.dictionary, braces(or_none(commas(dict_item)))),
    braces(seq(key_and_value, for_clauses)).combine_with_span(placed(build.dict_comprehension)),
).named("dict")

set_display = alt(
    node(ast.Set, braces(commas(star_named_expression))),
    braces(comprehension).combine_with_span(placed(ast.SetComp)),
).named("set")

atom: Parser[ast.expr] = alt(
    strings, name, number, constant, group, tuple_, generator, list_display, dict_display, set_display
).named("atom")

# Primaries

unpacked = node(build.starred, symbol("*") >> expression)

keyword_argument = node(ast.keyword, identifier << symbol("="), expression)
unpacked_keywords = node(ast.keyword, symbol("**").result(None), expression)
argument = (keyword_argument | unpacked_keywords | unpacked | named_expression).desc("an expression")
arguments = (
    parentheses(checked(or_none(commas(argument)), build.check_arguments)).map(build.arguments).named("arguments")
)

bound = expression.optional()
proper_slice = node(ast.Slice, bound << symbol(":"), bound, (symbol(":") >> bound).optional())
index = (proper_slice | unpacked | named_expression).desc("an index").named("index")
indices = node(build.tuple_, with_a_comma(index))
subscript = square_brackets(indices | index.map(build.only_index)).named("subscript")

primary.become(
    node(build.attribute, primary, symbol(".").desc("an operator") >> identifier)
    | node(build.call, primary, arguments.desc("an operator"))
    | node(build.call_on_generator, primary, generator.desc("an operator"))
    | node(build.subscript, primary, subscript.desc("an operator"))
    | atom
)

# Operators


def _binary(left: Parser[ast.expr], signs: dict[str, ast.operator], right: Parser[ast.expr]) -> Parser[ast.expr]:
    return node(ast.BinOp, left, operator(signs).desc("an operator"), right)


awaited = node(ast.Await, keyword("await") >> primary.desc("an expression"))
await_primary = (awaited | primary).named("await_primary")
power = (_binary(await_primary, {"**": ast.Pow()}, factor) | await_primary).named("power")

sign = operator({"+": ast.UAdd(), "-": ast.USub(), "~": ast.Invert()})
factor.become((node(ast.UnaryOp, sign, factor) | power).desc("an expression"))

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
comparison = alt(
    node(build.comparison, bitwise_or, seq(comparison_operator, bitwise_or).at_least(1)),
    bitwise_or,
).named("comparison")

negation = node(ast.UnaryOp, keyword("not").result(ast.Not()), inversion)
inversion.become((negation | comparison).desc("an expression"))

and_, or_ = keyword("and").desc("an operator"), keyword("or").desc("an operator")
conjunction = alt(
    node(build.conjunction, inversion, (and_ >> inversion).at_least(1)),
    inversion,
).named("conjunction")
disjunction.become(node(build.disjunction, conjunction, (or_ >> conjunction).at_least(1)) | conjunction)

conditional = node(
    build.conditional, disjunction, keyword("if").desc("an operator") >> disjunction, keyword("else") >> expression
)
lambda_ = node(ast.Lambda, keyword("lambda") >> lambda_parameters, symbol(":") >> expression)
expression.become((conditional | disjunction | lambda_).desc("an expression"))
