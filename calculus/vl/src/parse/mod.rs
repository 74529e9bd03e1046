//! From text to projects, files and types.

mod expressions;
mod layout;

use std::ops::Range;
use std::str::FromStr;

use kit::{Diagnostic, Lexicon, Name, Span, Tokens};
use rustc_hash::FxHashSet;

use self::expressions::equation;
use self::layout::{Layout, Parsed};
use crate::syntax::{Expr, File, Project, Release, Signature, Version};
use crate::types::Type;

pub(crate) const LEXICON: Lexicon = Lexicon::new(
    &[
        "case",
        "else",
        "if",
        "import",
        "in",
        "let",
        "module",
        "of",
        "then",
        "unversion",
        "version",
        "where",
        "True",
        "False",
        "_",
    ],
    &[
        "(", ")", "[", "]", "{", "}", ",", ";", ".", "\\", "->", "=", "::", ":", "+", "-", "*",
        "/", "==", "/=", "<", "<=", ">", ">=", "&&", "||",
    ],
)
.with_aliases(&[('λ', "\\"), ('∧', "&&"), ('∨', "||"), ('×', "*")]);

pub(crate) const FILE_MARK: &str = "-- file:";

/// A line `-- file: M/1.0.0/M.hs`.
pub(crate) struct Mark {
    module: Name,
    version: Version,
    pub(crate) line: Range<usize>,
}

/// The lines that start a module's file. One that names any other path is just a comment.
pub(crate) fn marks(text: &str) -> impl Iterator<Item = Mark> {
    text.match_indices(FILE_MARK).filter_map(move |(start, _)| {
        let line = text[start..].lines().next().filter(|_| starts_line(text, start))?;
        let (module, rest) = line[FILE_MARK.len()..].trim().split_once('/')?;
        let (version, file) = rest.split_once('/')?;
        let version = Version::from_folder(version)?;
        let line = start..start + line.len();
        (file.strip_suffix(".hs")? == module).then(|| Mark { module: module.into(), version, line })
    })
}

fn starts_line(text: &str, offset: usize) -> bool {
    offset == 0 || text.as_bytes()[offset - 1] == b'\n'
}

impl FromStr for Project {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Parsed<Project> {
        let marks = Vec::from_iter(marks(text));
        let end = |next: usize| marks.get(next).map_or(text.len(), |mark| mark.line.start);
        let entry = whole(text, 0..end(0), file)?;
        let mut seen = FxHashSet::default();
        let releases = marks.iter().enumerate().map(|(index, mark)| {
            let Mark { module, version, ref line } = *mark;
            if !seen.insert((module, version)) {
                let message = format!("version {version} of `{module}` is given twice");
                return Err(Diagnostic::syntax(Span::new(line.clone()), message));
            }
            Ok(Release { module, version, file: whole(text, line.end..end(index + 1), file)? })
        });
        Ok(Project { entry, releases: releases.collect::<Parsed<_>>()? })
    }
}

impl FromStr for Type {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Parsed<Type> {
        whole(text, 0..text.len(), type_)
    }
}

pub(crate) fn expression(text: &str) -> Parsed<Expr> {
    whole(text, 0..text.len(), expressions::expression)
}

fn whole<T>(text: &str, bytes: Range<usize>, parser: fn(&mut Layout) -> Parsed<T>) -> Parsed<T> {
    let mut tokens = Tokens::new(LEXICON.lex(text, bytes)?);
    let parsed = parser(&mut Layout::new(&mut tokens))?;
    if tokens.at_end() {
        return Ok(parsed);
    }
    Err(Diagnostic::syntax(tokens.span(), format!("{} cannot stand here", tokens.peek())))
}

pub(crate) fn is_module(word: &str) -> bool {
    word.starts_with(char::is_uppercase)
}

fn is_variable(word: &str) -> bool {
    word.starts_with(|first: char| first == '_' || first.is_alphabetic() && !first.is_uppercase())
}

fn module(input: &mut Layout) -> Parsed<Name> {
    input.word(is_module).ok_or_else(|| input.unexpected("the name of a module"))
}

fn file(input: &mut Layout) -> Parsed<File> {
    if input.eat("module") {
        module(input)?;
        input.expect("where")?;
    }
    let mut file = File::default();
    input.block(|input| declaration(input, &mut file))?;
    Ok(file)
}

fn declaration(input: &mut Layout, file: &mut File) -> Parsed<()> {
    let start = input.span();
    if input.eat("import") {
        if !file.equations.is_empty() || !file.signatures.is_empty() {
            return Err(Diagnostic::syntax(start, "imports come before all definitions"));
        }
        file.imports.push((module(input)?, input.since(start)));
    } else if input.second_is("::") {
        let name = input.word(is_variable).ok_or_else(|| input.unexpected("a name"))?;
        input.expect("::")?;
        file.signatures.push(Signature { name, type_: type_(input)?, span: input.since(start) });
    } else {
        let equation = equation(input)?;
        if equation.name().is_none() {
            let message = "a pattern can be bound only by `let` or `where`";
            return Err(Diagnostic::syntax(equation.head.span, message));
        }
        file.equations.push(equation);
    }
    Ok(())
}

fn type_(input: &mut Layout) -> Parsed<Type> {
    input.nested(|input| {
        let from = simple_type(input)?;
        Ok(if input.eat("->") { Type::arrow(from, type_(input)?) } else { from })
    })
}

fn simple_type(input: &mut Layout) -> Parsed<Type> {
    if input.eat("Int") {
        Ok(Type::Int)
    } else if input.eat("Bool") {
        Ok(Type::Bool)
    } else if input.eat("[") {
        let element = type_(input)?;
        input.expect("]").map(|()| Type::list(element))
    } else if input.at("(") {
        parenthesised(input, type_, |parts, _| Type::Tuple(parts.into()))
    } else {
        input.word(is_variable).map(Type::Var).ok_or_else(|| input.unexpected("a type"))
    }
}

/// `(item)`, or what `tuple` makes of `(item, item, …)`.
fn parenthesised<T>(
    input: &mut Layout,
    item: fn(&mut Layout) -> Parsed<T>,
    tuple: fn(Vec<T>, Span) -> T,
) -> Parsed<T> {
    let start = input.advance().span;
    let mut items = input.commas(")", item)?;
    match items.len() {
        0 => Err(Diagnostic::syntax(input.since(start), "VL has no empty tuple")),
        1 => Ok(items.remove(0)),
        _ => Ok(tuple(items, input.since(start))),
    }
}
