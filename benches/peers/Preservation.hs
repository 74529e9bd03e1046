{-# LANGUAGE StrictData #-}

-- | `preservation` of `stlc-debruijn` as a QuickCheck test, with a type-directed generator.
--
-- Usage: Preservation MEAN_NODES CASES. It prints the mean nodes, the mean steps and the seconds.
module Main (main) where

import Control.Monad (unless)
import Data.List (unfoldr)
import Data.Maybe (fromMaybe, listToMaybe)
import GHC.Clock (getMonotonicTime)
import System.Environment (getArgs)
import System.Exit (die)
import Test.QuickCheck
import Test.QuickCheck.Gen (unGen)
import Test.QuickCheck.Random (mkQCGen)

data Type = TBool | Type :-> Type deriving (Eq, Show)

data Term = Var Int | Lit Bool | Abs Type Term | App Term Term deriving (Show)

typeOf :: [Type] -> Term -> Maybe Type
typeOf context (Var n) = if n < 0 then Nothing else listToMaybe (drop n context)
typeOf _ (Lit _) = Just TBool
typeOf context (Abs a t) = (a :->) <$> typeOf (a : context) t
typeOf context (App t u) = case (typeOf context t, typeOf context u) of
  (Just (a :-> b), Just a') | a == a' -> Just b
  _ -> Nothing

shift :: Int -> Term -> Term
shift d = go 0
  where
    go cutoff (Var n) | n >= cutoff = Var (n + d)
    go cutoff (Abs a t) = Abs a (go (cutoff + 1) t)
    go cutoff (App t u) = App (go cutoff t) (go cutoff u)
    go _ t = t

subst :: Int -> Term -> Term -> Term
subst n s (Var m) | m == n = s
subst n s (Abs a t) = Abs a (subst (n + 1) (shift 1 s) t)
subst n s (App t u) = App (subst n s t) (subst n s u)
subst _ _ t = t

step :: Term -> Maybe Term
step (Abs a t) = Abs a <$> step t
step (App (Abs _ t) u) = Just (shift (-1) (subst 0 (shift 1 (further u)) (further t)))
  where
    further v = fromMaybe v (step v)
step (App t u) = case (step t, step u) of
  (Nothing, Nothing) -> Nothing
  (t', u') -> Just (App (fromMaybe t t') (fromMaybe u u'))
step _ = Nothing

reducts :: Term -> [Term]
reducts = unfoldr (fmap (\t -> (t, t)) . step)

preservation :: Term -> Bool
preservation t = case typeOf [] t of
  Nothing -> False
  found -> all ((== found) . typeOf []) (reducts t)

genType :: Int -> Gen Type
genType 0 = pure TBool
genType depth = frequency [(2, pure TBool), (1, (:->) <$> part <*> part)]
  where
    part = genType (depth - 1)

-- | A term of the goal type and about this many nodes. It never discards.
genTerm :: [Type] -> Type -> Int -> Gen Term
genTerm context goal size
  | size < 3 = case (atoms, goal) of
      ([], a :-> b) -> lambda a b size
      _ -> elements atoms
  | a :-> b <- goal = frequency ((3, lambda a b size) : applications)
  | otherwise = frequency applications
  where
    atoms = [Var n | (n, a) <- zip [0 ..] context, a == goal] ++ [Lit b | goal == TBool, b <- [True, False]]
    lambda a b n = Abs a <$> genTerm (a : context) b (n - 1)
    applications = [(6, apply (`lambda` goal)), (2, apply (\a -> genTerm context (a :-> goal)))]
    apply operator = do
      a <- genType 2
      left <- chooseInt (1, size - 2)
      App <$> operator a left <*> genTerm context a (size - 1 - left)

closed :: Int -> Gen Term
closed most = do
  goal <- genType 2
  genTerm [] goal =<< chooseInt (1, most)

nodes :: Term -> Int
nodes (Abs _ t) = 1 + nodes t
nodes (App t u) = 1 + nodes t + nodes u
nodes _ = 1

-- | Measured on a sample of its own, so that the timed test does not pay for statistics.
mean :: (Term -> Int) -> Int -> Double
mean measure most = fromIntegral (sum (map measure terms)) / 20000
  where
    terms = unGen (vectorOf 20000 (closed most)) (mkQCGen 1) 0

main :: IO ()
main = do
  [wanted, cases] <- getArgs
  -- The largest size whose terms are on average no larger than those wanted.
  let most = last (takeWhile ((<= read wanted) . mean nodes) [1 ..])
  putStr (show (mean nodes most) ++ " " ++ show (mean (length . reducts) most) ++ " ")
  started <- getMonotonicTime
  result <- quickCheckWithResult stdArgs {maxSuccess = read cases, chatty = False} (forAll (closed most) preservation)
  ended <- getMonotonicTime
  unless (isSuccess result) (die (output result))
  print (ended - started)
