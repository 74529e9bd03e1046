-- Figure 6.9, bottom. One version of `a` is used with both versions of B.
-- expect: published: rejected
-- expect: repaired: value 12
module Main where

import A
import B

main =
  let xx = unversion (g (version {A = 2.0.0} of a))
      yy = unversion (h (version {A = 2.0.0} of a))
  in xx + yy
