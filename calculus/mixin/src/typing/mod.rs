//! The type checker (figure 12). Every binder is annotated, so one pass finds a term's only type.

mod error;
mod locate;
mod memo;
mod mixins;

use kit::{Name, Span, limits};
use smallvec::SmallVec;

pub use self::error::TypeError;
use self::error::{Problem, Recursion};
pub(crate) use self::memo::Memo;
use self::memo::Occurrences;
use crate::syntax::Resolver;
use crate::{
    Binder, Binding, Edge, Equation, Fault, Fields, Form, Graph, Mm, Node, Program, Rule,
    Structure, Term, Type,
};

type Checked<T = Type> = Result<T, TypeError>;

impl Mm {
    /// The type of a program.
    pub fn infer(self, program: &Program) -> Result<Type, TypeError> {
        self.infer_under(program.assumptions.iter(), &program.term)
    }

    /// Decides whether a program has the `expected` type.
    pub fn has_type(self, program: &Program, expected: &Type) -> Result<(), TypeError> {
        let (found, term) = (self.infer(program)?, &program.term);
        equal(found, expected, Rule::typing(term.form()), term, "Γ ⊢ e : T")
    }

    pub(crate) fn infer_under<'t>(
        self,
        assumptions: impl Iterator<Item = &'t Binder>,
        term: &'t Term,
    ) -> Checked {
        Checker::new(self, assumptions)?.infer(term)
    }

    /// The type of every subterm of a program, each after those of its own subterms.
    pub(crate) fn all_types(self, program: &Program) -> Checked<Vec<Type>> {
        let mut checker = Checker::new(self, program.assumptions.iter())?;
        checker.log = Some(Log::default());
        checker.infer(&program.term)?;
        Ok(checker.log.unwrap_or_default().types)
    }
}

struct Checker<'t> {
    rules: Mm,
    /// `Γ`
    environment: Resolver<Bound<'t>>,
    occurrences: Option<Occurrences>,
    log: Option<Log>,
}

#[derive(Clone, Copy)]
struct Bound<'t> {
    binder: &'t Binder,
    body: Option<&'t Term>,
    /// How many variables were bound before it.
    depth: u32,
}

#[derive(Default)]
struct Log {
    types: Vec<Type>,
    /// The names and edges of the mixin types. Those of a long chain come to its square.
    weight: usize,
}

