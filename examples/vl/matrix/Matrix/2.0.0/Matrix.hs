module Matrix where

import List

-- Replaces `join`.
vjoin front back = foldr (:) back front

-- New in this version.
sortVector = foldr insert []
  where
    insert x []       = [x]
    insert x (y : ys) = if x <= y then x : y : ys else y : insert x ys

-- Laplace expansion along the first column.
determinant :: [[Int]] -> Int
determinant []   = 1
determinant rows = alternatingSum (map term (picks rows))
  where
    term (first : _, others) = first * determinant (map rest others)
    rest (_ : entries) = entries
