//! `check`: a program's type, and why it has it.

use clap::Args;
use kit::Source;
use properties::{Fact, Proof};
use serde_json::{Value, json};

use crate::failure::Within;
use crate::options::{Input, Loaded};
use crate::reply::{Answer, Ending, Reply};
use crate::{latex, text};

/// Infer the type of a program, or decide whether it has a given one
#[derive(Args)]
#[command(after_help = "\
Examples:
  metacheck check program.lvl
  metacheck check program.lvl --type 'Box {l1} Int' --derivation
  metacheck check program.sett --derivation --latex > derivation.tex
  metacheck check program.mix --graph | dot -Tsvg > dependencies.svg
  echo '[1].l1' | metacheck check - --calculus lambda-vl")]
pub(crate) struct Check {
    #[command(flatten)]
    input: Input,

    #[command(flatten)]
    question: Question,
}

#[derive(Args, Default)]
pub(super) struct Question {
    /// Decide whether the program has this type
    #[arg(long = "type", value_name = "T", allow_hyphen_values = true)]
    expected: Option<String>,

    /// Show the derivation as a tree
    #[arg(long)]
    derivation: bool,

    /// Print only the derivation, as a LaTeX document for mathpartir
    #[arg(long)]
    latex: bool,

    /// Print only the dependency graph, as Graphviz DOT (mixin)
    #[arg(long, conflicts_with_all = ["derivation", "latex"])]
    graph: bool,
}

impl Check {
    pub(crate) fn run(self, reply: &mut Reply) -> Ending {
        self.question.ask(&self.input.load()?, reply)
    }
}

impl Question {
    pub(super) fn with_derivation() -> Question {
        Question { derivation: true, ..Question::default() }
    }

    pub(super) fn ask(&self, loaded: &Loaded, reply: &mut Reply) -> Ending {
        let (source, expected) = (&loaded.source, self.expected.as_deref());
        if let Some(text) = expected {
            loaded.subject.model().parse_type(text).within(&Source::new("--type", text))?;
        }
        let program = loaded.parse()?;
        if self.graph {
            // Before the check, because the graph is what explains a rejected cycle.
            let graph = program.graph().within(source)?;
            reply.say(graph.trim_end());
            reply.field("graph", graph);
        }
        let checked = program.check(expected).within(source)?;
        reply.field("type", &checked.type_);
        reply.facts(&checked.facts);
        if !self.graph && !self.latex {
            reply.say(&checked.type_);
            say_facts(&checked.facts, reply);
        }
        if self.derivation || self.latex {
            self.show(&program.derive(expected).within(source)?, reply)?;
        }
        Ok(Answer::Yes)
    }

    fn show(&self, proof: &Proof, reply: &mut Reply) -> Result<(), kit::Diagnostic> {
        if reply.is_json() {
            reply.field("derivation", to_json(proof));
        }
        if self.latex {
            let document = latex::derivation(proof)?;
            reply.say(&document);
            reply.field("latex", document);
        } else {
            reply.say(format_args!("\n{}", text::proof::tree(proof)));
        }
        Ok(())
    }
}

pub(super) fn say_facts(facts: &[Fact], reply: &mut Reply) {
    let lines = facts.iter().map(|fact| fact.text.trim_end()).filter(|text| !text.is_empty());
    lines.for_each(|text| reply.say(text));
}

fn to_json(proof: &Proof) -> Value {
    let mut node = json!({"rule": proof.rule, "conclusion": proof.conclusion});
    node["premises"] = proof.premises().iter().map(to_json).collect();
    node
}
