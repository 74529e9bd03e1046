module A where

import B

a = f (f x)
