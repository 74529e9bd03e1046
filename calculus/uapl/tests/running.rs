//! Runs, traces, drawings and replays.

use kit::{Diagnostic, ErrorKind, Fuel};
use properties::{Evaluation, Model, RuleSet};
use uapl::Uapl;

use crate::{LIBRARY, parse, run};

fn observe(text: &str, ask: fn(&mut Evaluation)) -> (Result<String, Diagnostic>, Evaluation) {
    let mut evaluation = Evaluation::new(Fuel::steps(1_000));
    ask(&mut evaluation);
    (parse(&format!("{LIBRARY}{text}")).unwrap().run(None, &mut evaluation), evaluation)
}

#[test]
fn a_trace_shows_the_heap_changing() {
    let (_, evaluation) = observe("run append([tt], [ff])", |run| run.tracing = true);
    let rules = Vec::from_iter(evaluation.trace.iter().map(|step| step.rule));
    assert_eq!(rules, ["MATCH-LIST-CONS", "E-LET", "FUNC", "MATCH-LIST-NIL", "VAR", "CONS"]);
    let state =
        |step: usize| Vec::from_iter(evaluation.trace[step].term.split_whitespace()).join(" ");
    assert_eq!(state(4), "cons(tt, #2, #1) where #1 = {hd = tt, tl = []}, #2 = {hd = ff, tl = []}");
    assert_eq!(state(5), "#1 where #1 = {hd = tt, tl = #2}, #2 = {hd = ff, tl = []}");
}

#[test]
fn appending_a_list_to_itself_ties_a_knot() {
    let text = "def twice(x : List Bool) : List Bool = append(x, x) run twice([tt, ff])";
    let (result, evaluation) = observe(text, |run| (run.unchecked, run.drawing) = (true, true));
    let error = result.unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Stuck);
    assert_eq!(error.notes(), ["the program denotes [tt, ff, tt, ff]"]);
    let graph = evaluation.graph.unwrap();
    assert!(graph.contains("after1 -> after0") && !graph.contains("before1 -> before0"), "{graph}");
}

#[test]
fn an_unchecked_run_says_what_it_should_have_given() {
    let text = "def f(x : List Bool) : Bool = let y = reverse(x) in even(x) run f([tt, ff])";
    let (result, evaluation) = observe(text, |run| run.unchecked = true);
    assert_eq!(result.unwrap(), "ff");
    assert_eq!(evaluation.facts.last().unwrap().text, "but the program denotes tt");
}

#[test]
fn a_diamond_that_is_also_a_cell_can_leave_no_rule_to_apply() {
    let text = "def f(x : List Bool, d : Diamond) : Bool =
                  let y = cons(nil, nil, d) in match x with nil => tt | cons(h, t, e) => if h then h else h
                run f(#a, #a) where #a = {hd = tt, tl = []}";
    assert_eq!(
        run(text, "in-place").unwrap_err().message(),
        "no rule applies: `[]` is not a Boolean"
    );
    assert_eq!(run(text, "denotational").unwrap(), "tt");
}

/// Why WEAK is correct only for a derived premise: `g` gives `tt`, and is not passed `z`.
#[test]
fn a_term_without_aspects_can_overwrite_a_separate_bystander() {
    let text = "def g(x : List (List Bool), e : Diamond) : Bool =
                  match x with nil => tt | cons(h, t, d) => let y = cons(e, nil, d) in
                  match x with nil => tt | cons(row, t, d) => let w = append(row, h) in tt
                def f(x : List (List Bool), e : Diamond, z : List Bool) : List Bool =
                  let b = g(x, e) in z
                run f([[ff]], #e, #z) where #e = {hd = ff, tl = #z}, #z = {hd = tt, tl = []}";
    let (result, evaluation) = observe(text, |run| run.unchecked = true);
    assert_eq!(result.unwrap(), "[tt, ff]");
    assert_eq!(evaluation.facts.last().unwrap().text, "but the program denotes [tt]");
}

#[test]
fn replay_needs_a_run_line_that_meets_the_condition() {
    let model = Model::of::<Uapl>();
    let refusal = |line| {
        let replay =
            model.under(RuleSet::Published).replay(&format!("{LIBRARY}{line}"), Some(1_000));
        replay.unwrap().error().map(|error| error.kind())
    };
    assert_eq!(refusal(""), Some(ErrorKind::Usage));
    assert_eq!(refusal("run append(#a, #a) where #a = {hd = tt, tl = []}"), Some(ErrorKind::Usage));
    assert_eq!(refusal("run append(#a, [tt]) where #a = {hd = tt, tl = []}"), None);
}

/// This runs on the ordinary stack of a test, which is small.
#[test]
fn reversing_a_million_cells_allocates_none() {
    let text = format!("{LIBRARY} run reverse([tt{}])", ",ff".repeat(999_999));
    let mut evaluation = Evaluation::new(Fuel::steps(5_000_000));
    let value = parse(&text).unwrap().run(None, &mut evaluation).unwrap();
    assert!(value == format!("[{}tt]", "ff, ".repeat(999_999)));
    let heap = &evaluation.facts[0].json;
    assert_eq!([&heap["cells"], &heap["changed"], &heap["allocated"]], [1_000_000, 1_000_000, 0]);
}
