//! Identifiers that fit in a machine word.
//!
//! Generated terms use short names, and test runs copy and compare them by the billion. So a name
//! of up to eight bytes is stored in place; only longer ones go through a shared table.

use std::cmp::Ordering;
use std::collections::HashMap;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::{LazyLock, PoisonError, RwLock};

const WIDTH: usize = 8;

/// Marks an entry of the table. No UTF-8 text holds this byte.
const INTERNED: u8 = 0xFF;

#[derive(Default)]
struct Table {
    texts: Vec<&'static str>,
    names: HashMap<&'static str, Name>,
}

static TABLE: LazyLock<RwLock<Table>> = LazyLock::new(RwLock::default);

/// A variable, label or other identifier. Names order as their text does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Name([u8; WIDTH]);

impl Name {
    /// The name with this text. A text of more than eight bytes is kept until the process ends.
    #[inline]
    pub fn new(text: &str) -> Name {
        if fits(text) { Name::short(text) } else { Name::intern(text) }
    }

    /// A name known at compile time.
    ///
    /// # Panics
    ///
    /// If the text is longer than eight bytes.
    #[inline]
    pub const fn short(text: &str) -> Name {
        let mut bytes = [0; WIDTH];
        bytes.split_at_mut(text.len()).0.copy_from_slice(text.as_bytes());
        Name(bytes)
    }

    /// The stem followed by the number, such as `x12`.
    pub fn numbered(stem: &str, number: usize) -> Name {
        let digits = number.checked_ilog10().unwrap_or(0) as usize + 1;
        if stem.len() + digits > WIDTH {
            return Name::new(&format!("{stem}{number}"));
        }
        let Name(mut bytes) = Name::short(stem);
        let mut rest = number;
        for byte in bytes[stem.len()..][..digits].iter_mut().rev() {
            *byte = b'0' + (rest % 10) as u8;
            rest /= 10;
        }
        Name(bytes)
    }

    /// This name if it is not taken, and otherwise the first of `x1`, `x2`, … that is not.
    #[must_use]
    pub fn fresh(self, mut taken: impl FnMut(Name) -> bool) -> Name {
        let (mut name, mut number) = (self, 0);
        while taken(name) {
            number += 1;
            name = Name::numbered(self.stem(), number);
        }
        name
    }

    /// The text without its trailing digits.
    pub fn stem(&self) -> &str {
        self.as_str().trim_end_matches(|c: char| c.is_ascii_digit())
    }

    /// The text.
    pub fn as_str(&self) -> &str {
        if self.is_interned() {
            let index = self.bits() & (u64::MAX >> 8);
            return TABLE.read().unwrap_or_else(PoisonError::into_inner).texts[index as usize];
        }
        let length = WIDTH - self.bits().trailing_zeros() as usize / 8;
        str::from_utf8(&self.0[..length]).expect("a name is made from a string")
    }

    /// One of 64 bits, always the same for a name. The union of these over a term's variables is a
    /// cheap filter: substitution can skip a subterm whose union lacks the variable's bit.
    #[inline]
    pub fn mask(self) -> u64 {
        1 << (u64::from_le_bytes(self.0).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 58)
    }

    #[inline]
    fn bits(self) -> u64 {
        u64::from_be_bytes(self.0)
    }

    #[inline]
    fn is_interned(self) -> bool {
        self.0[0] == INTERNED
    }

    #[cold]
    fn intern(text: &str) -> Name {
        if let Some(&name) = TABLE.read().unwrap_or_else(PoisonError::into_inner).names.get(text) {
            return name;
        }
        let mut table = TABLE.write().unwrap_or_else(PoisonError::into_inner);
        if let Some(&name) = table.names.get(text) {
            return name;
        }
        let mut bytes = (table.texts.len() as u64).to_be_bytes();
        bytes[0] = INTERNED;
        let text: &'static str = String::leak(text.to_owned());
        table.texts.push(text);
        table.names.insert(text, Name(bytes));
        Name(bytes)
    }
}

/// Zero bytes are the padding, so a text that ends in one cannot be stored in place.
#[inline]
fn fits(text: &str) -> bool {
    text.len() <= WIDTH && !text.ends_with('\0')
}

impl Ord for Name {
    #[inline]
    fn cmp(&self, other: &Name) -> Ordering {
        if (self.is_interned() || other.is_interned()) && self != other {
            return self.as_str().cmp(other.as_str());
        }
        self.bits().cmp(&other.bits())
    }
}

impl PartialOrd for Name {
    #[inline]
    fn partial_cmp(&self, other: &Name) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Name {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(u64::from_le_bytes(self.0));
    }
}

impl PartialEq<&str> for Name {
    #[inline]
    fn eq(&self, text: &&str) -> bool {
        if fits(text) { *self == Name::short(text) } else { self.as_str() == *text }
    }
}

impl From<&str> for Name {
    fn from(text: &str) -> Name {
        Name::new(text)
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_behave_as_their_text() {
        let texts = ["", "a", "a\0", "ab", "eight_by", "nine_byte", "nine_bytes", "x10", "x2", "é"];
        for left in texts {
            assert_eq!(Name::new(left).as_str(), left);
            for right in texts {
                assert_eq!(Name::new(left).cmp(&Name::new(right)), left.cmp(right));
                assert_eq!(Name::new(left) == right, left == right);
            }
        }
    }

    #[test]
    fn a_fresh_name_counts_up_from_its_stem() {
        assert_eq!(Name::new("x7").fresh(|name| name == "x7" || name == "x1"), "x2");
        assert_eq!(Name::new("x7").fresh(|_| false), "x7");
        assert_eq!(Name::numbered("variable", 120), "variable120");
        assert_eq!(Name::numbered("v", 0), "v0");
    }
}
