//! The parser: one function for each line of the grammar in `papers/lambda-vl.md`.

use std::rc::Rc;
use std::str::FromStr;

use kit::{Diagnostic, Lexicon, Name, Span, Tokens};
use rustc_hash::FxHashMap;
use semiring::{Label, Version};

use crate::context::Assumption;
use crate::syntax::{Assumed, Binder, Dialect, Fields, Form, Plain, Program, Term, Type};

type Parsed<T> = Result<T, Diagnostic>;

pub(crate) const LEXICON: Lexicon = Lexicon::new(
    &["assume", "let", "in", "Int", "Box", "bot"],
    &[
        "\\", ".", ":", ";", ",", "=", "|", "+", "-", "->", "(", ")", "[", "]", "{", "}", "<", ">",
        "∅",
    ],
)
.with_aliases(&[('λ', "\\"), ('□', "Box"), ('⊥', "bot"), ('⟨', "<"), ('⟩', ">")]);

/// The parts of the grammar in which dialects differ.
pub trait Grammar: Dialect {
    /// Reads the `r` of `Box r A`.
    fn grade(tokens: &mut Tokens) -> Parsed<Self::Grade>;

    /// Reads a type that is not `Int`, a box or in parentheses.
    fn type_variable(tokens: &mut Tokens) -> Parsed<Name>;

    /// Reads what follows `\`.
    fn pattern(tokens: &mut Tokens) -> Parsed<Self::Pattern>;

    /// Reads what follows `let`, to the end of the body.
    fn binding(tokens: &mut Tokens) -> Parsed<Form<Self>>;
}

impl Grammar for Plain {
    fn grade(tokens: &mut Tokens) -> Parsed<Version> {
        version(tokens)
    }

    fn type_variable(tokens: &mut Tokens) -> Parsed<Name> {
        Err(tokens.unexpected("a type"))
    }

    fn pattern(tokens: &mut Tokens) -> Parsed<Binder> {
        let span = tokens.span();
        Ok(Binder { name: tokens.name("a variable")?, span })
    }

    fn binding(tokens: &mut Tokens) -> Parsed<Form> {
        tokens.expect("[")?;
        let x = Self::pattern(tokens)?;
        tokens.expect("]")?;
        tokens.expect("=")?;
        let bound = term(tokens)?;
        tokens.expect("in")?;
        Ok(Form::Let(x, bound, term(tokens)?))
    }
}

impl FromStr for Program {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Parsed<Program> {
        Tokens::parse(text, &LEXICON, |tokens| {
            Ok(Program { assumptions: assumptions(tokens)?.into(), term: term(tokens)? })
        })
    }
}

impl FromStr for Type {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Parsed<Type> {
        Tokens::parse(text, &LEXICON, type_::<Plain>)
    }
}

/// `(assume x : A ; | assume x : [A] r ;)*`
pub(crate) fn assumptions(tokens: &mut Tokens) -> Parsed<Vec<Assumed>> {
    let (mut assumptions, mut seen) = (Vec::new(), Distinct::default());
    while tokens.eat("assume") {
        let x = Plain::pattern(tokens)?;
        seen.add(x.name, x.span, "is assumed twice")?;
        tokens.expect(":")?;
        let versioned = tokens.eat("[");
        let a = type_::<Plain>(tokens)?;
        let assumption = if versioned {
            tokens.expect("]")?;
            Assumption::Versioned(a, version(tokens)?)
        } else {
            Assumption::Linear(a)
        };
        tokens.expect(";")?;
        assumptions.push((x, assumption));
    }
    Ok(assumptions)
}

/// Reads a term.
pub fn term<D: Grammar>(tokens: &mut Tokens) -> Parsed<Term<D>> {
    tokens.nested(|tokens| {
        let start = tokens.span();
        let mut sum = application(tokens)?;
        while tokens.eat("+") {
            let right = tokens.nested(application)?;
            tokens.deepen()?;
            sum = Form::Add(sum, right).at(tokens.since(start));
        }
        Ok(sum)
    })
}

fn application<D: Grammar>(tokens: &mut Tokens) -> Parsed<Term<D>> {
    let start = tokens.span();
    let mut function = extraction(tokens)?;
    while at_atom(tokens) {
        if tokens.peek().is("-") && !tokens.span().touches(tokens.peek_ahead(1).span) {
            let error = Diagnostic::syntax(tokens.span(), "there is no subtraction");
            return Err(error.note("add a negative number, as in `x + -1`"));
        }
        let argument = tokens.nested(extraction)?;
        tokens.deepen()?;
        function = Form::App(function, argument).at(tokens.since(start));
    }
    Ok(function)
}

fn at_atom(tokens: &Tokens) -> bool {
    let opens = ["(", "[", "{", "<", "\\", "let"].iter().any(|text| tokens.peek().is(text));
    opens || tokens.at_name() || tokens.at_integer()
}

