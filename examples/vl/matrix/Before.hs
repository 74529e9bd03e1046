-- Figure 6.5. Matrix 2.0.0 adds `sortVector` and drops `join`, and this program wants both.
-- expect: rejected
module Main where

import List
import Matrix

main =
  let vec    = [2, 1]
      sorted = sortVector vec
      m22    = join (singleton sorted) (singleton vec)
  in determinant m22
