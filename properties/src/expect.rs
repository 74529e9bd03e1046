//! The `-- expect:` lines that make a file a regression test.
//!
//! ```text
//! -- expect: type Int
//! -- expect: published: violates progress
//! -- expect: repaired with app-any-argument: violates preservation
//! ```

use std::fmt::{self, Display};

use kit::{Diagnostic, ErrorKind, Fuel, Span};

use crate::report::Counterexample;
use crate::{Evaluation, Model, RuleSet, Subject};

const MARK: &str = "expect:";

/// What a file is expected to do.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Expected {
    /// `type T`: it has this type.
    Type(String),
    /// `value V`: it is well typed and evaluates to this, white space aside.
    Value(String),
    /// `rejected`: it is ill typed.
    Rejected,
    /// `syntax-error`: it does not parse.
    SyntaxError,
    /// `violates P`: replaying it violates this property.
    Violates(String),
    /// `holds`: replaying it violates nothing.
    Holds,
}

/// One `-- expect:` line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Expectation {
    /// The rule set, if it is not about both.
    pub rules: Option<RuleSet>,
    /// The planted fault.
    pub mutant: Option<String>,
    /// What is expected.
    pub expected: Expected,
    /// Where the line is.
    pub span: Span,
}

impl Expectation {
    /// The expectations of a file, in order.
    pub fn all_in(text: &str) -> Result<Vec<Expectation>, Diagnostic> {
        let mut start = 0;
        let lines = text.split_inclusive('\n').filter_map(|line| {
            let span = Span::new(start..start + line.trim_end().len());
            start += line.len();
            let comment = line.trim().strip_prefix("--")?.trim_start();
            let (mark, rest) = comment.split_at_checked(MARK.len())?;
            mark.eq_ignore_ascii_case(MARK).then(|| Expectation::parse(rest, span))
        });
        lines.collect()
    }

    fn parse(line: &str, span: Span) -> Result<Expectation, Diagnostic> {
        let prefixed = line.split_once(':').and_then(|(prefix, rest)| {
            let named = |word: &str| RuleSet::ALL.into_iter().find(|set| set.name() == word);
            match *Vec::from_iter(prefix.split_whitespace()) {
                [set] => Some((Some(named(set)?), None, rest)),
                [set, "with", mutant] => Some((Some(named(set)?), Some(mutant.to_owned()), rest)),
                _ => None,
            }
        });
        let (rules, mutant, rest) = prefixed.unwrap_or((None, None, line));
        let (word, argument) =
            rest.trim().split_once(char::is_whitespace).unwrap_or((rest.trim(), ""));
        let expected = match (word, argument.trim()) {
            ("rejected", "") => Expected::Rejected,
            ("syntax-error", "") => Expected::SyntaxError,
            ("holds", "") => Expected::Holds,
            ("type", type_) if !type_.is_empty() => Expected::Type(type_.to_owned()),
            ("value", value) if !value.is_empty() => Expected::Value(value.to_owned()),
            ("violates", name) if !name.is_empty() => Expected::Violates(name.to_owned()),
            _ => {
                return Err(Diagnostic::syntax(span, "this expectation cannot be read")
                    .note("write `type T`, `value V`, `rejected`, `syntax-error`, `violates PROPERTY` or `holds`")
                    .note("put `published:` or `repaired:` before it for one rule set only"));
            }
        };
        Ok(Expectation { rules, mutant, expected, span })
    }

    /// Holds the file to this line. The error says what the file does instead.
    pub fn verify(&self, model: &Model, text: &str) -> Result<(), String> {
        let sets =
            RuleSet::ALL.into_iter().filter(|&set| self.rules.is_none_or(|only| only == set));
        sets.into_iter().try_for_each(|set| {
            let subject = model.under(set);
            let subject =
                self.mutant.as_ref().map_or(Ok(subject), |name| subject.with_mutant(name));
            let met = subject.and_then(|subject| self.expected.unmet(subject, text));
            match met {
                Ok(None) => Ok(()),
                Ok(Some(instead)) => Err(format!("under the {set} rules {instead}")),
                Err(error) => {
                    Err(format!("under the {set} rules, {} error: {error}", error.kind().name()))
                }
            }
        })
    }
}

