"""The Haskell front end, without GHC. The verdicts in the case files are GHC's."""

import json
from pathlib import Path

import pytest

import haskell_subset
from ghc.samples import written_cases
from haskell_subset import module, parse, render
from haskell_subset import syntax as s
from haskell_subset.dump import json_line, tree_lines
from haskell_subset.guides import guided_lines
from indentation import EQ, ParseError, formal, lift, lower, position
from languages import outcome

SAMPLES = sorted(Path(haskell_subset.__file__).with_name("samples").iterdir())
CASES = dict(written_cases())


@pytest.fixture(scope="module", params=["compact", "paper"])
def recogniser(request):
    lowered = lower(module)
    return position(EQ, lift(formal.eliminate(lowered.grammar, method=request.param), lowered.terminals))


@pytest.mark.parametrize("name", CASES)
def test_case(name):
    result = outcome(module, CASES[name], compiled=False)
    assert outcome(module, CASES[name], compiled=True) == result
    assert isinstance(result, s.Module) != name.startswith("bad:")
    if isinstance(result, s.Module):
        assert render(parse(render(result).replace("\n", " "))) == render(result)


@pytest.mark.slow
def test_the_eliminated_grammar_gives_the_same_verdicts(recogniser):
    verdict = recogniser.result(True).optional(False)  # never fails, so no time goes on explaining
    assert [name for name, text in CASES.items() if verdict.parse_partial(text)[0] == name.startswith("bad:")] == []


def test_layout_becomes_the_braces_it_stands_for():
    assert parse(CASES["where of an alternative and where of the function"]) == parse(
        "{ f x = case x of { A -> y where { y = 1 }; B -> z where { z = w } } where { w = 2 } }"
    )
    assert parse("f = do a\n       b") != parse("f = do a\n        b")


def test_the_tree_keeps_parentheses_flat_chains_and_spans():
    text = "f = (a) + b * - c -- why\n"
    chain = parse(text).body.items[0].right.body
    assert [type(item) for item in chain.items] == [s.Parenthesized, s.Operator, s.Variable, s.Operator, s.Negation]
    assert [text[item.span.start : item.span.end] for item in (chain, *chain.items)] == [
        "(a) + b * - c",
        "(a)",
        "+",
        "b",
        "*",
        "- c",
    ]


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.name)
def test_samples(path):
    text, literate = path.read_text(encoding="utf-8"), path.suffix == ".lhs"
    tree = parse(text, literate=literate)
    assert parse(render(tree)) == tree
    for variant in ("\ufeff" + text, text.replace("\n", "\r\n"), text.replace("\n", "\r"), text.rstrip()):
        assert list(tree_lines(parse(variant, literate=literate))) == list(tree_lines(tree))


def test_literate_styles_keep_their_places():
    tree = parse("Prose.\n\\begin{code}\nf = 1\n\\end{code}\n> is prose's\n".replace("> is", "that is"), literate=True)
    assert tree == parse("f = 1") and tree.body.span.line == 3
    for text, message in [
        ("Prose.\n\n> f = )\n", "3:7: unexpected `\\)`"),
        ("Prose.\n> f = 1\n", "2:1: a program line is next to a comment line"),
        ("\n\\begin{code}\nf = 1\n", "2:1: this .* is never closed"),
    ]:
        with pytest.raises(ParseError, match=message):
            parse(text, literate=True)


@pytest.mark.parametrize(
    "text, message",
    [
        (
            CASES["bad: binding one column short"],
            "2:8: `b` is in column 8; it should line up with `a` (column 9, line 1)",
        ),
        (CASES["bad: binding one column too far"], "so it continues that item"),
        (
            CASES["bad: alternative left of the first"],
            "3:4: `B` is in column 4; it should line up with `A` (column 5, line 2)",
        ),
        (CASES["bad: comment never closed"], "1:7: this comment is never closed"),
        (CASES["bad: string never closed"], "1:5: this string is never closed"),
        (CASES["bad: unknown escape"], "1:6: unexpected `\\`; expected an escape"),
        (CASES["bad: import after a declaration"], "imports come first"),
        ("f = do\n    a\n g = 1", "should line up with `a` (column 5, line 2) or `f` (column 1, line 1)"),
        ("x = 1\n\n\nimport B", "4:1: this `import` is below a declaration"),
        ("f = (1,\n  2", "1:5: this `(` is never closed"),
    ],
)
def test_messages(text, message):
    assert message in outcome(module, text)[0]


@pytest.mark.parametrize(
    "text",
    [
        *[f"f = {a * 1000}a{b * 1000}" for a, b in ["()", "[]"]],
        # These have three nodes a level or more.
        *[f"f = {a * 350}a{b * 350}" for a, b in [("do (", ")"), ("let a = ", " in a"), ("case a of A -> ", "")]],
        "(" * 1000 + "a" + ")" * 1000 + " = 1",
        "f :: " + "[" * 1000 + "a" + "]" * 1000,
        "f = [" + "a, " * 5000 + "a" + " + a" * 5000 + "]",
        "f = a" + " {b = c}" * 3000,
    ],
    ids=lambda text: text[:12],
)
@pytest.mark.slow
def test_any_tree_that_parsed_can_be_written_and_compared(text):
    tree = parse(text)
    assert parse(render(tree)) == tree
    nodes = sum(1 for _ in tree.walk())
    assert len(list(tree_lines(tree))) == json_line(tree, "").count('"node"') == repr(tree).count("(") == nodes


def test_json_format_1():
    assert json.loads(json_line(parse("import A ()"), "A.hs")) == {
        "format": 1,
        "file": "A.hs",
        "module": {
            "node": "Module",
            "span": [1, 1, 1, 12],
            "header": None,
            "body": {
                "node": "Block",
                "span": [1, 1, 1, 12],
                "items": [
                    {
                        "node": "Import",
                        "span": [1, 1, 1, 12],
                        "qualified": False,
                        "module": "A",
                        "alias": None,
                        "hiding": False,
                        "entities": [],
                    }
                ],
            },
        },
    }


def test_guides():
    text = "f = do let a = 1\n       do b\n-- \x1b\n          c\ng = do { a }\n"
    assert "".join(guided_lines(text, parse(text))).splitlines() == [
        "┌f = do ┌let ╶a = 1",
        "│       │do ┌b",
        "│-- <U+001B>",
        "│       └   └c",
        "└g = do { a }",
    ]
