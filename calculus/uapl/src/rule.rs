//! The names of the rules.

kit::named! {
    /// The typing rules of figures 2 and 3, and the evaluation rules of figure 1.
    ///
    /// Rules that the paper leaves unnamed start with `T-`. Both figures have a LET, so that of
    /// figure 1 is `E-LET`.
    pub enum Rule {
        /// Every body has the aspects that its function's signature promises.
        Program = "T-PROGRAM",
        /// A variable has aspect 2.
        TVar = "T-VAR",
        /// The arguments of a call have the aspects of the callee's parameters.
        TCall = "T-CALL",
        /// `tt` and `ff` use nothing.
        TBool = "T-BOOL",
        /// `nil` uses nothing.
        TNil = "T-NIL",
        /// The argument of `fst` has aspect 2.
        TFst = "T-FST",
        /// The argument of `snd` has aspect 2.
        TSnd = "T-SND",
        /// Both parts of a tensor pair have aspect 2.
        TTensor = "T-TENSOR",
        /// The head and tail of `cons` have aspect 2, and its diamond has aspect 1.
        TCons = "T-CONS",
        /// An aspect may be lowered.
        Drop = "DROP",
        /// If the result is heap-free, aspect 2 becomes 3.
        Raise = "RAISE",
        /// An unused variable has aspect 3.
        Weak = "WEAK",
        /// What a bound value shares with takes the aspect of its variable.
        Let = "LET",
        /// A variable has the lesser of its aspects in the two branches.
        If = "IF",
        /// The parts of a cartesian pair may share what neither overwrites.
        PairIntro = "×-INTRO",
        /// A tensor pair has the lesser aspect of its parts.
        TensorElim = "⊗-ELIM",
        /// A list has the least aspect of its head, tail and cell.
        ListElim = "LIST-ELIM",
        /// Looks a variable up.
        Var = "VAR",
        /// Enters the body of a function.
        Func = "FUNC",
        /// Evaluates the bound term, and then the body.
        ELet = "E-LET",
        /// Gives `tt`.
        True = "TRUE",
        /// Gives `ff`.
        False = "FALSE",
        /// Takes the first branch.
        IfTrue = "IF-TRUE",
        /// Takes the second branch.
        IfFalse = "IF-FALSE",
        /// Pairs two values.
        TensorPair = "TENSOR-PAIR",
        /// Binds both parts of a pair.
        ETensorElim = "TENSOR-ELIM",
        /// Evaluates two terms, left then right, and pairs their values.
        CartesianPair = "CARTESIAN-PAIR",
        /// Gives the first part of a pair.
        First = "FIRST",
        /// Gives the second part of a pair.
        Second = "SECOND",
        /// Gives `nil`.
        Nil = "NIL",
        /// Overwrites the cell of a diamond, and gives its location.
        Cons = "CONS",
        /// Takes the branch for `nil`.
        MatchListNil = "MATCH-LIST-NIL",
        /// Binds the fields of a cell, and its location as a diamond.
        MatchListCons = "MATCH-LIST-CONS",
    }
}
