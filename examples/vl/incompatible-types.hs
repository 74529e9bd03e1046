-- Section 6.3.1. A name must have one type in all versions, even if nothing uses it.
-- expect: rejected
import Screen

main = 0

-- file: Screen/3.20.0/Screen.hs
monitors = 2

-- file: Screen/3.22.0/Screen.hs
monitors = [1920, 1280]
