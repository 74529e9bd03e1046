//! `prove`: laws of the version semiring.

use clap::Args;
use kit::Source;
use semiring::{Decision, Statement, Step};
use serde_json::{Map, json};

use crate::failure::Within;
use crate::reply::{Answer, Ending, Reply};
use crate::text::style::{BAD, GOOD, paint};

/// Prove or refute a law of the version semiring
#[derive(Args)]
#[command(after_help = "\
Examples:
  metacheck prove 'r * (p + q) = r * p + r * q'
  metacheck prove 'p <= p * q'                   false, with a countermodel
  metacheck prove '{l1} * r <= {l1, l2} + r'")]
pub(crate) struct Prove {
    /// `A = B` or `A <= B`, over variables, 0, 1, bot, sets of labels, + and *
    law: String,
}

impl Prove {
    pub(crate) fn run(self, reply: &mut Reply) -> Ending {
        let source = Source::new("LAW", self.law);
        let law: Statement = source.text().parse().within(&source)?;
        let decision = law.decide().within(&source)?;
        reply.field("holds", decision == Decision::Holds);
        let Decision::Refuted(model) = decision else {
            reply.say(format_args!("{}: {law}", paint(GOOD, "proved")));
            show_proof(&law, reply);
            return Ok(Answer::Yes);
        };
        reply.say(format_args!("{}: {law}\n{model}", paint(BAD, "refuted")));
        let values =
            model.values.iter().map(|(name, grade)| (name.to_string(), json!(grade.to_string())));
        reply.field("countermodel", Map::from_iter(values));
        reply.field("left", model.left.to_string());
        reply.field("right", model.right.to_string());
        Ok(Answer::No)
    }
}

/// The law is decided already, so a proof too long to write out leaves the verdict standing.
fn show_proof(law: &Statement, reply: &mut Reply) {
    match law.prove() {
        Ok(proof) => {
            let step = |step: &Step| json!({"rule": step.axiom.to_string(), "term": format!("{:#}", step.result)});
            reply.field("start", format!("{:#}", proof.start));
            reply.field("proof", Vec::from_iter(proof.steps.iter().map(step)));
            reply.say(proof);
        }
        Err(limit) => {
            let rule = format!("the three-element model, label by label: {limit}");
            reply.say(format_args!("  by {rule}"));
            reply.field("proof", [json!({"rule": rule, "term": format!("{:#}", law.right)})]);
        }
    }
}
