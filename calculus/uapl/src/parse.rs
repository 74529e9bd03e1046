//! The parser.

use std::str::FromStr;

use kit::{Diagnostic, Lexicon, Name, Tokens};

use crate::syntax::{
    Arguments, Callee, Definition, Form, LabelledCell, Literal, Parameter, Program, Run, Shape,
    Term,
};
use crate::types::{Product, Type};

const LEXICON: Lexicon = Lexicon::new(
    &[
        "def", "run", "let", "in", "tt", "ff", "if", "then", "else", "fst", "snd", "match", "with",
        "nil", "cons",
    ],
    &["(", ")", "[", "]", "{", "}", ",", ":", "=", "=>", "|", "*", "@", "<>", "◇"],
)
.with_aliases(&[('×', "*"), ('⊗', "@"), ('◇', "◇")])
.with_sigils(&['#']);

type Parsed<T> = Result<T, Diagnostic>;

impl FromStr for Program {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Parsed<Program> {
        Tokens::parse(text, &LEXICON, program)
    }
}

impl FromStr for Type {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Parsed<Type> {
        Tokens::parse(text, &LEXICON, ty)
    }
}

fn program(tokens: &mut Tokens) -> Parsed<Program> {
    let mut definitions = vec![definition(tokens)?];
    while tokens.at("def") {
        definitions.push(definition(tokens)?);
    }
    let run = tokens.eat("run").then(|| run(tokens)).transpose()?;
    Ok(Program { definitions, run })
}

fn definition(tokens: &mut Tokens) -> Parsed<Definition> {
    tokens.expect("def")?;
    let (span, name) = (tokens.span(), tokens.name("the name of a function")?);
    tokens.expect("(")?;
    let parameters = tokens.list(",", ")", |tokens| {
        let (span, name) = (tokens.span(), tokens.name("a parameter")?);
        Ok(Parameter { name, span, ty: after(":", tokens, ty)? })
    })?;
    let result = after(":", tokens, ty)?;
    Ok(Definition { name, span, parameters, result, body: after("=", tokens, term)? })
}

fn after<T>(
    text: &'static str,
    tokens: &mut Tokens,
    item: impl FnOnce(&mut Tokens) -> Parsed<T>,
) -> Parsed<T> {
    tokens.expect(text)?;
    item(tokens)
}

fn ty(tokens: &mut Tokens) -> Parsed<Type> {
    factors(tokens, None)
}

/// A chain of products, all of the kind `within` if it continues a chain.
fn factors(tokens: &mut Tokens, within: Option<Product>) -> Parsed<Type> {
    tokens.nested(|tokens| {
        let left = factor(tokens)?;
        let span = tokens.span();
        let product = match () {
            () if tokens.eat("*") => Product::Cartesian,
            () if tokens.eat("@") => Product::Tensor,
            () => return Ok(left),
        };
        if within.is_some_and(|outer| outer != product) {
            return Err(Diagnostic::syntax(span, "`*` and `@` need parentheses when mixed"));
        }
        Ok(Type::pair(product, left, factors(tokens, Some(product))?))
    })
}

fn factor(tokens: &mut Tokens) -> Parsed<Type> {
    if tokens.eat("Bool") {
        Ok(Type::Bool)
    } else if tokens.eat("Diamond") || tokens.eat("◇") {
        Ok(Type::Diamond)
    } else if tokens.eat("List") {
        tokens.nested(factor).map(Type::list)
    } else if tokens.eat("(") {
        Ok((ty(tokens)?, tokens.expect(")")?).0)
    } else {
        Err(tokens.unexpected("a type"))
    }
}

fn term(tokens: &mut Tokens) -> Parsed<Term> {
    tokens.nested(|tokens| {
        let start = tokens.span();
        let form = if tokens.eat("let") {
            Form::Let(variable(tokens)?, after("=", tokens, term)?, after("in", tokens, term)?)
        } else if tokens.eat("if") {
            Form::If(term(tokens)?, after("then", tokens, term)?, after("else", tokens, term)?)
        } else if tokens.eat("match") {
            matching(tokens)?
        } else {
            let left = atom(tokens)?;
            if !tokens.eat("@") {
                return Ok(left);
            }
            Form::Call(Callee::Tensor, Arguments::from_iter([left, term(tokens)?]))
        };
        Ok(Term::at(tokens.since(start), form))
    })
}

fn matching(tokens: &mut Tokens) -> Parsed<Form> {
    let subject = term(tokens)?;
    tokens.expect("with")?;
    if !tokens.eat("nil") {
        let names = [tokens.name("`nil` or a variable")?, after("@", tokens, variable)?];
        return Ok(Form::Split(subject, names, after("=>", tokens, term)?));
    }
    let empty = after("=>", tokens, term)?;
    tokens.expect("|")?;
    tokens.expect("cons")?;
    let names = triple(tokens, variable)?;
    Ok(Form::Match(subject, empty, names, after("=>", tokens, term)?))
}

