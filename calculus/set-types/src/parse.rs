//! Reading types. From tightest to loosest: `~`, `\`, `&`, `|`, `->`, `where`.
//!
//! A name is used before its `where` is seen, so the text is first read as a tree. The names of
//! all its `where`s then become the unknowns of one set of equations.

use std::collections::BTreeMap;
use std::str::FromStr;

use kit::{Diagnostic, Lexicon, Name, Span, Tokens};
use rustc_hash::FxHashMap;

use crate::connective::{Connective, Room};
use crate::stack::with_room;
use crate::{Subst, Type, Var, recursion};

/// The words that are not atoms: those of types, and those of the terms that types stand in.
pub const KEYWORDS: &[&str] = &[
    "and", "any", "bool", "case", "else", "empty", "fst", "fun", "if", "in", "int", "is", "let",
    "mod", "rec", "snd", "then", "where",
];

const SYMBOLS: &[&str] = &[
    "(", ")", "[", "]", "{", "}", ",", "..", "-", "->", "|", "&", "\\", "~", "=", ":=", "<=", "×",
];

/// The paper's symbols, each with its ASCII: again those of types, and those of terms.
pub const ALIASES: &[(char, &str)] = &[
    ('∨', "|"),
    ('∧', "&"),
    ('¬', "~"),
    ('∅', "empty"),
    ('⊥', "empty"),
    ('𝟘', "empty"),
    ('⊤', "any"),
    ('𝟙', "any"),
    ('λ', "fun"),
    ('∈', "is"),
    ('⟨', "<"),
    ('⟩', ">"),
];

const LEXICON: Lexicon = Lexicon::new(KEYWORDS, SYMBOLS).with_aliases(ALIASES);

/// How many names, constants and operators the text of one type may have.
const NODES: usize = 500_000;

/// How many members of unions and intersections may be copied to build one type.
const MEMBERS: usize = 8_000_000;

type Parsed<T> = Result<T, Diagnostic>;

enum Tree {
    Leaf(Type),
    Name(Name, Span),
    Pair(Box<[Tree; 2]>),
    Arrow(Box<[Tree; 2]>),
    List(Box<Tree>),
    Not(Box<Tree>),
    Join(Connective, Vec<Tree>),
    Where(Box<Tree>, Vec<Definition>),
}

/// Frees the subtrees here, where the stack can be extended.
impl Drop for Tree {
    fn drop(&mut self) {
        let clear = |tree: &mut Tree| *tree = Tree::Join(Connective::Or, Vec::new());
        with_room(|| match self {
            Tree::Leaf(_) | Tree::Name(..) => {}
            Tree::Pair(sides) | Tree::Arrow(sides) => sides.iter_mut().for_each(clear),
            Tree::List(inner) | Tree::Not(inner) => clear(inner),
            Tree::Join(_, members) => members.clear(),
            Tree::Where(body, definitions) => {
                clear(body);
                definitions.clear();
            }
        });
    }
}

struct Definition {
    name: Name,
    span: Span,
    body: Tree,
}

impl FromStr for Type {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Parsed<Type> {
        Tokens::parse(text, &LEXICON, parse_type)
    }
}

impl FromStr for Subst {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Parsed<Subst> {
        Tokens::parse(text, &LEXICON, parse_subst)
    }
}

/// Reads the whole text as `S <= T`.
pub fn parse_query(text: &str) -> Parsed<(Type, Type)> {
    Tokens::parse(text, &LEXICON, |tokens| {
        let below = parse_type(tokens)?;
        tokens.expect("<=")?;
        Ok((below, parse_type(tokens)?))
    })
}

/// Reads a type in the middle of another language, up to the first token that cannot continue it.
///
/// That language's lexicon needs the symbols `( ) [ ] , .. - -> | & \ ~ =`, and may have `×`.
pub fn parse_type(tokens: &mut Tokens) -> Parsed<Type> {
    resolve(&definitions(tokens)?)
}

/// Reads a type that is written as one arrow, and gives its domain and codomain.
pub fn parse_arrow(tokens: &mut Tokens) -> Parsed<(Type, Type)> {
    let start = tokens.span();
    let tree = definitions(tokens)?;
    let mut head = &tree;
    while let Tree::Where(body, _) = head {
        head = body;
    }
    if !matches!(head, Tree::Arrow(_)) {
        return Err(Diagnostic::syntax(tokens.since(start), "expected one arrow, `s -> t`")
            .note("the arrows of an interface are separated by `;`"));
    }
    Ok(match resolve(&tree)?.view() {
        crate::View::Arrow(domain, codomain) => (domain.clone(), codomain.clone()),
        _ => (Type::empty(), Type::any()),
    })
}

/// Reads `{'a := s, 'b := t}`. The lexicon also needs the symbols `{ } :=`.
pub fn parse_subst(tokens: &mut Tokens) -> Parsed<Subst> {
    let mut entries = BTreeMap::new();
    tokens.expect("{")?;
    tokens.list(",", "}", |tokens| {
        let span = tokens.span();
        let var = variable(tokens)?;
        tokens.expect(":=")?;
        match entries.insert(var, parse_type(tokens)?) {
            None => Ok(()),
            Some(_) => Err(Diagnostic::syntax(span, format!("`{var}` is substituted twice"))),
        }
    })?;
    Ok(entries.into_iter().collect())
}

