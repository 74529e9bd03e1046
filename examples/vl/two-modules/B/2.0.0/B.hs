module B where

x = 2
f x = x * 2
h x = x + 2
