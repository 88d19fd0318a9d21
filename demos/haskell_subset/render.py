"""A syntax tree as text with every brace and semicolon written out."""

import re
from collections.abc import Iterable, Sequence
from enum import Enum, auto
from typing import TypeAlias

from . import syntax as s
from .node import Node

_DEEPEST_MARGIN = 30


class _Layout(Enum):
    """Line breaks are only for the reader: the text means the same on one line."""

    INDENT = auto()
    BREAK = auto()
    DEDENT = auto()


_Piece: TypeAlias = "str | Node | _Layout | Sequence[_Piece] | None"


def render(node: Node) -> str:
    """The source text of a module, or of any node in one."""
    texts: list[str] = []
    stack: list[_Piece] = ["\n" if isinstance(node, s.Module) else None, node]
    depth = 0
    while stack:
        piece = stack.pop()
        if isinstance(piece, str):
            texts.append(piece)
        elif isinstance(piece, Node):
            stack.append(_expression(piece) or _pattern_or_type(piece) or _declaration(piece) or _module_part(piece))
        elif isinstance(piece, list):
            stack += reversed(piece)
        elif piece:
            depth += (piece is _Layout.INDENT) - (piece is _Layout.DEDENT)
            texts.append("\n" + "  " * min(depth, _DEEPEST_MARGIN))
    return "".join(texts)


def _joined(separator: _Piece, items: Iterable[_Piece]) -> list[_Piece]:
    return [piece for item in items if item is not None for piece in (separator, item)][1:]


def _words(*items: _Piece) -> list[_Piece]:
    return _joined(" ", items)


def _listed(opening: str, items: Iterable[_Piece], closing: str) -> list[_Piece]:
    return [opening, _joined(", ", items), closing]


def _is_symbolic(name: str) -> bool:
    return not re.search(r"[\w'\u0300-\u036f)\]]\Z", name)


def _name(name: str) -> str:
    return f"({name})" if _is_symbolic(name) else name


def _right(side: s.RightHandSide, sign: str) -> _Piece:
    if isinstance(side.body, list):
        body = _joined(" ", (_words("|", _joined(", ", one.guards), sign, one.body) for one in side.body))
    else:
        body = _words(sign, side.body)
    return _words(body, side.where and _words("where", side.where))


def _expression(node: Node) -> _Piece:
    match node:
        case s.Variable(name) | s.Constructor(name):
            return _name(name)
        case s.Operator(name):
            return name if _is_symbolic(name) else f"`{name}`"
        case s.Literal(_, text):
            return re.sub(r"\\\^.|\\(\s+)\\|\\.", lambda escape: "\\ \\" if escape[1] else escape[0], text)
        case s.Application(function, arguments) | s.TypeApplication(function, arguments):
            return _words(function, *arguments)
        case s.Chain(items) | s.ChainPattern(items):
            return _words(*items)
        case s.Parenthesized(inner) | s.ParenthesizedPattern(inner) | s.ParenthesizedType(inner):
            return ["(", inner, ")"]
        case s.Tuple(items) | s.TuplePattern(items) | s.TupleType(items):
            return _listed("(", items, ")")
        case s.List(items) | s.ListPattern(items):
            return _listed("[", items, "]")
        case s.Negation(operand) | s.NegativePattern(operand):
            return _words("-", operand)
        case s.Annotated(expression, type_):
            return _words(expression, "::", type_)
        case s.Lambda(parameters, body):
            return _words("\\", *parameters, "->", body)
        case s.Let(declarations, body):
            return _words("let", declarations, "in", body)
        case s.If(condition, consequent, alternative):
            return _words("if", condition, "then", consequent, "else", alternative)
        case s.Case(subject, alternatives):
            return _words("case", subject, "of", alternatives)
        case s.Alternative(pattern, right):
            return _words(pattern, _right(right, "->"))
        case s.Do(statements):
            return _words("do", statements)
        case s.Generator(pattern, source):
            return _words(pattern, "<-", source)
        case s.LetStatement(declarations):
            return _words("let", declarations)
        case s.Range(first, second, last):
            return ["[", _words(_joined(", ", [first, second]), "..", last), "]"]
        case s.Comprehension(element, qualifiers):
            return ["[", _words(element, "|", _joined(", ", qualifiers)), "]"]
        case s.LeftSection(left, right) | s.RightSection(left, right):
            return ["(", _words(left, right), ")"]
        case s.Record(base, bindings):
            return _words(base, _listed("{", bindings, "}"))
        case s.Field(name, value):
            return _words(_name(name), "=", value)
        case s.Block([]):
            return "{}"
        case s.Block(items):
            return ["{", _Layout.INDENT, _joined([";", _Layout.BREAK], items), _Layout.DEDENT, "}"]
    return None


