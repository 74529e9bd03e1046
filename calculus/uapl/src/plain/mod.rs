//! Plain typing (section 3.1), which also spells out the `let`s that a term stands for.

mod unify;

use kit::{Name, Span};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

pub(crate) use self::unify::Unifier;
use self::unify::{BOOL, DIAMOND, Failure, Node as Shape};
use crate::code::{Binder, Code, Expr, ExprId, Function, Node, TypeId, Use, Uses, Var};
use crate::error::{Problem, TypeError};
use crate::faults::{Fault, Rules};
use crate::rule::Rule;
use crate::syntax::{Callee, Definition, Form, Term};
use crate::types::Product;

type Checked<T> = Result<T, TypeError>;

/// The `let`s to put round a term, outermost first.
type Lets = SmallVec<[(Var, ExprId); 3]>;

/// Checks the plain types of the definitions, and brings them into the paper's grammar.
pub(crate) fn expand(rules: Rules, definitions: &[Definition]) -> Checked<Code> {
    let mut types = Unifier::new();
    let mut places = FxHashMap::default();
    let mut signatures = Vec::with_capacity(definitions.len());
    for (place, Definition { name, span, parameters, result, .. }) in definitions.iter().enumerate()
    {
        if places.insert(*name, place).is_some() {
            return Err(Problem::Repeated(Rule::Program, *name).at(*span));
        }
        let parameters = parameters.iter().map(|parameter| types.import(&parameter.ty)).collect();
        signatures.push(Signature { parameters, result: types.import(result) });
    }
    let mut expander = Expander {
        rules,
        places: &places,
        signatures: &signatures,
        types,
        scope: FxHashMap::default(),
        binders: Vec::new(),
        tallies: Vec::new(),
        nodes: Vec::new(),
        lists: 0,
        temporaries: 0,
    };
    let functions = definitions.iter().zip(&signatures).map(|(f, ty)| expander.function(f, ty));
    let functions = functions.collect::<Checked<_>>()?;
    Ok(Code { functions, types: expander.types.solutions()? })
}

struct Signature {
    parameters: SmallVec<[TypeId; 4]>,
    result: TypeId,
}

struct Expander<'a> {
    rules: Rules,
    places: &'a FxHashMap<Name, usize>,
    signatures: &'a [Signature],
    types: Unifier,
    scope: FxHashMap<Name, Var>,
    binders: Vec<Binder>,
    tallies: Vec<Tally>,
    nodes: Vec<Node>,
    /// The number of argument lists met so far.
    lists: usize,
    /// The number of implicit `let`s in this function so far.
    temporaries: usize,
}

/// What has been seen of a variable.
#[derive(Clone, Copy, Default)]
struct Tally {
    uses: usize,
    /// The last argument list in which it stood bare.
    list: usize,
}

