{-# LANGUAGE GHC2024, MultiWayIf, PatternSynonyms, RecordWildCards, TemplateHaskell, TypeFamilies #-}
module Extended (pattern P, type (+)) where

import Data.Map qualified as M

data T :: * -> * where
  A :: forall a. Eq a => { x :: !a } -> T a
  deriving stock Eq
type family a + b where
  a + '[] = a
pattern P y <- Just y

f A {..} !(z :: Int) = \case
  0 -> if | z > 1 -> (, g @Int)
  _ -> [| $(h) |]
