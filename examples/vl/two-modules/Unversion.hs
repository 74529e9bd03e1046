-- Example 6.1.2. `unversion` lets a result of one version meet the other.
-- expect: value 5
-- expect: holds
module Main where

import B

main = g 1 + unversion (h 1)
