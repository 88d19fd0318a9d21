"""Grouping each chain by the fixities of its operators."""

import copy
from collections.abc import Iterable
from typing import Any, NamedTuple

from indentation import ParseError

from .. import syntax as s
from ..node import Node
from ..source import TAB_WIDTH
from .known import Fixity, Imported, declared
from .scopes import Scope, inner_scopes

_NEGATION = Fixity("infixl", 6)
_CHAINS = (s.Chain, s.ChainPattern, s.ChainType)


class _Sign(NamedTuple):
    node: Node  # an operator, or a `Negation` that waits for its operand
    fixity: Fixity

    def __str__(self) -> str:
        return f"{'a prefix `-`' if isinstance(self.node, s.Negation) else f'`{_name(self.node)}`'} ({self.fixity})"


class _Unresolved(Exception):
    """Has a node and a reason for each error."""


def resolved(module: s.Module, fixities: Iterable[str]) -> tuple[s.Module, list[ParseError]]:
    module = copy.deepcopy(module)
    resolver = _Resolver(module, declared(fixities))
    scopes: dict[int, Scope] = {}
    stack: list[tuple[Node, Scope]] = [(module, resolver.top)]
    while stack:
        node, scope = stack.pop()
        scopes |= inner_scopes(node, scope)
        for field, value in node.fields():
            parts: list[Any] = value if isinstance(value, list) else [value]
            for index, part in enumerate(parts):
                if isinstance(part, Node):
                    inner = scopes.pop(id(part), scope)
                    parts[index] = resolver.regrouped(part, inner)
                    stack.append((parts[index], inner))
            if isinstance(value, Node):
                setattr(node, field, parts[0])
    return module, sorted(resolver.errors, key=lambda error: error.index)


class _Resolver:
    def __init__(self, module: s.Module, given: dict[str, Fixity]) -> None:
        self.top = Scope({}, None).with_all(module.body.items)
        self.errors: list[ParseError] = []
        self._imported = Imported(module, given)
        self._done: dict[int, Node] = {}

    def regrouped(self, node: Node, scope: Scope) -> Node:
        """A chain that cannot be grouped stays flat."""
        try:
            if isinstance(node, _CHAINS) and id(node) not in self._done:
                root = self._grouped(type(node), node.items, scope)
                if node.pragmas:
                    root.pragmas = node.pragmas + root.pragmas
                return root
            if isinstance(node, s.LeftSection | s.RightSection) and isinstance(node.operand, s.Chain | s.Negation):
                self._regroup_section(node, scope)
        except _Unresolved as faults:
            for place, reason in faults.args:
                span = place.span
                self.errors.append(ParseError((), span.source, span.start, reason=reason, tab_width=TAB_WIDTH))
        return node

    def _regroup_section(self, section: s.LeftSection | s.RightSection, scope: Scope) -> None:
        """Section 3.5: `(e op)` is allowed if `e op x` groups as `(e) op x`."""
        operand, hole = section.operand, s.Gap(section.span)
        self._done[id(operand)] = operand
        items = operand.items if isinstance(operand, s.Chain) else [operand]
        is_left = isinstance(section, s.LeftSection)
        whole = [*items, section.operator, hole] if is_left else [hole, section.operator, *items]
        root: Any = self._grouped(s.Chain, whole, scope)
        if not (isinstance(root, s.Chain) and root.items[1] is section.operator):
            reason = f"in a section, `{section.operator.name}` must bind less tightly than the rest; add parentheses"
            raise _Unresolved((section.operator, reason))
        section.operand = root.items[0 if is_left else 2]  # type: ignore[assignment]
        if isinstance(operand, s.Chain) and operand.pragmas:
            section.operand.pragmas = operand.pragmas

    def _grouped(self, kind: type[Any], items: list[Any], scope: Scope) -> Node:
        if len(items) == 3 and s.Negation not in map(type, items):
            return self._finished(kind(list(items), items[0].span.through(items[2].span)))  # whatever the fixity
        operands: list[Any] = []
        waiting: list[_Sign] = []
        for sign, operand in zip([None, *self._signs(kind, items[1::2], scope)], items[::2], strict=True):
            if sign:
                while waiting and _binds_first(waiting[-1], sign):
                    self._apply(kind, waiting.pop(), operands)
                waiting.append(sign)
            if isinstance(operand, s.Negation):
                if sign and sign.fixity.precedence >= _NEGATION.precedence:
                    raise _Unresolved((operand, _clash(sign, _Sign(operand, _NEGATION))))
                waiting.append(_Sign(operand, _NEGATION))
                operand = operand.operand
            operands.append(operand)
        while waiting:
            self._apply(kind, waiting.pop(), operands)
        root: Node = operands[0]
        return root

    def _apply(self, kind: type[Any], sign: _Sign, operands: list[Any]) -> None:
        right = operands.pop()
        if isinstance(sign.node, s.Negation):
            negation = copy.copy(sign.node)
            negation.operand, negation.span = right, negation.span.through(right.span)
            operands.append(negation)
        else:
            left = operands.pop()
            operands.append(self._finished(kind([left, sign.node, right], left.span.through(right.span))))

    def _finished(self, chain: Node) -> Node:
        self._done[id(chain)] = chain
        return chain

    def _signs(self, kind: type, operators: list[Node], scope: Scope) -> list[_Sign]:
        signs: list[_Sign] = []
        unknown: dict[str, tuple[Node, str]] = {}
        for operator in operators:
            name, of_type = _name(operator), kind is s.ChainType and not isinstance(operator, s.Promoted)
            own_name = name.removeprefix(self._imported.own_qualifier)
            where = scope if own_name == name else self.top
            fixity = where.fixity(of_type, own_name)
            if of_type and not fixity and own_name.startswith(":"):
                fixity = where.fixity(False, own_name)  # a constructor is promoted without its tick
            if fixity := fixity or self._imported.fixity(name, of_type):
                signs.append(_Sign(operator, fixity))
            else:
                unknown.setdefault(name, (operator, f"the fixity of `{name}` is not known, so its chain is left flat"))
        if unknown:
            raise _Unresolved(*unknown.values())
        return signs


def _name(operator: Any) -> str:
    name: str = getattr(operator, "inner", operator).name  # it may be `Promoted`
    return name


def _binds_first(left: _Sign, right: _Sign) -> bool:
    if left.fixity.precedence != right.fixity.precedence:
        return left.fixity.precedence > right.fixity.precedence
    if left.fixity != right.fixity or left.fixity.keyword == "infix":
        raise _Unresolved((right.node, _clash(left, right)))
    return left.fixity.keyword == "infixl"


def _clash(left: _Sign, right: _Sign) -> str:
    return f"{left} and {right} cannot be mixed without parentheses"
