//! A derivation as an indented tree, the conclusion first.

use std::fmt::{self, Display, Formatter};

use properties::Proof;

use super::style::{FAINT, RULE};

/// Past this depth a line gives its depth as a number. Margins would otherwise grow without bound.
const DEEPEST: usize = 40;

pub(crate) fn tree(proof: &Proof) -> impl Display {
    kit::print::with(|f| node(f, proof, &mut Vec::new()))
}

/// `more` says, for each level above, whether another premise follows at that level.
fn node(f: &mut Formatter, proof: &Proof, more: &mut Vec<bool>) -> fmt::Result {
    if let Some((&last, above)) = more.split_last() {
        write!(f, "\n{FAINT}")?;
        for &continues in above.iter().take(DEEPEST) {
            f.write_str(if continues { "│  " } else { "   " })?;
        }
        if above.len() > DEEPEST {
            write!(f, "({}) ", more.len())?;
        }
        write!(f, "{}{FAINT:#}", if last { "├─ " } else { "└─ " })?;
    }
    write!(f, "{RULE}{}{RULE:#}  {}", proof.rule, super::one_line(&proof.conclusion))?;
    for (index, premise) in proof.premises().iter().enumerate() {
        more.push(index + 1 < proof.premises().len());
        node(f, premise, more)?;
        more.pop();
    }
    Ok(())
}
