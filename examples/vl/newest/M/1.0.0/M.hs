module M where

id :: Int -> Int
id n = n

n :: Int
n = 1
