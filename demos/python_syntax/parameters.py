"""The parameters of functions and lambdas, and type parameters."""

import ast
import sys

from indentation import Parser, alt, seq, success

from .building import parameters as build
from .forwards import expression, star_expression
from .tokens import commas, identifier, node, or_none, square_brackets, symbol

default = symbol("=") >> expression


def _parameter_list(
    annotation: Parser[ast.expr | None], star_annotation: Parser[ast.expr | None]
) -> Parser[ast.arguments]:
    """Any kinds in any order, which is then checked: that can say what is wrong with the order."""
    name = node(ast.arg, identifier, annotation)
    star_name = node(ast.arg, identifier, star_annotation)
    nothing = success(None)
    parameter = alt(
        seq(success(""), name, default.optional()),
        seq(symbol("/"), nothing, nothing),
        seq(symbol("*"), star_name.optional(), nothing),
        seq(symbol("**"), name, nothing),
    ).combine_with_span(build.Parameter)
    return or_none(commas(parameter.desc("a parameter"))).validate(build.check_order).map(build.arguments)


_annotation = symbol(":") >> expression
_star_annotation = symbol(":") >> star_expression
parameters = _parameter_list(_annotation.optional(), _star_annotation.optional()).named("parameters")
lambda_parameters = _parameter_list(success(None), success(None)).named("lambda_parameters")

if sys.version_info >= (3, 12):
    _has_defaults = sys.version_info >= (3, 13)
    _default = [default.optional()] if _has_defaults else []
    _star_default = [(symbol("=") >> star_expression).optional()] if _has_defaults else []
    type_parameter = alt(
        node(ast.TypeVar, identifier, _annotation.optional(), *_default),
        node(ast.TypeVarTuple, symbol("*") >> identifier, *_star_default),
        node(ast.ParamSpec, symbol("**") >> identifier, *_default),
    ).desc("a type parameter")
    type_parameters = or_none(square_brackets(commas(type_parameter))).named("type_parameters")
else:
    type_parameters: Parser[list[ast.AST]] = seq().map(list)
