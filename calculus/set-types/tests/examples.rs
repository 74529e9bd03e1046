//! Known answers.

use set_types::{Type, Var, parse_query};

use crate::{assert_equivalent, below, ty};

#[test]
fn known_queries_get_their_answers() {
    for line in include_str!("queries.txt").lines().filter(|line| !line.starts_with("--")) {
        let Some((answer, query)) = line.split_once(' ') else { continue };
        let (s, t) = parse_query(query).unwrap();
        assert_eq!(below(&s, &t), answer == "yes", "{query}");
    }
}

#[test]
fn witnesses_are_simple() {
    let witnesses = [
        ("(2..) <= (..4) | (6..)", "5", true),
        ("(0 | 1, bool) <= (0, any) | (any, true)", "(1, false)", true),
        ("[1] <= nil | (1, nil)", "(1, (1, nil))", true),
        ("~int <= bool | nil | other", "other1", true),
        ("1 -> nil <= bool -> nil", "fun rec f (1 -> nil) x => f x", true),
        ("'a | nil <= 'b", "nil", true),
        ("'a & int <= 'b", "0 {- in 'a -}", false),
        ("(0..) <= (..9223372036854775807)", "9223372036854775808", false),
    ];
    for (query, text, writable) in witnesses {
        let (s, t) = parse_query(query).unwrap();
        let witness = s.counterexample(&t).unwrap().unwrap();
        assert_eq!((witness.to_string().as_str(), witness.is_writable()), (text, writable));
    }
}

#[test]
fn operators_ignore_empty_clauses_and_top_variables() {
    let apply = |function, argument| ty(function).apply(&ty(argument)).unwrap();
    assert_eq!(Type::empty().domain(), Ok(Some(Type::any())));
    assert_eq!(ty("(1 -> 1) \\ (1 -> int) | 'a & (2 -> 2)").domain(), Ok(Some(ty("2"))));
    assert_eq!(apply("int -> int", "empty"), Some(Type::empty()));
    assert_eq!(apply("(int -> 1) & (bool -> 2)", "0 | true"), Some(ty("1 | 2")));
    assert_eq!(apply("int -> int", "nil"), None);
    assert_eq!(ty("(1, X) | 'a & (2, 2) where X = (1, X)").first(), Ok(Some(ty("2"))));
    assert_eq!(ty("[int]").first(), Ok(None));
    let rest = ty("(bool, [int]) \\ (true, [0])").second().unwrap().unwrap();
    assert_equivalent(&rest, &ty("[int]"));
}

#[test]
fn simplification_finds_the_usual_form() {
    let forms = [
        ("(int | 'a) \\ 'a", "int \\ 'a"),
        ("'a & int | 'a \\ int", "'a"),
        ("(1, nil) | (2, nil)", "((1..2), nil)"),
        ("(bool, int) \\ (true, any)", "(false, int)"),
        ("nil | ('a, ['a])", "['a]"),
        ("(int -> 1) & (0 -> int)", "int -> 1"),
        ("[1] & [[1]]", "nil"),
        ("X where X = (X, bool)", "empty"),
    ];
    for (long, short) in forms {
        assert_eq!(ty(long).simplified().to_string(), short);
    }
}

#[test]
fn an_unguarded_equation_has_no_solution() {
    let x = Var::new("x");
    assert_eq!(Type::recursive(&x, &ty("~'x | 1")).unwrap_err().unknown, x);
    assert!(Type::recursive(&x, &ty("Y where Y = 'x | (Y, Y)")).is_err());
    assert!(Type::recursive(&x, &ty("Y where Y = 1 | (Y, 'x)")).is_ok());
}