fn nested(tokens: &mut Tokens, parser: fn(&mut Tokens) -> Parsed<Tree>) -> Parsed<Tree> {
    with_room(|| tokens.nested(parser))
}

fn definitions(tokens: &mut Tokens) -> Parsed<Tree> {
    nested(tokens, |tokens| {
        let mut tree = arrow(tokens)?;
        while tokens.eat("where") {
            tokens.deepen()?;
            tree = Tree::Where(Box::new(tree), separated(tokens, "and", definition)?);
        }
        Ok(tree)
    })
}

fn definition(tokens: &mut Tokens) -> Parsed<Definition> {
    let span = tokens.span();
    let name = tokens.word("a type name, which starts with a capital", is_type_name)?;
    tokens.expect("=")?;
    Ok(Definition { name, span, body: arrow(tokens)? })
}

fn arrow(tokens: &mut Tokens) -> Parsed<Tree> {
    let domain = join(Connective::Or, separated(tokens, "|", intersection)?);
    if !tokens.eat("->") {
        return Ok(domain);
    }
    Ok(Tree::Arrow(Box::new([domain, nested(tokens, arrow)?])))
}

/// `a & b \ c` is the intersection of `a`, `b` and `~c`, however it is grouped.
fn intersection(tokens: &mut Tokens) -> Parsed<Tree> {
    let mut members = vec![product(tokens)?];
    loop {
        if tokens.eat("&") {
            members.push(product(tokens)?);
        } else if tokens.eat("\\") {
            members.push(Tree::Not(Box::new(product(tokens)?)));
        } else {
            return Ok(join(Connective::And, members));
        }
    }
}

/// The paper's `s × t`, which associates to the right.
fn product(tokens: &mut Tokens) -> Parsed<Tree> {
    let left = operand(tokens)?;
    if !tokens.peek().is("×") {
        return Ok(left);
    }
    tokens.advance();
    Ok(Tree::Pair(Box::new([left, nested(tokens, product)?])))
}

fn operand(tokens: &mut Tokens) -> Parsed<Tree> {
    let span = tokens.span();
    if tokens.eat("~") {
        Ok(Tree::Not(Box::new(nested(tokens, operand)?)))
    } else if tokens.eat("(") {
        let tree = parenthesised(tokens)?;
        tokens.expect(")").map(|_| tree)
    } else if tokens.eat("[") {
        let element = definitions(tokens)?;
        tokens.expect("]").map(|_| Tree::List(Box::new(element)))
    } else if tokens.at_word(is_type_name) {
        Ok(Tree::Name(tokens.advance().text, span))
    } else {
        leaf(tokens).map(Tree::Leaf)
    }
}

fn parenthesised(tokens: &mut Tokens) -> Parsed<Tree> {
    let low_bound = if tokens.at_integer() { 1 + usize::from(tokens.peek().is("-")) } else { 0 };
    if tokens.peek_ahead(low_bound).is("..") {
        let low = bound(tokens)?;
        tokens.advance();
        return Ok(Tree::Leaf(Type::interval(low, bound(tokens)?)));
    }
    let first = definitions(tokens)?;
    if !tokens.eat(",") {
        return Ok(first);
    }
    Ok(Tree::Pair(Box::new([first, definitions(tokens)?])))
}

fn bound(tokens: &mut Tokens) -> Parsed<Option<i64>> {
    tokens.at_integer().then(|| tokens.integer()).transpose()
}

fn leaf(tokens: &mut Tokens) -> Parsed<Type> {
    if tokens.at_integer() {
        return tokens.integer().map(Type::integer);
    }
    if tokens.at_word(is_variable) {
        return Ok(Type::var(&variable(tokens)?));
    }
    // The host's lexicon decides which words are keywords, so only their text is looked at.
    let leaf = match tokens.peek().text.as_str() {
        "any" => Type::any(),
        "empty" => Type::empty(),
        "int" => Type::int(),
        "bool" => Type::bool(),
        word if word.starts_with(char::is_lowercase) && !KEYWORDS.contains(&word) => {
            Type::atom(word)
        }
        _ => return Err(tokens.unexpected("a type")),
    };
    tokens.advance();
    Ok(leaf)
}

fn variable(tokens: &mut Tokens) -> Parsed<Var> {
    Ok(Var::new(&tokens.word("a type variable, such as `'a`", is_variable)?.as_str()[1..]))
}

fn is_variable(word: &str) -> bool {
    word.len() > 1 && word.starts_with('\'')
}

fn is_type_name(word: &str) -> bool {
    word.starts_with(char::is_uppercase)
}

fn separated<T>(
    tokens: &mut Tokens,
    separator: &'static str,
    item: fn(&mut Tokens) -> Parsed<T>,
) -> Parsed<Vec<T>> {
    let mut items = vec![item(tokens)?];
    while tokens.eat(separator) {
        items.push(item(tokens)?);
    }
    Ok(items)
}

