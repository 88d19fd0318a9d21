{- A small ledger: records, classes, guards and {- nested -} comments. -}
module Ledger (Entry (..), Describe (..), balance, (+:)) where

import qualified Data.List as L

infixr 5 +:

data Entry
  = Deposit { amount :: !Int }
  | Payment { amount :: !Int, payee :: String }
  deriving (Eq, Show)

class Describe a where
  describe :: a -> String

instance Describe Entry where
  describe (Deposit n) = "in:  €" ++ show n
  describe entry@Payment { payee = who }
    | amount entry > 100 = text ++ " (large)"
    | otherwise          = text
    where text = "out: €" ++ show (amount entry) ++ " to " ++ who

(+:) :: Entry -> [Entry] -> [Entry]
entry +: rest = entry { amount = abs (amount entry) } : rest

balance :: [Entry] -> Int
balance = L.foldl' (\total e -> let n = amount e in case e of Deposit {} -> total + n
                                                              _          -> total - n) 0
