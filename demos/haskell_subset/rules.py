"""The report's nonterminals that are used before they are defined, or that the extensions build on."""

from indentation import Forward, forward

from . import syntax as s

# types.py
qualified_type: Forward[s.Type] = forward("qualified_type")
type_: Forward[s.Type] = forward("type")
btype: Forward[s.Type] = forward("btype")
atype: Forward[s.Type] = forward("atype")
tyvar: Forward[s.TypeVariable] = forward("tyvar")

# patterns.py
pat: Forward[s.Pattern] = forward("pat")
apat: Forward[s.Pattern] = forward("apat")

# expressions.py
exp: Forward[s.Expression] = forward("exp")
infixexp: Forward[s.Expression] = forward("infixexp")
block_exp: Forward[s.Expression] = forward("block_exp")
aexp: Forward[s.Expression] = forward("aexp")
atom: Forward[s.Expression] = forward("atom")
stmt: Forward[s.Statement] = forward("stmt")
alts: Forward[s.Block[s.Alternative]] = forward("alts")
alt_rhs: Forward[s.RightHandSide] = forward("alt_rhs")
gdpat: Forward[s.Guarded] = forward("gdpat")
rhs: Forward[s.RightHandSide] = forward("rhs")

# declarations.py
topdecl: Forward[s.TopDeclaration] = forward("topdecl")
decl: Forward[s.Declaration] = forward("decl")
signature: Forward[s.Signature] = forward("signature")
simpletype: Forward[s.Type] = forward("simpletype")
data_context: Forward[s.Type | None] = forward("data_context")
constrs: Forward[list[s.DataConstructor]] = forward("constrs")
constr: Forward[s.DataConstructor] = forward("constr")
fielddecl: Forward[s.Signature] = forward("fielddecl")
strict: Forward[s.Type] = forward("strict")
deriving: Forward[s.Type | list[s.DerivingClause] | None] = forward("deriving")
dclasses: Forward[s.Type] = forward("dclasses")
