-- Figure 6.6. A sorted vector means the same to both versions, so it may cross between them.
-- expect: type Int
-- expect: value -3
-- expect: holds
module Main where

import List
import Matrix

main =
  let vec    = [2, 1]
      sorted = unversion (sortVector vec)
      m22    = join (singleton sorted) (singleton vec)
  in determinant m22
