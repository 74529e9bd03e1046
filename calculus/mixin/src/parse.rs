//! The parser. Whatever section 3.1 calls syntactic correctness is left to the type checker.

use std::str::FromStr;

use kit::{Diagnostic, Lexicon, Name, Tokens};

use crate::{
    Arithmetic, Binder, Definition, Degree, Edge, Equation, Form, Graph, Import, Names, Node,
    Operator, Program, Structure, Term, Type, Variable,
};

const KEYWORDS: &[&str] = &[
    "add", "after", "and", "as", "close", "delete", "else", "export", "freeze", "fun", "hide",
    "ifz", "import", "in", "let", "local", "mixin", "mul", "project", "rec", "rename", "show",
    "split", "strict", "sub", "then", "weak",
];

const SYMBOLS: &[&str] = &["(", ")", "{", "}", ",", ";", ":", ".", "=", "+", "-", "->", "=>"];

const LEXICON: Lexicon =
    Lexicon::new(KEYWORDS, SYMBOLS).with_aliases(&[('λ', "fun"), ('∇', "close"), ('↦', "->")]);

/// What an argument can start with, besides a variable or an integer.
const STARTS: &[&str] = &["(", "{", "mixin", "add", "sub", "mul", "close", "let", "fun", "ifz"];

type Parsed<T> = Result<T, Diagnostic>;

/// Runs `parser` on the whole of `text`.
pub(crate) fn all<T>(text: &str, parser: impl FnOnce(&mut Tokens) -> Parsed<T>) -> Parsed<T> {
    Tokens::parse(text, &LEXICON, parser)
}

impl FromStr for Program {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Parsed<Program> {
        all(text, |t| {
            let mut assumptions = Vec::new();
            // `assume` is not reserved: no term starts with two words and a colon.
            while t.peek().is("assume") && t.peek_ahead(2).is(":") {
                t.advance();
                assumptions.push(binder(t)?);
                t.expect(";")?;
            }
            Ok(Program::new(assumptions, term(t)?))
        })
    }
}

impl FromStr for Term {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Parsed<Term> {
        all(text, term)
    }
}

impl FromStr for Type {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Parsed<Type> {
        all(text, type_)
    }
}

fn is_name(word: &str) -> bool {
    word.starts_with(char::is_uppercase)
}

fn at_variable(t: &Tokens) -> bool {
    t.at_name() && !t.at_word(is_name)
}

fn name(t: &mut Tokens) -> Parsed<Name> {
    t.word("a name, which starts with a capital", is_name)
}

fn variable(t: &mut Tokens) -> Parsed<Variable> {
    match at_variable(t) {
        true => Ok(Variable::new(t.advance().text.as_str())),
        false if t.at_name() => Err(t.unexpected("a variable, which starts with no capital")),
        false => Err(t.unexpected("a variable")),
    }
}

/// `symbol`, then what `parser` takes.
fn after<T>(
    t: &mut Tokens,
    symbol: &'static str,
    parser: fn(&mut Tokens) -> Parsed<T>,
) -> Parsed<T> {
    t.expect(symbol)?;
    parser(t)
}

fn parenthesised<T>(t: &mut Tokens, parser: fn(&mut Tokens) -> Parsed<T>) -> Parsed<T> {
    let parsed = after(t, "(", parser)?;
    t.expect(")")?;
    Ok(parsed)
}

fn list<T, C: FromIterator<T>>(t: &mut Tokens, item: fn(&mut Tokens) -> Parsed<T>) -> Parsed<C> {
    t.expect("(")?;
    Ok(t.list(",", ")", item)?.into_iter().collect())
}

pub(crate) fn names(t: &mut Tokens) -> Parsed<Names> {
    list(t, name)
}

fn pair(t: &mut Tokens) -> Parsed<(Name, Name)> {
    Ok((name(t)?, after(t, "->", name)?))
}

fn binder(t: &mut Tokens) -> Parsed<Binder> {
    let start = t.span();
    Ok(Binder { variable: variable(t)?, type_: after(t, ":", type_)?, span: t.since(start) })
}

fn term(t: &mut Tokens) -> Parsed<Term> {
    t.nested(|t| {
        let start = t.span();
        let mut sum = operand(t)?;
        while t.eat("+") {
            // The operand is counted apart, or the links of its chains would add to this one's.
            let right = t.nested(operand)?;
            t.deepen()?;
            sum = Form::Sum(sum, right).at(t.since(start));
        }
        Ok(sum)
    })
}

/// An application, and then postfix operators.
fn operand(t: &mut Tokens) -> Parsed<Term> {
    let start = t.span();
    let mut term = argument(t)?;
    while at_variable(t) || t.at_integer() || STARTS.iter().any(|start| t.peek().is(start)) {
        let argument = t.nested(argument)?;
        t.deepen()?;
        term = Form::Apply(term, argument).at(t.since(start));
    }
    while let Some(operator) = postfix(t)? {
        t.deepen()?;
        term = Form::Operator(operator, term).at(t.since(start));
    }
    Ok(term)
}

pub(crate) fn postfix(t: &mut Tokens) -> Parsed<Option<Operator>> {
    let operands: fn(&mut Tokens) -> Parsed<Operator> = match t.peek().text.as_str() {
        "freeze" => |t| name(t).map(Operator::Freeze),
        "project" => |t| names(t).map(Operator::Project),
        "delete" => |t| names(t).map(Operator::Delete),
        "show" => |t| names(t).map(Operator::Show),
        "hide" => |t| names(t).map(Operator::Hide),
        "rename" => |t| list(t, pair).map(Operator::Rename),
        "split" => |t| parenthesised(t, pair).map(|(x, y)| Operator::Split(x, y)),
        _ => return Ok(None),
    };
    t.advance();
    operands(t).map(Some)
}

