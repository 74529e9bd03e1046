//! The mistakes that can be planted in the rules, to measure how well the search finds them.

kit::named! {
    /// A small mistake in one rule. Search the source for a variant to see the line it changes.
    pub enum Fault {
        /// (K-VAR) finds a variable in Σ, and does not look at its kind.
        KindIgnored = "kind-ignored",
        /// (U-ARROW) does not apply the domains' unifier to the ranges.
        UnifyForgets = "unify-forgets",
        /// (U-BOX) does not unify the grades.
        UnifySkipsGrades = "unify-skips-grades",
        /// (P-WILD) also applies outside a box, and so drops a linear value.
        BareWildcard = "bare-wildcard",
        /// (P-BOX) hands down any grade, whatever the box has.
        PatternAnyGrade = "pattern-any-grade",
        /// (EQN) lets the body choose the signature's type variables.
        FlexibleTypes = "flexible-types",
        /// (EQN) lets the body choose the signature's version variables.
        FlexibleVersions = "flexible-versions",
        /// (EQN) takes it that a version variable is never `bot`.
        NeverBottom = "never-bottom",
        /// (C) instantiates each occurrence of a variable on its own.
        InstanceUnlinked = "instance-unlinked",
        /// (C) reads a product in a scheme as a sum.
        InstanceSums = "instance-sums",
        /// (C) finds the definition that is being checked, and later ones.
        Recursion = "recursion",
        /// The checker guesses grades for a sum or product, and does not test the guess.
        GuessUntested = "guess-untested",
        /// The checker rejects a program if its first guess of grades fails.
        GuessOnly = "guess-only",
        /// (ABS) lets a function drop its argument.
        AbsDrops = "abs-drops",
        /// A linear variable may be used inside a box.
        LinearBoxed = "linear-boxed",
        /// (APP) does not compare the argument with the domain.
        AppAnyArgument = "app-any-argument",
        /// (PR) does not multiply its context by its grade.
        PrUnscaled = "pr-unscaled",
        /// (RSTR) does not ask that the label be in the grade.
        RstrAnyLabel = "rstr-any-label",
        /// (▷_) returns the argument, and not the body.
        WildKeepsArgument = "wild-keeps-argument",
        /// (▷ver) substitutes a record as it is, and not as a computation.
        MatchKeepsRecord = "match-keeps-record",
        /// (EXTR1) does not overwrite the default versions.
        Extr1KeepsDefaults = "extr1-keeps-defaults",
        /// (EXTR2) takes the default field, whatever the label.
        Extr2TakesDefault = "extr2-takes-default",
        /// The name of a definition is a value, as the proof of theorem A.4.5 has it.
        NameIsValue = "name-is-value",
        /// (UNFOLD) keeps the annotations, whose variables are then out of scope.
        UnfoldKeepsAnnotations = "unfold-keeps-annotations",
        /// Substitution does not rename a binder that would capture a variable or a name.
        SubstCaptures = "subst-captures",
        /// Substitution goes under a binder of the same variable.
        SubstIgnoresShadowing = "subst-ignores-shadowing",
        /// The translation for the machines puts each definition in place of its name.
        TranslationInlines = "translation-inlines",
        /// The machine applies an `@l` to variables that were bound after it.
        MachineOverwritesLater = "machine-overwrites-later",
        /// Call by need reuses a value whatever `@l` is pending.
        NeedSharesVersions = "need-shares-versions",
    }
}

impl Fault {
    /// The same fault, if the line that it changes is one of λVL's.
    pub(crate) fn shared(self) -> Option<lambda_vl::Fault> {
        Some(match self {
            Fault::AbsDrops => lambda_vl::Fault::AbsDrops,
            Fault::LinearBoxed => lambda_vl::Fault::LinearBoxed,
            Fault::AppAnyArgument => lambda_vl::Fault::AppAnyArgument,
            Fault::PrUnscaled => lambda_vl::Fault::PrUnscaled,
            Fault::RstrAnyLabel => lambda_vl::Fault::ExtrAnyLabel,
            Fault::MatchKeepsRecord => lambda_vl::Fault::CletKeepsRecord,
            Fault::Extr1KeepsDefaults => lambda_vl::Fault::Ex1KeepsDefaults,
            Fault::Extr2TakesDefault => lambda_vl::Fault::Ex2TakesDefault,
            Fault::SubstCaptures => lambda_vl::Fault::SubstCaptures,
            Fault::SubstIgnoresShadowing => lambda_vl::Fault::SubstIgnoresShadowing,
            Fault::MachineOverwritesLater => lambda_vl::Fault::MachineOverwritesLater,
            Fault::NeedSharesVersions => lambda_vl::Fault::NeedSharesVersions,
            _ => return None,
        })
    }
}
