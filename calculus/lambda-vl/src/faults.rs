//! The mistakes that can be planted in the rules, to measure how well the search finds them.

kit::named! {
    /// A small mistake in one rule. Search the source for a variant to see the line it changes.
    pub enum Fault {
        /// (ABS) lets a function drop its argument.
        AbsDrops = "abs-drops",
        /// A linear variable may be used twice.
        LinearCopied = "linear-copied",
        /// A linear variable may be used inside a box.
        LinearBoxed = "linear-boxed",
        /// (APP) does not compare the argument with the domain.
        AppAnyArgument = "app-any-argument",
        /// (ADD) does not ask that its right operand be an integer.
        AddAnyOperand = "add-any-operand",
        /// (LET) binds its variable at any grade, whatever the box has.
        LetAnyGrade = "let-any-grade",
        /// (DER) gives grade `0` for `1`, so that a variable at `bot` can be used.
        DerAtZero = "der-at-zero",
        /// (PR) does not multiply its context by its grade.
        PrUnscaled = "pr-unscaled",
        /// (EXTR) does not ask that the label be in the grade.
        ExtrAnyLabel = "extr-any-label",
        /// (VER) does not multiply a field's context by its label.
        VerUnscaled = "ver-unscaled",
        /// (VER) lets the fields differ in type.
        VerMixedFields = "ver-mixed-fields",
        /// (VERI) gives a computation the type of its default field, whatever the others have.
        VeriMixedFields = "veri-mixed-fields",
        /// Two box types count as equal whatever their grades.
        BoxAnyGrade = "box-any-grade",
        /// Inference looks at each use once, and not again when a grade around it grows.
        GradesOnePass = "grades-one-pass",
        /// (E-CLET) substitutes a promotion with its brackets.
        CletKeepsBox = "clet-keeps-box",
        /// (E-CLET) substitutes a record as it is, and not as a computation.
        CletKeepsRecord = "clet-keeps-record",
        /// (E-EX1) does not overwrite the default versions.
        Ex1KeepsDefaults = "ex1-keeps-defaults",
        /// (E-EX2) takes the default field, whatever the label.
        Ex2TakesDefault = "ex2-takes-default",
        /// (E-VERI) does not pass its version on to the field that it takes.
        VeriKeepsDefaults = "veri-keeps-defaults",
        /// `let [x] = E in t` is not an evaluation context.
        NoLetContext = "no-let-context",
        /// `v E` is an evaluation context, beside a (E-ABS) that does not wait for a value.
        ArgumentContext = "argument-context",
        /// A versioned computation counts as a value.
        ComputationIsValue = "computation-is-value",
        /// `@l` enters promotions.
        OverwriteEntersBox = "overwrite-enters-box",
        /// `@l` stops at a λ.
        OverwriteSkipsAbs = "overwrite-skips-abs",
        /// `@l` also replaces the label of an extraction.
        OverwriteRelabels = "overwrite-relabels",
        /// Substitution does not rename a binder that would capture a variable.
        SubstCaptures = "subst-captures",
        /// Substitution goes under a binder of the same variable.
        SubstIgnoresShadowing = "subst-ignores-shadowing",
        /// Substitution takes `let [x] = t₁ in t₂` to bind `x` in `t₁` too.
        SubstLetRecursive = "subst-let-recursive",
        /// Substitution does not enter a versioned computation.
        SubstSkipsComputation = "subst-skips-computation",
        /// The machine applies an `@l` to variables that were bound after it.
        MachineOverwritesLater = "machine-overwrites-later",
        /// The machine lets a pending `@l` into a promotion when it unboxes it.
        MachineOverwritesBox = "machine-overwrites-box",
        /// Call by need reuses a value whatever `@l` is pending.
        NeedSharesVersions = "need-shares-versions",
        /// Equality saturation takes `[t].l` to equal `t`.
        SaturationDropsVersion = "saturation-drops-version",
        /// Equality saturation applies (E-VERI) to a record as soon as it is unboxed.
        SaturationChoosesEarly = "saturation-chooses-early",
    }
}
