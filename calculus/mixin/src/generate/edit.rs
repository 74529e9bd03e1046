//! The inputs of properties, and the edits that shrink and perturb them.

use kit::Diagnostic;
use properties::{Choices, Input, Tree, omissions, replacements};

use super::types::{self, Annotation};
use super::{RULES, scope, untyped};
use crate::{
    Binder, Definition, Equation, Fields, Form, Graph, Names, Operator, Program, Structure, Term,
    Type, parse,
};

impl Input for Program {
    fn parse(text: &str) -> Result<Program, Diagnostic> {
        text.parse()
    }

    fn print(&self) -> String {
        self.to_string()
    }

    fn size(&self) -> usize {
        self.term.size()
    }

    fn shrinks(&self) -> Vec<Program> {
        let assuming = |assumptions: Vec<Binder>| Program::new(assumptions, self.term.clone());
        let fewer =
            omissions(&self.assumptions).chain(replacements(&self.assumptions, simpler_binders));
        let reducts = std::iter::successors(Some(self.term.clone()), |term| {
            Some(RULES.reduce_once(term).ok()??.next).filter(|next| next.size() <= 4 * self.size())
        });
        let terms = self.term.shrinks().into_iter().chain(reducts.skip(1).take(30));
        fewer.map(assuming).chain(terms.map(|term| self.with_term(term))).collect()
    }

    fn perturb(&self, c: &mut Choices) -> Option<Program> {
        if self.assumptions.is_empty() || c.chance(7, 8) {
            return self.term.perturb(c).map(|term| self.with_term(term));
        }
        let mut assumptions = self.assumptions.to_vec();
        edit_binder(c.pick_mut(&mut assumptions)?, c);
        Some(Program::new(assumptions, self.term.clone()))
    }
}

impl Input for Term {
    fn parse(text: &str) -> Result<Term, Diagnostic> {
        text.parse()
    }

    fn print(&self) -> String {
        self.to_string()
    }

    fn size(&self) -> usize {
        self.size()
    }

    fn shrinks(&self) -> Vec<Term> {
        self.simplifications(&simpler)
    }

    fn perturb(&self, c: &mut Choices) -> Option<Term> {
        self.perturbation(c, |term, c| near_miss(term, c).map(Term::from))
    }
}

impl Input for Graph {
    fn parse(text: &str) -> Result<Graph, Diagnostic> {
        parse::all(text, parse::graph)
    }

    fn print(&self) -> String {
        self.to_string()
    }

    fn size(&self) -> usize {
        self.edges().len()
    }

    fn shrinks(&self) -> Vec<Graph> {
        omissions(self.edges()).map(Graph::from_iter).collect()
    }

    fn perturb(&self, c: &mut Choices) -> Option<Graph> {
        Some(untyped::graph_near(c, self))
    }
}

impl Input for Operator {
    fn parse(text: &str) -> Result<Operator, Diagnostic> {
        parse::all(text, |t| parse::postfix(t)?.ok_or_else(|| t.unexpected("an operator")))
    }

    fn print(&self) -> String {
        self.to_string()
    }

    fn size(&self) -> usize {
        1
    }

    fn shrinks(&self) -> Vec<Operator> {
        let fewer = |names: &Names, operator| names.shrinks().into_iter().map(operator).collect();
        match self {
            Operator::Project(names) => fewer(names, Operator::Project as fn(_) -> _),
            Operator::Delete(names) => fewer(names, Operator::Delete),
            Operator::Show(names) => fewer(names, Operator::Show),
            Operator::Hide(names) => fewer(names, Operator::Hide),
            Operator::Rename(r) => {
                omissions(r.pairs()).map(|r| Operator::Rename(r.into_iter().collect())).collect()
            }
            _ => Vec::new(),
        }
    }
}

impl Input for Names {
    fn parse(text: &str) -> Result<Names, Diagnostic> {
        parse::all(text, parse::names)
    }

    fn print(&self) -> String {
        self.to_string()
    }

    fn size(&self) -> usize {
        0
    }

    fn shrinks(&self) -> Vec<Names> {
        omissions(&Vec::from_iter(self.iter())).map(Names::from_iter).collect()
    }
}

fn simpler(term: &Term) -> Vec<Term> {
    let mut forms = vec![Form::Integer(0)];
    match term.form() {
        Form::Record(fields) => forms.extend(omissions(fields).map(Form::Record)),
        Form::LetRec(binding, body) => {
            let equations = Vec::from_iter(binding.iter().cloned());
            let lists = omissions(&equations).chain(replacements(&equations, simpler_equations));
            forms.extend(lists.map(|list| Form::LetRec(list.into_iter().collect(), body.clone())));
        }
        Form::Structure(Structure { imports, definitions }) => {
            let outputs =
                omissions(definitions).chain(replacements(definitions, simpler_definitions));
            let inputs = omissions(imports).chain(replacements(imports, |import| {
                let binders = simpler_binders(&import.binder).into_iter();
                binders.map(|binder| crate::Import::new(import.name, binder)).collect()
            }));
            forms.extend(outputs.map(|o| Form::Structure(Structure::new(imports.clone(), o))));
            forms.extend(inputs.map(|i| Form::Structure(Structure::new(i, definitions.clone()))));
        }
        Form::Operator(operator, e) => {
            forms.extend(operator.shrinks().into_iter().map(|op| Form::Operator(op, e.clone())));
        }
        Form::Function(binder, e) => {
            forms.extend(simpler_binders(binder).into_iter().map(|x| Form::Function(x, e.clone())));
        }
        _ => {}
    }
    forms.into_iter().map(Term::from).chain(RULES.contract(term).map(|step| step.next)).collect()
}

