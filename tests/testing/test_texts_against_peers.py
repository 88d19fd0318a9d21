"""Texts made from the Python and YAML grammars, given to CPython and PyYAML."""

import ast
import re
from collections import Counter

import pytest
import yaml

import haskell_subset
import python_syntax
import yaml12
from indentation.testing.fitting import RandomChooser
from indentation.testing.making import Maker
from python import against_cpython
from yaml12 import nodes

pytestmark = pytest.mark.slow


def made(parser, count, samples=None):
    maker = Maker(parser, samples or {}, frozenset())
    return [maker.make(RandomChooser(seed)) for seed in range(count)]


def test_cpython_gives_the_same_tree():
    kinds = set()
    for text in made(python_syntax.module, 1000):
        assert against_cpython.ours(text) == against_cpython.theirs(text), text
        kinds.update(map(type, ast.walk(python_syntax.parse(text))))
    assert set(ast.stmt.__subclasses__()) <= kinds


def test_haskell_has_blocks_in_expressions():
    kinds = Counter(
        type(node).__name__ for text in made(haskell_subset.module, 500) for node in haskell_subset.parse(text).walk()
    )
    assert all(kinds[name] for name in ["Do", "Let", "Case", "Class", "Instance", "Data", "Import"])


# PyYAML reads YAML 1.1, which has fewer characters in these tokens, a byte-order mark only at the start,
# and `---` after each `...`.
AS_IN_YAML_1_1 = {
    "a tag": ["!", "!a", "!!str", "!<tag:b>"],
    "an anchor": ["&a", "&b-1"],
    "an alias": ["*a", "*b-1"],
    "a directive": ["%FOO"],
    "a byte-order mark": [],
    "...": [],
}


def our_events(node):
    match node:
        case nodes.Marked():
            return our_events(node.content)
        case nodes.Scalar():
            return [node.text]
        case nodes.Alias():
            return [("*", node.name)]
        case nodes.Sequence():
            return [("[",), *(event for item in node.items for event in our_events(item)), ("]",)]
    return [("[",), *(event for entry in node.entries for part in entry for event in our_events(part)), ("]",)]


def their_events(text):
    for event in yaml.parse(text, yaml.SafeLoader):
        if isinstance(event, yaml.ScalarEvent):
            yield event.value
        elif isinstance(event, yaml.AliasEvent):
            yield "*", event.anchor
        elif isinstance(event, yaml.CollectionStartEvent | yaml.CollectionEndEvent):
            yield ("[" if isinstance(event, yaml.CollectionStartEvent) else "]",)


def outcome(text):
    """That the two agree, or the rule of YAML 1.2 that PyYAML lacks, or else what it says."""
    ours = [event for document in yaml12.stream.parse(text) for event in our_events(document.root)]
    try:
        if list(their_events(text)) == ours:
            return "same"
        problem, char = "another value", ""
    except yaml.MarkedYAMLError as error:
        problem, char = error.problem, text[error.problem_mark.index :][:1]
    if char == ":" and problem.endswith("but found ':'"):
        return "an empty key"
    if char == "\t":
        return "a tab between tokens"
    if char == "," and problem.startswith("expected ' '"):
        return "a tag right before a comma"
    if re.search(r"(?m)^(?:---)? *(?:[!&]\S* +)*[|>][-+]?(?: .*)?\s*\n\S", text):
        return "a block scalar in column 1"
    if re.search(r"(?s)[\[{].*(?:\?|[\s,\[{]:\S)", text):
        return "`?` or `:` in a plain scalar in brackets"
    return f"{problem}: {text!r}"


def test_pyyaml_differs_only_where_yaml_1_1_does():
    outcomes = Counter(map(outcome, made(yaml12.stream, 2000, AS_IN_YAML_1_1)))
    print(outcomes)
    assert outcomes["same"] > 1000
    assert set(outcomes) <= {
        "same",
        "an empty key",
        "a tab between tokens",
        "a tag right before a comma",
        "a block scalar in column 1",
        "`?` or `:` in a plain scalar in brackets",
    }
