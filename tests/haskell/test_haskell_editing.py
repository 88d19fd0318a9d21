"""`render` on trees that no parse gave."""

import copy
import random

import pytest

from haskell_subset import parse, render
from haskell_subset import syntax as s
from haskell_subset.node import Node

EXTENSIONS = ["GHC2024", "ViewPatterns", "MultiWayIf"]

# What a whole text looks like, and texts with a hole in each place that a node can have.
SORTS = {
    "expression": (
        "z = %s",
        "a; hole b; f a hole; f hole b; hole + b; a + hole; - hole; hole :: T; (hole +); (+ hole); hole {a = b};"
        r"\a -> hole; let in hole; if hole then a else b; if a then b else hole; case hole of {}; do {hole}; [hole ..]",
    ),
    "pattern": (
        "z = do { %s <- a }",
        "a; A; -1; A hole b; hole : b; a : hole; a@hole; ~hole; !hole; (hole, a); hole :: T; A {a = hole}",
    ),
    "type": (
        "z :: %s",
        "a; hole b; A hole b; A @hole; hole -> b; (a -> hole) -> c; hole + b; hole => b; forall a. hole; [hole]",
    ),
}


def read(sort, text):
    item = parse(SORTS[sort][0] % text, extensions=EXTENSIONS).body.items[0]
    if sort == "type":
        return item.type
    return item.right.body if sort == "expression" else item.right.body.statements.items[0].pattern


def rebuilt(value, change):
    if isinstance(value, list):
        return [rebuilt(item, change) for item in value]
    if not isinstance(value, Node):
        return value
    twin = copy.copy(value)
    for name, field in value.fields():
        setattr(twin, name, rebuilt(field, change))
    return change(twin)


def filled(outer, inner):
    return rebuilt(outer, lambda node: inner if getattr(node, "name", None) == "hole" else node)


def shape(tree):
    """Without parentheses, and with `a -> (b -> c)` as `a -> b -> c`."""

    def plain(node):
        if isinstance(node, s.FunctionType) and isinstance(node.parts[-1], s.FunctionType):
            node.parts[-1:] = node.parts[-1].parts
        return node.inner if type(node).__name__.startswith("Parenthesized") else node

    return rebuilt(tree, plain)


@pytest.mark.parametrize("sort", SORTS)
def test_any_node_in_any_place_is_read_back_with_its_shape(sort):
    forms = [read(sort, text) for text in SORTS[sort][1].split(";")]
    rng = random.Random(0)
    trees = [filled(outer, inner) for outer in forms for inner in forms]
    trees += [filled(rng.choice(forms), rng.choice(trees)) for _ in range(80)]
    for tree in trees:
        assert shape(read(sort, render(tree))) == shape(tree), render(tree)


def test_parentheses_that_are_taken_out_come_back_only_where_needed():
    tree = read("expression", r"f (do {a}) (b) + (- c) * (g x) + (\x -> x) + (\y -> y)")
    assert " ".join(render(shape(tree)).split()) == r"f (do { a }) b + (- c) * g x + (\ x -> x) + \ y -> y"


def test_nodes_need_no_spans():
    a, b = s.Variable("a", None), s.Variable("b", None)
    chain = s.Chain([s.Negation(a, None), s.Operator("^", None), b], None)
    assert render(s.Application(a, [chain, s.Lambda([a], b, None)], None)) == r"a ((- a) ^ b) (\ a -> b)"
