-- Figure 6.9, top. Each version of `a` is used with one version of B.
-- expect: value 8
module Main where

import A
import B

main =
  let xx = unversion (g (version {A = 2.0.0} of a))
      yy = unversion (h (version {A = 1.0.0} of a))
  in xx + yy
