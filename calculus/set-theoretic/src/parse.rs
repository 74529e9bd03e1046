//! Reading programs.

use std::rc::Rc;

use itertools::Itertools;
use kit::{Diagnostic, Lexicon, Name, Tokens};
use set_types::{Type, Var, parse_arrow, parse_subst, parse_type};

use crate::Program;
use crate::syntax::{
    Constant, Generalised, Head, Instances, Kind, Operator, Side, Substs, Term, Variable,
};

const KEYWORDS: &[&str] = set_types::KEYWORDS;

const SYMBOLS: &[&str] = &[
    "(", ")", "[", "]", "{", "}", "<", ">", ",", ";", ":", ":=", "..", "->", "=>", "=", "==", "+",
    "-", "*", "|", "&", "\\", "~", "×",
];

const LEXICON: Lexicon = Lexicon::new(KEYWORDS, SYMBOLS).with_aliases(set_types::ALIASES);

const CONSTANTS: [(&str, Constant); 3] =
    [("true", Constant::Bool(true)), ("false", Constant::Bool(false)), ("nil", Constant::Nil)];

type Parsed<T> = Result<T, Diagnostic>;

pub(crate) fn program(text: &str) -> Parsed<Program> {
    Tokens::parse(text, &LEXICON, |tokens| {
        let mut assumptions = Vec::new();
        while tokens.peek().is("assume") && tokens.peek_ahead(2).is(":") {
            tokens.advance();
            tokens.deepen()?;
            let name = binder(tokens)?;
            tokens.expect(":")?;
            assumptions.push((name, parse_type(tokens)?));
            tokens.expect(";")?;
        }
        Ok(Program::written(assumptions, term(tokens)?))
    })
}

fn term(tokens: &mut Tokens) -> Parsed<Term> {
    tokens.nested(|tokens| operation(tokens, 1))
}

/// A chain of the operators that bind at least as tightly as `loosest`.
fn operation(tokens: &mut Tokens, loosest: u8) -> Parsed<Term> {
    let start = tokens.span();
    let mut left = application(tokens)?;
    let next = |tokens: &Tokens| Operator::ALL.into_iter().find(|op| tokens.peek().is(op.symbol()));
    while let Some(operator) = next(tokens).filter(|op| op.precedence() >= loosest) {
        tokens.advance();
        tokens.deepen()?;
        let right = tokens.nested(|tokens| operation(tokens, operator.precedence() + 1))?;
        left = Kind::Arith(operator, left, right).at(tokens.since(start));
        if operator == Operator::Equal && tokens.peek().is("==") {
            return Err(Diagnostic::syntax(tokens.span(), "`==` does not chain"));
        }
    }
    Ok(left)
}

fn application(tokens: &mut Tokens) -> Parsed<Term> {
    let start = tokens.span();
    let mut function = match Side::BOTH.into_iter().find(|s| tokens.peek().is(s.of("fst", "snd"))) {
        Some(side) => {
            tokens.advance();
            Kind::Proj(side, instance(tokens)?).at(tokens.since(start))
        }
        None => instance(tokens)?,
    };
    while at_argument(tokens) {
        tokens.deepen()?;
        function = Kind::App(function, instance(tokens)?).at(tokens.since(start));
    }
    Ok(function)
}

/// After a term, a minus sign is the operator.
fn at_argument(tokens: &Tokens) -> bool {
    let next = tokens.peek();
    let opens = ["(", "<", "fun", "let", "if", "case"].iter().any(|word| next.is(word));
    opens || tokens.at_name() || (tokens.at_integer() && !next.is("-"))
}

fn instance(tokens: &mut Tokens) -> Parsed<Term> {
    let start = tokens.span();
    let mut term = atom(tokens)?;
    while tokens.peek().is("[") {
        tokens.deepen()?;
        term = Kind::Inst(term, substs(tokens)?, None).at(tokens.since(start));
    }
    Ok(term)
}

fn atom(tokens: &mut Tokens) -> Parsed<Term> {
    let first = tokens.peek();
    let kind = if tokens.at_integer() {
        Kind::Const(Constant::Int(tokens.integer()?))
    } else if let Some(&(_, constant)) = CONSTANTS.iter().find(|(word, _)| first.is(word)) {
        tokens.advance();
        Kind::Const(constant)
    } else if tokens.at_name() {
        variable(tokens)?
    } else {
        let form = match first.text.as_str() {
            "(" => return parenthesised(tokens),
            "<" => known,
            "fun" => function,
            "let" => definition,
            "if" | "case" => type_case,
            _ => return Err(tokens.unexpected("a term")),
        };
        form(tokens)?
    };
    Ok(kind.at(tokens.since(first.span)))
}

