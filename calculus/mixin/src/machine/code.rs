//! Terms with their variables resolved to places in frames.
//!
//! A frame is made for the program, for each call and for each structure that is closed. Its first
//! cell points to the frame around it. A `let rec` runs at most once in a frame, so its variables
//! take cells of the frame that it stands in, and a long run of them costs nothing to look through.

use crate::syntax::Resolver;
use crate::{Edge, Form, Mm, Structure, Term, Variable};

/// A term, ready to run.
pub(super) struct Code<'t> {
    pub(super) term: &'t Term,
    pub(super) kind: Kind<'t>,
    /// The code of the term's immediate subterms.
    pub(super) parts: Box<[Code<'t>]>,
}

/// What the machine needs to know of a term besides its form.
pub(super) enum Kind<'t> {
    /// A variable in the frame that many `up`.
    Bound {
        up: u32,
        cell: u32,
    },
    Free(&'t Variable),
    Integer(i64),
    /// The variables take the cells from `first` on.
    LetRec {
        first: u32,
    },
    Function {
        cells: u32,
    },
    Structure(Box<Template<'t>>),
    /// A form that evaluates its first `operands` parts, and then acts on their values.
    Strict {
        operands: u32,
    },
}

/// A structure. The variable in slot `n` takes cell `n + 1` of its frame.
pub(super) struct Template<'t> {
    pub(super) structure: &'t Structure,
    pub(super) cells: u32,
    pub(super) edges: Vec<Edge<u32>>,
}

/// The code of a program, and the size of its frame.
pub(super) fn compile(rules: Mm, term: &Term) -> (Code<'_>, u32) {
    let mut compiler = Compiler { rules, places: Resolver::new(), level: 0, cells: 1 };
    (compiler.code(term), compiler.cells)
}

struct Compiler {
    rules: Mm,
    /// The level of each variable's frame, and its cell there.
    places: Resolver<(u32, u32)>,
    level: u32,
    /// The cells of the innermost frame so far.
    cells: u32,
}

impl Compiler {
    fn code<'t>(&mut self, term: &'t Term) -> Code<'t> {
        let (form, mut parts) = (term.form(), Vec::new());
        let kind = match form {
            Form::Variable(x) => match self.places.refer(*x) {
                Some((level, cell)) => Kind::Bound { up: self.level - level, cell },
                None => Kind::Free(x),
            },
            Form::Integer(n) => Kind::Integer(*n),
            Form::LetRec(..) => {
                let first = self.cells;
                self.scope(form, &mut parts);
                Kind::LetRec { first }
            }
            Form::Function(..) => Kind::Function { cells: self.frame(form, &mut parts).0 },
            Form::Structure(structure) => {
                let (cells, edges) = self.frame(form, &mut parts);
                Kind::Structure(Box::new(Template { structure, cells, edges }))
            }
            _ => {
                parts.reserve_exact(if let Form::Operator(..) = form { 1 } else { 2 });
                form.each_child(|child| parts.push(self.code(child)));
                let operands = if let Form::IfZero(..) = form { 1 } else { parts.len() as u32 };
                Kind::Strict { operands }
            }
        };
        Code { term, kind, parts: parts.into() }
    }

    /// Compiles a binding form in a frame of its own, and gives that frame's size too.
    fn frame<'t>(&mut self, form: &'t Form, parts: &mut Vec<Code<'t>>) -> (u32, Vec<Edge<u32>>) {
        let outer = std::mem::replace(&mut self.cells, 1);
        self.level += 1;
        let edges = self.scope(form, parts);
        self.level -= 1;
        (std::mem::replace(&mut self.cells, outer), edges)
    }

    /// Compiles the subterms of a binding form. If it is a structure, this gives its edges.
    fn scope<'t>(&mut self, form: &'t Form, parts: &mut Vec<Code<'t>>) -> Vec<Edge<u32>> {
        self.places.enter();
        form.each_binder(|binder| {
            self.places.bind(binder.variable, (self.level, self.cells));
            self.cells += 1;
        });
        if let Form::Structure(structure) = form {
            parts.reserve_exact(structure.definitions.len());
            for (slot, definition) in (0..).zip(&structure.definitions) {
                self.places.read(Some((slot, self.rules.degree(&definition.equation.body))));
                parts.push(self.code(&definition.equation.body));
                definition.after.iter().for_each(|&z| _ = self.places.depend(z, slot));
            }
        } else {
            form.each_child(|child| parts.push(self.code(child)));
        }
        self.places.leave()
    }
}
