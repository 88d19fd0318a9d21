The Collatz sequence halves an even number, and takes an odd n to 3n + 1.

> module Collatz (steps) where

Count the steps down to 1.

> steps :: Integer -> Int
> steps = go 0
>   where
>     go count 1 = count
>     go count n | even n    = go (count + 1) (n `div` 2)
>                | otherwise = go (count + 1) (3 * n + 1)
