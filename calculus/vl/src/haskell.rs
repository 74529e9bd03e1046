//! The output as a Haskell 2010 module whose `main` prints the value.

use std::fmt::Write;

use kit::Diagnostic;
use properties::Tree;

use crate::specialise::Specialised;
use crate::syntax::{Form, Pattern, Shape};
use crate::types::Type;

/// VL's operators take `Int` only. Haskell's own would leave some types ambiguous.
const PREAMBLE: &str = "\
module Main (main) where

import Prelude (Bool (..), Int, (&&), (||))
import qualified Prelude as P

default (Int)

infixl 7 *, /
infixl 6 +, -
infix 4 ==, /=, <, <=, >, >=

(*), (/), (+), (-) :: Int -> Int -> Int
(*) = (P.*); (/) = P.div; (+) = (P.+); (-) = (P.-)

(==), (/=), (<), (<=), (>), (>=) :: Int -> Int -> Bool
(==) = (P.==); (/=) = (P./=); (<) = (P.<); (<=) = (P.<=); (>) = (P.>); (>=) = (P.>=)
";

/// The widest tuples that GHC can show, and that it has.
const SHOWN: usize = 15;
const BUILT: usize = 62;

pub(crate) fn module(output: &Specialised, main: &Type) -> Result<String, Diagnostic> {
    let (name, type_) = (output.name(0), main.substituted(&|_| Type::Int));
    if widest_type(&type_) > SHOWN {
        let message = format!("GHC cannot print a tuple of more than {SHOWN} parts");
        return Err(Diagnostic::limit(message).at(output.definition(0).span));
    }
    let mut text = format!("{PREAMBLE}\nmain :: P.IO ()\nmain = P.print ({name} :: {type_})\n");
    for number in 0..output.len() {
        let (definition, equation) = (output.definition(number), output.equation(number));
        if equation.body.subterms().iter().any(|expr| widest(&expr.form) > BUILT) {
            let message = format!("GHC has no tuples of more than {BUILT} parts");
            return Err(Diagnostic::limit(message).at(definition.span));
        }
        write!(text, "\n-- {} of {}\n{equation}\n", definition.name, output.path(number))
            .expect("a string takes any text");
    }
    Ok(text)
}

fn widest_type(type_: &Type) -> usize {
    type_.parts().iter().map(widest_type).fold(type_.parts().len(), usize::max)
}

fn widest(form: &Form) -> usize {
    fn in_pattern(p: &Pattern) -> usize {
        let own = if let Shape::Tuple(parts) = &p.shape { parts.len() } else { 0 };
        p.parts().iter().map(in_pattern).fold(own, usize::max)
    }
    match form {
        Form::Tuple(items) => items.len(),
        _ => form.patterns().into_iter().map(in_pattern).max().unwrap_or(0),
    }
}
