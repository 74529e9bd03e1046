module Hash where

-- The same names and types, and another algorithm.
makeHash key = key * key * key + 29

match key hash = hash == makeHash key
