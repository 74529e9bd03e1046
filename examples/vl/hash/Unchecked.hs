-- `unversion` is a promise, and this one is false: the file exists, and is not found.
-- expect: value False
module Main where

import Dir
import Hash

main = exists (unversion (makeHash 4))
