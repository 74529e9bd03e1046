-- Example 6.1.4. `metacheck compile` shows A 2.0.0 over B 1.0.0, and `h` from B 2.0.0.
-- expect: value 5
module Main where

import A
import B

main = g a + unversion (h 1)
