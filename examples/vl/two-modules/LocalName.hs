-- Figure 6.8, right. A local name has one label, unless each use gets a copy of it.
-- expect: published: rejected
-- expect: repaired: value 12
module Main where

import A
import B

main =
  let a' = a
      x = unversion (g a')
      y = unversion (h a')
  in x + y