fn extraction<D: Grammar>(tokens: &mut Tokens) -> Parsed<Term<D>> {
    let start = tokens.span();
    let mut subject = atom(tokens)?;
    while tokens.peek().is(".") {
        tokens.advance();
        tokens.deepen()?;
        subject = Form::Extract(subject, tokens.name("a label")?).at(tokens.since(start));
    }
    Ok(subject)
}

/// `\` and `let` count as atoms: each takes all that follows, so it can only come last.
fn atom<D: Grammar>(tokens: &mut Tokens) -> Parsed<Term<D>> {
    let start = tokens.span();
    let form = if tokens.at_integer() {
        Form::Int(tokens.integer()?)
    } else if tokens.eat("\\") {
        let (pattern, a) = (D::pattern(tokens)?, annotation::<D>(tokens)?);
        tokens.expect(".")?;
        Form::Abs(pattern, a, term(tokens)?)
    } else if tokens.eat("let") {
        D::binding(tokens)?
    } else if tokens.eat("[") {
        let t = term(tokens)?;
        tokens.expect("]")?;
        Form::Promote(t)
    } else if tokens.eat("{") {
        Form::Record(fields(tokens, "}")?)
    } else if tokens.eat("<") {
        Form::Computation(fields(tokens, ">")?)
    } else if tokens.eat("(") {
        let (t, a) = (term(tokens)?, annotation::<D>(tokens)?);
        tokens.expect(")")?;
        let Some(a) = a else { return Ok(t) };
        Form::Ascribe(t, a)
    } else {
        Form::Var(tokens.name("a term")?)
    };
    Ok(form.at(tokens.since(start)))
}

fn annotation<D: Grammar>(tokens: &mut Tokens) -> Parsed<Option<Rc<Type<D::Grade>>>> {
    tokens.eat(":").then(|| type_::<D>(tokens).map(Rc::new)).transpose()
}

/// `l = t, … | l`, and then `close`.
fn fields<D: Grammar>(tokens: &mut Tokens, close: &'static str) -> Parsed<Fields<Term<D>>> {
    let (mut entries, mut seen) = (Vec::new(), Distinct::default());
    while entries.is_empty() || tokens.eat(",") {
        let (span, label) = (tokens.span(), tokens.name("a label")?);
        seen.add(label, span, "labels two fields")?;
        tokens.expect("=")?;
        entries.push((label, term(tokens)?));
    }
    let (span, default) = match tokens.eat("|") {
        true => (tokens.span(), tokens.name("a label")?),
        false => (Span::NONE, entries[0].0),
    };
    tokens.expect(close)?;
    Fields::new(entries, default).ok_or_else(|| {
        Diagnostic::syntax(span, format!("the default `{default}` is not one of the labels"))
    })
}

/// Reads a type.
pub fn type_<D: Grammar>(tokens: &mut Tokens) -> Parsed<Type<D::Grade>> {
    tokens.nested(|tokens| {
        let a = type_atom::<D>(tokens)?;
        Ok(if tokens.eat("->") { Type::arrow(a, type_::<D>(tokens)?) } else { a })
    })
}

fn type_atom<D: Grammar>(tokens: &mut Tokens) -> Parsed<Type<D::Grade>> {
    if tokens.eat("Int") {
        Ok(Type::Int)
    } else if tokens.eat("Box") {
        Ok(Type::boxed(D::grade(tokens)?, tokens.nested(type_atom::<D>)?))
    } else if tokens.eat("(") {
        let a = type_::<D>(tokens)?;
        tokens.expect(")")?;
        Ok(a)
    } else {
        D::type_variable(tokens).map(Type::Var)
    }
}

/// `bot | {} | {l, …}`
pub(crate) fn version(tokens: &mut Tokens) -> Parsed<Version> {
    if tokens.eat("bot") {
        Ok(Version::BOTTOM)
    } else if tokens.eat("∅") {
        Ok(Version::EMPTY)
    } else if tokens.eat("{") {
        let labels: Vec<Label> = tokens.list(",", "}", |tokens| tokens.name("a label"))?;
        Ok(labels.into_iter().collect())
    } else {
        Err(tokens.unexpected("a grade, such as `{l1, l2}` or `bot`"))
    }
}

/// Names that may not repeat, each with its place.
#[derive(Default)]
pub struct Distinct(FxHashMap<Name, Span>);

impl Distinct {
    /// Notes `name`. If it is a repeat, the error says that it `complaint`.
    pub fn add(&mut self, name: Name, span: Span, complaint: &str) -> Parsed<()> {
        let Some(first) = self.0.insert(name, span) else { return Ok(()) };
        Err(Diagnostic::syntax(span, format!("`{name}` {complaint}")).label(first, "first here"))
    }
}
