//! The faults that can be planted. Each is a guarded line or two in the rule that it spoils.

/// A rule set, with at most one fault planted in it.
pub(crate) type Rules = properties::Rules<Fault>;

kit::named! {
    /// A mistake that can be planted in the compiler, to measure how soon testing finds it.
    pub enum Fault {
        /// A name is looked up in a file's imports before the file itself.
        ImportHidesOwnName = "import-hides-own-name",
        /// A local variable does not hide an outer one of the same name.
        OuterBinderWins = "outer-binder-wins",
        /// The equations of a function are tried from the last.
        LastEquationFirst = "last-equation-first",
        /// UVAR∃ has no occurs check, as in figure 5.3.
        NoOccursCheck = "no-occurs-check",
        /// U□ does not identify the two resources.
        BoxKeepsResources = "box-keeps-resources",
        /// UCON unifies tuples of different lengths as far as both go.
        TuplesOfAnyLength = "tuples-of-any-length",
        /// ⇒APP does not compare the argument with the parameter.
        AppAnyArgument = "app-any-argument",
        /// ⇒CASE gives the type of the first branch, and ignores the others.
        CaseTakesFirstBranch = "case-takes-first-branch",
        /// ⇒[·] gives the type of the first element, and ignores the others.
        ListTakesFirstElement = "list-takes-first-element",
        /// PINT accepts a subject of any type.
        IntPatternAnyType = "int-pattern-any-type",
        /// PCON gives the tail of `p : p` the type of an element.
        TailIsAnElement = "tail-is-an-element",
        /// A promoted pattern inside another forgets the outer resource.
        InnerBoxWins = "inner-box-wins",
        /// ⇒PR leaves out the constraint for one free variable.
        PrForgetsVariable = "pr-forgets-variable",
        /// ⇒ABS lets a linear variable go unused.
        LinearMayBeDropped = "linear-may-be-dropped",
        /// ⇒CASE lets the branches use different linear variables.
        BranchesMayDiffer = "branches-may-differ",
        /// `version` constrains top-level names, and no local variables.
        VersionSkipsLocals = "version-skips-locals",
        /// A signature is believed without being compared with the inferred type.
        SignatureBelieved = "signature-believed",
        /// Importers see the type of the newest version, whatever the others have.
        BundleTakesNewestType = "bundle-takes-newest-type",
        /// An occurrence does not need what its definition needs, as in example 5.4.1.
        BundleForgetsDefinition = "bundle-forgets-definition",
        /// An argument does not need what the definition asks of its parameter.
        BundleForgetsParameters = "bundle-forgets-parameters",
        /// An occurrence does not need the version that it takes.
        BundleForgetsVersion = "bundle-forgets-version",
        /// Each occurrence takes the oldest version possible.
        OldestWins = "oldest-wins",
        /// Copies of a top-level definition are shared across `unversion`.
        CopiesCrossUnversion = "copies-cross-unversion",
        /// Copies of a local binding are shared across `version` and `unversion`.
        LocalsCrossUnversion = "locals-cross-unversion",
        /// After duplication, only `main` has to have a solution.
        OriginalsUnchecked = "originals-unchecked",
        /// Code generation takes the newest definition, whatever was picked.
        SpecialiseToNewest = "specialise-to-newest",
        /// The machine's `/` rounds towards zero.
        DivisionTruncates = "division-truncates",
        /// The machine's `||` gives its right operand even if the left one is true.
        OrIgnoresLeft = "or-ignores-left",
        /// The machine keeps the variables of a pattern that failed half way.
        FailedMatchKeepsFields = "failed-match-keeps-fields",
        /// The machine suspends the bindings of a `let` outside their own scope.
        LetIsNotRecursive = "let-is-not-recursive",
    }
}
