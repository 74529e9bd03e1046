//! What the grammar adds to λVL's: definitions, schemes, patterns and grade expressions.

use std::str::FromStr;

use kit::{Diagnostic, Lexicon, Name, Tokens};
use lambda_vl::shared::{Distinct, Grammar, term, type_};
use semiring::Expr;

use crate::syntax::{Definition, Form, Kind, Pattern, Poly, Program, Scheme};

type Parsed<T> = Result<T, Diagnostic>;

pub(crate) const LEXICON: Lexicon = Lexicon::new(
    &["forall", "let", "in", "Int", "Box", "bot"],
    &[
        "\\", ".", ":", ";", ",", "=", "|", "+", "*", "-", "->", "(", ")", "[", "]", "{", "}", "<",
        ">", "∅",
    ],
)
.with_aliases(&[
    ('λ', "\\"),
    ('□', "Box"),
    ('⊥', "bot"),
    ('⟨', "<"),
    ('⟩', ">"),
    ('∀', "forall"),
    ('⊕', "+"),
    ('⊗', "*"),
    ('×', "*"),
]);

impl Grammar for Poly {
    fn grade(tokens: &mut Tokens) -> Parsed<Expr> {
        Expr::parse_operand(tokens)
    }

    fn type_variable(tokens: &mut Tokens) -> Parsed<Name> {
        tokens.name("a type")
    }

    fn pattern(tokens: &mut Tokens) -> Parsed<Pattern> {
        let start = tokens.span();
        let unboxes = tokens.eat("[");
        let name = tokens.name(if unboxes { "a variable or `_`" } else { "a pattern" })?;
        if unboxes {
            tokens.expect("]")?;
        }
        Ok(Pattern { variable: (name != "_").then_some(name), unboxes, span: tokens.since(start) })
    }

    fn binding(tokens: &mut Tokens) -> Parsed<Form> {
        if !tokens.at("[") {
            return Err(tokens.unexpected("`[`"));
        }
        let pattern = Poly::pattern(tokens)?;
        tokens.expect("=")?;
        let bound = term(tokens)?;
        tokens.expect("in")?;
        Ok(pattern.binding(bound, term(tokens)?))
    }
}

impl FromStr for Program {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Parsed<Program> {
        Tokens::parse(text, &LEXICON, |tokens| {
            let (mut definitions, mut seen) = (Vec::new(), Distinct::default());
            while !tokens.at_end() {
                let (span, name) = (tokens.span(), tokens.name("the name of a definition")?);
                seen.add(name, span, "is defined twice")?;
                definitions.push(definition(tokens, name)?);
            }
            let no_main = || Diagnostic::syntax(tokens.span(), "the file does not define `main`");
            Program::new(definitions).ok_or_else(no_main)
        })
    }
}

impl FromStr for Scheme {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Parsed<Scheme> {
        Tokens::parse(text, &LEXICON, scheme)
    }
}

/// `: S ; name p … p = t ;`
fn definition(tokens: &mut Tokens, name: Name) -> Parsed<Definition> {
    tokens.expect(":")?;
    let scheme = scheme(tokens)?;
    tokens.expect(";")?;
    tokens.word(&format!("the equation for `{name}`"), |word| name == word)?;
    tokens.nested(|tokens| {
        let mut patterns = Vec::new();
        while tokens.at("[") || tokens.at_name() {
            tokens.deepen()?;
            patterns.push(Poly::pattern(tokens)?);
        }
        tokens.expect("=")?;
        let body = term(tokens)?;
        tokens.expect(";")?;
        Ok(Definition::new(name, scheme, &patterns, body))
    })
}

/// `A | forall {a : Type, r : Version}. A`
fn scheme(tokens: &mut Tokens) -> Parsed<Scheme> {
    let start = tokens.span();
    let variables = variables(tokens, "forall")?.into();
    Ok(Scheme { variables, body: type_::<Poly>(tokens)?, span: tokens.since(start) })
}

/// `quantifier {a : Type, r : Version}.`, or nothing.
pub(crate) fn variables(
    tokens: &mut Tokens,
    quantifier: &'static str,
) -> Parsed<Vec<(Name, Kind)>> {
    if !tokens.eat(quantifier) {
        return Ok(Vec::new());
    }
    let mut seen = Distinct::default();
    tokens.expect("{")?;
    let variables = tokens.list(",", "}", |tokens| {
        let (span, (name, kind)) = (tokens.span(), kinded(tokens)?);
        seen.add(name, span, "is bound twice").map(|()| (name, kind))
    })?;
    tokens.expect(".")?;
    Ok(variables)
}

/// `a : Type` or `r : Version`
pub(crate) fn kinded(tokens: &mut Tokens) -> Parsed<(Name, Kind)> {
    let name = tokens.name("a variable")?;
    tokens.expect(":")?;
    match tokens.eat("Type") {
        true => Ok((name, Kind::Type)),
        false => tokens.expect("Version").map(|_| (name, Kind::Version)),
    }
}
