//! The mistakes that can be planted in the rules.

kit::named! {
    /// A mistake that an author or implementer of the calculus could make.
    pub enum Fault {
        /// An argument need only overlap the function's domain.
        ApplOverlap = "appl-overlap",
        /// An application has the type of all the function's results, whatever the argument.
        ApplCoarse = "appl-coarse",
        /// A function's body is checked against the first arrow of its interface only.
        AbstrFirstArrow = "abstr-first-arrow",
        /// A function's body is checked under the first substitution of its decoration only.
        AbstrFirstSubst = "abstr-first-subst",
        /// A function's body is checked without being relabeled.
        AbstrNoRelabel = "abstr-no-relabel",
        /// A monomorphic type variable may be instantiated.
        InstMonomorphic = "inst-monomorphic",
        /// The second branch of a type-case is checked only if the first is not.
        CaseOneBranch = "case-one-branch",
        /// A branch that cannot be taken is checked all the same.
        CaseDeadBranch = "case-dead-branch",
        /// A type-case may test a type with variables.
        CaseOpenType = "case-open-type",
        /// The second branch of `case` assumes that the test succeeded.
        NarrowSameType = "narrow-same-type",
        /// The operand of a projection need only overlap the pairs.
        ProjOverlap = "proj-overlap",
        /// The right operand of arithmetic may have any type.
        ArithRightUnchecked = "arith-right-unchecked",
        /// `let` generalises monomorphic type variables too.
        LetMonomorphic = "let-monomorphic",
        /// The repaired `let` generalises any term.
        LetExpansive = "let-expansive",
        /// A call relabels the body by the whole decoration, whatever the argument.
        CallAllSubsts = "call-all-substs",
        /// A call relabels the body by just one of the substitutions that fit.
        CallOneSubst = "call-one-subst",
        /// A call does not relabel the body.
        CallNoRelabel = "call-no-relabel",
        /// The argument of a call does not remember the domains that it is in.
        CallForgets = "call-forgets",
        /// The value that `case` binds does not remember the outcome of the test.
        NarrowForgets = "narrow-forgets",
        /// A side of a pair does not inherit what the pair remembers.
        ProjForgets = "proj-forgets",
        /// A type-case on a function reads its interface without its decoration.
        CaseUndecorated = "case-undecorated",
        /// Relabeling a function composes the two sets in the wrong order.
        ComposeReversed = "compose-reversed",
        /// Relabeling passes over a `let`-bound variable, as it does over any other.
        RelabelSkipsVariable = "relabel-skips-variable",
        /// Relabeling passes over the branches of a type-case.
        RelabelSkipsBranches = "relabel-skips-branches",
        /// Substituting a value lets a binder capture its type variables.
        SubstCaptures = "subst-captures",
        /// Substituting for a `let`-bound variable drops the instances that it carries.
        SubstDropsInstances = "subst-drops-instances",
        /// The big-step semantics runs a body under all the substitutions of its closure.
        BigStepAllSubsts = "big-step-all-substs",
        /// The big-step semantics ignores an instantiation.
        BigStepNoInstance = "big-step-no-instance",
        /// The compiled `sel` keeps every substitution.
        CompiledNoSelect = "compiled-no-select",
        /// A compiled use of a `let`-bound variable does not relabel the closures in a pair.
        CompiledSkipsPairs = "compiled-skips-pairs",
        /// A compiled use evaluates its `Σ` in the closure's environment and not in its own.
        CompiledWrongEnv = "compiled-wrong-env",
    }
}