/// An atom, and then selections.
fn argument(t: &mut Tokens) -> Parsed<Term> {
    let start = t.span();
    let mut term = match t.peek().is("(") {
        true => parenthesised(t, term)?,
        false => atom(t)?.at(t.since(start)),
    };
    while t.peek().is(".") {
        t.deepen()?;
        term = Form::Operator(Operator::Select(after(t, ".", name)?), term).at(t.since(start));
    }
    Ok(term)
}

fn atom(t: &mut Tokens) -> Parsed<Form> {
    if at_variable(t) {
        return variable(t).map(Form::Variable);
    }
    if t.at_integer() {
        return t.integer().map(Form::Integer);
    }
    if let Some(operation) = Arithmetic::ALL.into_iter().find(|f| t.peek().is(f.keyword())) {
        t.advance();
        let (left, right) = parenthesised(t, |t| Ok((term(t)?, after(t, ",", term)?)))?;
        return Ok(Form::Arithmetic(operation, left, right));
    }
    let rest: fn(&mut Tokens) -> Parsed<Form> = match t.peek().text.as_str() {
        "{" => |t| t.list(",", "}", |t| Ok((name(t)?, after(t, "=", term)?))).map(Form::Record),
        "mixin" => |t| after(t, "{", structure).map(Form::Structure),
        "close" => |t| Ok(Form::Operator(Operator::Close, t.nested(argument)?)),
        "let" => |t| after(t, "rec", let_rec),
        "fun" => |t| Ok(Form::Function(parenthesised(t, binder)?, after(t, "=>", term)?)),
        "ifz" => |t| Ok(Form::IfZero(term(t)?, after(t, "then", term)?, after(t, "else", term)?)),
        word if is_name(word) => {
            return Err(t.unexpected("a term").note("a variable starts with no capital"));
        }
        _ => return Err(t.unexpected("a term")),
    };
    t.advance();
    rest(t)
}

fn let_rec(t: &mut Tokens) -> Parsed<Form> {
    let binding = t.list("and", "in", |t| Ok(Equation::new(binder(t)?, after(t, "=", term)?)))?;
    Ok(Form::LetRec(binding.into_iter().collect(), term(t)?))
}

fn structure(t: &mut Tokens) -> Parsed<Structure> {
    let mut structure = Structure::default();
    while !t.eat("}") {
        let start = t.span();
        let item = |t: &mut Tokens| binder(t).map(|b| Binder { span: t.since(start), ..b });
        let imported = t.eat("import");
        let label = if imported || t.eat("export") {
            Some((name(t)?, t.expect("as")?).0)
        } else {
            t.expect("local").map(|_| None)?
        };
        let binder = item(t)?;
        match label {
            Some(name) if imported => structure.imports.push(Import::new(name, binder)),
            _ => {
                let fake = if t.eat("after") { list(t, variable)? } else { Vec::new() };
                let equation = Equation::new(binder, after(t, "=", term)?);
                structure.definitions.push(Definition::new(label, fake, equation));
            }
        }
        t.expect(";")?;
    }
    Ok(structure)
}

fn type_(t: &mut Tokens) -> Parsed<Type> {
    t.nested(|t| {
        let domain = match () {
            () if t.eat("Int") => Type::Int,
            () if t.eat("{") => Type::Record(t.list(",", "}", field)?.into_iter().collect()),
            () if t.eat("mixin") => after(t, "{", mixin_type)?,
            () if t.at("(") => parenthesised(t, type_)?,
            () => return Err(t.unexpected("a type")),
        };
        Ok(if t.eat("->") { Type::arrow(domain, type_(t)?) } else { domain })
    })
}

fn field(t: &mut Tokens) -> Parsed<(Name, Type)> {
    Ok((name(t)?, after(t, ":", type_)?))
}

fn mixin_type(t: &mut Tokens) -> Parsed<Type> {
    let (mut imports, mut exports, mut edges) = (Vec::new(), Vec::new(), Vec::new());
    while !t.eat("}") {
        match () {
            () if t.eat("import") => imports.push(field(t)?),
            () if t.eat("export") => exports.push(field(t)?),
            () => edges.push(edge(t, |t| name(t).map(Node::Name))?),
        }
        t.expect(";")?;
    }
    let [imports, exports] = [imports, exports].map(|fields| fields.into_iter().collect());
    Ok(Type::mixin(imports, exports, edges.into_iter().collect()))
}

fn edge(t: &mut Tokens, node: fn(&mut Tokens) -> Parsed<Node>) -> Parsed<Edge> {
    let degree =
        if t.eat("strict") { Degree::Strict } else { t.expect("weak").map(|_| Degree::Weak)? };
    Ok(Edge { source: node(t)?, target: after(t, "->", node)?, degree })
}

/// `{strict X -> y, weak y -> Z}`: a concrete graph, as the input of a property.
pub(crate) fn graph(t: &mut Tokens) -> Parsed<Graph> {
    let node = |t: &mut Tokens| match at_variable(t) {
        true => variable(t).map(Node::Variable),
        false => name(t).map(Node::Name),
    };
    t.expect("{")?;
    Ok(t.list(",", "}", |t| edge(t, node))?.into_iter().collect())
}
