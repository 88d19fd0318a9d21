-- Place n queens so that none attacks another.
module Main (main) where

queens :: Int -> [[Int]]
queens n = place n
  where
    place 0 = [[]]
    place k = [q : qs | qs <- place (k - 1), q <- [1 .. n], safe q qs]
    safe q qs = and [q /= c && abs (q - c) /= d | (d, c) <- zip [1 ..] qs]

main :: IO ()
main = do
  let size = 6
      row q = [if c == q then 'Q' else '.' | c <- [1 .. size]]
  case queens size of
    [] -> putStrLn "no solution"
    board : _ -> do
      putStrLn "one solution:"
      mapM_ (putStrLn . row) board
