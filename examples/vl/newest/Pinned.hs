-- Section 5.4.1 extracts `main` at version 1. Pinning `n` does that, and `id` follows it.
-- expect: value 1
module Main where

import M

main = id (version {M = 1.0.0} of n)
