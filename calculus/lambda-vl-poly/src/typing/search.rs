//! The exact search for grades, as a problem of Boolean satisfiability.
//!
//! A grade over the rigid variables is fixed by what it is in each *world*: each choice of which
//! variables are not `⊥`. In a world it is a row of bits: whether it is alive, whether it has each
//! label, and whether it brings the labels of each variable. An unknown is any sum of products, so
//! the search chooses, for each set of variables, whether their product is a summand and with which
//! labels. Labels and variables that the bounds do not mention can be erased from any solution, so
//! nothing is lost by leaving them out.

use std::collections::BTreeSet;

use batsat::{Callbacks, ClauseKind, Lit, Solver, SolverInterface, lbool};
use kit::{Diagnostic, Name};
use lambda_vl::shared::typing::{GradeId, GradeStore};
use rustc_hash::FxHashMap;
use semiring::{Expr, Grade, Label, Version};

use super::grades::{Bound, Grades, Operation, Task};

/// The work of one gate, and of one conflict, in the units of [`Grades::spend`].
const GATE: usize = 200;
const CONFLICT: usize = 5_000;

/// The conflicts after which the solver gives up.
const CONFLICTS: usize = 50_000;

/// The bits of a grade: a row for each world, in the order of the worlds' numbers.
type Bits = Vec<Lit>;

/// Gives the unknowns of `group` values that meet its bounds, if there are any.
pub(super) fn solve(grades: &mut Grades, group: &[Task]) -> Result<Option<()>, Diagnostic> {
    let nodes =
        group.iter().filter_map(|&task| if let Task::Node(id) = task { Some(id) } else { None });
    let known = nodes.clone().filter(|&id| grades.operation(id) == Operation::Known);
    let known: FxHashMap<GradeId, Expr> =
        known.map(|id| (id, grades.value(id).to_expr())).collect();
    let mut circuit = Circuit::over(known.values());
    let operations =
        group.len() + known.values().map(|expr| expr.nodes().count() / 16).sum::<usize>();
    grades.spend(circuit.gates_per_operation().saturating_mul(operations * GATE))?;

    let (mut bits, mut unknowns) = (FxHashMap::<GradeId, Bits>::default(), Vec::new());
    for &task in group {
        let of = |id| bits[&grades.root(id)].as_slice();
        let id = match task {
            Task::Node(id) => id,
            Task::Bound(number) => {
                let Bound { guard, left, right } = grades.bound(number);
                circuit.require(of(guard), of(left), of(right));
                continue;
            }
        };
        let value = match grades.operation(id) {
            Operation::Known => circuit.known(&known[&id]),
            Operation::Plus(a, b) => circuit.plus(of(a), of(b)),
            Operation::Times(a, b) => circuit.times(of(a), of(b)),
            Operation::Unknown => {
                let (summands, value) = circuit.unknown();
                unknowns.push((id, summands));
                value
            }
        };
        bits.insert(id, value);
    }

    let answer = circuit.solver.solve_limited(&[]);
    let conflicts = circuit.solver.num_conflicts() as usize;
    grades.spend(if answer == lbool::UNDEF { usize::MAX } else { conflicts * CONFLICT })?;
    if answer == lbool::FALSE {
        return Ok(None);
    }
    for (id, summands) in unknowns {
        grades.assign(id, circuit.chosen(&summands)?)?;
    }
    nodes.clone().try_for_each(|id| grades.recompute(id)).map(Some)
}

struct Circuit {
    solver: Solver<Patience>,
    yes: Lit,
    labels: Vec<Label>,
    variables: Vec<Name>,
}

