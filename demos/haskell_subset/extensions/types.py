"""Types: quantifiers, kinds, operators, promotion and linear arrows."""

from indentation import Parser, alt, seq, success

from .. import build, literals
from .. import syntax as s
from ..characters import keyword, lex, prefix, reserved
from ..layout import braces, parens, squares
from ..lexical import (
    arrow,
    backquote,
    close_paren,
    comma,
    conid,
    has_type,
    implies,
    open_paren,
    qcon,
    qconid,
    qconop,
    qsym,
    sym,
    tilde,
    tuple_con,
    varid,
)
from ..make import make
from ..rules import atype, btype, qualified_type, type_, tyvar
from .literals import multiline_string, number
from .switches import either, extension, for_ghc, still_on, turned_off
from .tokens import implicit_name, in_unicode, multiplicity_sign, types_as_arguments

# Kinds

kind_signatures = extension("KindSignatures")


def with_kind(inner: s.Type, kind: s.Type | None) -> s.Type:
    return s.KindedType(inner, kind, inner.span.through(kind.span)) if kind else inner


kind = (has_type >> qualified_type).named("kind")
_kinded_type = seq(type_, (kind_signatures >> kind).optional()).combine(with_kind)
# Where types may be arguments, each pair of parentheses that holds no expression is tried again as a type.
kinded_type = either(types_as_arguments, _kinded_type.memo(), _kinded_type).named("kinded_type")

_star_sign = reserved("*") | in_unicode("*")
_star = make(s.StarType, (kind_signatures | for_ghc) >> still_on("StarIsType", _star_sign) >> _star_sign)
_wildcard = make(lambda _, span: s.WildcardType(span), keyword("_"))

# Binders and quantifiers

_kinded_variable = seq(tyvar | _wildcard, kind_signatures >> kind).combine(with_kind)
_plain_binder = tyvar | make(s.ParenthesizedType, parens(_kinded_variable))
_abstractions = extension("TypeAbstractions")
binder: Parser[s.Type] = alt(
    _plain_binder,
    _abstractions >> _wildcard,
    _abstractions >> make(s.TypeArgument, prefix("@") >> (_plain_binder | _wildcard)),
).named("binder")
_inferred_binder = make(s.InferredBinder, braces(_kinded_variable | tyvar))

_forall = (keyword("forall") | in_unicode("forall")) >> (binder | _inferred_binder).many()
_dot = reserved(".")
quantifier = (_forall << _dot).named("quantifier")
explicit_forall = extension("ExplicitForAll", "RankNTypes", "ScopedTypeVariables")


def forall(body: Parser[s.Type]) -> Parser[s.Type]:
    return explicit_forall >> make(s.ForallType, _forall, _dot.result(False) | arrow.result(True), body)


forall_type = forall(qualified_type).named("forall_type")
quantified_type = forall_type | make(s.ImplicitParameterType, implicit_name, has_type >> type_)

# What may follow the last operand of a chain of arrows

multiplicity = literals.integer.desc("an integer") | atype  # `%1` needs no DataKinds


def _qualify(body: s.Type) -> build.Suffix[s.Type]:
    return lambda context: build.qualified_type(context, body)


def _linear(multiplicity: s.Type | None, sign: str, result: s.Type) -> build.Suffix[s.Type]:
    return lambda argument: s.LinearFunctionType(
        argument, multiplicity, sign, result, argument.span.through(result.span)
    )


def suffix(context_sign: Parser[object], result: Parser[s.Type]) -> Parser[build.Suffix[s.Type] | None]:
    """`=> result`, `%m -> result`, `⊸ result`, or nothing. Each sign commits."""
    lollipop = extension("LinearTypes") >> in_unicode("%1 ->")
    return alt(
        (context_sign >> result).map(_qualify),
        seq(multiplicity_sign >> multiplicity, arrow, result).combine(_linear),
        seq(success(None), lollipop, result).combine(_linear),
        alt(context_sign, multiplicity_sign, lollipop).should_fail(),
    )


_inner_contexts = extension("RankNTypes", "QuantifiedConstraints", "LiberalTypeSynonyms")
type_suffix = suffix(_inner_contexts >> implies, type_)
# Without that extension, all of `a -> Eq b` would pass for the context in `a -> Eq b => b`.
result_ends = _inner_contexts | (for_ghc >> implies).should_fail()


def after_context(body: Parser[s.Type]) -> Parser[s.Type]:
    """GHC needs no extension for a second context, as in `Eq a => Show a => a`."""
    return either(for_ghc, qualified_type, body)


# Operators

type_operators = extension("TypeOperators")
data_kinds = extension("DataKinds")
tick = lex.regex(r"'(?!.'|['\\])")  # anything else starts a character

_not_star = turned_off("StarIsType") | reserved("*").should_fail()
_operator = make(s.Operator, _not_star >> qsym | backquote >> (qconid | varid) << backquote)
_equality = make(s.Operator, tilde.should_fail() >> reserved("~"))
_type_operator = (
    alt(
        (extension("TypeFamilies", "GADTs", "TypeOperators") | for_ghc) >> _equality,
        type_operators >> (_operator | data_kinds >> make(s.Promoted, tick >> qconop)),
    )
    .named("tyop")
    .desc("a type operator")
)


def _chain(first: s.Type, rest: list[tuple[s.Operator | s.Promoted, s.Type]]) -> s.Type:
    if not rest:
        return first
    return s.ChainType([first, *(item for pair in rest for item in pair)], first.span.through(rest[-1][1].span))


optype = seq(btype, seq(_type_operator, btype).many()).combine(_chain).named("optype")

# Only a use between operands needs TypeOperators.
_operator_in_parens = (type_operators | for_ghc) >> open_paren >> _not_star >> qsym << close_paren
declared_operator = type_operators >> open_paren >> sym << close_paren
_declared_infix = make(s.Operator, sym | backquote >> conid << backquote)
infix_head = type_operators >> make(
    lambda left, operator, right, span: s.ChainType([left, operator, right], span), binder, _declared_infix, binder
)
further_binders = either(type_operators | for_ghc, binder.many(), binder.times(0))

# Promotion

further_types = (data_kinds >> comma >> kinded_type).many()
_promotable = alt(
    make(s.TypeConstructor, qcon | tuple_con),
    tyvar,
    make(s.TypeList, squares(kinded_type.sep_by(comma))),
    make(s.TupleType, parens(kinded_type.sep_by(comma, min=2))),
)
_type_literal = alt(multiline_string, number, literals.integer.desc("an integer"), literals.string, literals.char)

type_applications = extension("TypeApplications")
type_argument = make(s.TypeArgument, prefix("@") >> atype).named("type_argument")

simple_atype = alt(
    _star,
    extension("PartialTypeSignatures", "TypeApplications", "TypeFamilies", "TypeAbstractions") >> _wildcard,
    make(s.TypeConstructor, _operator_in_parens),
    data_kinds >> (_type_literal | make(s.Promoted, tick >> _promotable)),
)
