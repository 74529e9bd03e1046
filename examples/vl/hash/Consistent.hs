-- Section 2.1.2. Dir needs the old Hash, so a digest that reaches it is made with the old one too.
-- expect: value True
module Main where

import Dir
import Hash

main = exists (makeHash 4)
