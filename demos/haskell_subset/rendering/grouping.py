"""The parentheses that an edited tree needs in order to be read back with its shape. A parsed tree needs none."""

import copy
from typing import Any

from .. import syntax as s
from ..node import Node

# The kinds of node that hold together no more tightly than so. Each set includes the one above.
_TYPED: set[type] = {s.Annotated, s.ArrowApplication, s.KindedType, s.AnnotatedPattern, s.ViewPattern}
_ARROWS = _TYPED | {s.FunctionType, s.LinearFunctionType, s.ForallType, s.QualifiedType, s.ImplicitParameterType}
_ARROWS |= {s.OrPattern, s.NPlusKPattern}
_CHAINS = _ARROWS | {s.Chain, s.ChainPattern, s.ChainType}
_NEGATED = _CHAINS | {s.Negation, s.NegativePattern}
_OPEN_BLOCKS: set[type] = {s.Lambda, s.Let, s.If, s.Proc}  # these take in all that follows them
_BLOCKS = _OPEN_BLOCKS | {s.Case, s.Do, s.LambdaCase, s.LambdaCases, s.MultiWayIf, s.RecursiveDo, s.QualifiedDo}
_APPLIED = _NEGATED | _BLOCKS | {s.Application, s.ConstructorPattern, s.TypeApplication}
_SIGNED = _APPLIED | {s.LazyPattern, s.BangPattern, s.StrictType, s.LazyType, s.PrefixNegation}

# For each field, what cannot stand there bare.
_TOO_LOOSE: dict[type, dict[str, set[type]]] = {
    s.Application: {"function": _APPLIED, "arguments": _APPLIED},
    s.Chain: {"items": _NEGATED},
    s.Negation: {"operand": _NEGATED},
    s.Annotated: {"expression": _TYPED, "type": _TYPED},
    s.ArrowApplication: {"left": _TYPED, "right": set()},
    s.ArrowForm: {"operator": _APPLIED, "commands": _APPLIED - _BLOCKS},
    s.LeftSection: {"operand": _NEGATED, "operator": set()},
    s.RightSection: {"operator": set(), "operand": _NEGATED},
    s.Record: {"base": _SIGNED},
    s.FieldAccess: {"record": _SIGNED},
    s.Splice: {"body": _SIGNED},
    s.PrefixNegation: {"operand": _SIGNED},
    s.Static: {"body": _APPLIED},
    s.Lambda: {"parameters": _APPLIED},
    s.PrefixHead: {"parameters": _APPLIED},
    s.InfixHead: {"left": _CHAINS, "operator": set(), "right": _CHAINS},
    s.CasesAlternative: {"patterns": _APPLIED},
    s.Proc: {"pattern": _APPLIED},
    s.Alternative: {"pattern": _TYPED},
    **{kind: {"pattern": _ARROWS - {s.AnnotatedPattern}} for kind in (s.Generator, s.PatternBinding)},
    s.ConstructorPattern: {"arguments": _APPLIED},
    s.ChainPattern: {"items": _CHAINS},
    **{kind: {"pattern": _SIGNED} for kind in (s.AsPattern, s.LazyPattern, s.BangPattern)},
    s.TypeApplication: {"function": _APPLIED, "arguments": _APPLIED},
    s.TypeArgument: {"type": _SIGNED},
    s.ChainType: {"items": _CHAINS},
    s.FunctionType: {"parts": _ARROWS},
    s.LinearFunctionType: {"argument": _ARROWS, "multiplicity": _SIGNED},
    **{kind: {"inner": _SIGNED} for kind in (s.StrictType, s.LazyType)},
    s.QualifiedType: {"context": _ARROWS, "body": _TYPED},
    **{kind: {"context": _ARROWS} for kind in (s.Class, s.Instance, s.Data, s.ExistentialConstructor)},
    s.PrefixConstructor: {"arguments": _APPLIED},
    s.InfixConstructor: {"left": _CHAINS, "right": _CHAINS},
    s.AnnotatedPattern: {"pattern": _ARROWS, "type": _TYPED},
    s.KindedType: {"type": _TYPED, "kind": _TYPED},
    s.ViewPattern: {"view": _TYPED},
    s.Signature: {"type": _TYPED},
}

# What may stand there after all if the source had it so: `when a do b`, `- a + b`, `(a + b +)`, `x:xs +++ ys`.
_IF_WRITTEN_SO: dict[type, set[type]] = {
    s.Application: _BLOCKS,
    s.Chain: {s.Negation},
    s.LeftSection: {s.Chain, s.Negation},
    s.RightSection: {s.Chain, s.Negation},
    s.InfixHead: {s.ChainPattern},
    s.QualifiedType: _ARROWS,
}


def grouped(node: Node) -> Node:
    """The node, or a copy of it whose children are in parentheses where they have to be."""
    fields = _TOO_LOOSE.get(type(node), {})
    slots = [(name, part) for name in fields for part in _listed(getattr(node, name))]
    parts: list[Any] = [part for _, part in slots]
    loose = {index for index, (name, _) in enumerate(slots) if _needs_parentheses(node, parts, index, fields[name])}
    if not loose:
        return node
    twin = copy.copy(node)
    # Those of a pattern or a type are written alike.
    parts = [s.Parenthesized(part, part.span) if index in loose else part for index, part in enumerate(parts)]
    for field in fields:
        values = [part for (name, _), part in zip(slots, parts, strict=True) if name == field]
        if values:
            setattr(twin, field, values[0] if isinstance(getattr(node, field), Node) else values)
    return twin


def _listed(value: Any) -> list[Node]:
    return [value] if isinstance(value, Node) else list(value or ())


def _needs_parentheses(parent: Node, parts: list[Node], index: int, too_loose: set[type]) -> bool:
    part, is_last = parts[index], index == len(parts) - 1
    if not is_last and isinstance(part, s.Expression) and _is_open(part):
        return True
    if type(part) not in too_loose or (isinstance(part, s.ConstructorPattern) and not part.arguments):
        return False
    if isinstance(parent, s.FunctionType) and is_last:
        return type(part) in _TYPED
    if type(part) in _IF_WRITTEN_SO.get(type(parent), ()):
        around = parts[max(0, index - 1) : index + 2]
        return not all(map(_were_neighbours, around, around[1:]))
    return True


def _is_open(node: Node) -> bool:
    """Whether it ends in a lambda or the like, which would take in what follows."""
    while isinstance(node, s.Chain | s.Application | s.Negation):
        if isinstance(node, s.Negation):
            node = node.operand
        elif last := (node.items if isinstance(node, s.Chain) else node.arguments)[-1:]:
            if isinstance(node, s.Application) and not _were_neighbours(*[node.function, *node.arguments][-2:]):
                return False  # it gets parentheses of its own
            node = last[0]
        else:
            return False
    return type(node) in _OPEN_BLOCKS


def _were_neighbours(left: Node, right: Node) -> bool:
    first, second = left.span, right.span
    if not (first and second and first.source == second.source):
        return False
    if first.end > second.start:
        return first == second  # both came out of one macro
    between = first.part(first.end, second.start).text
    if between.strip() in ("", "=>", "⇒"):
        return True
    from ..scanning import Gaps

    return Gaps(between).token_after(0) == len(between)
