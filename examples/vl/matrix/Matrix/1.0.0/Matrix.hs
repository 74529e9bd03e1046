module Matrix where

import List

join front back = foldr (:) back front

-- Laplace expansion along the first column.
determinant :: [[Int]] -> Int
determinant []   = 1
determinant rows = alternatingSum (map term (picks rows))
  where
    term (first : _, others) = first * determinant (map rest others)
    rest (_ : entries) = entries