impl Expected {
    /// What the file does, if that is not this.
    fn unmet(&self, subject: Subject, text: &str) -> Result<Option<String>, Diagnostic> {
        let has_type = |checked: crate::Checked| format!("it has type {}", checked.type_);
        let refused = |kind, result: Result<String, Diagnostic>| match result {
            Err(error) if error.kind() == kind => Ok(None),
            other => other.map(Some),
        };
        match self {
            Expected::SyntaxError => {
                refused(ErrorKind::Syntax, subject.parse(text).map(|_| "it parses".to_owned()))
            }
            Expected::Rejected => refused(
                ErrorKind::Type,
                subject.parse(text).and_then(|p| p.check(None)).map(has_type),
            ),
            Expected::Type(type_) => {
                let program = subject.parse(text)?;
                match program.check(Some(type_)) {
                    Err(error) if error.kind() == ErrorKind::Type => {
                        Ok(Some(has_type(program.check(None)?)))
                    }
                    other => other.map(|_| None),
                }
            }
            Expected::Value(expected) => {
                let program = subject.parse(text)?;
                program.check(None)?;
                let value = program.run(None, &mut Evaluation::new(Fuel::standard()))?;
                let squeezed = |text: &str| String::from_iter(text.split_whitespace());
                Ok((squeezed(&value) != squeezed(expected))
                    .then(|| format!("its value is {value}")))
            }
            Expected::Violates(property) => {
                subject.model.test(property)?;
                let replay = subject.replay(text, None)?;
                let violated = replay.violated.iter().any(|(name, _)| name == property);
                replay
                    .error()
                    .map_or(Ok((!violated).then(|| format!("it does not violate {property}"))), Err)
            }
            Expected::Holds => {
                let replay = subject.replay(text, None)?;
                let violated =
                    replay.violated.first().map(|(name, how)| format!("it violates {name}: {how}"));
                replay.error().map_or(Ok(violated), Err)
            }
        }
    }
}

impl Display for Expectation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "-- {MARK} ")?;
        match (self.rules, &self.mutant) {
            (Some(set), Some(mutant)) => write!(f, "{set} with {mutant}: ")?,
            (Some(set), None) => write!(f, "{set}: ")?,
            (None, _) => {}
        }
        match &self.expected {
            Expected::Type(type_) => write!(f, "type {type_}"),
            Expected::Value(value) => write!(f, "value {value}"),
            Expected::Rejected => f.write_str("rejected"),
            Expected::SyntaxError => f.write_str("syntax-error"),
            Expected::Violates(property) => write!(f, "violates {property}"),
            Expected::Holds => f.write_str("holds"),
        }
    }
}

impl Subject<'_> {
    /// A regression test for a counterexample to `property` under these rules. It expects the
    /// violation, and also whatever the repaired rules without a fault do instead.
    pub fn regression(self, property: &str, counterexample: &Counterexample) -> String {
        let source = counterexample.source.trim_end();
        let violation = Expectation {
            rules: Some(self.rule_set()),
            mutant: self.mutant().map(str::to_owned),
            expected: Expected::Violates(property.to_owned()),
            span: Span::NONE,
        };
        let repaired = [Expected::Holds, Expected::Rejected].into_iter().map(|expected| {
            Expectation { rules: Some(RuleSet::Repaired), mutant: None, expected, span: Span::NONE }
        });
        let repaired = repaired.filter(|line| line.verify(self.model, source).is_ok()).take(1);
        let lines = std::iter::once(violation).chain(repaired).map(|line| format!("{line}\n"));
        format!("{}{source}\n", String::from_iter(lines))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_print_as_they_are_read() {
        let text = "-- expect: type {X : Int}\n-- expect: published: violates progress\n\
                    -- expect: repaired with a-fault: rejected\n-- expect: holds\n";
        let lines = Expectation::all_in(text).unwrap();
        assert_eq!(String::from_iter(lines.iter().map(|line| format!("{line}\n"))), text);
    }

    #[test]
    fn a_misspelt_line_is_an_error_and_not_a_comment() {
        for line in ["--Expect: typ Int", "-- expect: publishd: holds", "-- expect: value"] {
            assert_eq!(Expectation::all_in(line).unwrap_err().kind(), ErrorKind::Syntax);
        }
    }
}
