//! Terms of the pure λ-calculus.

use std::fmt::{self, Display, Formatter};
use std::rc::Rc;

use kit::print::grouped;
use kit::{Diagnostic, Lexicon, Name, Tokens};
use properties::{Choices, Input, Tree};

const LEXICON: Lexicon = Lexicon::new(&[], &["\\", ".", "(", ")"]).with_aliases(&[('λ', "\\")]);

#[derive(Clone, PartialEq)]
pub(super) enum Pure {
    Var(Name),
    Lam(Name, Rc<Pure>),
    App(Rc<Pure>, Rc<Pure>),
}

impl Pure {
    /// A term of about `size` nodes under `scope` binders. Some of its variables are free.
    pub(super) fn generate(choices: &mut Choices, size: usize, scope: usize) -> Pure {
        let part =
            |c: &mut Choices, size, scope| Rc::new(c.part(|c| Pure::generate(c, size, scope)));
        if size <= 1 {
            return Pure::Var(Name::numbered("x", scope - choices.below(scope + 1)));
        }
        if size == 2 || choices.chance(2, 5) {
            return Pure::Lam(Name::numbered("x", scope + 1), part(choices, size - 1, scope + 1));
        }
        let (left, right) = choices.split(size - 1);
        Pure::App(part(choices, left, scope), part(choices, right, scope))
    }
}

fn term(tokens: &mut Tokens) -> Result<Pure, Diagnostic> {
    tokens.nested(|tokens| {
        if tokens.eat("\\") {
            let name = tokens.name("a variable")?;
            tokens.expect(".")?;
            return Ok(Pure::Lam(name, Rc::new(term(tokens)?)));
        }
        let mut function = atom(tokens)?;
        while tokens.at_name() || tokens.at("(") {
            tokens.deepen()?;
            function = Pure::App(Rc::new(function), Rc::new(atom(tokens)?));
        }
        Ok(function)
    })
}

fn atom(tokens: &mut Tokens) -> Result<Pure, Diagnostic> {
    if !tokens.eat("(") {
        return tokens.name("a term").map(Pure::Var);
    }
    let inner = term(tokens)?;
    tokens.expect(")").map(|_| inner)
}

impl Display for Pure {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Pure::Var(x) => x.fmt(f),
            Pure::Lam(x, body) => write!(f, "\\{x}. {body}"),
            Pure::App(m, n) => {
                let function = grouped(matches!(**m, Pure::Lam(..)), m);
                write!(f, "{function} {}", grouped(!matches!(**n, Pure::Var(_)), n))
            }
        }
    }
}

impl Tree for Pure {
    fn children(&self) -> Vec<&Pure> {
        match self {
            Pure::Var(_) => vec![],
            Pure::Lam(_, body) => vec![body],
            Pure::App(m, n) => vec![m, n],
        }
    }

    fn with_child(&self, index: usize, child: Pure) -> Pure {
        match self {
            Pure::Var(_) => child,
            Pure::Lam(x, _) => Pure::Lam(*x, Rc::new(child)),
            Pure::App(_, n) if index == 0 => Pure::App(Rc::new(child), n.clone()),
            Pure::App(m, _) => Pure::App(m.clone(), Rc::new(child)),
        }
    }
}

impl Input for Pure {
    fn parse(text: &str) -> Result<Pure, Diagnostic> {
        Tokens::parse(text, &LEXICON, term)
    }

    fn print(&self) -> String {
        self.to_string()
    }

    fn size(&self) -> usize {
        self.subterms().len()
    }

    fn shrinks(&self) -> Vec<Pure> {
        self.simplifications(&|_| Vec::new())
    }
}
