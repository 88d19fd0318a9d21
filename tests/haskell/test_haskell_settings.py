import pytest
from hypothesis import given
from hypothesis import strategies as st

from haskell_subset.settings.extensions import KNOWN, checked, for_pragma, switches
from haskell_subset.settings.pragmas import header_options
from indentation import ParseError


@pytest.mark.parametrize(
    "names, expected",
    [
        ("", ""),
        ("Haskell2010", ""),
        ("PatternGuards", "GHC"),
        ("TemplateHaskell", "GHC TemplateHaskell TemplateHaskellQuotes"),
        ("TemplateHaskell NoTemplateHaskell", "GHC TemplateHaskellQuotes"),
        ("NoExplicitForAll Rank2Types", "GHC RankNTypes ExplicitForAll"),
        ("ImpredicativeTypes NoRank2Types", "GHC ImpredicativeTypes ExplicitForAll"),
        ("NondecreasingIndentation", "GHC NondecreasingIndentation"),
        ("NondecreasingIndentation NoNondecreasingIndentation", "GHC"),
        ("RebindableSyntax NoStarIsType", "GHC RebindableSyntax NoImplicitPrelude NoStarIsType"),
        ("GHC2021 Haskell2010", "GHC"),
    ],
)
def test_switches(names, expected):
    assert switches(names.split()) == set(expected.split())


def test_an_edition_is_the_base_wherever_it_stands():
    assert switches(["GHC2024"]) - switches(["NoLambdaCase", "GHC2024"]) == {"LambdaCase"}
    assert {"NPlusKPatterns", "NoForeignFunctionInterface"} <= switches(["Haskell98"])


@given(st.lists(st.sampled_from(sorted(KNOWN - {"CPP", "NoCPP"})), max_size=40))
def test_the_pragma_means_the_same_and_is_stable(names):
    kept = for_pragma(names + names[:3])
    assert switches(kept) - {"GHC"} == switches(names + names[:3]) - {"GHC"}
    assert for_pragma(kept) == kept


@pytest.mark.parametrize(
    "text, expected",
    [
        ("{-# LANGUAGE GADTs, MagicHash #-}{-#language\n CPP#-} module M where", "GADTs MagicHash CPP"),
        ("\ufeff#!/bin/sh\n-- {-# LANGUAGE Arrows #-}\n{- {-# LANGUAGE Arrows #-} -}\n{-# LANGUAGE CPP #-}", "CPP"),
        ("{-# LANGUAGE GADTs -- not Arrows\n  , {- nor Strict -} CPP\n#-}\n{-# LANGUAGE Safe #-}", "GADTs CPP Safe"),
        ('{-# OPTIONS_HADDOCK -XArrows #-} {-# OPTIONS_GHC -Wall -XGADTs "-cpp"#-}', "GADTs CPP"),
        ("module M where\n{-# LANGUAGE GADTs #-}", ""),
        ("{-# LANGUAGE GADTs", ""),
        ("{-# LANGUAGE FromANewerCompiler #-}", "FromANewerCompiler"),
    ],
)
def test_header_pragmas(text, expected):
    assert header_options(text).extensions == expected.split()


def test_options_pragmas_take_old_flags_and_macros():
    options = header_options("{-# OPTIONS -fglasgow-exts -DA -optP-DB=2 -UC #-}")
    assert "MagicHash" in options.extensions and options.defines == {"A": "1", "B": "2", "C": None}


@pytest.mark.parametrize("slip", ["LamdaCase", "lambdacase", "LambdaCases"])
def test_a_misspelt_name(slip):
    message = f"unknown extension `{slip}`; did you mean `LambdaCase`"
    with pytest.raises(ValueError, match=message):
        checked([slip])
    with pytest.raises(ParseError, match=f"2:5: {message}"):
        header_options(f"{{-# LANGUAGE CPP\n  , {slip} #-}}")
