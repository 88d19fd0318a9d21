"""The statements that fit on one logical line."""

import ast
import sys

from indentation import Parser, alt, seq, success

from .building import statements as build
from .building.targets import check_targets
from .expressions import name, star_expressions
from .forwards import expression, yield_expression
from .parameters import type_parameters
from .targets import del_targets
from .tokens import checked, commas, identifier, keyword, newline, node, operator, parentheses, symbol

# Assignments. Their targets are read as values, and `check_targets` refuses the wrong ones.

value = (yield_expression | star_expressions).desc("an expression").named("value")

assignment = node(build.assignment, value, (symbol("=") >> value).at_least(1)).named("assignment")

AUGMENTED = {
    "+=": ast.Add(),
    "-=": ast.Sub(),
    "*=": ast.Mult(),
    "@=": ast.MatMult(),
    "/=": ast.Div(),
    "//=": ast.FloorDiv(),
    "%=": ast.Mod(),
    "**=": ast.Pow(),
    "<<=": ast.LShift(),
    ">>=": ast.RShift(),
    "&=": ast.BitAnd(),
    "^=": ast.BitXor(),
    "|=": ast.BitOr(),
}
augmented_assignment = node(
    build.augmented_assignment,
    value,
    operator(AUGMENTED).desc("an operator"),
    value,
).named("augmented_assignment")

annotated_assignment = (
    seq(value << symbol(":"), expression, (symbol("=") >> value).optional())
    .combine_with_span(build.annotated_assignment)
    .named("annotated_assignment")
)

# Imports

dotted_name = identifier.sep_by(symbol("."), min=1).map(".".join).named("dotted_name")
renaming = (keyword("as") >> identifier).optional()

imported_module = node(ast.alias, dotted_name, renaming)
import_name = node(ast.Import, keyword("import") >> imported_module.sep_by(symbol(","), min=1))

dots = (symbol(".") | symbol("...")).at_least(1).concat().map(len)
source = seq(dots, dotted_name.optional()) | seq(success(0), dotted_name)
imported_name = node(ast.alias, identifier, renaming)
imported_names = alt(
    parentheses(commas(imported_name)),
    imported_name.sep_by(symbol(","), min=1),
    node(ast.alias, symbol("*")).times(1),
)
import_from = node(build.import_from, keyword("from") >> source, keyword("import") >> imported_names)
import_statement = (import_name | import_from).named("import_statement")

# The others

names = identifier.sep_by(symbol(","), min=1)

keyword_statements: list[Parser[ast.stmt]] = [
    node(ast.Return, keyword("return") >> star_expressions.optional()),
    node(ast.Raise, keyword("raise") >> expression, (keyword("from") >> expression).optional()),
    node(ast.Raise, keyword("raise").result(None)),
    node(ast.Assert, keyword("assert") >> expression, (symbol(",") >> expression).optional()),
    node(ast.Delete, keyword("del") >> del_targets),
    node(ast.Global, keyword("global") >> names),
    node(ast.Nonlocal, keyword("nonlocal") >> names),
    node(lambda _: ast.Pass(), keyword("pass")),
    node(lambda _: ast.Break(), keyword("break")),
    node(lambda _: ast.Continue(), keyword("continue")),
]
if sys.version_info >= (3, 12):
    keyword_statements.append(
        node(build.type_alias, keyword("type") >> name, type_parameters, symbol("=") >> expression)
    )

expression_statement = node(ast.Expr, value).named("expression_statement")
assignment_or_expression = checked(
    alt(assignment, augmented_assignment, annotated_assignment, expression_statement), check_targets
)

simple_statement: Parser[ast.stmt] = (
    alt(*keyword_statements, import_statement, assignment_or_expression).desc("a statement").named("simple_statement")
)
simple_statements = simple_statement.sep_by(symbol(";"), min=1) << symbol(";").optional() << newline
