-- Figure 6.8, left. The first `a` ties A 2.0.0 to B 1.0.0, so the second takes A 1.0.0.
-- expect: value 8
module Main where

import A
import B

main =
  let x = unversion (g a)
      y = unversion (h a)
  in x + y
