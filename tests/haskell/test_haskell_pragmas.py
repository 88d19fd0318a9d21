import copy
import json
import pickle
import re
from dataclasses import replace

import pytest

from ghc.samples import DATA, cases
from haskell_subset import parse, parse_recovering, render
from haskell_subset.dump import json_line
from test_against_ghc import oracle as oracle

EXTENSIONS = ["GADTs", "StandaloneDeriving", "TypeFamilies", "QuasiQuotes", "TemplateHaskell"]

CASES = [text.rstrip().rsplit("\n", 1) for _, text in cases(DATA / "pragma_cases.txt")]


def spelt(text):
    return re.sub(r"<([A-Z](?:->|[^>])*?)(?<!-)>", r"{-# \1 #-}", text)


def on_one_line(node):
    return " ".join(render(node).split())


@pytest.mark.parametrize("source, expected", CASES)
def test_each_pragma_is_written_where_it_belongs(source, expected):
    tree = parse(spelt(source), extensions=EXTENSIONS)
    assert on_one_line(tree).endswith("TemplateHaskell #-} " + spelt(expected))
    assert render(parse(render(tree))) == render(tree)
    assert all(node.span.source == spelt(source) and node.span.text[:3] != "{-#" for node in tree.walk())


def test_ghc_reads_the_same_pragmas(oracle):
    for source, _ in CASES:
        rendered = render(parse(spelt(source), extensions=EXTENSIONS)).replace("\n", " ")
        assert oracle.ask(spelt(source), EXTENSIONS).digest, source
        assert oracle.ask(rendered, EXTENSIONS).digest == oracle.ask(spelt(source), EXTENSIONS).digest, source


def test_options_come_before_the_language_that_sums_them_up():
    tree = parse(spelt("<OPTIONS_GHC -XGADTs\n -O2> <LANGUAGE NoGADTs> f = 1"))
    assert render(tree).startswith(spelt("<OPTIONS_GHC -XGADTs -O2>\n<LANGUAGE GADTs, NoGADTs>\n{"))


def test_pragmas_stand_beside_the_syntax():
    tree, plain = parse(spelt("{-# inline f #-}\nf = <SCC a> 1")), parse("f = 1")
    assert tree == plain and repr(tree) == repr(plain) and list(tree.walk()) == list(plain.walk())
    pragma = {"name": "INLINE", "text": "inline f", "span": [1, 1, 1, 17]}
    assert json.loads(json_line(tree, ""))["module"]["body"]["pragmas"] == [pragma]
    edited = replace(tree, body=replace(tree.body, items=[copy.copy(tree.body.items[0])]))
    for twin in (edited, copy.deepcopy(tree), pickle.loads(pickle.dumps(tree))):
        assert on_one_line(twin) == spelt("{ {-# inline f #-}; f = <SCC a> 1 }")


@pytest.mark.parametrize(
    "source", ["f = g\n  <SCC a> x", "f = g\n<INLINE f>\n  x", "f <A> = g x {-# B -}", "f = g x <A>"]
)
def test_a_misplaced_pragma_is_no_error(source):
    assert parse(spelt(source)) == parse("f = g x")


def test_pragmas_have_their_places_under_cpp():
    text = spelt("<LANGUAGE CPP>\n#define FUSED INLINE [1]\n#if 0\n<INLINE f>\n#endif\n<FUSED f>\nf = 1")
    ((written, span),) = parse(text).body.pragmas
    assert (written, span.line, span.text) == ("INLINE [1] f", 6, spelt("<FUSED f>"))


def test_an_error_shows_the_pragma_as_written():
    text = spelt("f = do\n    <SCC a> x\n   y\ng = 1")
    tree, (error,) = parse_recovering(text)
    assert error.stream == text and "`{-#`" in error.reason and tree.body.items[-1].span.text == "g = 1"


def test_no_span_starts_at_a_pragma():
    text = spelt("f = do\n  let\n  <SCC a> x")
    blank = re.sub(r"\{-#.*?#-\}", lambda pragma: ";".ljust(len(pragma[0])), text)
    spans = [node.span for node in parse(text).walk()]
    assert [span.end for span in spans if span.text] == [n.span.end for n in parse(blank).walk() if n.span.text]
    assert [(span.start, span.end) for span in spans if not span.text] == [(text.index("x"),) * 2]


def test_a_broken_item_takes_its_pragmas_with_it():
    tree, _ = parse_recovering(spelt("data T = T <UNPACK> !A ) B\n<INLINE g>\ng = 1"))
    assert on_one_line(tree) == spelt("{ <INLINE g>; g = 1 }")
