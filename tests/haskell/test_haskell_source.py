"""Settings and CPP, as seen through `parse` and `parse_recovering`."""

import pytest

from haskell_subset import parse, parse_recovering, render, syntax
from indentation import ParseError

CPP = "{-# LANGUAGE CPP #-}\n"


def error_in(text, **options):
    with pytest.raises(ParseError) as caught:
        parse(text, **options)
    assert str(parse_recovering(text, **options)[1][0]) == str(caught.value)
    return caught.value


def test_pragmas_apply_after_the_callers_extensions():
    text = "f = \\case _ -> 1"
    tree = parse(text, extensions=["GHC2024"])
    assert parse(render(tree)) == tree
    assert parse("{-# LANGUAGE LambdaCase #-}\n" + text, extensions=["NoLambdaCase"]).body == tree.body
    assert "LambdaCase" in str(error_in("{-# OPTIONS_GHC -XNoLambdaCase #-}\n" + text, extensions=["GHC2024"]))


def test_an_unknown_extension():
    with pytest.raises(ValueError, match="unknown extension `Teleportation`"):
        parse("", extensions=["Teleportation"])
    assert parse("{-# LANGUAGE Teleportation #-} f = 1").extensions == ("Teleportation",)
    assert "`Teleportation` is not known" in error_in("{-# LANGUAGE Teleportation #-} f = )").notes[-1]


@pytest.mark.parametrize("defines, expected", [({}, ()), ({"NEW": 1}, ("GADTs",)), ({"NEW": 0}, ())])
def test_pragmas_under_conditions(defines, expected):
    assert parse(CPP + "#if NEW\n{-# LANGUAGE GADTs #-}\n#endif\nf = 1", defines=defines).extensions == expected


def test_spans_are_places_in_the_text_as_written():
    text = CPP + "#define PAIR(a) (a, \\\n  a)\n#if 0\n)\n#endif\nf =\tg PAIR(\n  x) /* c */ y\nh = z"
    spans = [node.span for node in parse(text).walk() if isinstance(node, syntax.Variable | syntax.Tuple)]
    call = ("PAIR(\n  x)", 7, 11)
    places = [(text[span.start : span.end], span.line, span.column) for span in spans]
    assert places == [("g", 7, 9), call, call, call, ("y", 8, 14), ("z", 9, 5)]


def test_errors_are_places_in_the_text_as_written():
    head = CPP + "#define LONG a_very_long_name\n#define BAD = =\n"
    assert str(error_in(head + "f = LONG ]")).endswith("\nf = LONG ]\n         ^")
    inside = error_in(head + "f BAD 1")
    assert (inside.line, inside.column, inside.notes[-1]) == (4, 3, "in the expansion of the macro `BAD`")
    tree, errors = parse_recovering(head + "f = LONG ]\ng = LONG")
    assert [error.skipped.text for error in errors] == ["f = LONG ]"] and tree.body.items[0].span.text == "g = LONG"


def test_a_macro_from_a_skipped_header_is_suggested_as_the_cause():
    text = CPP + '#include "instances.h"\nINSTANCE(Int)'
    assert "if `INSTANCE` is a macro from a header" in error_in(text).notes[-1]
    assert isinstance(parse(text, defines={"INSTANCE(t)": "instance C t"}).body.items[0], syntax.Instance)


@pytest.mark.parametrize(
    "text, line",
    [
        ("#if A\nf = 1\n#else\nf = 2\n#endif", 1),
        ("module M (a,\n#ifdef B\n  b\n#endif\n  ) where", 2),
        ('{-\n#if\n-}\nf = "{-"\n#  include "a.h"', 5),
        ("{-# LANGUAGE OverloadedLabels, TemplateHaskell #-}\n#ifdef a\n#endif", 2),
        ("f = 1\n#if", 2),
    ],
)
def test_a_directive_without_cpp_is_one_error_that_names_it(text, line):
    error = error_in(text)
    assert error.line == line and "{-# LANGUAGE CPP #-}" in error.reason
    assert len(parse_recovering(text)[1]) == 1


def test_cpp_is_not_blamed_for_other_mistakes():
    assert "CPP" not in str(error_in("{-\n#if\n-}\nf = )"))
    assert [error.line for error in parse_recovering("f = )\n#if 1\ng = 1\n#endif\nh = ]")[1]] == [1, 2, 5]
    assert len(parse("{ f = a\n#define }").body.items) == 1


def test_literate_modules_keep_their_directives():
    text = "# include me out\n\n> {-# LANGUAGE CPP #-}\n#if 0 \\\n && 1\n> f = )\n# else\n> f = 1\n#endif\n"
    assert [item.span.line for item in parse(text, literate=True).body.items] == [8]
    assert "CPP" in error_in("> f = 1\n#if 0\n#endif", literate=True).reason
