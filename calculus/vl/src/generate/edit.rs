//! Smaller projects for shrinking, and near misses.

use std::rc::Rc;

use itertools::Itertools;
use kit::{Name, Named, Span};
use properties::{Choices, Tree, omissions, replacements};

use crate::syntax::{Equation, Expr, File, Form, Operator, Pattern, Project, Shape, bodies};

impl Tree for Expr {
    fn children(&self) -> Vec<&Expr> {
        let mut children = Vec::new();
        self.push_parts(&mut children);
        children
    }

    fn with_child(&self, index: usize, child: Expr) -> Expr {
        let mut whole = self.clone();
        let mut places = Vec::new();
        match Rc::make_mut(&mut whole.form) {
            Form::Int(_) | Form::Bool(_) | Form::Var(_) | Form::Operator(_) => {}
            Form::Negate(e) | Form::Lambda(_, e) | Form::Version(_, e) | Form::Unversion(e) => {
                places.push(e)
            }
            Form::Binary(_, left, right) | Form::Apply(left, right) => places.extend([left, right]),
            Form::Tuple(items) | Form::List(items) => places.extend(items),
            Form::If(condition, yes, no) => places.extend([condition, yes, no]),
            Form::Let(block, body) => {
                bodies_mut(block, &mut places);
                places.push(body);
            }
            Form::Case(subject, arms) => {
                places.push(subject);
                places.extend(arms.iter_mut().map(|(_, body)| body));
            }
        }
        *places[index] = child;
        whole
    }
}

fn bodies_mut<'a>(block: &'a mut [Equation], all: &mut Vec<&'a mut Expr>) {
    for Equation { body, wheres, .. } in block {
        all.push(body);
        bodies_mut(wheres, all);
    }
}

impl Project {
    /// The body of each equation that is not inside an expression.
    fn bodies(&self) -> Vec<&Expr> {
        let mut all = Vec::new();
        self.files().for_each(|file| bodies(&file.equations, &mut all));
        all
    }

    fn files_mut(&mut self) -> impl Iterator<Item = &mut File> {
        std::iter::once(&mut self.entry).chain(self.releases.iter_mut().map(|it| &mut it.file))
    }

    fn with_body(&self, index: usize, body: Expr) -> Project {
        let (mut project, mut places) = (self.clone(), Vec::new());
        project.files_mut().for_each(|file| bodies_mut(&mut file.equations, &mut places));
        *places[index] = body;
        project
    }

    fn with_file(&self, index: usize, file: File) -> Project {
        let mut project = self.clone();
        project.files_mut().skip(index).take(1).for_each(|place| *place = file.clone());
        project
    }
}

pub(crate) fn shrinks(project: &Project) -> Vec<Project> {
    let mut all = Vec::new();
    for module in project.releases.iter().map(|release| release.module).unique() {
        let mut smaller = project.clone();
        smaller.releases.retain(|release| release.module != module);
        smaller.files_mut().for_each(|file| file.imports.retain(|import| import.0 != module));
        all.push(smaller);
    }
    all.extend(
        omissions(&project.releases).map(|releases| Project { releases, ..project.clone() }),
    );
    for (index, file) in project.files().enumerate() {
        let imports = omissions(&file.imports).map(|imports| File { imports, ..file.clone() });
        let signatures =
            omissions(&file.signatures).map(|signatures| File { signatures, ..file.clone() });
        let blocks = simpler_blocks(&file.equations)
            .into_iter()
            .map(|equations| File { equations, ..file.clone() });
        all.extend(
            blocks.chain(signatures).chain(imports).map(|file| project.with_file(index, file)),
        );
    }
    for (index, body) in project.bodies().into_iter().enumerate() {
        all.extend(
            body.simplifications(&simpler).into_iter().map(|it| project.with_body(index, it)),
        );
    }
    all
}

fn simpler_blocks(block: &[Equation]) -> Vec<Vec<Equation>> {
    let simpler = |equation: &Equation| {
        let wheres = simpler_blocks(&equation.wheres)
            .into_iter()
            .map(|wheres| Equation { wheres, ..equation.clone() });
        let parameters = omissions(&equation.parameters)
            .chain(replacements(&equation.parameters, simpler_patterns));
        wheres
            .chain(parameters.map(|parameters| Equation { parameters, ..equation.clone() }))
            .collect()
    };
    omissions(block).chain(replacements(block, simpler)).collect()
}

fn simpler_patterns(p: &Pattern) -> Vec<Pattern> {
    let mut all = vec![Shape::Wildcard.into()];
    all.extend(p.parts().iter().cloned());
    all
}

/// Constants, and the same form with one part fewer.
pub(crate) fn simpler(e: &Expr) -> Vec<Expr> {
    let mut forms = vec![Form::Int(0), Form::Int(1), Form::Bool(true), Form::List(Vec::new())];
    match &*e.form {
        Form::List(items) => forms.extend(omissions(items).map(Form::List)),
        Form::Tuple(items) if items.len() > 2 => forms.extend(omissions(items).map(Form::Tuple)),
        Form::Let(block, body) => {
            forms.extend(simpler_blocks(block).into_iter().map(|it| Form::Let(it, body.clone())));
        }
        Form::Lambda(parameters, body) => {
            let simpler = replacements(parameters, simpler_patterns);
            forms.extend(simpler.map(|it| Form::Lambda(it, body.clone())));
        }
        Form::Case(subject, arms) => {
            let arm = |(p, e): &(Pattern, Expr)| {
                simpler_patterns(p).into_iter().map(|p| (p, e.clone())).collect()
            };
            let simpler =
                omissions(arms).filter(|it| !it.is_empty()).chain(replacements(arms, arm));
            forms.extend(simpler.map(|it| Form::Case(subject.clone(), it)));
        }
        _ => {}
    }
    forms.into_iter().map(Expr::from).collect()
}

/// The project with one subexpression changed, or with one equation gone.
pub(crate) fn perturb(project: &Project, choices: &mut Choices) -> Option<Project> {
    if choices.chance(1, 6) {
        let (index, file) = choices.pick_from(project.files().enumerate())?;
        let equations = omissions(&file.equations).nth(choices.below(file.equations.len()))?;
        return Some(project.with_file(index, File { equations, ..file.clone() }));
    }
    let (index, body) = choices.pick_from(project.bodies().into_iter().enumerate())?;
    let edited = body.perturbation(choices, |e, choices| {
        let form = match (&*e.form, choices.below(5)) {
            (Form::Unversion(inner) | Form::Version(_, inner), _) => return Some(inner.clone()),
            (Form::Binary(_, left, right), 0) => {
                Form::Binary(*choices.pick(Operator::ALL)?, left.clone(), right.clone())
            }
            (_, 1) => Form::Unversion(e.clone()),
            (_, 2) => {
                let release = choices.pick(&project.releases)?;
                Form::Version(vec![(release.module, release.version, Span::NONE)], e.clone())
            }
            (_, 3) => return choices.pick(&simpler(e)).cloned(),
            _ => Form::Var(*choices.pick(&names(project))?),
        };
        Some(form.into())
    })?;
    Some(project.with_body(index, edited))
}

fn names(project: &Project) -> Vec<Name> {
    let defined = project.files().flat_map(|file| &file.equations).filter_map(Equation::name);
    let used = project
        .expressions()
        .filter_map(|e| if let Form::Var(x) = *e.form { Some(x) } else { None });
    defined.chain(used).collect()
}
