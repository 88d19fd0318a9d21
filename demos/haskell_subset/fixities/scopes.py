"""Which names each construct binds. A bound name has the fixity declared with it, or else the default."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from .. import syntax as s
from ..node import Node, children
from .known import DEFAULT, Fixity

_TYPE_DECLARATIONS = (s.TypeSynonym, s.Data, s.Gadt, s.TypeData, s.Class, s.TypeFamily, s.DataFamily)


class Scope(NamedTuple):
    """A key is whether the name is a type's, and the name."""

    fixities: dict[tuple[bool, str], Fixity]
    outer: "Scope | None"

    def fixity(self, of_type: bool, name: str) -> Fixity | None:
        scope: Scope | None = self
        while scope and (of_type, name) not in scope.fixities:
            scope = scope.outer
        return scope.fixities[of_type, name] if scope else None

    def with_all(self, binders: Iterable[Node]) -> "Scope":
        """Within declarations, patterns or statements."""
        found: dict[tuple[bool, str], Fixity] = {}
        declarations: list[s.Fixity] = []
        for key in _bound(binders, declarations):
            found[key] = DEFAULT
        for one in declarations:
            digits = one.precedence or "9"
            for operator in one.operators:
                keys = [(True, operator.name), (False, operator.name)]
                keys = [key for key in keys if one.namespace in (None, "type" if key[0] else "data")]
                # A name that is not seen to be bound may come from a splice or a wildcard.
                for key in [key for key in keys if key in found] or keys:
                    found[key] = Fixity(one.keyword, int(digits[-1]))
        return Scope(found, self) if found else self


def inner_scopes(node: Node, scope: Scope) -> dict[int, Scope]:
    """The scope of each child, or grandchild in a block, that has another than `scope`, by its id."""
    match node:
        case s.RightHandSide(_, s.Block(binders)) | s.Let(s.Block(binders)) | s.DeclarationQuote(s.Block(binders)):
            return dict.fromkeys(map(id, children(node)), scope.with_all(binders))
        case s.RecursiveDo(s.Block(binders)) | s.QualifiedDo(_, "mdo", s.Block(binders)):
            return {id(node.statements): scope.with_all(binders)}
        case s.Lambda(patterns, body):
            return {id(body): scope.with_all(patterns)}
        case s.CasesAlternative(patterns, right):
            return {id(right): scope.with_all(patterns)}
        case s.Alternative(pattern, last) | s.Proc(pattern, last):
            return {id(last): scope.with_all([pattern])}
        case s.FunctionClause(head, right):
            return {id(right): scope.with_all([head])}
        case s.Do(s.Block(statements)) | s.QualifiedDo(_, _, s.Block(statements)):
            return _in_turn(statements, scope)
        case s.Guarded(statements, result) | s.Comprehension(result, statements):
            return _in_turn([*statements, result], scope)
        case s.ParallelComprehension(element, branches):
            return {id(element): scope.with_all(one for branch in branches for one in branch.qualifiers)}
        case s.Branch(statements):
            return _in_turn(statements, scope)
    return {}


def _in_turn(statements: Sequence[Node], scope: Scope) -> dict[int, Scope]:
    scopes = {}
    for statement in statements:
        inner = scope if isinstance(statement, s.Expression) else scope.with_all([statement])
        scopes[id(statement)] = scope if isinstance(statement, s.Generator) else inner
        scope = inner
    return scopes


def _bound(binders: Iterable[Node], declarations: list[s.Fixity]) -> Iterator[tuple[bool, str]]:
    """Also collects the fixity declarations among them."""
    stack = list(binders)
    while stack:
        node = stack.pop()
        if isinstance(node, _TYPE_DECLARATIONS):
            yield True, _defined(node.head)
        match node:
            case s.Fixity():
                declarations.append(node)
            case s.FunctionClause(head) | s.PatternSynonym(head):
                yield False, _defined(head)
            case s.Signature(names) | s.GadtConstructor(names):
                yield from ((False, name) for name in names)
            case s.InfixConstructor(_, s.Operator(name)) | s.Foreign("import", name=name) | s.FieldPun(name):
                yield False, name
            case s.VariablePattern(name) | s.AsPattern(name) | s.PrefixConstructor(name) | s.RecordConstructor(name):
                yield False, name
                stack += children(node)
            case s.PatternBinding(pattern) | s.Generator(pattern) | s.ViewPattern(_, pattern):
                stack.append(pattern)
            case s.Instance(body=body):
                stack += [item for item in body.items if isinstance(item, s.DataInstance)] if body else []
            case _ if not isinstance(node, s.Expression | s.Type | s.Import | s.SpliceDeclaration):
                stack += children(node)


def _defined(head: Node | str) -> str:
    """The name that the left side of a definition is about."""
    while not isinstance(head, str):
        match head:
            case s.PrefixHead(inner) | s.TypeApplication(inner) | s.KindedType(inner) | s.ParenthesizedType(inner):
                head = inner
            case s.InfixHead(_, operator) | s.ChainType([_, operator, *_]) | s.ChainPattern([_, operator, *_]):
                head = operator
            case _:
                head = getattr(head, "name", "")
    return head