impl Expander<'_> {
    fn function(&mut self, definition: &Definition, signature: &Signature) -> Checked<Function> {
        self.scope.clear();
        self.tallies.clear();
        self.temporaries = 0;
        self.binders.reserve(definition.body.size());
        self.nodes.reserve(definition.body.size() * 3 / 2);
        for (parameter, &ty) in definition.parameters.iter().zip(&signature.parameters) {
            let var = self.binder(parameter.name, ty);
            if self.scope.insert(parameter.name, var).is_some() {
                return Err(Problem::Repeated(Rule::Program, parameter.name).at(parameter.span));
            }
        }
        let body = self.term(&definition.body)?;
        self.expect(Rule::Program, self.type_of(body), signature.result, definition.body.span())?;
        Ok(Function {
            name: definition.name,
            arity: definition.parameters.len(),
            binders: std::mem::take(&mut self.binders),
            nodes: std::mem::take(&mut self.nodes),
        })
    }

    fn term(&mut self, term: &Term) -> Checked<ExprId> {
        let (span, mut lets) = (term.span(), Lets::new());
        let (expr, ty) = match term.form() {
            Form::Var(name) => {
                let x = self.lookup(*name, span)?;
                (Expr::Var(x), self.binders[x.var.index()].ty)
            }
            Form::Let(name, bound, body) => {
                let e1 = self.term(bound)?;
                let ([x], e2) = self.under(Rule::Let, [*name], [self.type_of(e1)], body, span)?;
                (Expr::Let(x, e1, e2), self.type_of(e2))
            }
            Form::Call(callee, arguments) => self.call(*callee, arguments, span, &mut lets)?,
            Form::Pair(left, right) => {
                let (e1, e2) = (self.term(left)?, self.term(right)?);
                let ty = Shape::Pair(Product::Cartesian, self.type_of(e1), self.type_of(e2));
                (Expr::Pair(e1, e2), self.types.add(ty))
            }
            Form::If(test, yes, no) => {
                let (x, uses) = self.subject(test, &mut lets)?;
                self.expect_of(Rule::If, x, BOOL)?;
                let (e1, e2) = (self.term(yes)?, self.term(no)?);
                self.expect(Rule::If, self.type_of(e2), self.type_of(e1), no.span())?;
                (Expr::If(self.apart(x, uses, &mut lets), e1, e2), self.type_of(e1))
            }
            Form::Split(pair, names, body) => {
                let (x, uses) = self.subject(pair, &mut lets)?;
                let types = self.parts(Rule::TensorElim, x, Product::Tensor)?;
                let (xs, e) = self.under(Rule::TensorElim, *names, types, body, span)?;
                (Expr::Split(self.apart(x, uses, &mut lets), xs, e), self.type_of(e))
            }
            Form::Match(list, empty, names, rest) => {
                let (x, uses) = self.subject(list, &mut lets)?;
                let types = [self.element(x)?, self.type_at(x), DIAMOND];
                let e1 = self.term(empty)?;
                let (xs, e2) = self.under(Rule::ListElim, *names, types, rest, span)?;
                self.expect(Rule::ListElim, self.type_of(e2), self.type_of(e1), rest.span())?;
                (Expr::Match(self.apart(x, uses, &mut lets), e1, xs, e2), self.type_of(e1))
            }
        };
        let inner = self.node(expr, ty, span);
        Ok(lets.iter().rfold(inner, |body, &(x, e)| self.node(Expr::Let(x, e, body), ty, span)))
    }

    fn call(
        &mut self,
        callee: Callee<Name>,
        arguments: &[Term],
        span: Span,
        lets: &mut Lets,
    ) -> Checked<(Expr, TypeId)> {
        let unknown = |name| Problem::UnknownFunction(name).at(span);
        let resolved =
            callee.try_map(|f| self.places.get(&f).copied().ok_or_else(|| unknown(f)))?;
        let xs = self.arguments(arguments, lets)?;
        let ty = match resolved {
            Callee::True | Callee::False => BOOL,
            Callee::Nil => {
                let element = self.types.add(Shape::Unknown);
                self.types.add(Shape::List(element))
            }
            Callee::Fst => self.parts(Rule::TFst, xs[0], Product::Cartesian)?[0],
            Callee::Snd => self.parts(Rule::TSnd, xs[0], Product::Cartesian)?[1],
            Callee::Tensor => {
                let (left, right) = (self.type_at(xs[0]), self.type_at(xs[1]));
                self.types.add(Shape::Pair(Product::Tensor, left, right))
            }
            Callee::Cons => {
                let list = self.types.add(Shape::List(self.type_at(xs[0])));
                self.expect_of(Rule::TCons, xs[1], list)?;
                self.expect_of(Rule::TCons, xs[2], DIAMOND)?;
                list
            }
            Callee::Defined(f) => {
                let Signature { parameters, result } = &self.signatures[f];
                if parameters.len() != xs.len() {
                    return Err(
                        Problem::Arity { wanted: parameters.len(), given: xs.len() }.at(span)
                    );
                }
                for (&x, &ty) in xs.iter().zip(parameters) {
                    self.expect_of(Rule::TCall, x, ty)?;
                }
                *result
            }
        };
        Ok((Expr::Call(resolved, xs), ty))
    }

    /// Distinct variables for the arguments. A variable's first bare occurrence stays; the other
    /// arguments are bound first, left to right.
    fn arguments(&mut self, arguments: &[Term], lets: &mut Lets) -> Checked<Uses> {
        self.lists += 1;
        let mut staying = SmallVec::<[Option<Use>; 3]>::new();
        for argument in arguments {
            staying.push(self.bare(argument)?.filter(|x| {
                let last = std::mem::replace(&mut self.tallies[x.var.index()].list, self.lists);
                last != self.lists || self.rules.planted(Fault::RepeatedArgumentStays)
            }));
        }
        let operand = |(term, x): (_, Option<Use>)| x.map_or_else(|| self.bound(term, lets), Ok);
        arguments.iter().zip(staying).map(operand).collect()
    }

    /// A variable for the subject of `if` or `match`, and how often it has been used so far.
    fn subject(&mut self, term: &Term, lets: &mut Lets) -> Checked<(Use, usize)> {
        let x = self.bare(term)?.map_or_else(|| self.bound(term, lets), Ok)?;
        Ok((x, self.tallies[x.var.index()].uses))
    }

    /// The subject, or a copy of it if the branches have used it too. The rules add the subject to
    /// a context that lacks it.
    fn apart(&mut self, x: Use, uses: usize, lets: &mut Lets) -> Use {
        if self.tallies[x.var.index()].uses == uses || self.rules.planted(Fault::SubjectStays) {
            return x;
        }
        let copy = self.node(Expr::Var(x), self.type_at(x), x.span);
        self.temporary(copy, lets)
    }

    fn bare(&mut self, term: &Term) -> Checked<Option<Use>> {
        let Form::Var(name) = term.form() else { return Ok(None) };
        self.lookup(*name, term.span()).map(Some)
    }

    fn bound(&mut self, term: &Term, lets: &mut Lets) -> Checked<Use> {
        let expr = self.term(term)?;
        Ok(self.temporary(expr, lets))
    }

    /// Binds `expr` to a name that no program can write, so that nothing is captured.
    fn temporary(&mut self, expr: ExprId, lets: &mut Lets) -> Use {
        self.temporaries += 1;
        let var = self.binder(Name::numbered("%", self.temporaries), self.type_of(expr));
        lets.push((var, expr));
        Use { var, span: self.nodes[expr.index()].span }
    }

    /// Expands `body` with `names` in scope.
    fn under<const N: usize>(
        &mut self,
        rule: Rule,
        names: [Name; N],
        types: [TypeId; N],
        body: &Term,
        span: Span,
    ) -> Checked<([Var; N], ExprId)> {
        if let Some(twice) = (1..N).find(|&n| names[..n].contains(&names[n])) {
            return Err(Problem::Repeated(rule, names[twice]).at(span));
        }
        let vars: [Var; N] = std::array::from_fn(|n| self.binder(names[n], types[n]));
        let hidden: [_; N] = std::array::from_fn(|n| self.scope.insert(names[n], vars[n]));
        let body = self.term(body)?;
        for (name, outer) in names.into_iter().zip(hidden) {
            match outer {
                Some(_) if self.rules.planted(Fault::ScopeLeaks) => None,
                Some(outer) => self.scope.insert(name, outer),
                None => self.scope.remove(&name),
            };
        }
        Ok((vars, body))
    }

    fn lookup(&mut self, name: Name, span: Span) -> Checked<Use> {
        let var = *self.scope.get(&name).ok_or_else(|| Problem::Unbound(name).at(span))?;
        self.tallies[var.index()].uses += 1;
        Ok(Use { var, span })
    }

    fn binder(&mut self, name: Name, ty: TypeId) -> Var {
        self.binders.push(Binder { name, ty });
        self.tallies.push(Tally::default());
        Var::new(self.binders.len() - 1)
    }

    fn node(&mut self, expr: Expr, ty: TypeId, span: Span) -> ExprId {
        self.nodes.push(Node { expr, ty, span });
        ExprId::new(self.nodes.len() - 1)
    }

    fn type_of(&self, expr: ExprId) -> TypeId {
        self.nodes[expr.index()].ty
    }

    fn type_at(&self, x: Use) -> TypeId {
        self.binders[x.var.index()].ty
    }

    /// The types of the parts of `x`, which must be a pair of this kind.
    fn parts(&mut self, rule: Rule, x: Use, product: Product) -> Checked<[TypeId; 2]> {
        match self.types.find(self.type_at(x)).1 {
            Shape::Pair(found, left, right) if found == product => Ok([left, right]),
            _ => {
                let [left, right] = [(); 2].map(|()| self.types.add(Shape::Unknown));
                let pair = self.types.add(Shape::Pair(product, left, right));
                self.expect_of(rule, x, pair).map(|()| [left, right])
            }
        }
    }

    /// The type of the elements of `x`, which must be a list.
    fn element(&mut self, x: Use) -> Checked<TypeId> {
        if let Shape::List(element) = self.types.find(self.type_at(x)).1 {
            return Ok(element);
        }
        let element = self.types.add(Shape::Unknown);
        let list = self.types.add(Shape::List(element));
        self.expect_of(Rule::ListElim, x, list).map(|()| element)
    }

    fn expect_of(&mut self, rule: Rule, x: Use, wanted: TypeId) -> Checked<()> {
        self.expect(rule, self.type_at(x), wanted, x.span)
    }

    fn expect(&mut self, rule: Rule, found: TypeId, wanted: TypeId, span: Span) -> Checked<()> {
        let cyclic = match self.types.unify(found, wanted) {
            Ok(()) => return Ok(()),
            Err(Failure::TooLarge) => return Err(TypeError::too_much("finding the plain types")),
            Err(Failure::Mismatch) => false,
            Err(Failure::Cyclic) => true,
        };
        let types = std::mem::take(&mut self.types);
        Err(Problem::Mismatch { rule, found, wanted, cyclic, types }.at(span))
    }
}
