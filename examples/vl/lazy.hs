-- Evaluation is by need, so lists can be endless and can be defined from themselves.
-- expect: type ([Int], Bool)
-- expect: value ([0,1,1,2,3,5,8,13],True)
zipWith f (x : xs) (y : ys) = f x y : zipWith f xs ys

take 0 _        = []
take n (x : xs) = x : take (n - 1) xs

main = (take 8 fibonacci, True || 1 / 0 == 0)
  where
    fibonacci = 0 : later
    later     = 1 : zipWith (+) fibonacci later
