module Dir where

import Hash

exists hash = among [2, 4, 8]
  where
    among []           = False
    among (key : keys) = version {Hash = 1.0.0} of match key hash || among keys
