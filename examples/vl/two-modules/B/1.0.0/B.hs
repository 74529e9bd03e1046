module B where

x = 1
f x = x * 1
g x = x + 1