fn triple<T>(tokens: &mut Tokens, item: fn(&mut Tokens) -> Parsed<T>) -> Parsed<[T; 3]> {
    let items = [after("(", tokens, item)?, after(",", tokens, item)?, after(",", tokens, item)?];
    tokens.expect(")")?;
    Ok(items)
}

fn variable(tokens: &mut Tokens) -> Parsed<Name> {
    tokens.name("a variable")
}

fn atom(tokens: &mut Tokens) -> Parsed<Term> {
    let start = tokens.span();
    let constant = |callee| Form::Call(callee, Arguments::new());
    let projection = |callee, tokens: &mut Tokens| -> Parsed<Form> {
        let pair = (after("(", tokens, term)?, tokens.expect(")")?).0;
        Ok(Form::Call(callee, Arguments::from_iter([pair])))
    };
    let form = match () {
        () if tokens.eat("tt") => constant(Callee::True),
        () if tokens.eat("ff") => constant(Callee::False),
        () if tokens.eat("nil") => constant(Callee::Nil),
        () if tokens.eat("fst") => projection(Callee::Fst, tokens)?,
        () if tokens.eat("snd") => projection(Callee::Snd, tokens)?,
        () if tokens.eat("cons") => Form::Call(Callee::Cons, triple(tokens, term)?.into()),
        () if tokens.eat("(") => match group(tokens, term)? {
            (inner, None) => return Ok(inner),
            (left, Some(right)) => Form::Pair(left, right),
        },
        () => variable_or_call(tokens)?,
    };
    Ok(Term::at(tokens.since(start), form))
}

/// One item or two, and the closing parenthesis.
fn group<T>(tokens: &mut Tokens, item: fn(&mut Tokens) -> Parsed<T>) -> Parsed<(T, Option<T>)> {
    let items = (item(tokens)?, tokens.eat(",").then(|| item(tokens)).transpose()?);
    tokens.expect(")")?;
    Ok(items)
}

fn variable_or_call(tokens: &mut Tokens) -> Parsed<Form> {
    let name = tokens.name("a term")?;
    if !tokens.eat("(") {
        return Ok(Form::Var(name));
    }
    let arguments = tokens.list(",", ")", term)?;
    // Each argument may stand for a `let` around the call, so it counts as a level.
    arguments.iter().skip(1).try_for_each(|_| tokens.deepen())?;
    Ok(Form::Call(Callee::Defined(name), arguments.into()))
}

fn run(tokens: &mut Tokens) -> Parsed<Run> {
    let (span, function) = (tokens.span(), tokens.name("the name of a function")?);
    tokens.expect("(")?;
    let arguments = tokens.list(",", ")", literal)?;
    let mut cells = Vec::new();
    while tokens.eat(if cells.is_empty() { "where" } else { "," }) {
        cells.push(cell(tokens)?);
    }
    Ok(Run { function, span, arguments, cells })
}

fn cell(tokens: &mut Tokens) -> Parsed<LabelledCell> {
    let (span, label) = (tokens.span(), tokens.word("a label such as `#a`", is_label)?);
    tokens.expect("=")?;
    let mut field = |before, name| {
        tokens.expect(before)?;
        tokens.expect(name)?;
        after("=", tokens, literal)
    };
    let fields = [field("{", "hd")?, field(",", "tl")?];
    tokens.expect("}")?;
    Ok(LabelledCell { label, span, fields })
}

fn is_label(word: &str) -> bool {
    word.strip_prefix('#').is_some_and(|rest| !rest.is_empty())
}

fn literal(tokens: &mut Tokens) -> Parsed<Literal> {
    tokens.nested(|tokens| {
        let start = tokens.span();
        let left = simple_literal(tokens)?;
        if !tokens.eat("@") {
            return Ok(left);
        }
        let shape = Shape::Pair(Product::Tensor, Box::new([left, literal(tokens)?]));
        Ok(Literal { shape, span: tokens.since(start) })
    })
}

fn simple_literal(tokens: &mut Tokens) -> Parsed<Literal> {
    let start = tokens.span();
    let shape = match () {
        () if tokens.eat("tt") => Shape::Bool(true),
        () if tokens.eat("ff") => Shape::Bool(false),
        () if tokens.eat("<>") || tokens.eat("◇") => Shape::Diamond,
        () if tokens.eat("nil") => Shape::List(Box::new([])),
        () if tokens.eat("[") => Shape::List(tokens.list(",", "]", literal)?.into()),
        () if tokens.eat("(") => match group(tokens, literal)? {
            (inner, None) => return Ok(inner),
            (left, Some(right)) => Shape::Pair(Product::Cartesian, Box::new([left, right])),
        },
        () => Shape::Label(tokens.word("a value", is_label)?),
    };
    Ok(Literal { shape, span: tokens.since(start) })
}
