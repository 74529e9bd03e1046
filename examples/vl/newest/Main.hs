-- Figure 5.2. Both versions of M would do, so the newest is taken.
-- expect: type Int
-- expect: value 2
module Main where

import M

main :: Int
main = id n
