-- Example 6.1.1. Only B 1.0.0 has `g`, only B 2.0.0 has `h`, and their results meet.
-- expect: rejected
module Main where

import B

main = g 1 + h 1
