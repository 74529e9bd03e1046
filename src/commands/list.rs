//! `list`: the calculi, and the names in each.

use clap::Args;
use itertools::Itertools;
use properties::{Entry, Model};
use serde_json::{Value, json};

use crate::choose::{self, Part};
use crate::reply::{Answer, Ending, Reply};
use crate::text::hanging;
use crate::text::report::heading;
use crate::text::style::{FAINT, STRONG, paint};
use crate::text::table::Align::{Left, Right};
use crate::text::table::table;

/// Show the calculi, or the properties, strategies, rules and mutants of some
#[derive(Args)]
#[command(after_help = "\
Examples:
  metacheck list
  metacheck list lambda-vl")]
pub(crate) struct List {
    /// The calculi to describe in full
    #[arg(value_name = "ID")]
    calculi: Vec<String>,
}

impl List {
    pub(crate) fn run(self, reply: &mut Reply) -> Ending {
        let models = choose::calculi(&self.calculi)?;
        reply.field("calculi", Vec::from_iter(models.iter().copied().map(to_json)));
        if self.calculi.is_empty() {
            reply.say(overview(&models));
            reply.say("\n`metacheck list ID` names and describes all that a calculus has.");
        } else {
            reply.say(models.into_iter().map(description).format("\n\n"));
        }
        Ok(Answer::Yes)
    }
}

fn to_json(model: &Model) -> Value {
    json!({
        "id": model.about.id,
        "title": model.about.title,
        "extensions": model.about.extensions,
        "citation": model.about.citation,
        "properties": Part::Property.names(model),
        "rules": choose::names(&model.rules),
        "strategies": Part::Strategy.names(model),
        "mutants": Part::Mutant.names(model),
    })
}

fn overview(models: &[&Model]) -> String {
    let columns = [
        ("calculus", Left),
        ("file", Left),
        ("properties", Right),
        ("mutants", Right),
        ("errata", Right),
        ("what it is", Left),
    ];
    let row = |model: &&Model| {
        [
            paint(STRONG, model.about.id),
            format!(".{}", model.about.extensions.join(" .")),
            model.claims().count().to_string(),
            model.mutants.len().to_string(),
            model.errata.len().to_string(),
            model.about.title.to_owned(),
        ]
    };
    table(columns, models.iter().map(row))
}

fn description(model: &Model) -> String {
    let claims = model.claims().map(|c| (c.name, format!("{}: {}", c.reference, c.statement)));
    let sections = [
        format!("{}\n{}", heading(model.about.id), hanging("  ", model.about.citation)),
        glossary("properties", claims.collect()),
        entries("strategies", &model.strategies),
        entries("rules", &model.rules),
        entries("mutants", &model.mutants),
    ];
    sections.join("\n\n")
}

pub(super) fn entries(title: &str, entries: &[Entry]) -> String {
    glossary(title, entries.iter().map(|entry| (entry.name, entry.about.to_owned())).collect())
}

fn glossary(title: &str, terms: Vec<(&str, String)>) -> String {
    let width = terms.iter().map(|(name, _)| name.chars().count()).max().unwrap_or(0);
    let lines = terms.iter().map(|(name, about)| hanging(&format!("    {name:width$}  "), about));
    format!("  {}\n{}", paint(FAINT, title), lines.format("\n"))
}
