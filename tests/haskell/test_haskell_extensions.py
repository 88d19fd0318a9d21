"""Each of GHC's extensions, on and off. The cases are in tests/data/extension_cases.txt."""

import json
import re
from dataclasses import is_dataclass
from typing import NamedTuple

import pytest

from ghc.samples import DATA, cases, written_cases
from haskell_subset import module, parse_recovering, render
from haskell_subset import syntax as s
from haskell_subset.dump import json_line, tree_lines
from haskell_subset.guides import guided_lines
from haskell_subset.settings.extensions import switches
from haskell_subset.settings.names import EXTENSIONS
from indentation import EQ, ParseError, formal, lift, lower, position
from test_against_ghc import oracle as oracle


class Case(NamedTuple):
    title: str
    extensions: list[str]
    marks: set[str]
    nodes: set[str]
    source: str


def read_case(heading, source):
    title, _, nodes = heading.partition(" -> ")
    return Case(
        title, title.partition(":")[0].split(), set(re.findall(r"\((\w+)\)", title)), set(nodes.split()), source
    )


CASES = [read_case(*case) for case in cases(DATA / "extension_cases.txt")]
GOOD = [case for case in CASES if "bad" not in case.marks]


def each(chosen):
    return pytest.mark.parametrize("case", chosen, ids=lambda case: case.title)


def read(source, extensions, compiled=False):
    return module.parse(source, switches=switches(extensions), compiled=compiled)


@each(GOOD)
def test_with_the_extension_on(case):
    tree = read(case.source, case.extensions)
    assert case.nodes <= {type(node).__name__ for node in tree.walk()}
    assert read(case.source, case.extensions, compiled=True) == tree
    assert read(render(tree), case.extensions) == tree


@each(GOOD)
def test_every_format_has_every_node(case):
    tree = read(case.source, case.extensions)
    nodes = list(tree.walk())
    assert len(list(tree_lines(tree))) == json.dumps(json.loads(json_line(tree, ""))).count('"node":') == len(nodes)
    assert len(list(guided_lines(case.source, tree))) == case.source.count("\n")
    for node in nodes:
        ends = [part.span.end for part in node.walk() if part.span.text]
        assert max(ends, default=node.span.end) <= node.span.end


@pytest.mark.slow
@each([case for case in GOOD if not case.source.startswith(("module", "import"))])
def test_recovery_keeps_what_follows_a_mistake(case):
    tree, errors = parse_recovering(f"broken = )\n{case.source}", extensions=case.extensions)
    assert [error.line for error in errors] == [1]
    assert tree.body == read(case.source, case.extensions).body


@each([case for case in CASES if "bad" in case.marks])
def test_mistakes_with_the_extension_on(case):
    for compiled in (False, True):
        with pytest.raises(ParseError):
            read(case.source, case.extensions, compiled)


@each([case for case in GOOD if "2010" not in case.marks and case.extensions[0] in EXTENSIONS])
def test_with_the_extension_off_the_error_names_it(case):
    name, *others = case.extensions
    with pytest.raises(ParseError) as caught:
        read(case.source, others)
    assert name in caught.value.reason and "{-# LANGUAGE" in caught.value.reason


@each([case for case in GOOD if "2010" in case.marks])
def test_with_the_extension_off_it_is_another_program(case):
    assert read(case.source, case.extensions[1:]) != read(case.source, case.extensions)


@each([case for case in CASES if not case.marks & {"newer", "later"}])
def test_against_ghc(case, oracle):
    verdict = oracle.ask(case.source, case.extensions)
    assert (verdict.digest is None) == ("bad" in case.marks)
    if verdict.digest:
        on_one_line = render(read(case.source, case.extensions)).replace("\n", " ")
        assert oracle.ask(on_one_line, case.extensions).digest == verdict.digest


def test_extensions_leave_haskell_2010_alone():
    """Apart from those that take a word or a sign that the cases use."""
    greedy = {"Arrows", "LexicalNegation", "NegativeLiterals", "OverloadedRecordDot", "QuasiQuotes", "TemplateHaskell"}
    for name, source in written_cases():
        if not name.startswith("bad:"):
            assert read(source, sorted(EXTENSIONS - greedy)) == module.parse(source), name


def test_every_kind_of_node_has_a_case():
    trees = [read(case.source, case.extensions) for case in GOOD]
    trees += [module.parse(source) for name, source in written_cases() if not name.startswith("bad:")]
    kinds = {kind for kind in vars(s).values() if isinstance(kind, type) and is_dataclass(kind)}
    assert kinds == {type(node) for tree in trees for node in tree.walk()}


@pytest.mark.slow
def test_the_grammar_is_eliminated_with_every_extension_on():
    everything = switches(sorted(EXTENSIONS))
    lowered = lower(module, switches=everything)
    recogniser = position(EQ, lift(formal.eliminate(lowered.grammar), lowered.terminals))

    def verdicts_of(parser):
        verdict = parser.result(True).optional(False)
        return [verdict.parse_partial(case.source, switches=everything)[0] for case in CASES[::3]]

    verdicts = verdicts_of(module)
    assert verdicts_of(recogniser) == verdicts
    assert set(verdicts) == {True, False}
