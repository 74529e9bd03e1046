//! The rules, and the workload's ten bugs.

kit::named! {
    /// The typing and reduction rules. A parallel step is named for what it does at the root.
    pub enum Rule {
        /// An index has the type of its binder.
        Var = "T-VAR",
        /// `true` and `false` have type `Bool`.
        Bool = "T-BOOL",
        /// `\A. t` has type `A -> B` if `t` has type `B`.
        Abs = "T-ABS",
        /// A function takes an argument of its domain to its range.
        App = "T-APP",
        /// A redex steps its body and its argument where they can, then substitutes.
        Beta = "P-BETA",
        /// A λ steps its body.
        Under = "P-ABS",
        /// Any other application steps both its parts where they can.
        Parts = "P-APP",
    }
}

kit::named! {
    /// The mutants of ETNA's STLC workload.
    pub enum Fault {
        /// Shifting changes no index.
        ShiftVarNone = "shift-var-none",
        /// Shifting ignores the cutoff.
        ShiftVarAll = "shift-var-all",
        /// Shifting spares the index equal to the cutoff.
        ShiftVarLeq = "shift-var-leq",
        /// The cutoff does not grow under λ.
        ShiftAbsNoIncr = "shift-abs-no-incr",
        /// Substitution replaces every index.
        SubstVarAll = "subst-var-all",
        /// Substitution replaces no index.
        SubstVarNone = "subst-var-none",
        /// The substituted term is not shifted under λ.
        SubstAbsNoShift = "subst-abs-no-shift",
        /// The index sought does not grow under λ.
        SubstAbsNoIncr = "subst-abs-no-incr",
        /// Top-level substitution does neither shift.
        SubstTopNoShift = "subst-top-no-shift",
        /// Top-level substitution does not shift down.
        SubstTopNoShiftBack = "subst-top-no-shift-back",
    }
}
