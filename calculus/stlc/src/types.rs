//! Simple types, each one machine word, so that checking a term allocates nothing for them.
//!
//! A type is written in prefix order from the lowest bit up, two bits for each node, with a 1 above
//! to mark its end. As with long [names](kit::Name), a type of more than 29 nodes is an entry of a
//! shared table, which keeps it until the process ends. Equal types are always equal words.

use std::collections::HashMap;
use std::fmt::{self, Debug, Display, Formatter};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use kit::print::{grouped, joined};
use kit::{Diagnostic, Tokens};

const ARROW: u64 = 0b11;

/// The most bits in the two parts of an arrow that is stored in place.
const PARTS: u32 = 56;

/// Marks an index into the table.
const LARGE: u64 = 1 << 63;

#[derive(Default)]
struct Table {
    arrows: Vec<(Type, Type)>,
    types: HashMap<(Type, Type), Type>,
}

fn table() -> MutexGuard<'static, Table> {
    static TABLE: LazyLock<Mutex<Table>> = LazyLock::new(Mutex::default);
    TABLE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// `T ::= Bool | Int | List | T -> T`
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Type(u64);

impl Type {
    pub(crate) const BOOL: Type = Type(0b100);
    pub(crate) const INT: Type = Type(0b101);
    pub(crate) const LIST: Type = Type(0b110);

    /// `self -> range`.
    #[inline]
    pub(crate) fn to(self, range: Type) -> Type {
        if self.bits() + range.bits() <= PARTS {
            self.to_small(range)
        } else {
            self.to_large(range)
        }
    }

    /// `self -> range`, if that has at most 29 nodes.
    #[inline]
    pub(crate) const fn to_small(self, range: Type) -> Type {
        // Subtracting 1 from the range takes away the mark that ends the domain.
        Type((((range.0 - 1) << self.bits()) + self.0) << 2 | ARROW)
    }

    #[cold]
    fn to_large(self, range: Type) -> Type {
        let Table { arrows, types } = &mut *table();
        *types.entry((self, range)).or_insert_with(|| {
            arrows.push((self, range));
            Type(LARGE | (arrows.len() - 1) as u64)
        })
    }

    /// The domain and range of a function type.
    #[inline]
    pub(crate) fn arrow(self) -> Option<(Type, Type)> {
        if self.is_large() {
            return Some(self.parts_of_large());
        }
        if self.0 & ARROW != ARROW {
            return None;
        }
        if self.0 >> 2 & ARROW != ARROW {
            return Some((Type(self.0 >> 2 & 0b11 | 0b100), Type(self.0 >> 4)));
        }
        // The domain ends where it has had one more base type than arrows.
        let (parts, mut bits, mut owed) = (self.0 >> 2, 0, 1);
        while owed > 0 {
            owed = if parts >> bits & ARROW == ARROW { owed + 1 } else { owed - 1 };
            bits += 2;
        }
        Some((Type(parts & ((1 << bits) - 1) | 1 << bits), Type(parts >> bits)))
    }

    #[cold]
    fn parts_of_large(self) -> (Type, Type) {
        table().arrows[(self.0 ^ LARGE) as usize]
    }

    /// The range of this type, if it is a function from `domain`.
    #[inline]
    pub(crate) fn applied_to(self, domain: Type) -> Option<Type> {
        if self.is_large() || domain.is_large() {
            return self.arrow().filter(|(a, _)| *a == domain).map(|(_, b)| b);
        }
        // No type's bits begin with those of another, so it is enough to compare the first ones.
        let bits = domain.bits() + 2;
        ((self.0 ^ (domain.0 << 2 | ARROW)).trailing_zeros() >= bits).then(|| Type(self.0 >> bits))
    }

    /// Whether one argument or more take a term of this type to `goal`.
    #[inline]
    pub(crate) fn returns(self, goal: Type) -> bool {
        if self.is_large() {
            return std::iter::successors(self.arrow(), |(_, b)| b.arrow()).any(|(_, b)| b == goal);
        }
        self.bits() > goal.bits() && self.0 >> (self.bits() - goal.bits()) == goal.0
    }

    /// The bits below the end mark, or 63 for a large type.
    #[inline]
    const fn bits(self) -> u32 {
        (self.0 | 1).ilog2()
    }

    #[inline]
    fn is_large(self) -> bool {
        self.0 >= LARGE
    }
}

/// `T ::= base | (T) | T -> T`, for a language with these base types.
pub(crate) fn parse(tokens: &mut Tokens, bases: &[Type]) -> Result<Type, Diagnostic> {
    tokens.nested(|tokens| {
        let domain = if tokens.eat("(") {
            let inner = parse(tokens, bases)?;
            tokens.expect(")")?;
            inner
        } else if let Some(&base) = bases.iter().find(|b| tokens.peek().is(&b.to_string())) {
            tokens.advance();
            base
        } else {
            return Err(tokens.unexpected(&format!("a type over `{}`", joined(bases, "` and `"))));
        };
        Ok(if tokens.eat("->") { domain.to(parse(tokens, bases)?) } else { domain })
    })
}

impl Display for Type {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match (self.arrow(), *self) {
            (Some((a, b)), _) => write!(f, "{} -> {b}", grouped(a.arrow().is_some(), a)),
            (None, Type::INT) => f.write_str("Int"),
            (None, Type::LIST) => f.write_str("List"),
            (None, _) => f.write_str("Bool"),
        }
    }
}

impl Debug for Type {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use properties::Choices;

    use super::*;

    fn of_leaves(choices: &mut Choices, leaves: usize) -> Type {
        if leaves == 1 {
            return [Type::BOOL, Type::INT, Type::LIST][choices.below(3)];
        }
        let (left, right) = choices.split(leaves);
        of_leaves(choices, left).to(of_leaves(choices, right))
    }

    #[test]
    fn words_behave_as_trees_on_both_sides_of_the_limit() {
        let sizes = (1..20).chain(1..6).cycle().take(72).enumerate();
        let types = sizes.map(|(seed, n)| of_leaves(&mut Choices::random(seed as u64, 1), n));
        let types = Vec::from_iter(types);
        for (&a, &b) in types.iter().flat_map(|a| types.iter().map(move |b| (a, b))) {
            let function = a.to(b);
            assert_eq!(function.arrow(), Some((a, b)));
            assert!(a.arrow().is_some() || a.applied_to(b).is_none());
            for &c in &types {
                assert_eq!(function.applied_to(c), (c == a).then_some(b));
                assert_eq!(function.returns(c), c == b || b.returns(c));
            }
        }
    }
}
