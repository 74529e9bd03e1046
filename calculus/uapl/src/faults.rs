//! The faults that can be planted. Each is a guarded line or two in the rule that it spoils.

/// A rule set, with at most one fault planted in it.
pub(crate) type Rules = properties::Rules<Fault>;

kit::named! {
    /// A mistake that can be planted in the rules, to measure how soon testing finds it.
    pub enum Fault {
        /// A variable has aspect 3, as if the result did not share with it.
        VarOnlyReads = "var-only-reads",
        /// The argument of `fst` has aspect 3.
        FstOnlyReads = "fst-only-reads",
        /// The diamond of `cons` has aspect 2, like its other arguments.
        ConsKeepsDiamond = "cons-keeps-diamond",
        /// The head of `cons` has aspect 3.
        ConsOnlyReadsHead = "cons-only-reads-head",
        /// LET's first alternative asks for `Γ₁[z] ≥ 2` rather than `Γ₁[z] = 3`.
        LetAcceptsKept = "let-accepts-kept",
        /// LET's second alternative does not ask for `i = 3`.
        LetForgetsAspect = "let-forgets-aspect",
        /// LET's second alternative does not ask for `Γ₁[z] ≥ 2`.
        LetForgetsBound = "let-forgets-bound",
        /// LET's second alternative does not ask for `Γ₂[z] ≥ 2`.
        LetForgetsBody = "let-forgets-body",
        /// LET's side condition is tested on `Γ₁ⁱ` rather than on `Γ₁`.
        LetTestsScaled = "let-tests-scaled",
        /// LET concludes `Γ₁ ∧ Γ₂`, so overwriting the bound variable costs nothing.
        LetDoesNotScale = "let-does-not-scale",
        /// LET's `Γ₁ⁱ` changes the 1s rather than the 2s.
        LetScalesOnes = "let-scales-ones",
        /// RAISE lifts aspect 1 too.
        RaiseLiftsOnes = "raise-lifts-ones",
        /// RAISE takes a list of heap-free elements to be heap-free.
        RaiseOnLists = "raise-on-lists",
        /// RAISE takes a pair to be heap-free if either part is.
        RaiseOnHalfPairs = "raise-on-half-pairs",
        /// IF takes a variable's aspect from the first branch that uses it.
        IfPrefersThen = "if-prefers-then",
        /// ×-INTRO lets the first part overwrite what the second uses.
        PairForgetsLeft = "pair-forgets-left",
        /// ×-INTRO lets the second part overwrite what the first uses.
        PairForgetsRight = "pair-forgets-right",
        /// ×-INTRO asks for aspect 2 exactly, and so refuses aspect 3.
        PairWantsTwo = "pair-wants-two",
        /// ⊗-ELIM takes the greater aspect of the parts.
        TensorElimTakesMax = "tensor-elim-takes-max",
        /// LIST-ELIM leaves the diamond out of its minimum.
        ListElimForgetsDiamond = "list-elim-forgets-diamond",
        /// LIST-ELIM leaves the head out of its minimum.
        ListElimForgetsHead = "list-elim-forgets-head",
        /// Inference stops after its first round.
        InferenceStopsEarly = "inference-stops-early",
        /// Inference starts from aspect 2, and so may miss the strongest fixpoint.
        InferenceStartsLow = "inference-starts-low",
        /// A variable that is repeated in an argument list gets no `let`.
        RepeatedArgumentStays = "repeated-argument-stays",
        /// A matched variable that is free in a branch gets no `let`.
        SubjectStays = "subject-stays",
        /// A variable stays in scope after its body, and captures uses of the one that it hid.
        ScopeLeaks = "scope-leaks",
        /// CONS takes a new cell rather than that of its diamond.
        ConsAllocates = "cons-allocates",
        /// CONS leaves the old tail in the cell when the new one is `nil`.
        ConsKeepsOldTail = "cons-keeps-old-tail",
        /// MATCH-LIST-CONS binds the diamond to the next cell, if there is one.
        MatchFreesNextCell = "match-frees-next-cell",
        /// TENSOR-ELIM binds the parts the wrong way round.
        TensorElimSwaps = "tensor-elim-swaps",
        /// A call in the first part of a pair reuses its caller's frame, as a tail call does.
        PairLosesFrame = "pair-loses-frame",
        /// The denotation of `let` does not hide an outer variable of the same name.
        DenotationKeepsOuter = "denotation-keeps-outer",
        /// The denotation of a call binds each parameter before it evaluates the next argument.
        DenotationBindsEarly = "denotation-binds-early",
    }
}
