//! No pass is vacuous, and no panic ends a search. The calculus here is a number, and its one rule
//! is that the number is even.

use kit::{Derivation, Diagnostic, Premise, Rejection};
use properties::report::{Outcome, Status};
use properties::{
    About, Calculus, Choices, Claim, Context, Input, Model, Property, RuleSet, Rules, Search,
    Strategy, given,
};

kit::named! {
    enum Rule {
        Even = "EVEN",
    }
}

#[derive(Clone)]
struct Number(usize);

impl Input for Number {
    fn parse(text: &str) -> Result<Number, Diagnostic> {
        text.parse().map(Number).map_err(|_| Diagnostic::usage("no number"))
    }

    fn print(&self) -> String {
        self.0.to_string()
    }

    fn size(&self) -> usize {
        self.0 + 1
    }
}

struct Odd;

impl Rejection for Odd {
    fn premise(&self) -> Option<Premise> {
        Some(Premise::of(Rule::Even, "2 | n"))
    }

    fn explain(&self) -> Diagnostic {
        Diagnostic::ill_typed("odd")
    }
}

struct Evens;

impl Calculus for Evens {
    const ABOUT: About =
        About { id: "evens", title: "", extensions: &["n"], citation: "", universe: "" };

    type Program = Number;
    type Type = &'static str;
    type Typing = ();
    type Judgment = usize;
    type Rule = Rule;
    type Fault = Rule;
    type Error = Odd;

    fn new(_: Rules<Rule>) -> Evens {
        Evens
    }

    fn parse_type(_: &str) -> Result<&'static str, Diagnostic> {
        Ok("even")
    }

    fn check(&self, n: &Number) -> Result<(), Odd> {
        if n.0.is_multiple_of(2) { Ok(()) } else { Err(Odd) }
    }

    fn check_against(&self, n: &Number, _: &&'static str) -> Result<(), Odd> {
        self.check(n)
    }

    fn type_of((): &()) -> &'static str {
        "even"
    }

    fn derive(&self, n: &Number, (): &()) -> Result<Derivation<Rule, usize>, Diagnostic> {
        Ok(Derivation::axiom(Rule::Even, n.0))
    }

    fn generate(choices: &mut Choices, _: Context) -> Option<Number> {
        Some(Number(choices.below(100)))
    }

    fn enumerate(_: &mut Choices, nodes: usize) -> Option<Number> {
        Some(Number(nodes - 1))
    }

    fn properties() -> Vec<Property<Evens>> {
        let claim = |name| Claim::new(name, "", "");
        vec![
            Property::of_programs(claim("panics"), |_, n: &Number, _, _| {
                assert!(n.0 < 41, "too large");
                Ok(())
            }),
            Property::of_programs(claim("vacuous"), |_, n: &Number, _, _| given(n.0 == 1, "not 1")),
            Property::of_programs(claim("diverges"), |_, _, _, trial| {
                loop {
                    trial.step(Rule::Even)?;
                }
            }),
        ]
    }

    fn strategies() -> Vec<Strategy<Evens>> {
        Vec::new()
    }
}

fn outcome(property: &str) -> Outcome {
    let mut search = Search::new(1);
    (search.cases, search.properties) = (Some(100), vec![property.to_owned()]);
    search.test(&[Model::of::<Evens>().under(RuleSet::Repaired)]).unwrap().results.remove(0)
}

#[test]
fn a_panic_is_a_shrunk_failure_and_the_search_goes_on() {
    let outcome = outcome("panics");
    assert_eq!((outcome.status, outcome.cases), (Status::Refuted, 100));
    let found = outcome.counterexample.unwrap();
    assert!(found.replayed && found.violation.message.ends_with("too large"));
    assert_eq!(found.source, "42");
}

#[test]
fn a_premise_that_is_never_met_is_inconclusive() {
    let outcome = outcome("vacuous");
    assert_eq!((outcome.status, outcome.cases), (Status::Inconclusive, 0));
    assert!(outcome.discards["not 1"] > 0 && outcome.discards["ill typed"] > 0);
}

#[test]
fn running_out_of_fuel_is_counted_and_is_no_pass() {
    let outcome = outcome("diverges");
    assert_eq!((outcome.status, outcome.cases), (Status::Inconclusive, 0));
    assert!(outcome.limited > 0);
}