impl Circuit {
    fn over<'a>(known: impl Iterator<Item = &'a Expr> + Clone) -> Circuit {
        let labels = known.clone().flat_map(Expr::constants).flat_map(Version::labels).copied();
        let variables = known.flat_map(Expr::variables).map(|(name, _)| name);
        let [labels, variables] =
            [BTreeSet::from_iter(labels), BTreeSet::from_iter(variables)].map(Vec::from_iter);
        let mut solver = Solver::<Patience>::default();
        let yes = Lit::new(solver.new_var_default(), true);
        solver.add_clause_reuse(&mut vec![yes]);
        Circuit { solver, yes, labels, variables }
    }

    fn gates_per_operation(&self) -> usize {
        2_usize.saturating_pow(self.variables.len() as u32).saturating_mul(self.row())
    }

    /// The bits in a row: alive, then the labels, then the variables.
    fn row(&self) -> usize {
        1 + self.labels.len() + self.variables.len()
    }

    fn worlds(&self) -> usize {
        1 << self.variables.len()
    }

    fn known(&mut self, expr: &Expr) -> Bits {
        let (row, first_variable) = (self.row(), 1 + self.labels.len());
        let table = |bit: &dyn Fn(usize, usize) -> bool| {
            let literal = |at| if bit(at / row, at % row) { self.yes } else { !self.yes };
            (0..self.worlds() * row).map(literal).collect()
        };
        match expr {
            Expr::Constant(version) => table(&|_, column| match column.checked_sub(1) {
                None => !version.is_bottom(),
                Some(index) => self.labels.get(index).is_some_and(|&l| version.contains(l)),
            }),
            Expr::Var(name, _) => {
                let index = self.variables.partition_point(|other| other < name);
                table(&|world, column| {
                    world >> index & 1 == 1 && [0, first_variable + index].contains(&column)
                })
            }
            Expr::Plus(a, b) | Expr::Times(a, b) => {
                let (a, b) = (self.known(a), self.known(b));
                if matches!(expr, Expr::Plus(..)) { self.plus(&a, &b) } else { self.times(&a, &b) }
            }
        }
    }

    fn plus(&mut self, a: &[Lit], b: &[Lit]) -> Bits {
        a.iter().zip(b).map(|(&a, &b)| self.or(a, b)).collect()
    }

    fn times(&mut self, a: &[Lit], b: &[Lit]) -> Bits {
        let (row, mut product) = (self.row(), Bits::new());
        for (a, b) in a.chunks(row).zip(b.chunks(row)) {
            let alive = !self.or(!a[0], !b[0]);
            product.push(alive);
            for either in self.plus(&a[1..], &b[1..]) {
                product.push(!self.or(!alive, !either));
            }
        }
        product
    }

    /// The choice of a summand for each world, and the value of their sum.
    fn unknown(&mut self) -> (Bits, Bits) {
        let (row, mut summands) = (self.row(), Bits::new());
        for world in 0..self.worlds() {
            let present = self.fresh();
            summands.push(present);
            for _ in 0..self.labels.len() {
                let has = self.fresh();
                self.clause([!has, present]);
                summands.push(has);
            }
            let brings = |index: usize| if world >> index & 1 == 1 { present } else { !self.yes };
            summands.extend((0..self.variables.len()).map(brings));
        }
        // A summand counts in its own world and in every larger one.
        let mut sum = summands.clone();
        for variable in (0..self.variables.len()).map(|index| 1 << index) {
            for at in (0..sum.len()).filter(|at| (at / row) & variable != 0) {
                sum[at] = self.or(sum[at], sum[at - variable * row]);
            }
        }
        (summands, sum)
    }

    fn require(&mut self, guard: &[Lit], left: &[Lit], right: &[Lit]) {
        for at in 0..left.len() {
            self.clause([!guard[at - at % self.row()], !left[at], right[at]]);
        }
    }

    /// The sum of the summands that the solver chose.
    fn chosen(&self, summands: &[Lit]) -> Result<Grade, Diagnostic> {
        let holds = |bit: &Lit| self.solver.value_lit(*bit) == lbool::TRUE;
        let present = summands.chunks(self.row()).filter(|row| holds(&row[0]));
        let products = present.map(|row| {
            let (labels, variables) = row[1..].split_at(self.labels.len());
            let labels = self.labels.iter().zip(labels).filter(|(_, bit)| holds(bit));
            let variables = self.variables.iter().zip(variables).filter(|(_, bit)| holds(bit));
            let labels = Expr::Constant(labels.map(|(&label, _)| label).collect());
            variables.fold(labels, |product, (&name, _)| product * Expr::var(name))
        });
        products.fold(Expr::Constant(Version::BOTTOM), |sum, product| sum + product).normalize()
    }

    fn or(&mut self, a: Lit, b: Lit) -> Lit {
        if a == self.yes || b == !self.yes || a == b {
            return a;
        }
        if b == self.yes || a == !self.yes {
            return b;
        }
        let either = self.fresh();
        self.clause([!a, either]);
        self.clause([!b, either]);
        self.clause([!either, a, b]);
        either
    }

    /// The solver tries `false` first, so that the grades it finds are small.
    fn fresh(&mut self) -> Lit {
        Lit::new(self.solver.new_var_default(), true)
    }

    fn clause<const N: usize>(&mut self, literals: [Lit; N]) {
        if !literals.contains(&self.yes) {
            self.solver.add_clause_reuse(&mut literals.to_vec());
        }
    }
}

/// Counts conflicts, by the clauses learnt from them.
#[derive(Default)]
struct Patience(usize);

impl Callbacks for Patience {
    fn on_new_clause(&mut self, _: &[Lit], kind: ClauseKind) {
        self.0 += usize::from(matches!(kind, ClauseKind::Learnt));
    }

    fn stop(&self) -> bool {
        self.0 > CONFLICTS
    }
}
