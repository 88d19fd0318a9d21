import json

from haskell_subset import parse, parse_recovering
from haskell_subset.cli import main

# Each comment has the start of the text that it is about.
SOURCE = """\
{-# LANGUAGE QuasiQuotes #-}
-- | @module M
-- on two lines
module M (
  -- * @module M
  f, -- ^ @f
  -- | @T(..)
  T(..)) where
import A -- @import A

{- | @data T {- nested -} -}
data T
  -- | @A {
  = A { a :: Int -> Int, -- ^ @a ::
        -- | @b ::
        b :: Int }
  | B Int -- ^ @B Int
  | -- | @C
    C

-- @f ::

-- | @f ::
{-# INLINE f #-}
f :: Eq a
  => Maybe a -- ^ @Maybe a
  -- | @[a]
  -> [a]
  -> ()
     -- ^ @()
f x = "-- no" --> [q|-- no|] {- @f x -} y
  where
    -- | @y =
    y = 1
-- ^ @f x
class C a where
  m :: a -> a
  -- ^ @m ::

-- @module M
"""


def test_each_comment_is_with_what_it_is_about():
    tree = parse(SOURCE, comments=True)
    found = [(comment, node) for node in tree.walk() for comment in node.comments]
    assert len(found) == SOURCE.count("@") and tree == parse(SOURCE)
    for comment, node in found:
        start = comment.text.partition("@")[2].split("\n")[0].split(" {-")[0].removesuffix(" -}")
        assert node.span.text.startswith(start) and comment.span.text == comment.text, comment
    assert [comment.marker for comment in tree.comments] == ["*", None]
    assert [comment.doc for comment in tree.header.comments] == ["@module M\non two lines"]
    assert tree.body.items[1].comments[0].doc == "@data T {- nested -}"


def test_there_are_none_unless_asked_for():
    assert not any(node.comments for node in parse(SOURCE).walk())


def test_with_cpp_and_errors():
    text = "#if 0\n-- gone\n#endif\nf = )\n-- | kept\ng = 1"
    tree, _ = parse_recovering(text, extensions=["CPP"], comments=True)
    assert [(one.doc, one.span.line, one.span.source) for one in tree.body.items[0].comments] == [("kept", 5, text)]


def test_json(tmp_path, capsys):
    (tmp_path / "A.hs").write_text("-- | One.\nf = 1")
    assert main(["--comments", "--format", "json", str(tmp_path / "A.hs")]) == 0
    (comment,) = json.loads(capsys.readouterr().out)["module"]["body"]["items"][0]["comments"]
    assert comment == {"text": "-- | One.", "marker": "|", "doc": "One.", "span": [1, 1, 1, 10]}
