//! Equations, expressions and patterns.

use kit::{Diagnostic, Name, Named, Span, TokenKind};

use super::layout::{Layout, Parsed};
use super::{is_variable, module, parenthesised};
use crate::syntax::{Equation, Expr, Form, Operator, Pattern, Shape, Version};

pub(super) fn equation(input: &mut Layout) -> Parsed<Equation> {
    let head = pattern(input)?;
    if input.at("::") {
        return Err(Diagnostic::syntax(input.span(), "only top-level names have signatures"));
    }
    let parameters = if let Shape::Var(_) = head.shape { parameters(input)? } else { Vec::new() };
    input.expect("=")?;
    let body = expression(input)?;
    let wheres = if input.eat("where") { input.block(equation)? } else { Vec::new() };
    Ok(Equation { head, parameters, body, wheres })
}

pub(super) fn expression(input: &mut Layout) -> Parsed<Expr> {
    operation(input, 0)
}

fn operator(input: &Layout) -> Option<Operator> {
    let next = input.peek().filter(|next| next.kind == TokenKind::Fixed)?;
    Operator::from_name(next.text.as_str())
}

/// Operands joined by operators of precedence `least` or more.
fn operation(input: &mut Layout, least: u8) -> Parsed<Expr> {
    input.nested(|input| {
        let start = input.span();
        let mut left = operand(input, least)?;
        let mut compared = false;
        while let Some(operator) = operator(input).filter(|it| it.levels().0 >= least) {
            let (level, _, right) = operator.levels();
            if compared && level == Operator::COMPARISON {
                return Err(Diagnostic::syntax(input.span(), "comparisons do not chain")
                    .note("join two comparisons with `&&`"));
            }
            compared = level == Operator::COMPARISON;
            input.advance();
            input.deepen()?;
            let form = Form::Binary(operator, left, operation(input, right)?);
            left = Expr::new(form, input.since(start));
        }
        Ok(left)
    })
}

fn operand(input: &mut Layout, least: u8) -> Parsed<Expr> {
    let start = input.span();
    let form = if !input.at_literal() && input.eat("-") {
        Form::Negate(operation(input, least.max(Operator::Minus.levels().2))?)
    } else if input.eat("\\") {
        let parameters = parameters(input)?;
        if parameters.is_empty() {
            return Err(input.unexpected("a pattern"));
        }
        Form::Lambda(parameters, after(input, "->")?)
    } else if input.eat("let") {
        Form::Let(input.block(equation)?, after(input, "in")?)
    } else if input.eat("if") {
        Form::If(expression(input)?, branch(input, "then")?, branch(input, "else")?)
    } else if input.eat("case") {
        Form::Case(expression(input)?, arms(input)?)
    } else if input.eat("version") {
        input.expect("{")?;
        Form::Version(input.braced(|input| input.commas("}", pin))?, after(input, "of")?)
    } else if input.eat("unversion") {
        Form::Unversion(expression(input)?)
    } else {
        return application(input);
    };
    Ok(Expr::new(form, input.since(start)))
}

fn after(input: &mut Layout, keyword: &str) -> Parsed<Expr> {
    input.expect(keyword)?;
    expression(input)
}

fn branch(input: &mut Layout, keyword: &str) -> Parsed<Expr> {
    input.expect_branch(keyword)?;
    expression(input)
}

fn arms(input: &mut Layout) -> Parsed<Vec<(Pattern, Expr)>> {
    input.expect("of")?;
    let arms = input.block(|input| Ok((pattern(input)?, after(input, "->")?)))?;
    if arms.is_empty() { Err(input.unexpected("an alternative")) } else { Ok(arms) }
}

/// `M = 1.0.0`
fn pin(input: &mut Layout) -> Parsed<(Name, Version, Span)> {
    let (start, module) = (input.span(), module(input)?);
    let mut number = |before| match input.eat(before).then(|| input.peek()).flatten() {
        Some(kit::Token { kind: TokenKind::Integer(number), .. }) => {
            input.advance();
            Ok(number)
        }
        _ => Err(input.unexpected(&format!("a version, as in `{module} = 1.0.0`"))),
    };
    let version = Version([number("=")?, number(".")?, number(".")?]);
    Ok((module, version, input.since(start)))
}

/// Whether an argument is next. A minus sign starts none.
fn at_atom(input: &Layout) -> bool {
    input.peek().is_some_and(|next| match next.kind {
        TokenKind::Word | TokenKind::Integer(_) => true,
        TokenKind::Fixed => ["(", "[", "True", "False", "_"].iter().any(|text| next.is(text)),
        TokenKind::End => false,
    })
}

fn application(input: &mut Layout) -> Parsed<Expr> {
    let start = input.span();
    let mut function = atom(input)?;
    while at_atom(input) {
        input.deepen()?;
        function = Expr::new(Form::Apply(function, atom(input)?), input.since(start));
    }
    Ok(function)
}

fn boolean(input: &mut Layout) -> Option<bool> {
    (input.at("True") || input.at("False")).then(|| input.advance().is("True"))
}

fn atom(input: &mut Layout) -> Parsed<Expr> {
    let start = input.span();
    let form = if let Some(name) = input.word(is_variable) {
        Form::Var(name)
    } else if input.at_integer() {
        Form::Int(input.integer()?)
    } else if let Some(value) = boolean(input) {
        Form::Bool(value)
    } else if input.eat("[") {
        Form::List(input.commas("]", expression)?)
    } else if let Some(operator) = input.enclosed(|it| Operator::from_name(it.as_str())) {
        Form::Operator(operator)
    } else if input.at("(") {
        return parenthesised(input, expression, |items, span| Expr::new(Form::Tuple(items), span));
    } else {
        return Err(input.unexpected("an expression"));
    };
    Ok(Expr::new(form, input.since(start)))
}

fn parameters(input: &mut Layout) -> Parsed<Vec<Pattern>> {
    let mut parameters = Vec::new();
    while at_atom(input) || input.at_literal() {
        input.deepen()?;
        parameters.push(simple_pattern(input)?);
    }
    Ok(parameters)
}

fn pattern(input: &mut Layout) -> Parsed<Pattern> {
    input.nested(|input| {
        let (start, head) = (input.span(), simple_pattern(input)?);
        if !input.eat(":") {
            return Ok(head);
        }
        let shape = Shape::Cons(Box::new([head, pattern(input)?]));
        Ok(Pattern { shape, span: input.since(start) })
    })
}

fn simple_pattern(input: &mut Layout) -> Parsed<Pattern> {
    let start = input.span();
    let shape = if let Some(name) = input.word(is_variable) {
        Shape::Var(name)
    } else if input.eat("_") {
        Shape::Wildcard
    } else if input.at_integer() {
        Shape::Int(input.integer()?)
    } else if let Some(value) = boolean(input) {
        Shape::Bool(value)
    } else if input.eat("[") {
        Shape::List(input.commas("]", pattern)?)
    } else if input.at("(") {
        let tuple = |parts, span| Pattern { shape: Shape::Tuple(parts), span };
        return parenthesised(input, pattern, tuple);
    } else {
        return Err(input.unexpected("a pattern"));
    };
    Ok(Pattern { shape, span: input.since(start) })
}