impl<'t> Checker<'t> {
    fn new(rules: Mm, assumptions: impl Iterator<Item = &'t Binder>) -> Checked<Checker<'t>> {
        let mut checker =
            Checker { rules, environment: Resolver::new(), occurrences: None, log: None };
        checker.environment.enter();
        for binder in assumptions {
            checker.annotation(Rule::TVariable, binder)?;
            checker.assume(binder, None);
        }
        Ok(checker)
    }

    /// The type of `term` by the rule for its form. Its premises go through [`Checker::infer`].
    fn apply_rule(&mut self, term: &'t Term) -> Checked {
        let fail = |problem| TypeError::new(Rule::typing(term.form()), term.span(), problem);
        let type_ = match term.form() {
            Form::Variable(x) => {
                self.variable(*x).ok_or_else(|| fail(Problem::Unbound(*x)))?.clone()
            }
            Form::Record(fields) => self.t_record(fields)?,
            Form::LetRec(binding, body) => self.t_letrec(binding, body)?,
            Form::Structure(structure) => self.t_struct(structure, term.span())?,
            Form::Sum(left, right) => self.t_sum([left, right], term.span())?,
            Form::Operator(operator, operand) => {
                let operand = self.infer(operand)?;
                self.rules.t_operator(operator, &operand).map_err(fail)?
            }
            Form::Integer(_) => Type::Int,
            Form::Function(binder, body) => self.t_fun(binder, body)?,
            Form::Apply(function, argument) => self.t_app(function, argument)?,
            Form::Arithmetic(_, left, right) => {
                self.expect(left, &Type::Int, Rule::TArith, "Γ ⊢ eᵢ : Int")?;
                self.expect(right, &Type::Int, Rule::TArith, "Γ ⊢ eᵢ : Int")?;
                Type::Int
            }
            Form::IfZero(test, zero, other) => {
                self.expect(test, &Type::Int, Rule::TIfz, "Γ ⊢ e₀ : Int")?;
                let (type_, found) = (self.infer(zero)?, self.infer(other)?);
                if !self.rules.planted(Fault::IfzAnyBranches) {
                    equal(found, &type_, Rule::TIfz, other, "Γ ⊢ e₂ : T")?;
                }
                type_
            }
        };
        if let Some(log) = &mut self.log {
            log.record(&type_).map_err(fail)?;
        }
        Ok(type_)
    }

    #[inline]
    fn expect(&mut self, e: &'t Term, type_: &Type, rule: Rule, asks: &'static str) -> Checked<()> {
        match e.form() {
            // Half of all terms are these, and their types need not be copied to be compared.
            Form::Integer(_) if self.log.is_none() && matches!(type_, Type::Int) => Ok(()),
            Form::Variable(x) if self.log.is_none() && self.variable(*x) == Some(type_) => Ok(()),
            _ => equal(self.infer(e)?, type_, rule, e, asks),
        }
    }

    #[inline]
    fn assume(&mut self, binder: &'t Binder, body: Option<&'t Term>) {
        self.environment
            .bind(binder.variable, Bound { binder, body, depth: self.environment.len() });
    }

    /// `⊢ T`
    #[inline]
    fn annotation(&self, rule: Rule, binder: &Binder) -> Checked<()> {
        if matches!(binder.type_, Type::Int) {
            return Ok(());
        }
        let fail = |flaw| TypeError::new(rule, binder.span, Problem::IllFormed(flaw));
        self.rules.well_formed(&binder.type_).map_err(fail)
    }

    /// Extends the innermost group of `Γ`, which must not have the variable yet.
    #[inline]
    fn bind(&mut self, rule: Rule, binder: &'t Binder, body: Option<&'t Term>) -> Checked<()> {
        self.annotation(rule, binder)?;
        if let Some((_, first)) = self.environment.sibling(binder.variable) {
            let problem = Problem::Repeated(Node::Variable(binder.variable), first.binder.span);
            return Err(TypeError::new(rule, binder.span, problem));
        }
        self.assume(binder, body);
        Ok(())
    }

    /// ```text
    ///              Γ ⊢ eᵢ : Tᵢ
    /// ───────────────────────────────────── (T-RECORD)
    /// Γ ⊢ {… Xᵢ = eᵢ …} : {… Xᵢ : Tᵢ …}
    /// ```
    fn t_record(&mut self, fields: &'t [(Name, Term)]) -> Checked {
        let mut types = Vec::with_capacity(fields.len());
        for (name, field) in fields {
            types.push((*name, self.infer(field)?));
        }
        let types = Fields::from_iter(types);
        let Some(name) = types.repeated() else { return Ok(Type::Record(types)) };
        let mut places = fields.iter().filter(|field| field.0 == name).map(|field| field.1.span());
        let [first, second] = [(); 2].map(|()| places.next().unwrap_or_default());
        Err(TypeError::new(Rule::TRecord, second, Problem::Repeated(Node::Name(name), first)))
    }

    /// ```text
    /// ⊢ b    ⊢ Γ_b    Γ⟨Γ_b⟩ ⊢ b : Γ_b    Γ⟨Γ_b⟩ ⊢ e : T
    /// ────────────────────────────────────────────────── (T-LETREC)
    ///              Γ ⊢ let rec b in e : T
    /// ```
    fn t_letrec(&mut self, binding: &'t Binding, body: &'t Term) -> Checked {
        self.environment.enter();
        for Equation { binder, body } in binding.iter() {
            self.bind(Rule::TLetrec, binder, Some(body))?;
        }
        for (slot, Equation { binder, body }) in (0..).zip(binding.iter()) {
            self.environment.read(Some((slot, self.rules.degree(body))));
            self.expect(body, &binder.type_, Rule::TLetrec, "Γ⟨Γ_b⟩ ⊢ b : Γ_b")?;
        }
        self.environment.read(None);
        let type_ = self.infer(body)?;
        let edges = self.environment.leave();
        if edges.iter().any(|edge| edge.source >= edge.target) {
            self.ordered(binding, edges.into_iter().collect())?;
        }
        Ok(type_)
    }

    /// `⊢ b`
    fn ordered(&self, binding: &Binding, graph: Graph<u32>) -> Checked<()> {
        let rules = self.rules;
        let equations = Vec::from_iter(binding.iter());
        let predictable = |slot: u32| {
            rules.is_predictable(&equations[slot as usize].body)
                || rules.planted(Fault::LetrecIgnoresShapes)
        };
        let direct = graph.bad_reference(predictable).map(|edge| vec![edge]);
        let indirect =
            || graph.backward_path().filter(|_| !rules.planted(Fault::LetrecIgnoresPaths));
        let Some(path) = direct.or_else(indirect) else { return Ok(()) };
        let node = |slot: u32| Node::Variable(equations[slot as usize].variable());
        let path = path.into_iter().map(|edge: Edge<u32>| edge.map(node)).collect();
        let recursion = Recursion::new(graph.map(node), path).placed(|wanted| {
            let found = equations.iter().find(|e| Node::Variable(e.variable()) == wanted);
            found.map_or(Span::NONE, |equation| equation.binder.span)
        });
        Err(TypeError::new(Rule::TLetrec, Span::NONE, Problem::Misordered(recursion)))
    }

    /// `Γ⟨I ∘ ι⁻¹ ⊎ Γₒ⟩ ⊢ o : Γₒ`, and then [`Mm::t_struct`].
    fn t_struct(&mut self, structure: &'t Structure, at: Span) -> Checked {
        let (rules, rule) = (self.rules, Rule::TStruct);
        self.environment.enter();
        for definition in &structure.definitions {
            self.bind(rule, &definition.equation.binder, Some(&definition.equation.body))?;
        }
        structure.imports.iter().try_for_each(|import| self.bind(rule, &import.binder, None))?;
        for (slot, definition) in (0..).zip(&structure.definitions) {
            let (binder, body) = (&definition.equation.binder, &definition.equation.body);
            self.environment.read(Some((slot, rules.degree(body))));
            self.expect(body, &binder.type_, rule, "Γ⟨I ∘ ι⁻¹ ⊎ Γₒ⟩ ⊢ o : Γₒ")?;
            for &z in definition.after.iter().filter(|_| !rules.planted(Fault::StructIgnoresAfter))
            {
                if !self.environment.depend(z, slot) {
                    return Err(TypeError::new(rule, binder.span, Problem::ForeignDependency(z)));
                }
            }
        }
        let graph = structure.concrete(&self.environment.leave());
        rules
            .t_struct(structure, graph)
            .map_err(|problem| locate::in_structure(problem, structure, at))
    }

    /// `Γ ⊢ eᵢ : ⟨Iᵢ; Oᵢ; Dᵢ⟩` for each operand, and then [`Mm::t_sum`].
    fn t_sum(&mut self, sides: [&'t Term; 2], at: Span) -> Checked {
        let mut operands: SmallVec<[(&Term, Type); 4]> = SmallVec::new();
        let mut pending: SmallVec<[&Term; 4]> = sides.into_iter().rev().collect();
        while let Some(term) = pending.pop() {
            match term.form() {
                // A derivation needs the type at every `+`.
                Form::Sum(left, right) if self.log.is_none() => pending.extend([right, left]),
                _ => operands.push((term, self.infer(term)?)),
            }
        }
        let mixins = operands.iter().map(|(term, type_)| match type_ {
            Type::Mixin(mixin) => Ok((&**mixin, term.span())),
            _ => Err(TypeError::new(Rule::TSum, term.span(), Problem::NotMixin(type_.clone()))),
        });
        let mixins: SmallVec<[_; 4]> = mixins.collect::<Checked<_>>()?;
        self.rules.t_sum(&mixins).map_err(|problem| self.in_sum(problem, &operands, at))
    }

    fn t_fun(&mut self, binder: &'t Binder, body: &'t Term) -> Checked {
        self.environment.enter();
        self.bind(Rule::TFun, binder, None)?;
        let range = self.infer(body)?;
        self.environment.leave();
        Ok(Type::arrow(binder.type_.clone(), range))
    }

    fn t_app(&mut self, function: &'t Term, argument: &'t Term) -> Checked {
        let arrow = match self.infer(function)? {
            Type::Arrow(arrow) => arrow,
            other => {
                return Err(TypeError::new(
                    Rule::TApp,
                    function.span(),
                    Problem::NotFunction(other),
                ));
            }
        };
        let found = self.infer(argument)?;
        if !self.rules.planted(Fault::AppAnyArgument) {
            equal(found, &arrow.0, Rule::TApp, argument, "Γ ⊢ e₂ : S")?;
        }
        Ok(arrow.1.clone())
    }
}

#[inline]
fn equal(found: Type, expected: &Type, rule: Rule, term: &Term, asks: &'static str) -> Checked<()> {
    if found == *expected {
        return Ok(());
    }
    let problem = Problem::Mismatch { found, expected: expected.clone(), asks };
    Err(TypeError::new(rule, term.span(), problem))
}

impl Log {
    fn record(&mut self, type_: &Type) -> Result<(), Problem> {
        if let Type::Mixin(mixin) = type_ {
            let names = mixin.imports.as_slice().len() + mixin.exports.as_slice().len();
            self.weight += names + mixin.graph.edges().len();
        }
        self.types.push(type_.clone());
        Ok(limits::nodes(self.weight)?)
    }
}
