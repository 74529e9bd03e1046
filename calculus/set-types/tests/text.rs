//! Parsing and printing.

use kit::{ErrorKind, Lexicon, Tokens};
use set_types::{KEYWORDS, Subst, Type, Var, parse_arrow, parse_query};

use crate::laws::subst;
use crate::model::World;
use crate::{cases, ty};

#[test]
fn printing_then_parsing_is_the_identity() {
    for mut world in cases(1_500).map(World::new) {
        let (a, b, sigma) = (world.ty(), world.ty(), subst(&mut world));
        let image = Type::list(&(&a - &b)).substitute(&sigma);
        let knot = Type::recursive(&Var::new("a"), &Type::pair(&a, &b)).unwrap();
        let repeated = Type::arrow(&(&b - &image), &(&image | &a));
        for built in [a.simplified(), a, image, knot, repeated] {
            assert_eq!(ty(&built.to_string()), built);
        }
        assert_eq!(sigma.to_string().parse::<Subst>().unwrap(), sigma);
    }
}

#[test]
fn short_texts_print_as_they_are_written() {
    let texts = [
        "any",
        "empty",
        "bool | nil",
        "(..-1) | 3 | (5..7)",
        "int \\ 0",
        "~(int | nil)",
        "[[int]]",
        "'a & 'b \\ int",
        "~'a \\ 'b",
        "(any, any) | (empty -> any)",
        "(int -> int) -> empty -> 'a",
        "(1 -> nil) & (2 -> bool) & (3 -> 'a)",
        "X where X = nil | (1, Y) and Y = (2, X)",
        "int \\ (..9223372036854775807)",
        "int \\ (-9223372036854775808..) | 0",
        "int \\ (-9223372036854775808..9223372036854775807)",
    ];
    for text in texts {
        assert_eq!(ty(text).to_string(), text);
    }
}

#[test]
fn other_spellings_mean_the_same() {
    let spellings = [
        ("false | true", "bool"),
        ("L where L = ('a, L) | nil", "['a]"),
        ("(5..4)", "empty"),
        ("(-2..-2) | (-1)", "(-2..-1)"),
        ("'a | 'b & ~'c \\ 'd -> nil", "('a | ('b & ((~'c) \\ 'd))) -> nil"),
        ("int \\ 1 \\ 2", "int \\ (1..2)"),
        ("¬’a ∧ int ∨ nil × ∅ → 𝟙", "~'a & int -> any"),
        ("(X where X = 1, X) where X = 2", "(1, 2)"),
        ("X where X = (Y, Y) where Y = 1", "(1, 1)"),
        ("X where X = (Y where Y = (X, Y) | nil)", "X where X = Y and Y = (X, Y) | nil"),
    ];
    for (text, plain) in spellings {
        assert_eq!(ty(text), ty(plain), "{text}");
    }
}

#[test]
fn errors_name_their_cause() {
    let errors = [
        ("X where X = nil | X", "defined by itself"),
        ("X where X = X | any", "defined by itself"),
        ("int where A = B & 1 and B = ~A", "defined by itself"),
        ("X where X = (Y where Y = X)", "defined by itself"),
        ("X where X = 1 and X = 2", "defined twice"),
        ("(X where X = 1, X)", "not defined"),
        ("int where X = Y", "not defined"),
        ("then", "expected a type"),
        ("(1, 2, 3)", "found `,`"),
        ("'", "expected a type"),
    ];
    for (text, cause) in errors {
        let error = text.parse::<Type>().unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Syntax);
        assert!(error.message().contains(cause), "{text}: {error}");
    }
    let twice = "{'a := 1, 'a := 1}".parse::<Subst>().unwrap_err();
    assert!(twice.message().contains("substituted twice"));
}

#[test]
fn an_interface_item_is_written_as_one_arrow() {
    let lexicon = Lexicon::new(KEYWORDS, &["(", ")", "->", "&", "="]);
    let item = |text| Tokens::parse(text, &lexicon, parse_arrow).ok();
    assert_eq!(item("(empty -> any)"), Some((Type::empty(), Type::any())));
    assert_eq!(item("X -> 1 where X = int"), Some((Type::int(), Type::integer(1))));
    assert_eq!(item("(1 -> 1) & (1 -> 1)"), None);
}

#[test]
fn mangled_queries_are_answered_or_refused() {
    let pieces = ["(", ")", "[", "]", ",", "..", "-", "~", "N0", " where N0 = ", "'", "é", "9"];
    let mut answered = 0;
    for mut world in cases(3_000).map(World::new) {
        let mut text = format!("{} <= {}", world.ty(), world.ty());
        let start = world.rng.usize(..text.len());
        let end = text.len().min(start + world.rng.usize(..3));
        text.replace_range(start..end, pieces[world.rng.usize(..pieces.len())]);
        match parse_query(&text) {
            Ok((s, t)) => answered += usize::from(s.counterexample(&t).is_ok()),
            Err(error) => assert!(!error.labels().is_empty(), "{text}: {error}"),
        }
    }
    assert!(answered > 50, "{answered} answered");
}
