"""The statements that fit on one logical line."""

import ast
import sys

from indentation import Parser, alt, seq, success

from .building import statements as build
from .building.places import node
from .building.targets import check_targets
from .expressions import star_expressions
from .forwards import expression, yield_expression
from .parameters import type_parameters
from .targets import del_targets
from .tokens import checked, commas, identifier, keyword, newline, operator, parentheses, symbol

# Assignments. Their targets are read as values, and `check_targets` refuses the wrong ones.

value = (yield_expression | star_expressions).desc("an expression").named("value")

assignment = seq(value, (symbol("=") >> value).at_least(1)).combine_with_span(build.assignment).named("assignment")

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
augmented_assignment = (
    seq(value, operator(AUGMENTED).desc("an operator"), value)
    .combine_with_span(build.augmented_assignment)
    .named("augmented_assignment")
)

annotated_assignment = (
    seq(value << symbol(":"), expression, (symbol("=") >> value).optional())
    .combine_with_span(build.annotated_assignment)
    .named("annotated_assignment")
)

# Imports

dotted_name = identifier.sep_by(symbol("."), min=1).map(".".join).named("dotted_name")
renaming = (keyword("as") >> identifier).optional()

imported_module = seq(dotted_name, renaming).combine_with_span(node(ast.alias))
import_name = seq(keyword("import") >> imported_module.sep_by(symbol(","), min=1)).combine_with_span(node(ast.Import))

dots = (symbol(".") | symbol("...")).at_least(1).concat().map(len)
source = seq(dots, dotted_name.optional()) | seq(success(0), dotted_name)
imported_name = seq(identifier, renaming).combine_with_span(node(ast.alias))
imported_names = alt(
    parentheses(commas(imported_name)),
    imported_name.sep_by(symbol(","), min=1),
    seq(symbol("*")).combine_with_span(node(ast.alias)).times(1),
)
import_from = seq(keyword("from") >> source, keyword("import") >> imported_names).combine_with_span(build.import_from)
import_statement = (import_name | import_from).named("import_statement")

# The others

names = identifier.sep_by(symbol(","), min=1)
raised = seq(expression, (keyword("from") >> expression).optional()).optional((None, None))
asserted = seq(expression, (symbol(",") >> expression).optional())

keyword_statements: list[Parser[ast.stmt]] = [
    (keyword("return") >> seq(star_expressions.optional())).combine_with_span(node(ast.Return)),
    (keyword("raise") >> raised).combine_with_span(node(ast.Raise)),
    (keyword("assert") >> asserted).combine_with_span(node(ast.Assert)),
    (keyword("del") >> seq(del_targets)).combine_with_span(node(ast.Delete)),
    (keyword("global") >> seq(names)).combine_with_span(node(ast.Global)),
    (keyword("nonlocal") >> seq(names)).combine_with_span(node(ast.Nonlocal)),
    (keyword("pass") >> seq()).combine_with_span(node(ast.Pass)),
    (keyword("break") >> seq()).combine_with_span(node(ast.Break)),
    (keyword("continue") >> seq()).combine_with_span(node(ast.Continue)),
]
if sys.version_info >= (3, 12):
    alias = seq(keyword("type") >> identifier.with_span(), type_parameters, symbol("=") >> expression)
    keyword_statements.append(alias.combine_with_span(build.type_alias))

expression_statement = seq(value).combine_with_span(node(ast.Expr)).named("expression_statement")
assignment_or_expression = checked(
    alt(assignment, augmented_assignment, annotated_assignment, expression_statement), check_targets
)

simple_statement: Parser[ast.stmt] = (
    alt(*keyword_statements, import_statement, assignment_or_expression).desc("a statement").named("simple_statement")
)
simple_statements = simple_statement.sep_by(symbol(";"), min=1) << symbol(";").optional() << newline