def _pattern_or_type(node: Node) -> _Piece:
    match node:
        case s.VariablePattern(name) | s.TypeVariable(name) | s.TypeConstructor(name):
            return _name(name)
        case s.Wildcard():
            return "_"
        case s.ConstructorPattern(name, arguments) | s.PrefixConstructor(name, arguments):
            return _words(_name(name), *arguments)
        case s.AsPattern(name, pattern):
            return [_name(name), "@", pattern]
        case s.LazyPattern(pattern):
            return ["~", pattern]
        case s.RecordPattern(name, fields) | s.RecordConstructor(name, fields):
            return _words(_name(name), _listed("{", fields, "}"))
        case s.FunctionType(parts):
            return _joined(" -> ", parts)
        case s.ListType(item):
            return ["[", item, "]"]
        case s.QualifiedType(context, body):
            return _words(context, "=>", body)
        case s.StrictType(inner):
            return ["!", inner]
    return None


def _declaration(node: Node) -> _Piece:
    match node:
        case s.Signature(names, type_):
            return _words(_joined(", ", map(_name, names)), "::", type_)
        case s.Fixity(keyword, precedence, operators):
            return _words(keyword, precedence, _joined(", ", operators))
        case s.PrefixHead(function, parameters):
            return _words(_name(function) if isinstance(function, str) else ["(", function, ")"], *parameters)
        case s.InfixHead(left, operator, right) | s.InfixConstructor(left, operator, right):
            return _words(left, operator, right)
        case s.FunctionClause(left, right) | s.PatternBinding(left, right):
            return _words(left, right)
        case s.RightHandSide():
            return _right(node, "=")
        case s.Guarded(guards, body):
            return _words("|", _joined(", ", guards), "=", body)
        case s.TypeSynonym(head, type_):
            return _words("type", head, "=", type_)
        case s.Data(keyword, context, head, constructors, deriving):
            alternatives = _words("=", _joined(" | ", constructors)) if constructors else None
            return _words(
                keyword, context and [context, " =>"], head, alternatives, ["deriving ", deriving] if deriving else None
            )
        case s.Class(context, head, body) | s.Instance(context, head, body):
            keyword = "class" if isinstance(node, s.Class) else "instance"
            return _words(keyword, context and [context, " =>"], head, body and ["where ", body])
        case s.Default(types):
            return _listed("default (", types, ")")
        case s.Foreign(direction, convention, safety, entity, name, type_):
            return _words("foreign", direction, convention, safety, entity, _name(name), "::", type_)
    return None


def _module_part(node: Node) -> _Piece:
    match node:
        case s.Entity(name, None):
            return _name(name)
        case s.Entity(name, list(members)):
            return [
                _name(name),
                _listed("(", (_name(one) if isinstance(one, str) and one != ".." else one for one in members), ")"),
            ]
        case s.ModuleExport(name):
            return _words("module", name)
        case s.Import(qualified, module, alias, hiding, entities):
            names = None if entities is None else _listed("hiding (" if hiding else "(", entities, ")")
            return _words("import qualified" if qualified else "import", module, alias and f"as {alias}", names)
        case s.Header(name, exports):
            return _words("module", name, None if exports is None else _listed("(", exports, ")"), "where")
        case s.Module(header, body):
            pragma = f"{{-# LANGUAGE {', '.join(node.extensions)} #-}}\n" if node.extensions else None
            return [pragma, _words(header, body)]
    raise TypeError(f"cannot render a {type(node).__name__}")
