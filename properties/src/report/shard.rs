//! One of several equal parts of a search.

use std::fmt::{self, Display};
use std::str::FromStr;

use kit::Diagnostic;
use serde::{Deserialize, Serialize};

/// Part `I` of `N`, written `I/N` and counted from 1. It takes every `N`th batch.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Shard {
    index: u32,
    count: u32,
}

impl Shard {
    pub(crate) const WHOLE: Shard = Shard { index: 1, count: 1 };

    /// Part `index` of `count`, if there is such a part.
    pub fn new(index: u32, count: u32) -> Option<Shard> {
        (1..=count).contains(&index).then_some(Shard { index, count })
    }

    /// The number of its first batch.
    pub(crate) fn first(self) -> u64 {
        u64::from(self.index) - 1
    }

    pub(crate) fn count(self) -> u64 {
        self.count.into()
    }

    pub(crate) fn holds(self, batch: u64) -> bool {
        batch % self.count() == self.first()
    }
}

impl FromStr for Shard {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Result<Shard, Diagnostic> {
        let parts = text.split_once('/');
        let shard =
            parts.and_then(|(i, n)| Shard::new(i.trim().parse().ok()?, n.trim().parse().ok()?));
        shard.ok_or_else(|| Diagnostic::usage("a shard is I/N with I from 1 to N, such as 2/8"))
    }
}

impl TryFrom<String> for Shard {
    type Error = Diagnostic;

    fn try_from(text: String) -> Result<Shard, Diagnostic> {
        text.parse()
    }
}

impl From<Shard> for String {
    fn from(shard: Shard) -> String {
        shard.to_string()
    }
}

impl Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}
