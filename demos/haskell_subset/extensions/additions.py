"""Where the extensions join the report's grammar, whose files know this one as `more`.

With every switch off, each of these fails, matches nothing, or is the report's own rule.
"""

from indentation import Parser, alt

from .. import syntax as s
from ..characters import keyword
from ..make import make
from . import (
    arrows,
    blocks,
    classes,
    data,
    families,
    literals,
    modules,
    patterns,
    quotes,
    records,
    synonyms,
    terms,
    tokens,
    tuples,
    types,
)
from .switches import extension

_generated = quotes.splice | quotes.quasi_quote
gcon = tuples.constructor
number = literals.number

# Types

atype: Parser[s.Type] = alt(types.simple_atype, tuples.type_, _generated).named("extended_atype")
type_argument = types.type_applications >> types.type_argument
optype = types.optype
quantified_type = types.quantified_type
type_suffix = types.type_suffix
result_ends = types.result_ends
kinded_type = types.kinded_type
further_types = types.further_types
after_context = types.after_context

# Patterns

apat: Parser[s.Pattern] = alt(
    patterns.bang_pattern, literals.literal, tuples.pattern, _generated, terms.explicit_type_pattern
).named("extended_apat")
constructor_type_argument = extension("TypeAbstractions", "TypeApplications") >> types.type_argument
type_parameter = extension("TypeAbstractions") >> types.type_argument
typed_pat = patterns.typed_pat
bracketed_pat = patterns.bracketed_pat
alt_pat = patterns.alt_pat
short_field = records.short_field

# Expressions

atom: Parser[s.Expression] = alt(
    literals.literal,
    quotes.quote,
    _generated,
    make(s.Constructor, tuples.constructor),
    tuples.expression,
    tuples.tuple_section,
    records.projection,
    arrows.form,
    terms.simple_atom,
).named("extended_atom")
no_quote = quotes.no_quote
type_in_parens = terms.type_in_parens
gap = tuples.gap
qual = terms.transform
parallel = terms.parallel
field_path = records.field_path
field_access = records.field_access

block_exp = alt(blocks.lambda_case, blocks.multi_way_if, blocks.other_do, arrows.abstraction)
no_lambda_cases = blocks.no_lambda_cases
branch_start = blocks.branch_start
stmts = blocks.stmts
stmt = blocks.rec_statement
read_once = patterns.read_once

pragma = tokens.pragma
argument = blocks.argument
no_argument_left = blocks.no_argument_left
block_arguments = blocks.arguments_of_block
arrow_tail = tokens.arrow_tail
arrow_application = arrows.application

# Declarations

decl = terms.binding
fixity_namespace = modules.namespace.optional()

tycon = types.declared_operator
binder = types.binder
infix_head = types.infix_head
further_binders = types.further_binders
lazy_type = data.lazy_type
constr = data.existential
deriving = data.deriving_clauses
dclass = data.dclass

class_variables = classes.class_variables
dependencies = classes.dependencies
instance_head = classes.instance_head
cdecl = families.in_class | classes.default_signature
idecl = families.in_instance | classes.instance_signature

callconv = alt(
    extension("CApiFFI") >> keyword("capi"),
    extension("GHCForeignImportPrim") >> keyword("prim"),
    extension("JavaScriptFFI") >> keyword("javascript"),
)
safety = extension("InterruptibleFFI") >> keyword("interruptible")

topdecl: Parser[s.TopDeclaration] = alt(families.topdecl, data.topdecl, synonyms.topdecl, classes.named_default)
declaration_splice = quotes.declaration_splice
