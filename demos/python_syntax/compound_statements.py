"""The statements that have blocks, and a whole module. All of Python's layout is here."""

import ast
import sys

import layouts
from indentation import Forward, Parser, alt, column, forward, indent, peek, seq, success
from layouts import aligned, block, clause, one_line

from .building import expressions as build_expression
from .building import statements as build
from .expressions import arguments, is_async, named_expression, star_expressions, star_named_expression
from .forwards import expression
from .parameters import parameters, type_parameters
from .patterns import patterns
from .simple_statements import simple_statements
from .targets import target, target_list
from .tokens import commas, identifier, keyword, lex, newline, node, or_none, parentheses, symbol, with_a_comma

# Its value is a list, as a line may hold several statements.
statement: Forward[list[ast.stmt]] = forward("statement")

suite = (symbol(":") >> layouts.suite(statement, inline=simple_statements)).map(build.flattened).named("suite")
else_clause = clause(keyword("else") >> suite)

# if, while and for

elif_clause = clause(keyword("elif") >> seq(named_expression, suite))
if_statement = (
    seq(keyword("if") >> named_expression, suite, elif_clause.with_span().many(), or_none(else_clause))
    .combine_with_span(build.if_statement)
    .named("if_statement")
)
while_statement = node(
    ast.While,
    keyword("while") >> named_expression,
    suite,
    or_none(else_clause),
).named("while_statement")
for_statement = node(
    build.for_statement,
    is_async,
    keyword("for") >> target_list,
    keyword("in") >> star_expressions,
    suite,
    or_none(else_clause),
).named("for_statement")

# try

caught = seq(expression, (keyword("as") >> identifier).optional())
if sys.version_info >= (3, 14):
    caught = seq(node(build_expression.tuple_, with_a_comma(expression)), success(None)) | caught

except_clause = clause(node(build.handler, keyword("except") >> caught.optional((None, None)), suite))
except_star_clause = clause(node(build.handler, keyword("except") >> symbol("*") >> caught, suite))
finally_clause = clause(keyword("finally") >> suite)

try_clause = keyword("try") >> suite
try_statement = alt(
    node(ast.Try, try_clause, except_clause.at_least(1), or_none(else_clause), or_none(finally_clause)),
    node(ast.TryStar, try_clause, except_star_clause.at_least(1), or_none(else_clause), or_none(finally_clause)),
    node(build.try_finally, try_clause, finally_clause),
).named("try_statement")

# with

with_item = seq(expression, (keyword("as") >> target).optional()).combine(ast.withitem).named("with_item")
with_items = parentheses(commas(with_item)) << peek(symbol(":")) | with_item.sep_by(symbol(","), min=1)
with_statement = node(build.with_statement, is_async, keyword("with") >> with_items, suite).named("with_statement")

# match. Its keywords are soft: they are not reserved, so elsewhere they are names.

subject = node(build_expression.tuple_, with_a_comma(star_named_expression)) | named_expression
guard = keyword("if") >> named_expression
case_block = seq(keyword("case") >> patterns, guard.optional(), suite).combine(ast.match_case).named("case_block")
match_statement = node(
    ast.Match,
    keyword("match") >> subject,
    symbol(":") >> block(case_block, new_line=True),
).named("match_statement")

# Definitions

returns = symbol("->") >> expression
function_definition = node(
    build.function_definition,
    is_async,
    keyword("def") >> identifier,
    type_parameters,
    parentheses(parameters),
    returns.optional(),
    suite,
).named("function_definition")
class_definition = node(
    build.class_definition, keyword("class") >> identifier, type_parameters, arguments.optional(), suite
).named("class_definition")
definition = function_definition | class_definition
decorator = clause(symbol("@") >> named_expression << newline).named("decorator")
decorated = seq(decorator.at_least(1), clause(definition)).combine(build.decorated)

# Statements

compound_statement: Parser[ast.stmt] = alt(
    if_statement, while_statement, for_statement, try_statement, with_statement, match_statement, definition, decorated
)
statement.become(one_line(compound_statement.times(1) | simple_statements).desc("a statement"))

module: Parser[ast.Module] = lex.document(indent(column(1), aligned(statement))).map(build.module)
