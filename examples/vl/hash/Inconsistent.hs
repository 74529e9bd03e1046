-- A digest of the new Hash may not reach Dir.
-- expect: rejected
module Main where

import Dir
import Hash

main = exists (version {Hash = 2.0.0} of makeHash 4)