fn simpler_definitions(definition: &Definition) -> Vec<Definition> {
    let Definition { label, after, equation } = definition;
    let fewer = omissions(after).map(|after| Definition::new(*label, after, equation.clone()));
    let equations = simpler_equations(equation).into_iter().map(|e| definition.with_equation(e));
    equations.chain(fewer).chain(label.map(|_| definition.labelled(None))).collect()
}

/// A body cannot change its type unless its annotation follows, so the two are edited together.
fn simpler_equations(Equation { binder, body }: &Equation) -> Vec<Equation> {
    let of = |type_, body| Equation::new(Binder::new(binder.variable, type_), body);
    let mut bodies = simpler(body);
    bodies.extend(body.children().into_iter().cloned());
    let typed = |body: Term| Some(of(RULES.infer_under([].iter(), &body).ok()?, body));
    let mut equations = Vec::from_iter(bodies.iter().cloned().filter_map(typed));
    for type_ in simpler_types(&binder.type_) {
        equations.extend(bodies.iter().chain([body]).map(|body| of(type_.clone(), body.clone())));
    }
    equations
}

fn simpler_binders(binder: &Binder) -> Vec<Binder> {
    simpler_types(&binder.type_).into_iter().map(|t| Binder::new(binder.variable, t)).collect()
}

fn simpler_types(type_: &Type) -> Vec<Type> {
    let simpler_fields = |fields: &Fields| {
        let retyped = replacements(fields.as_slice(), |(name, type_)| {
            simpler_types(type_).into_iter().map(|type_| (*name, type_)).collect()
        });
        Vec::from_iter(omissions(fields.as_slice()).chain(retyped).map(Fields::from_iter))
    };
    let mut types = vec![Type::Int];
    match type_ {
        Type::Int => types.clear(),
        Type::Record(fields) => types.extend(simpler_fields(fields).into_iter().map(Type::Record)),
        Type::Arrow(arrow) => {
            let (s, t) = &**arrow;
            types.push(t.clone());
            types.extend(simpler_types(s).into_iter().map(|s| Type::arrow(s, t.clone())));
            types.extend(simpler_types(t).into_iter().map(|t| Type::arrow(s.clone(), t)));
        }
        Type::Mixin(mixin) => {
            let (i, o, d) =
                (|| mixin.imports.clone(), || mixin.exports.clone(), || mixin.graph.clone());
            types.extend(simpler_fields(&i()).into_iter().map(|i| Type::mixin(i, o(), d())));
            types.extend(simpler_fields(&o()).into_iter().map(|o| Type::mixin(i(), o, d())));
            types.extend(d().shrinks().into_iter().map(|d| Type::mixin(i(), o(), d)));
        }
    }
    types
}

/// The term with one small change to its outermost construct.
fn near_miss(term: &Term, c: &mut Choices) -> Option<Form> {
    let mut form = term.form().clone();
    if c.chance(1, 6) {
        // The same value and type, with another degree and shape.
        let name = scope::NAMES[0];
        let record = Form::Record(vec![(name, term.clone())]).into();
        return Some(match c.flip() {
            true => Form::Operator(Operator::Select(name), record),
            false => Form::LetRec(Default::default(), term.clone()),
        });
    }
    match &mut form {
        Form::Variable(_) | Form::Integer(_) => {
            return Some(Form::Variable(scope::variable(c, |_| false)));
        }
        Form::Record(fields) => c.pick_mut(fields)?.0 = scope::name(c, |_| false),
        Form::LetRec(binding, _) => {
            let mut equations = Vec::from_iter(binding.iter().cloned());
            match c.flip() {
                true => edit_binder(&mut c.pick_mut(&mut equations)?.binder, c),
                false => c.shuffle(&mut equations),
            }
            *binding = equations.into_iter().collect();
        }
        Form::Structure(structure) => edit_structure(structure, c)?,
        Form::Sum(a, b) | Form::Apply(a, b) | Form::Arithmetic(_, a, b) | Form::IfZero(_, a, b) => {
            std::mem::swap(a, b);
        }
        Form::Operator(Operator::Close, operand) => {
            *operand = operand.clone().under(untyped::operator(c));
        }
        Form::Operator(Operator::Select(name), _) => *name = scope::name(c, |_| false),
        Form::Operator(operator, _) => *operator = untyped::operator(c),
        Form::Function(binder, _) => edit_binder(binder, c),
    }
    Some(form)
}

fn edit_structure(structure: &mut Structure, c: &mut Choices) -> Option<()> {
    let variable = c.pick_from(structure.domain().map(|(_, binder)| binder.variable))?;
    if c.chance(1, 5) {
        let import = c.pick_mut(&mut structure.imports)?;
        match c.flip() {
            true => import.name = scope::name(c, |_| false),
            false => edit_binder(&mut import.binder, c),
        }
        return Some(());
    }
    let definition = c.pick_mut(&mut structure.definitions)?;
    match c.below(4) {
        0 => definition.label = c.flip().then(|| scope::name(c, |_| false)),
        1 => definition.after = [variable].into(),
        2 => definition.equation.body = Form::Variable(variable).into(),
        _ => edit_binder(&mut definition.equation.binder, c),
    }
    Some(())
}

fn edit_binder(binder: &mut Binder, c: &mut Choices) {
    match (c.flip(), &binder.type_) {
        (true, _) => binder.variable = scope::variable(c, |_| false),
        (false, Type::Mixin(mixin)) => {
            let graph = untyped::graph_near(c, &mixin.graph);
            binder.type_ = Type::mixin(mixin.imports.clone(), mixin.exports.clone(), graph);
        }
        (false, _) => binder.type_ = types::any(c, Annotation::Any),
    }
}
