module Hash where

makeHash key = key * key + 17

match key hash = hash == makeHash key