fn join(connective: Connective, mut members: Vec<Tree>) -> Tree {
    if members.len() == 1 { members.remove(0) } else { Tree::Join(connective, members) }
}

fn resolve(tree: &Tree) -> Parsed<Type> {
    let (scope, definitions, bodies, unguarded, nodes) = Default::default();
    let room = Room::of(MEMBERS);
    let mut resolver = Resolver { scope, definitions, bodies, unguarded, nodes, room };
    let main = resolver.lower(tree, None)?;
    let Resolver { definitions, mut bodies, unguarded, mut room, .. } = resolver;
    if let Some(index) = recursion::first_on_cycle(bodies.len(), &unguarded) {
        let Definition { name, span, .. } = definitions[index];
        return Err(Diagnostic::syntax(*span, format!("`{name}` is defined by itself"))
            .note("every cycle of definitions must pass through a pair or an arrow"));
    }
    bodies.push(main);
    let ty = recursion::solve(&bodies, &mut room).swap_remove(definitions.len());
    check(&room).map(|()| ty)
}

fn check(room: &Room) -> Parsed<()> {
    if room.is_spent() {
        let message = format!("the unions and intersections of a type grew past {MEMBERS} members");
        return Err(Diagnostic::limit(message));
    }
    Ok(())
}

struct Resolver<'a> {
    /// The unknowns that each name stands for, the innermost last.
    scope: FxHashMap<Name, Vec<usize>>,
    definitions: Vec<&'a Definition>,
    bodies: Vec<Type>,
    /// Taken from the text, as building `X | any` would hide that it uses `X`.
    unguarded: Vec<(usize, usize)>,
    nodes: usize,
    room: Room,
}

impl<'a> Resolver<'a> {
    /// `owner` is the definition that `tree` stands in, if no pair or arrow lies between them.
    fn lower(&mut self, tree: &'a Tree, owner: Option<usize>) -> Parsed<Type> {
        self.nodes += 1;
        if self.nodes > NODES {
            return Err(Diagnostic::limit(format!("a type has more than {NODES} nodes")));
        }
        with_room(|| self.lower_by_cases(tree, owner))
    }

    fn lower_by_cases(&mut self, tree: &'a Tree, owner: Option<usize>) -> Parsed<Type> {
        Ok(match tree {
            Tree::Leaf(ty) => ty.clone(),
            Tree::Name(name, span) => {
                let index = self.scope.get(name).and_then(|meanings| meanings.last());
                let &index = index.ok_or_else(|| unbound(*name, *span))?;
                self.unguarded.extend(owner.map(|owner| (owner, index)));
                Type::unknown(index)
            }
            Tree::Pair(sides) => {
                Type::pair(&self.lower(&sides[0], None)?, &self.lower(&sides[1], None)?)
            }
            Tree::Arrow(sides) => {
                Type::arrow(&self.lower(&sides[0], None)?, &self.lower(&sides[1], None)?)
            }
            Tree::List(element) => Type::list(&self.lower(element, None)?),
            Tree::Not(inner) => self.operand(inner, owner)?.negate(),
            Tree::Join(connective, members) => {
                let members = members.iter().map(|member| self.operand(member, owner));
                connective.join(members.collect::<Parsed<Vec<_>>>()?)
            }
            Tree::Where(body, definitions) => self.lower_where(body, definitions, owner)?,
        })
    }

    fn operand(&mut self, tree: &'a Tree, owner: Option<usize>) -> Parsed<Type> {
        let operand = self.lower(tree, owner).map(|ty| self.room.take(ty))?;
        check(&self.room).map(|()| operand)
    }

    fn lower_where(
        &mut self,
        body: &'a Tree,
        definitions: &'a [Definition],
        owner: Option<usize>,
    ) -> Parsed<Type> {
        let first = self.definitions.len();
        for definition @ Definition { name, span, .. } in definitions {
            let meanings = self.scope.entry(*name).or_default();
            if let Some(&earlier) = meanings.last().filter(|&&earlier| earlier >= first) {
                return Err(Diagnostic::syntax(*span, format!("`{name}` is defined twice"))
                    .label(self.definitions[earlier].span, "first defined here"));
            }
            meanings.push(self.definitions.len());
            self.definitions.push(definition);
            self.bodies.push(Type::empty());
        }
        let ty = self.lower(body, owner)?;
        for (index, definition) in (first..).zip(definitions) {
            self.bodies[index] = self.lower(&definition.body, Some(index))?;
        }
        for definition in definitions {
            self.scope.get_mut(&definition.name).and_then(Vec::pop);
        }
        Ok(ty)
    }
}

fn unbound(name: Name, span: Span) -> Diagnostic {
    let error = Diagnostic::syntax(span, format!("the type name `{name}` is not defined"));
    match name.as_str().to_lowercase().as_str() {
        meant @ ("any" | "bool" | "empty" | "int" | "nil") => {
            error.note(format!("did you mean `{meant}`?"))
        }
        _ => error.note(format!("define it with `where {name} = …`; atoms are in lower case")),
    }
}
