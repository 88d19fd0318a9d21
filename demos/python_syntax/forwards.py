"""The rules that are needed before `expressions` can define them."""

import ast

from indentation import Forward, forward

expression: Forward[ast.expr] = forward("expression")
star_expression: Forward[ast.expr] = forward("star_expression")
disjunction: Forward[ast.expr] = forward("disjunction")
bitwise_or: Forward[ast.expr] = forward("bitwise_or")
primary: Forward[ast.expr] = forward("primary")
yield_expression: Forward[ast.expr] = forward("yield_expression")
for_clauses: Forward[list[ast.comprehension]] = forward("for_clauses")
