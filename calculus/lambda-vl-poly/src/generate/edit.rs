//! Small changes to a program, made with no regard for types: to shrink it, or to miss narrowly.

use kit::Diagnostic;
use lambda_vl::shared::generate::{Vocabulary, near_miss, simpler_terms, simpler_types};
use properties::{Choices, Input, Tree};
use semiring::{Expr, Version};

use super::Words;
use crate::LambdaVlPoly;
use crate::syntax::{
    Definition, Form, Image, Kind, Pattern, Program, Scheme, Substitution, Term, Type, written,
};

/// What a near miss changes about one definition.
#[derive(Clone, Copy)]
enum Edit {
    Term,
    Type,
    Kind,
    Order,
}

impl Input for Program {
    fn parse(text: &str) -> Result<Program, Diagnostic> {
        text.parse()
    }

    fn print(&self) -> String {
        self.to_string()
    }

    fn size(&self) -> usize {
        Program::size(self)
    }

    fn shrinks(&self) -> Vec<Program> {
        let mut programs = Vec::new();
        for (index, definition) in self.definitions().enumerate() {
            // The file may end here, with this as its `main`.
            let mut start: Vec<_> = self.definitions().take(index + 1).cloned().collect();
            start[index].name = Program::MAIN;
            programs.extend(Program::new(start).into_iter().chain(self.defining(index, None)));
            let simpler = self.simpler_definitions(definition).into_iter();
            programs.extend(simpler.filter_map(|it| self.defining(index, Some(it))));
        }
        programs
    }

    fn perturb(&self, choices: &mut Choices) -> Option<Program> {
        let (index, definition) = choices.pick_from(self.definitions().enumerate())?;
        let words = Words::over(&definition.scheme.variables);
        let Scheme { variables, body, .. } = &definition.scheme;
        let changed = match choices.weighted(&[
            (8, Edit::Term),
            (4, Edit::Type),
            (2, Edit::Kind),
            (2, Edit::Order),
        ])? {
            Edit::Term => {
                let edit = |t: &Term, choices: &mut Choices| other_term(words, choices, t);
                definition.with_term(definition.term().perturbation(choices, edit)?)
            }
            Edit::Type => {
                definition.with_scheme(Scheme::new(words.sigma, other_type(words, choices, body)))
            }
            Edit::Kind => {
                let mut variables = variables.to_vec();
                let (_, kind) = variables.get_mut(choices.below(words.sigma.len()))?;
                *kind = if *kind == Kind::Type { Kind::Version } else { Kind::Type };
                definition.with_scheme(Scheme::new(variables, body.clone()))
            }
            Edit::Order => {
                let mut definitions: Vec<_> = self.definitions().cloned().collect();
                definitions[index..].rotate_left(1);
                return Program::new(definitions);
            }
        };
        self.defining(index, Some(changed))
    }
}

impl Program {
    /// The program with another definition at `index`, or with none there.
    fn defining(&self, index: usize, definition: Option<Definition>) -> Option<Program> {
        let mut definitions: Vec<_> = self.definitions().cloned().collect();
        definitions.splice(index..=index, definition);
        Program::new(definitions)
    }

    fn simpler_definitions(&self, definition: &Definition) -> Vec<Definition> {
        let (term, Scheme { variables, body, .. }) = (definition.term(), &definition.scheme);
        let mut terms = term.simplifications(&|term| self.simpler_terms(term));
        terms.push(term.erased());
        let mut simpler: Vec<_> =
            terms.into_iter().map(|term| definition.with_term(term)).collect();
        // A smaller type mostly needs a smaller term with it.
        let inside = term.subterms();
        for a in simpler_types(body, &simpler_grades) {
            let retyped = definition.with_scheme(Scheme::new(variables.clone(), a));
            simpler.extend(inside.iter().map(|&term| retyped.with_term(term.clone())));
        }
        for &(name, kind) in variables.iter() {
            let others = Vec::from_iter(variables.iter().copied().filter(|it| it.0 != name));
            let images = match kind {
                Kind::Type => vec![Image::Type(Type::Int)],
                Kind::Version => {
                    Vec::from([Version::BOTTOM, Version::EMPTY].map(|r| Image::Version(r.into())))
                }
            };
            let instance = |image| definition.instance(&others, &Substitution(vec![(name, image)]));
            simpler.extend(images.into_iter().map(instance));
        }
        simpler
    }

    fn simpler_terms(&self, term: &Term) -> Vec<Term> {
        let mut simpler = simpler_terms(term, &simpler_grades);
        let reduct = LambdaVlPoly::PUBLISHED.contract(self, term).ok().flatten();
        simpler.extend(reduct.map(|step| step.next));
        simpler
    }
}

pub(crate) fn simpler_grades(r: &Expr) -> Vec<Expr> {
    match r {
        Expr::Constant(version) => {
            let without =
                |l| Version::from_iter(version.labels().iter().copied().filter(|k| k != l));
            version.labels().iter().map(|l| without(l).into()).collect()
        }
        Expr::Var(..) => vec![Version::BOTTOM.into(), Version::EMPTY.into()],
        Expr::Plus(..) | Expr::Times(..) => r.nodes().skip(1).cloned().collect(),
    }
}

/// The type with one grade or one part replaced.
fn other_type(words: Words, choices: &mut Choices, a: &Type) -> Type {
    match (a, choices.below(4)) {
        (Type::Arrow(a, b), 1 | 2) => Type::Arrow(other_type(words, choices, a).into(), b.clone()),
        (Type::Arrow(a, b), _) => Type::Arrow(a.clone(), other_type(words, choices, b).into()),
        (Type::Box(r, a), 0) => Type::Box(r.clone(), other_type(words, choices, a).into()),
        (Type::Box(_, a), _) => Type::Box(words.expr(choices, 1).into(), a.clone()),
        _ => written(&words.type_(choices, 1)),
    }
}

fn other_term(words: Words, choices: &mut Choices, term: &Term) -> Option<Term> {
    let Form::Abs(p, a, t) = term.form() else { return near_miss(&words, term, choices) };
    let p = match choices.flip() {
        true => Pattern { unboxes: !p.unboxes, ..*p },
        false => Pattern { variable: None, ..*p },
    };
    Some(Form::Abs(p, a.clone(), t.clone()).into())
}
