//! Printing an answer with its variables looked up, the same for every strategy.

use std::fmt::Write;

use kit::{Diagnostic, Name, limits};
use rustc_hash::FxHashMap;

use crate::{Binding, Form, Term, Variable};

/// The outermost layer of a value, whose fields are of type `V`.
pub(crate) enum Shape<V> {
    Integer(i64),
    Function,
    Record(Vec<(Name, V)>),
    /// Each name, and whether it is exported.
    Mixin(Vec<(Name, bool)>),
    /// A variable that nothing defines.
    Unknown(Variable),
}

/// The text of a value, of which `open` gives one layer at a time.
pub(crate) fn print<V>(
    value: V,
    mut open: impl FnMut(V) -> Result<Shape<V>, Diagnostic>,
) -> Result<String, Diagnostic> {
    let mut text = String::new();
    write(&mut text, value, &mut open, 0)?;
    Ok(text)
}

fn write<V>(
    text: &mut String,
    value: V,
    open: &mut impl FnMut(V) -> Result<Shape<V>, Diagnostic>,
    depth: usize,
) -> Result<(), Diagnostic> {
    // Records may share their fields, and unchecked ones may hold themselves.
    if depth > limits::NESTING || text.len() > limits::SOURCE_BYTES {
        return Err(Diagnostic::limit("the value is too large to print"));
    }
    match open(value)? {
        Shape::Integer(n) => _ = write!(text, "{n}"),
        Shape::Unknown(x) => _ = write!(text, "{x}"),
        Shape::Function => text.push_str("<fun>"),
        Shape::Mixin(mut names) => {
            names.sort_unstable_by_key(|&(name, exported)| (exported, name));
            text.push_str("<mixin");
            for (name, exported) in names {
                text.extend([if exported { " export " } else { " import " }, name.as_str(), ";"]);
            }
            text.push('>');
        }
        Shape::Record(mut fields) => {
            fields.sort_by_key(|field| field.0);
            text.push('{');
            for (index, (name, field)) in fields.into_iter().enumerate() {
                text.extend([if index == 0 { "" } else { ", " }, name.as_str(), " = "]);
                write(text, field, open, depth + 1)?;
            }
            text.push('}');
        }
    }
    Ok(())
}

/// The text of the answer `v` or `let rec b_v in v`.
pub(crate) fn of_term(answer: &Term) -> Result<String, Diagnostic> {
    let nothing = Binding::default();
    let (binding, value) = answer.as_let_rec().unwrap_or((&nothing, answer));
    // A variable that is a whole body points backwards, so one pass follows every chain of them.
    let mut values: FxHashMap<Variable, &Term> = FxHashMap::default();
    for equation in binding.iter() {
        let known = equation.body.as_variable().and_then(|x| values.get(&x).copied());
        values.insert(equation.variable(), known.unwrap_or(&equation.body));
    }
    print(value, |term| {
        let term = term.as_variable().and_then(|x| values.get(&x).copied()).unwrap_or(term);
        Ok(match term.form() {
            Form::Variable(x) => Shape::Unknown(*x),
            Form::Integer(n) => Shape::Integer(*n),
            Form::Function(..) => Shape::Function,
            Form::Record(fields) => Shape::Record(fields.iter().map(|(x, e)| (*x, e)).collect()),
            Form::Structure(structure) => {
                let imports = structure.imports.iter().map(|import| (import.name, false));
                let exports = structure.definitions.iter().filter_map(|d| Some((d.label?, true)));
                Shape::Mixin(imports.chain(exports).collect())
            }
            _ => return Err(crate::step::stuck(term, "it is not a value")),
        })
    })
}
