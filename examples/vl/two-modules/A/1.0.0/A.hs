module A where

import B

a = f x
