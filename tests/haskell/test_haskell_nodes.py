import copy
import inspect
import json
import pickle
from dataclasses import field, replace

import pytest

from haskell_subset import parse
from haskell_subset.dump import json_line, tree_lines
from haskell_subset.node import Node, node
from indentation import Span

A, B, C = parse("x = [a, b, c]").body.items[0].right.body.items


@node
class Extended(Node):
    old: Node
    span: Span
    flag: bool = False
    rows: list = field(default_factory=list)


def test_an_added_field_is_left_out_while_it_has_its_default():
    plain = Extended(A, A.span)
    assert repr(plain) == "Extended(old=Variable(name='a'))"
    assert list(json.loads(json_line(plain, "-"))["module"]) == ["node", "span", "old"]
    assert plain != Extended(A, A.span, flag=True)


def test_added_fields_are_shown_in_source_order():
    tree = Extended(C, A.span.through(C.span), True, [[None, A], [B]])
    assert list(tree.walk()) == [tree, A, B, C]
    assert list(tree_lines(tree)) == [
        "Extended flag=True rows[0][0]=None @1:6-1:13\n",
        "  rows[0][1]: Variable name='a' @1:6-1:7\n",
        "  rows[1][0]: Variable name='b' @1:9-1:10\n",
        "  old: Variable name='c' @1:12-1:13\n",
    ]
    assert json.loads(json_line(tree, "-"))["module"]["rows"][0][0] is None


@pytest.mark.parametrize("duplicate", [copy.deepcopy, lambda tree: pickle.loads(pickle.dumps(tree))])
def test_a_deep_tree_is_copied_with_its_spans(duplicate):
    tree = parse("f x y = " + "(" * 1500 + "[1, 2]" + ")" * 1500)
    twin = duplicate(tree)
    assert twin == tree and list(tree_lines(twin)) == list(tree_lines(tree))
    assert not {id(part) for part in tree.walk()} & {id(part) for part in twin.walk()}


def test_a_node_has_the_constructor_of_a_dataclass():
    @node
    class Fresh(Node):
        span: Span
        rows: list = field(default_factory=list)

    assert list(inspect.signature(Fresh).parameters) == ["span", "rows"]
    assert Fresh(A.span).rows is not Fresh(span=A.span).rows
    assert replace(Fresh(A.span), rows=[A]).rows == [A]


def test_a_shallow_copy_shares_its_parts():
    tree = parse("f = 1")
    assert copy.copy(tree) is not tree and copy.copy(tree).body is tree.body
