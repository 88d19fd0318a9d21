import pytest

from haskell_subset import parse, render, resolve_fixities
from haskell_subset.cli import main

GIVEN = ["infixl 1 &", "infixl 9 Data.Map.!", "infixr 2 V.!, `on`"]


def resolve(text):
    tree = parse(text, extensions=["TypeOperators", "DataKinds"])
    before = repr(tree)
    result, errors = resolve_fixities(tree, GIVEN)
    assert repr(tree) == before
    return " ".join(render(result.body.items[-1]).split()), errors


@pytest.mark.parametrize(
    "text, expected",
    [
        ("x = a + b * c - d", "x = (a + (b * c)) - d"),
        ("x = f . g $ a : b ++ c", "x = (f . g) $ (a : (b ++ c))"),
        ("x = - a ^ 2 + b == - c", "x = (- (a ^ 2) + b) == - c"),
        ("x = f $ g $ \\y -> y + 1 * 2", "x = f $ (g $ \\ y -> y + (1 * 2))"),
        ("x = a `max` b `div` c", "x = (a `max` b) `div` c"),
        ("x = (a * b * c +) . (+ a * b ^ c) . (a <?> b)", "x = ((a * b) * c +) . ((+ a * (b ^ c)) . (a <?> b))"),
        ("infixr 0 +\na + b = a\nx = a + b + c", "x = a + (b + c)"),
        ("class C a where { infixr 0 %; (%) :: a }\nx = a % b Main.% c", "x = a % (b Main.% c)"),
        ("a % b = a\nx = a % b * c", "x = (a % b) * c"),
        ("data T = T :+ T\ninfixr 6 :+\nf (a :+ b :+ c : d) = 1", "f ((a :+ (b :+ c)) : d) = 1"),
        ("type a + b = a\ninfixr 3 +\nf :: a + b ~ c + d ': e", "f :: a + ((b ~ c) + (d ': e))"),
        ("type a + b = a\ninfixr 9 +\nx = a + b * c", "x = a + (b * c)"),
        # A local name hides the outer one's fixity.
        ("f (+) = a + b * c", "f (+) = (a + b) * c"),
        ("x = a * b + c where { infixr 8 +; a + b = a }", "x = a * (b + c) where { infixr 8 +; a + b = a }"),
        ("x = do { (+) <- a + b * c; a + b * c }", "x = do { (+) <- a + (b * c); (a + b) * c }"),
        ("x = [a + b * c | let (+) = f]", "x = [(a + b) * c | let { (+) = f }]"),
        ("x = (\\(+) -> a + b * c, a + b * c)", "x = (\\ (+) -> (a + b) * c, a + (b * c))"),
        ("instance Num T where a + b = a\nx = a + b * c", "x = a + (b * c)"),
        # Imports.
        ("import qualified Prelude as P\nx = a P.+ b P.* c", "x = a P.+ (b P.* c)"),
        ("import Prelude (Num (..))\nx = a + b * c", "x = a + (b * c)"),
        ("import qualified Data.Map as M\nx = a M.! b & c V.! d", "x = (a M.! b) & (c V.! d)"),
    ],
)
def test_grouping(text, expected):
    assert resolve(text) == (expected, [])


@pytest.mark.parametrize(
    "text, message",
    [
        ("x = a <?> b + c", "1:7: the fixity of `<?>` is not known"),
        ("x = a `other` b + c", "1:7: the fixity of `other` is not known"),
        ("import Prelude hiding ((.))\nx = a . b + c", "2:7: the fixity of `.` is not known"),
        ("{-# LANGUAGE NoImplicitPrelude #-}\nx = a : b + c", "2:11: the fixity of `+` is not known"),
        ("x = a == b == c", "1:12: `==` (infix 4) and `==` (infix 4) cannot be mixed"),
        ("x = a + b <> c", "1:11: `+` (infixl 6) and `<>` (infixr 6) cannot be mixed"),
        ("x = a + - b", "1:9: `+` (infixl 6) and a prefix `-` (infixl 6) cannot be mixed"),
        ("x = (a + b *)", "1:12: in a section, `*` must bind less tightly"),
        ("x = (+ a + b)", "1:6: in a section, `+` must bind less tightly"),
    ],
)
def test_a_chain_that_cannot_be_grouped_is_reported_and_stays_flat(text, message):
    rendered, (error,) = resolve(text)
    assert str(error).startswith(message) and text.endswith(rendered)


def test_a_long_chain():
    tree, errors = resolve_fixities(parse("x = " + "a : " * 3000 + "[]"))
    assert not errors and render(tree).count("(") == 2999


@pytest.mark.parametrize("text", ["infixl", "infixl 10 +", "infix 5", "left 5 +", "infixl 5 + -"])
def test_a_wrong_declaration(text):
    with pytest.raises(ValueError, match="expected a fixity"):
        resolve_fixities(parse(""), [text])


def test_the_command(tmp_path, capsys):
    (tmp_path / "A.hs").write_text("x = a + b & f")
    arguments = [str(tmp_path / "A.hs"), "--format", "braces"]
    assert main([*arguments, "--fixities"]) == 1 and "A.hs:1:11: the fixity of `&`" in capsys.readouterr().err
    assert main([*arguments, "--fixity", "infixl 1 &"]) == 0 and "(a + b) & f" in capsys.readouterr().out
