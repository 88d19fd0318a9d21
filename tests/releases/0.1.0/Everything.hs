-- Each kind of node that Haskell 2010 has.
module Everything (T(..), C(m), (<+>), module M) where

import qualified Data.Map as M hiding (map, Map(Tip))
import Data.List

infixr 5 <+>, `op`
default (Int)
type Pair a = (a, [a] -> (a))
data Eq a => T a = A !a Int | a :+ a | R { x, y :: a } deriving (Eq, Show)
newtype N = N Int deriving Eq
class Eq a => C a where
  m :: Show b => a -> b -> ()
instance C Int where
  m _ ~(-1) = ()
foreign import ccall unsafe "math.h sin" c_sin :: Double -> Double

a <+> b | a > b, let c = 1, Just d <- b = - (c)
        | otherwise = \z@(p : _) [q] (r, 'r') R { x = 1.5 } -> (z +) (`div` 2)
  where (u, v) = ([1, 3 .. 9], [w | w <- [a]] :: [Int])
(f `op` g) h = do
  k <- if h then R { x = "é\n" } else h { y = M.empty }
  case k of { A i j -> let n = i in n }
