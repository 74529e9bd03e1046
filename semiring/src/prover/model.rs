//! The verdict, from a model of three elements.
//!
//! Seen from one label, a grade is `⊥`, lacks the label, or has it. Both operations respect that
//! view, so a statement is true exactly when it is true in this three-element semiring for each
//! label that it mentions and for one that it does not.
//!
//! Once it is fixed which variables are `⊥`, an expression has the label if and only if it gets it
//! from one of its leaves. So it is enough to give the label to one source at a time: to the
//! constants that mention it, or, for a new label, to one variable. That leaves `2ⁿ` assignments
//! for each source, and they are evaluated 64 at a time.

use std::collections::BTreeSet;
use std::fmt;

use kit::{Diagnostic, Name, print};

use super::{Comparison, Statement};
use crate::{Expr, Label, Version};

/// The most operations on words that a verdict may take: about a second's worth.
const WORK: u64 = 400_000_000;

/// Bit `i` of entry `v` is bit `v` of the number `i`.
const LANES: [u64; 6] = [
    0xAAAA_AAAA_AAAA_AAAA,
    0xCCCC_CCCC_CCCC_CCCC,
    0xF0F0_F0F0_F0F0_F0F0,
    0xFF00_FF00_FF00_FF00,
    0xFFFF_0000_FFFF_0000,
    0xFFFF_FFFF_0000_0000,
];

/// Values of its variables for which a statement is false.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Countermodel {
    /// Each variable and its value, in the order of their names.
    pub values: Vec<(Name, Version)>,
    /// The value of the left side.
    pub left: Version,
    /// The value of the right side.
    pub right: Version,
}

/// Where the label under study comes from.
#[derive(Clone, Copy, PartialEq)]
enum Source {
    Nowhere,
    Constants(Label),
    Variable(Name),
}

/// Sixty-four elements of the model: which are not `⊥`, and which of those have the label.
#[derive(Clone, Copy)]
struct Elements {
    alive: u64,
    has: u64,
}

/// An expression in postfix form, with its leaves as one source sees them.
#[derive(Clone, Copy)]
enum Instruction {
    Constant(Elements),
    Variable { index: usize, has: bool },
    Plus,
    Times,
}

pub(super) fn refute(statement: &Statement) -> Result<Option<Countermodel>, Diagnostic> {
    let sides = [&statement.left, &statement.right];
    let variables = sides.iter().flat_map(|side| side.variables()).map(|(name, _)| name);
    let variables = Vec::from_iter(BTreeSet::from_iter(variables));
    let constants = sides.iter().flat_map(|side| side.constants());
    let labels: Version = constants.flat_map(Version::labels).copied().collect();
    let mut sources = vec![Source::Nowhere];
    sources.extend(labels.labels().iter().copied().map(Source::Constants));
    sources.extend(variables.iter().copied().map(Source::Variable));
    let nodes = sides.iter().map(|side| side.nodes().count()).sum();
    within_limits(variables.len(), sources.len(), nodes)?;
    Ok(sources.into_iter().find_map(|source| {
        let alive = failing_assignment(statement, &variables, source)?;
        let new_label = Label::new("l1").fresh(|label| labels.contains(label));
        let value_of = |name| match variables.binary_search(&name) {
            Ok(index) if alive >> index & 1 == 0 => Version::BOTTOM,
            _ if source == Source::Variable(name) => Version::single(new_label),
            _ => Version::EMPTY,
        };
        let [left, right] = sides.map(|side| side.evaluate(&value_of));
        let values = variables.iter().map(|&name| (name, value_of(name))).collect();
        Some(Countermodel { values, left, right })
    }))
}

fn within_limits(variables: usize, sources: usize, nodes: usize) -> Result<(), Diagnostic> {
    if variables > Statement::VARIABLES {
        let most = Statement::VARIABLES;
        return Err(Diagnostic::limit(format!(
            "the law has {variables} variables; {most} is the limit"
        )));
    }
    // Compiling for a source costs about as much as evaluating eight words.
    if (words(variables) + 8).saturating_mul(sources as u64 * nodes as u64) > WORK {
        let labels = sources - variables - 1;
        return Err(Diagnostic::limit(format!(
            "a law of {nodes} symbols, {variables} variables and {labels} labels is too large to decide"
        )));
    }
    Ok(())
}

fn words(variables: usize) -> u64 {
    1 << variables.saturating_sub(LANES.len())
}

/// The first assignment for which the statement fails, as a bit for each variable that is not `⊥`.
fn failing_assignment(statement: &Statement, variables: &[Name], source: Source) -> Option<u64> {
    let (mut code, mut stack) = (Vec::new(), Vec::new());
    compile(&statement.left, variables, source, &mut code);
    compile(&statement.right, variables, source, &mut code);
    (0..words(variables.len())).find_map(|word| {
        stack.clear();
        code.iter().for_each(|&instruction| execute(instruction, word, &mut stack));
        let exceeds = |a: Elements, b: Elements| a.alive & !b.alive | a.has & !b.has;
        let failures = match statement.comparison {
            Comparison::Below => exceeds(stack[0], stack[1]),
            Comparison::Equal => exceeds(stack[0], stack[1]) | exceeds(stack[1], stack[0]),
        };
        (failures != 0).then(|| word << LANES.len() | u64::from(failures.trailing_zeros()))
    })
}

fn compile(expr: &Expr, variables: &[Name], source: Source, code: &mut Vec<Instruction>) {
    if let Expr::Plus(left, right) | Expr::Times(left, right) = expr {
        compile(left, variables, source, code);
        compile(right, variables, source, code);
    }
    code.push(match expr {
        Expr::Constant(version) => Instruction::Constant(Elements {
            alive: everywhere(!version.is_bottom()),
            has: everywhere(matches!(source, Source::Constants(label) if version.contains(label))),
        }),
        Expr::Var(name, _) => Instruction::Variable {
            index: variables.partition_point(|other| other < name),
            has: source == Source::Variable(*name),
        },
        Expr::Plus(..) => Instruction::Plus,
        Expr::Times(..) => Instruction::Times,
    });
}

fn execute(instruction: Instruction, word: u64, stack: &mut Vec<Elements>) {
    let result = match instruction {
        Instruction::Constant(elements) => elements,
        Instruction::Variable { index, has } => {
            let beyond_lanes = || everywhere(word >> (index - LANES.len()) & 1 == 1);
            let alive = LANES.get(index).copied().unwrap_or_else(beyond_lanes);
            Elements { alive, has: alive & everywhere(has) }
        }
        Instruction::Plus | Instruction::Times => {
            let (a, b) = stack.pop().zip(stack.pop()).expect("an operator follows its operands");
            let sum = matches!(instruction, Instruction::Plus);
            let alive = if sum { a.alive | b.alive } else { a.alive & b.alive };
            Elements { alive, has: alive & (a.has | b.has) }
        }
    };
    stack.push(result);
}

fn everywhere(bit: bool) -> u64 {
    if bit { u64::MAX } else { 0 }
}

impl fmt::Display for Countermodel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.values.is_empty() {
            let values = self.values.iter().map(|(name, value)| format!("{name} = {value}"));
            writeln!(f, "with {}:", print::joined(values, ", "))?;
        }
        write!(f, "  the left side is  {}\n  the right side is {}", self.left, self.right)
    }
}
