module List where

singleton x = [x]

foldr _    end []       = end
foldr step end (x : xs) = step x (foldr step end xs)

map f = foldr (\x rest -> f x : rest) []

-- Each way to take one element out, with the others in order.
picks []       = []
picks (x : xs) = (x, xs) : map (\(y, ys) -> (y, x : ys)) (picks xs)

-- The first, less the second, plus the third, and so on.
alternatingSum = foldr (-) 0
