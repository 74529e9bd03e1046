-- Section 6.3.2, without `version` or `unversion`. `p` works with the old B and `q` with the new,
-- and they never meet. But `c` has one label for both, so the published rules refuse the project.
-- expect: published: violates completeness
-- expect: repaired: value 1
-- expect: repaired: holds
import B

c = x
p = c + old
q = c + new
main = 1

-- file: B/1.0.0/B.hs
x = 1
old = 1

-- file: B/2.0.0/B.hs
x = 2
new = 2
