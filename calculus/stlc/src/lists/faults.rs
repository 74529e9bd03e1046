//! The rules, and the benchmark's nine bugs.

kit::named! {
    /// The typing and reduction rules.
    pub enum Rule {
        /// A variable has the type of its binder.
        Var = "T-VAR",
        /// A constant has its own type.
        Const = "T-CONST",
        /// `\x : A. t` has type `A -> B` if `t` has type `B`.
        Abs = "T-ABS",
        /// A function takes an argument of its domain to its range.
        App = "T-APP",
        /// `(\x : T. t) v` steps to `t` with `v` for `x`.
        Beta = "E-BETA",
        /// `hd (cons v w)` steps to `v`.
        Hd = "E-HD",
        /// `tl (cons v w)` steps to `w`.
        Tl = "E-TL",
        /// `plus m n` steps to the sum.
        Plus = "E-PLUS",
        /// `hd nil` and `tl nil` end the whole program with `error`.
        Error = "E-ERROR",
    }
}

kit::named! {
    /// The bugs of the Redex benchmark's `stlc` model, under its numbers.
    pub enum Fault {
        /// Application checks the argument against the function's range.
        ArgumentAgainstRange = "redex-1",
        /// `cons v v` is not a value.
        ListIsNoValue = "redex-2",
        /// Application reads the function's type with domain and range swapped.
        ArrowSwapped = "redex-3",
        /// `cons` has type `Int -> List -> Int`.
        ConsGivesInt = "redex-4",
        /// `tl` returns the head.
        TlGivesHead = "redex-5",
        /// `hd` reduces on `cons v` and not on `cons v v`.
        HdOfHalfACons = "redex-6",
        /// Arguments are never evaluated.
        ArgumentNotEvaluated = "redex-7",
        /// Looking a variable up always gives `Int`.
        VariableIsInt = "redex-8",
        /// Looking a variable up gives the nearest binder's type, whatever its name.
        NearestBinder = "redex-9",
    }
}
