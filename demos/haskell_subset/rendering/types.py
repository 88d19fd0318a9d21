"""Types and patterns."""

from .. import syntax as s
from ..node import Node
from .pieces import Piece, joined, listed, prefix_name, unboxed, words


def quantifier(binders: list[s.Type] | None) -> Piece:
    return None if binders is None else [words("forall", *binders), "."]


def type_(node: Node) -> Piece:
    match node:
        case s.TypeVariable(name) | s.TypeConstructor(name):
            return prefix_name(name)
        case s.TypeApplication(function, arguments):
            return words(function, *arguments)
        case s.FunctionType([first, *rest]):
            arrows = node.arrows or ["->"] * len(rest)
            return words(first, *(words(arrow, part) for arrow, part in zip(arrows, rest, strict=True)))
        case s.ParenthesizedType(inner):
            return ["(", inner, ")"]
        case s.TupleType(items):
            return listed("(", items, ")")
        case s.ListType(item):
            return ["[", item, "]"]
        case s.QualifiedType(context, body):
            return words(context, "=>", body)
        case s.StrictType(inner):
            return ["!", inner]
        case s.LazyType(inner):
            return ["~", inner]
        case s.ForallType(binders, visible, body):
            return words(words("forall", *binders, "->") if visible else quantifier(binders), body)
        case s.InferredBinder(inner):
            return ["{", inner, "}"]
        case s.KindedType(inner, kind):
            return words(inner, "::", kind)
        case s.StarType(sign):
            return sign
        case s.WildcardType():
            return "_"
        case s.ChainType(parts):
            return words(*parts)
        case s.Promoted(s.TypeList(items)):
            return listed("'[", items, "]")
        case s.Promoted(s.TupleType(items)):
            return listed("'(", items, ")")
        case s.Promoted(s.TypeConstructor(name) | s.TypeVariable(name)) if name[1:2] == "'":
            return f"' {name}"  # `'A'` would be a character
        case s.Promoted(promoted):
            return ["'", promoted]
        case s.TypeList(items):
            return listed("[", items, "]")
        case s.LinearFunctionType(argument, multiplicity, arrow, result):
            return words(argument, multiplicity and ["%", multiplicity], arrow, result)
        case s.ImplicitParameterType(name, inner):
            return words(f"?{name}", "::", inner)
        case s.UnboxedTupleType(items):
            return unboxed(items)
        case s.UnboxedSumType(items):
            return unboxed(items, " | ")
        case s.RecordType(signatures):
            return listed("{", signatures, "}")
        case s.TypeArgument(inner):
            return ["@", inner]
        case s.ExplicitType(keyword, inner):
            return words("type" if keyword else None, inner)
    return None


def pattern(node: Node) -> Piece:
    match node:
        case s.VariablePattern(name):
            return prefix_name(name)
        case s.Wildcard():
            return "_"
        case s.ConstructorPattern(name, arguments):
            return words(prefix_name(name), *arguments)
        case s.ChainPattern(parts):
            return words(*parts)
        case s.ParenthesizedPattern(inner):
            return ["(", inner, ")"]
        case s.TuplePattern(items):
            return listed("(", items, ")")
        case s.ListPattern(items):
            return listed("[", items, "]")
        case s.NegativePattern(number):
            return words("-", number)
        case s.AsPattern(name, inner):
            return [prefix_name(name), "@", inner]
        case s.LazyPattern(inner):
            return ["~", inner]
        case s.RecordPattern(name, fields):
            return words(prefix_name(name), listed("{", fields, "}"))
        case s.BangPattern(inner):
            return ["!", inner]
        case s.ViewPattern(view, inner):
            return words(view, "->", inner)
        case s.AnnotatedPattern(inner, annotation):
            return words(inner, "::", annotation)
        case s.NPlusKPattern(name, number):
            return words(name, "+", number)
        case s.OrPattern(items):
            return joined("; ", items)
        case s.UnboxedTuplePattern(items):
            return unboxed(items)
    return None
