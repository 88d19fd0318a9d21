import json

import pytest

from haskell_subset import parse, parse_recovering, render
from haskell_subset.cli import main
from indentation import ParseError


@pytest.mark.parametrize(
    "text, guessed",
    [
        ("f = 1", ""),
        ("f = \\case R {..} -> (, 1)", "LambdaCase RecordWildCards TupleSections"),
        ("#if 0\n)\n#endif\nf = g @Int", "CPP TypeApplications"),
        ("makeLenses ''T", "TemplateHaskell"),
        ("import Data.Aeson.TH\nderive options", "TemplateHaskell"),
        ('routes "App" [table|\n/ Home GET\n|]', "QuasiQuotes TemplateHaskell"),
        ("f = \\case {}\nreturn []\ng = $everything", "LambdaCase TemplateHaskell"),
        ("f = do\n  if a then b else do\n  c", "NondecreasingIndentation"),
        ("f (A; B) = 1", "OrPatterns"),
    ],
)
def test_what_errors_name_is_turned_on(text, guessed):
    tree = parse(text, guess=True)
    assert sorted(tree.guessed) == guessed.split()
    assert tree == parse(text, extensions=tree.guessed) == parse(render(tree))


@pytest.mark.parametrize(
    "text",
    [
        "f = (1",
        "f x y\ng = h $x",
        "f = (x -> x)",
        "f = case a of\n  A\n  B -> 1",
        "f :: A -> B\n  x = 1",
        "{-# LANGUAGE NoLambdaCase #-}\nf = \\case {}",
    ],
)
def test_a_real_mistake_is_still_the_same_error(text):
    with pytest.raises(ParseError) as caught:
        parse(text, guess=True)
    assert str(caught.value) == str(parse_recovering(text)[1][0])


def test_guessing_goes_on_below_a_mistake():
    tree, errors = parse_recovering("a = )\nb = (, 1)\nc = ]", guess=True)
    assert [error.line for error in errors] == [1, 3] and errors[0].notes[-1] == "guessed TupleSections"
    assert tree.guessed == ("TupleSections",) and len(tree.body.items) == 1


def test_the_command_says_what_it_guessed(tmp_path, monkeypatch, capsys):
    def output(*flags):
        assert main(["--guess", "A.hs", *flags]) == 0
        return capsys.readouterr().out

    monkeypatch.chdir(tmp_path)
    (tmp_path / "A.hs").write_text("f = (, 1)")
    assert output("--check") == "A.hs: guessed TupleSections\nA.hs: ok\n"
    assert json.loads(output("--format", "json"))["module"]["guessed"] == ["TupleSections"]
    assert "guessed=['TupleSections']" in output()
    assert output("--format", "braces").startswith("-- guessed TupleSections\n{-# LANGUAGE TupleSections #-}")


def test_two_extensions_that_help_only_together():
    guessed = parse("class A a m | m -> a", guess=True).guessed
    assert "FunctionalDependencies" in guessed
