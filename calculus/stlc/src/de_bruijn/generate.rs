//! Terms built from the type that they should have, and terms of the raw grammar.

use properties::Choices;

use super::syntax::{Node, Term};
use crate::Type;

const B: Type = Type::BOOL;
const BB: Type = B.to_small(B);

/// The types whose arrows nest at most two deep, each as often as it would come of choosing an
/// arrow one time in three. A table takes one choice and not up to three.
const TYPES: [Type; 27] = {
    let (mut types, parts) = ([B; 27], [B, B, BB]);
    let mut arrow = 0;
    while arrow < 9 {
        types[18 + arrow] = parts[arrow / 3].to_small(parts[arrow % 3]);
        arrow += 1;
    }
    types
};

#[derive(Clone, Copy)]
enum Form {
    Abstraction,
    /// A variable, with the arguments that take it to the goal.
    Call,
    Redex,
    Application,
}

struct Generator {
    /// Outermost first.
    context: Vec<Type>,
    out: Vec<Node>,
}

/// A closed term of about [`Choices::size`] nodes.
pub(super) fn program(choices: &mut Choices) -> Term {
    let (goal, size) = (type_(choices), choices.size());
    let mut generator =
        Generator { context: Vec::with_capacity(16), out: Vec::with_capacity(size.max(48) + 16) };
    generator.term(choices, goal, size);
    Term::new(generator.out)
}

#[inline]
pub(super) fn type_(choices: &mut Choices) -> Type {
    TYPES[choices.below(TYPES.len())]
}

impl Generator {
    #[inline]
    fn term(&mut self, choices: &mut Choices, goal: Type, size: usize) {
        choices.part(|choices| {
            // A slip aims at some other type, which only a checker with a fault lets pass.
            let goal = if choices.slip() { type_(choices) } else { goal };
            if size < 3 { self.leaf(choices, goal) } else { self.compound(choices, goal, size) }
        });
    }

    fn compound(&mut self, choices: &mut Choices, goal: Type, size: usize) {
        let abstraction = (3 * u32::from(goal != B), Form::Abstraction);
        let forms = [abstraction, (4, Form::Call), (3, Form::Redex), (1, Form::Application)];
        match choices.weighted(&forms) {
            Some(Form::Abstraction) => self.abs(choices, goal, size),
            Some(Form::Call) if self.call(choices, goal, size) => {}
            form => {
                let (a, (left, right)) = (type_(choices), choices.split(size - 1));
                self.out.push(Node::App);
                match form {
                    Some(Form::Application) => self.term(choices, a.to(goal), left),
                    _ => self.bind(choices, a, goal, left),
                }
                self.term(choices, a, right);
            }
        }
    }

    /// A variable or a Boolean, more often a variable, or failing those a λ.
    #[inline]
    fn leaf(&mut self, choices: &mut Choices, goal: Type) {
        let fitting = self.context.iter().filter(|&&ty| ty == goal).count();
        let literals = if goal == B { 2 } else { 0 };
        // Six options for each variable, and one for each Boolean.
        let choice = choices.below(literals + 6 * fitting);
        match choice.checked_sub(literals).map(|n| self.variable(n / 6, |ty| ty == goal)) {
            None => self.out.push(Node::Bool(choice == 0)),
            Some(Some((index, _))) => self.out.push(Node::Var(index)),
            Some(None) => self.abs(choices, goal, 1),
        }
    }

    fn abs(&mut self, choices: &mut Choices, goal: Type, size: usize) {
        let (a, b) = goal.arrow().expect("only a function type asks for a λ");
        self.bind(choices, a, b, size);
    }

    #[inline]
    fn bind(&mut self, choices: &mut Choices, a: Type, b: Type, size: usize) {
        self.out.push(Node::Abs(a));
        self.context.push(a);
        self.term(choices, b, size.saturating_sub(1));
        self.context.pop();
    }

    /// Says whether there was a variable to call.
    #[inline]
    fn call(&mut self, choices: &mut Choices, goal: Type, size: usize) -> bool {
        let fitting = self.context.iter().filter(|ty| ty.returns(goal)).count();
        if fitting == 0 {
            return false;
        }
        let Some((index, mut ty)) = self.variable(choices.below(fitting), |ty| ty.returns(goal))
        else {
            return false;
        };
        let mut left = size - 1;
        let partial = std::iter::successors(Some(ty), |ty| Some(ty.arrow()?.1));
        partial.take_while(|&ty| ty != goal).for_each(|_| self.out.push(Node::App));
        self.out.push(Node::Var(index));
        while ty != goal {
            let ((a, b), spare) =
                (ty.arrow().expect("it returns the goal"), left.saturating_sub(1));
            let (size, rest) = if b == goal { (spare, 0) } else { choices.split(spare) };
            self.term(choices, a, size);
            (ty, left) = (b, rest);
        }
        true
    }

    /// The index and type of the `n`th variable whose type `fits`, from the innermost.
    #[inline]
    fn variable(&self, n: usize, fits: impl Fn(Type) -> bool) -> Option<(i64, Type)> {
        (0..).zip(self.context.iter().rev().copied()).filter(|&(_, ty)| fits(ty)).nth(n)
    }
}

/// A Boolean, or an index below `depth`.
pub(super) fn atom(choices: &mut Choices, depth: usize) -> Node {
    let atom = choices.below(2 + depth);
    atom.checked_sub(2).map_or(Node::Bool(atom == 0), |index| Node::Var(index as i64))
}

/// Writes a term of exactly `nodes` nodes under `depth` binders, with no regard for types.
pub(super) fn raw(choices: &mut Choices, nodes: usize, depth: usize, out: &mut Vec<Node>) {
    if nodes <= 1 {
        out.push(atom(choices, depth));
    } else if nodes > 2 && choices.chance(2, 3) {
        let (left, right) = choices.split(nodes - 1);
        out.push(Node::App);
        raw(choices, left, depth, out);
        raw(choices, right, depth, out);
    } else {
        out.push(Node::Abs(if choices.chance(1, 3) { BB } else { B }));
        raw(choices, nodes - 1, depth + 1, out);
    }
}