fn parenthesised(tokens: &mut Tokens) -> Parsed<Term> {
    let start = tokens.advance().span;
    let left = term(tokens)?;
    let right = tokens.eat(",").then(|| term(tokens)).transpose()?;
    tokens.expect(")")?;
    Ok(match right {
        Some(right) => Kind::Pair(left, right).at(tokens.since(start)),
        None => left,
    })
}

/// `x`, or with no space before the bracket `x<s, t; u, v>`.
fn variable(tokens: &mut Tokens) -> Parsed<Kind> {
    let name = tokens.advance();
    let mut instances = None;
    if name.span.touches(tokens.span()) && tokens.eat("<") {
        let row = |tokens: &mut Tokens| some(tokens, ",", parse_type);
        instances = Some(Instances::new(some(tokens, ";", row)?));
        tokens.expect(">")?;
    }
    Ok(Kind::Var(Variable { name: name.text, slot: None, instances }))
}

fn known(tokens: &mut Tokens) -> Parsed<Kind> {
    tokens.advance();
    let value = term(tokens)?;
    tokens.expect(":")?;
    let ty = parse_type(tokens)?;
    tokens.expect(">")?;
    Ok(Kind::Known(value, ty))
}

fn function(tokens: &mut Tokens) -> Parsed<Kind> {
    tokens.advance();
    let itself = tokens.eat("rec").then(|| binder(tokens)).transpose()?;
    tokens.expect("(")?;
    let interface = some(tokens, ";", parse_arrow)?;
    tokens.expect(")")?;
    let decoration = if tokens.at("[") { substs(tokens)? } else { Substs::identity() };
    let head = Head::new(itself, interface, decoration, binder(tokens)?);
    tokens.expect("=>")?;
    Ok(Kind::Fun(Rc::new(head), term(tokens)?))
}

fn definition(tokens: &mut Tokens) -> Parsed<Kind> {
    tokens.advance();
    let name = binder(tokens)?;
    let vars = tokens.peek().is("<").then(|| generalised(tokens)).transpose()?;
    tokens.expect("=")?;
    let bound = term(tokens)?;
    tokens.expect("in")?;
    Ok(Kind::Let(name, vars, bound, term(tokens)?))
}

fn generalised(tokens: &mut Tokens) -> Parsed<Generalised> {
    let start = tokens.advance().span;
    let is_var = |word: &str| word.len() > 1 && word.starts_with('\'');
    let names = tokens.list(",", ">", |tokens| tokens.word("a type variable", is_var))?;
    if !names.iter().all_unique() {
        return Err(Diagnostic::syntax(tokens.since(start), "a variable is generalised twice"));
    }
    Ok(names.iter().map(|name| Var::new(&name.as_str()[1..])).collect())
}

fn type_case(tokens: &mut Tokens) -> Parsed<Kind> {
    let narrows = tokens.advance().is("case");
    let span = tokens.span();
    let name = narrows.then(|| binder(tokens)).transpose()?;
    let tested = match name {
        Some(name) if !tokens.eat("=") => Term::name(name).kind().clone().at(span),
        _ => term(tokens)?,
    };
    tokens.expect("is")?;
    let test: Type = parse_type(tokens)?;
    tokens.expect("then")?;
    let yes = term(tokens)?;
    tokens.expect("else")?;
    Ok(Kind::Case(name, tested, test, [yes, term(tokens)?]))
}

fn substs(tokens: &mut Tokens) -> Parsed<Substs> {
    let start = tokens.expect("[")?;
    if tokens.at("]") {
        let error = tokens.unexpected("a substitution");
        return Err(error.note("a set is never empty: the identity is `[{}]`"));
    }
    let substs = some(tokens, ",", parse_subst)?;
    tokens.expect("]")?;
    // Completing the set gives every substitution an entry for every variable.
    let domain = substs.iter().flat_map(|subst| subst.domain()).unique().count();
    kit::limits::nodes(domain * substs.len()).map_err(|error| error.at(tokens.since(start)))?;
    Ok(Substs::new(substs))
}

fn binder(tokens: &mut Tokens) -> Parsed<Name> {
    if CONSTANTS.iter().any(|(word, _)| tokens.peek().is(word)) {
        return Err(tokens.unexpected("a variable"));
    }
    tokens.name("a variable")
}

/// One item or more.
fn some<T>(
    tokens: &mut Tokens,
    separator: &'static str,
    item: impl Fn(&mut Tokens) -> Parsed<T>,
) -> Parsed<Vec<T>> {
    let mut items = vec![item(tokens)?];
    while tokens.eat(separator) {
        items.push(item(tokens)?);
    }
    Ok(items)
}
