"""Small additions to expressions: comprehensions, implicit parameters, labels, negation and types as arguments."""

from indentation import Parser, alt, success
from layouts import commit

from .. import syntax as s
from ..characters import keyword
from ..layout import parens
from ..lexical import bar, equals
from ..make import make
from ..rules import aexp, exp, qualified_type, rhs
from .patterns import typed_pat
from .switches import extension
from .tokens import (
    by,
    implicit_name,
    label_name,
    lexical_negation,
    multiplicity_sign,
    prefix_minus,
    static,
    transform_list_comp,
    types_as_arguments,
    using,
)
from .types import multiplicity

# Comprehensions

_then = transform_list_comp >> keyword("then")
transform = alt(
    make(s.GroupStatement, _then >> keyword("group") >> commit(by, exp), using >> exp),
    make(s.TransformStatement, _then >> exp, commit(by, exp)),
).named("transform_qual")


def parallel(qualifiers: Parser[list[s.Statement]]) -> Parser[list[list[s.Statement]]]:
    """The branches of a comprehension after the first."""
    return (extension("ParallelListComp") >> bar >> qualifiers).many()


# Types as arguments

_type_with_keyword = make(s.ExplicitType, keyword("type").result(True), qualified_type)
explicit_type = make(s.Parenthesized, types_as_arguments >> parens(_type_with_keyword))
explicit_type_pattern = make(s.ParenthesizedPattern, types_as_arguments >> parens(_type_with_keyword))
# What is no expression may still be a type, such as `(a -> b)`.
type_in_parens = make(
    s.Parenthesized, types_as_arguments >> parens(make(s.ExplicitType, success(False), qualified_type))
)

# Atoms and bindings

simple_atom = alt(
    make(s.ImplicitParameter, implicit_name),
    make(s.Label, label_name),
    make(s.Static, static >> aexp),
    make(s.PrefixNegation, lexical_negation >> prefix_minus >> aexp),
    explicit_type,
)
binding = alt(
    make(s.ImplicitBinding, implicit_name, equals >> exp),
    make(s.LinearBinding, multiplicity_sign >> multiplicity, make(s.PatternBinding, typed_pat, rhs)),
)
