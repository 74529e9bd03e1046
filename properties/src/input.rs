//! What properties take: programs, and tuples of other things that can be written down.

use std::any::Any;
use std::rc::Rc;

use kit::{Diagnostic, Span};

use crate::Choices;

/// Stands between the parts of a tuple. It is a comment in every language.
const SEPARATOR: &str = "\n-- and --\n";

/// The input of a property. It prints and parses, so that every counterexample is a file.
///
/// Tuples of inputs are inputs, provided that they do not nest.
pub trait Input: Clone + 'static {
    /// Reads what [`Input::print`] wrote, with any `--` comments around it.
    fn parse(text: &str) -> Result<Self, Diagnostic>;

    /// The text of a file.
    fn print(&self) -> String;

    /// The number of syntax nodes, types aside. It is asked at every step, so keep it cheap.
    fn size(&self) -> usize;

    /// Simpler inputs, the boldest first. They need not be well typed, or even smaller: the
    /// harness keeps those that still fail and have fewer nodes or a shorter text.
    fn shrinks(&self) -> Vec<Self> {
        Vec::new()
    }

    /// A near miss: this input with one small change, made with no regard for types.
    fn perturb(&self, _choices: &mut Choices) -> Option<Self> {
        None
    }
}

macro_rules! tuple_input {
    ($count:literal: $($part:ident $index:tt),+) => {
        impl<$($part: Input),+> Input for ($($part,)+) {
            fn parse(text: &str) -> Result<Self, Diagnostic> {
                let parts = parts(text, $count)?;
                Ok(($($part::parse(parts[$index].1).map_err(|e| e.shifted(parts[$index].0))?,)+))
            }

            fn print(&self) -> String {
                [$(self.$index.print()),+].join(SEPARATOR)
            }

            fn size(&self) -> usize {
                0 $(+ self.$index.size())+
            }

            fn shrinks(&self) -> Vec<Self> {
                let mut shrinks = Vec::new();
                $(for part in self.$index.shrinks() {
                    let mut whole = self.clone();
                    whole.$index = part;
                    shrinks.push(whole);
                })+
                shrinks
            }

            fn perturb(&self, choices: &mut Choices) -> Option<Self> {
                let (mut whole, chosen) = (self.clone(), choices.below($count));
                $(if chosen == $index {
                    whole.$index = self.$index.perturb(choices)?;
                })+
                Some(whole)
            }
        }
    };
}

tuple_input!(2: A 0, B 1);
tuple_input!(3: A 0, B 1, C 2);
tuple_input!(4: A 0, B 1, C 2, D 3);
tuple_input!(5: A 0, B 1, C 2, D 3, E 4);

/// The `count` parts of a tuple's text, each with its offset.
fn parts(text: &str, count: usize) -> Result<Vec<(usize, &str)>, Diagnostic> {
    let starts = text.match_indices(SEPARATOR).map(|(at, _)| at + SEPARATOR.len());
    let parts: Vec<_> = std::iter::once(0).chain(starts).zip(text.split(SEPARATOR)).collect();
    if parts.len() == count {
        return Ok(parts);
    }
    let message = format!("expected {count} parts with `{}` lines between", SEPARATOR.trim());
    Err(Diagnostic::syntax(Span::new(text.len()..text.len()), message))
}

/// An input of any type, so that the search is compiled once and not for each property.
pub(crate) type Erased = Rc<dyn AnyInput>;

pub(crate) trait AnyInput: Any {
    fn text(&self) -> String;
    fn nodes(&self) -> usize;
    fn simpler(&self) -> Vec<Erased>;
    fn near_miss(&self, choices: &mut Choices) -> Option<Erased>;
}

pub(crate) fn erased(input: impl Input) -> Erased {
    Rc::new(input)
}

pub(crate) fn restored<I: Input>(input: &dyn AnyInput) -> &I {
    (input as &dyn Any).downcast_ref().expect("a property is given the inputs that it made")
}

impl<I: Input> AnyInput for I {
    fn text(&self) -> String {
        self.print()
    }

    fn nodes(&self) -> usize {
        self.size()
    }

    fn simpler(&self) -> Vec<Erased> {
        self.shrinks().into_iter().map(erased).collect()
    }

    fn near_miss(&self, choices: &mut Choices) -> Option<Erased> {
        self.perturb(choices).map(erased)
    }
}
