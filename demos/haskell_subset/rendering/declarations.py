"""Declarations, imports and exports."""

from .. import syntax as s
from ..node import Node
from .pieces import Piece, braced, joined, listed, marked, pragmas, prefix_name, prefix_names, words
from .types import quantifier


def _context(context: s.Type | None) -> Piece:
    return context and words(context, "=>")


def _constructors(constructors: list[s.DataConstructor] | s.Block[s.GadtConstructor]) -> Piece:
    if isinstance(constructors, s.Block):
        return words("where", constructors)
    return marked("=", joined(" | ", constructors))


def _deriving(deriving: s.Type | list[s.DerivingClause] | None) -> Piece:
    return words(*deriving) if isinstance(deriving, list) else marked("deriving", deriving)


def declaration(node: Node) -> Piece:
    match node:
        case s.Signature(names, type_) | s.GadtConstructor(names, type_):
            return words(prefix_names(names), "::", type_)
        case s.Fixity(keyword, precedence, operators):
            return words(keyword, precedence, node.namespace, joined(", ", operators))
        case s.PrefixHead(function, parameters):
            return words(prefix_name(function) if isinstance(function, str) else ["(", function, ")"], *parameters)
        case s.InfixHead(left, operator, right) | s.InfixConstructor(left, operator, right):
            return words(left, operator, right)
        case s.FunctionClause(left, right) | s.PatternBinding(left, right):
            return words(left, right)
        case s.TypeSynonym(head, type_):
            return words("type", head, "=", type_)
        case s.PrefixConstructor(name, arguments):
            return words(prefix_name(name), *arguments)
        case s.RecordConstructor(name, signatures):
            return words(prefix_name(name), listed("{", signatures, "}"))
        case s.Data() | s.Gadt():
            body = _constructors(node.constructors), _deriving(node.deriving)
            return words(node.keyword, pragmas(node), _context(node.context), node.head, *body)
        case s.Class(context, head, items):
            dependencies = marked("|", joined(", ", node.dependencies or []))
            return words("class", _context(context), head, dependencies, marked("where", items))
        case s.Instance(context, head, items):
            return words("instance", pragmas(node), _context(context), head, marked("where", items))
        case s.Default(types):
            return words("default", listed("(", types, ")"))
        case s.Foreign(direction, convention, safety, entity, name, type_):
            return words("foreign", direction, convention, safety, entity, prefix_name(name), "::", type_)
    return None


def extended_declaration(node: Node) -> Piece:
    match node:
        case s.ImplicitBinding(name, value):
            return words(f"?{name}", "=", value)
        case s.LinearBinding(multiplicity, binding):
            return words(["%", multiplicity], binding)
        case s.ExistentialConstructor(binders, context, constructor):
            return words(quantifier(binders), _context(context), constructor)
        case s.TypeData(head, constructors):
            return words("type data", head, _constructors(constructors))
        case s.DerivingClause(strategy, classes, via):
            return words("deriving", strategy, classes, marked("via", via))
        case s.StandaloneDeriving(strategy, via, head):
            return words("deriving", strategy, marked("via", via), "instance", pragmas(node), head)
        case s.KindSignature(name, kind):
            return words("type", prefix_name(name), "::", kind)
        case s.RoleAnnotation(name, roles):
            return words("type role", prefix_name(name), *roles)
        case s.Dependency(determining, determined):
            return words(*determining, "->", *determined)
        case s.DefaultSignature(signature):
            return words("default", signature)
        case s.NamedDefault(name, types):
            return words("default", name, listed("(", types, ")"))
        case s.TypeEquation(binders, left, right):
            return words(quantifier(binders), left, "=", right)
        case s.TypeFamily(head, result, injectivity, equations):
            return words("type family", head, marked("=", result), marked("|", injectivity), marked("where", equations))
        case s.TypeInstance(equation):
            return words("type instance", equation)
        case s.DataFamily(head):
            return words("data family", head)
        case s.DataInstance(keyword, binders, context, head, constructors, deriving):
            body = _constructors(constructors), _deriving(deriving)
            return words(keyword, "instance", pragmas(node), quantifier(binders), _context(context), head, *body)
        case s.PatternSynonym(left, bidirectional, right, clauses):
            return words("pattern", left, "=" if bidirectional else "<-", right, marked("where", clauses))
        case s.PatternSynonymSignature(names, type_):
            return words("pattern", prefix_names(names), "::", type_)
        case s.SpliceDeclaration(expression):
            return expression
    return None


def _member(member: str | s.NamespacedEntity) -> Piece:
    return prefix_name(member) if isinstance(member, str) and member != ".." else member


def _import(node: s.Import) -> Piece:
    before = "qualified" if node.qualified and not node.qualified_after else None
    after = "qualified" if node.qualified_after else None
    source = words("safe" if node.safe else None, node.level, before, node.package, node.module, after)
    entities = None if node.entities is None else listed("(", node.entities, ")")
    return words("import", pragmas(node), source, marked("as", node.alias), "hiding" if node.hiding else None, entities)


def module_part(node: Node) -> Piece:
    match node:
        case s.Entity(name, members):
            return [prefix_name(name), None if members is None else listed("(", map(_member, members), ")")]
        case s.NamespacedEntity(namespace, entity):
            return words(namespace, entity)
        case s.ModuleExport(name):
            return words("module", name)
        case s.DefaultExport(name):
            return words("default", name)
        case s.Import():
            return _import(node)
        case s.Header(name, exports):
            return words("module", name, pragmas(node), None if exports is None else listed("(", exports, ")"), "where")
        case s.Module(header, body):
            pragma = f"{{-# LANGUAGE {', '.join(node.extensions)} #-}}\n" if node.extensions else None
            # The LANGUAGE pragma sums up every option, so it has to come last.
            return [*(braced(other) + "\n" for other in node.pragmas), pragma, words(header, body)]
    return None
