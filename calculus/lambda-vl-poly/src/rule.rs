//! The names of the rules.

kit::named! {
    /// A rule of figures 4.1 to 4.4 or section 4.3.4, or one for the additions to the syntax.
    pub enum Rule {
        /// A function type is made of two types.
        KArrow = "K-ARROW",
        /// A variable has the kind that it was bound at.
        KVar = "K-VAR",
        /// `Int` is a type.
        KTypes = "K-TYPES",
        /// A box is made of a grade and a type.
        KBox = "K-BOX",
        /// A sum or product of grades is a grade.
        KOp = "K-OP",
        /// `0` is a grade.
        KZero = "K-0",
        /// `1` is a grade.
        KOne = "K-1",
        /// A set of labels is a grade.
        KLabel = "K-LABEL",
        /// Unifies the domains, then the ranges.
        UArrow = "U-ARROW",
        /// Unifies the contents, then the grades.
        UBox = "U-BOX",
        /// A rigid variable unifies with itself.
        UVarSame = "U-VAR-SAME",
        /// A unification variable takes the other side as its value.
        UVarExists = "U-VAR-EXISTS",
        /// `Int` unifies with itself.
        UCon = "U-CON",
        /// Anything unifies with itself.
        USame = "U-SAME",
        /// A variable pattern binds a linear variable.
        PVar = "PVAR",
        /// Under a box, it binds a versioned one.
        BoxedPVar = "[PVAR]",
        /// Under a box, a wildcard binds nothing.
        PWild = "P-WILD",
        /// A box pattern hands its grade to the pattern inside.
        PBox = "P-BOX",
        /// An equation has the type of its signature, whose variables are rigid.
        Eqn = "EQN",
        /// Each definition of a file may use those before it.
        Defs = "DEFS",
        /// The name of a definition has every instance of its scheme, and needs no assumption.
        C = "C",
        /// An integer needs no assumption.
        Int = "INT",
        /// A variable uses its linear assumption.
        Var = "VAR",
        /// A function's body has the assumptions that its pattern gives.
        Abs = "ABS",
        /// A function and its argument split the context.
        App = "APP",
        /// Two operands split the context.
        Add = "ADD",
        /// A variable at grade `0` need not be used.
        Weak = "WEAK",
        /// A variable at grade `1` serves as a linear one.
        Der = "DER",
        /// A promotion needs its variables in all of its versions.
        Pr = "PR",
        /// A variable may be available in more versions than are needed.
        Sub = "SUB",
        /// Extraction needs a version that the box is sure to have.
        Rstr = "RSTR",
        /// Each field of a record needs its variables in its own version.
        Ver = "VER",
        /// So does each field of a versioned computation.
        Veri = "VERI",
        /// A term has the type written on it.
        Ann = "ANN",
        /// Calls a function whose pattern is a variable.
        BetaVar = "PBETA-VAR",
        /// Matches a promotion with `[x]`.
        BetaBox = "PBETA-BOX",
        /// Matches a record with `[x]`.
        BetaVer = "PBETA-VER",
        /// Matches a wildcard.
        BetaWild = "PBETA-WILD",
        /// Extracts from a promotion.
        Extr1 = "EXTR1",
        /// Extracts from a record.
        Extr2 = "EXTR2",
        /// Takes a computation's default version.
        EVer = "E-VER",
        /// Adds two integers.
        EAdd = "E-ADD",
        /// Replaces the name of a definition by its term.
        Unfold = "UNFOLD",
    }
}

/// The rules that the two theses share. The master's thesis has other names for some.
const SHARED: [(Rule, lambda_vl::Rule); 18] = [
    (Rule::Int, lambda_vl::Rule::Int),
    (Rule::Var, lambda_vl::Rule::Var),
    (Rule::Abs, lambda_vl::Rule::Abs),
    (Rule::App, lambda_vl::Rule::App),
    (Rule::Add, lambda_vl::Rule::Add),
    (Rule::Weak, lambda_vl::Rule::Weak),
    (Rule::Der, lambda_vl::Rule::Der),
    (Rule::Pr, lambda_vl::Rule::Pr),
    (Rule::Sub, lambda_vl::Rule::Sub),
    (Rule::Rstr, lambda_vl::Rule::Extr),
    (Rule::Ver, lambda_vl::Rule::Ver),
    (Rule::Veri, lambda_vl::Rule::Veri),
    (Rule::Ann, lambda_vl::Rule::Ann),
    (Rule::PBox, lambda_vl::Rule::Let),
    (Rule::Extr1, lambda_vl::Rule::EEx1),
    (Rule::Extr2, lambda_vl::Rule::EEx2),
    (Rule::EVer, lambda_vl::Rule::EVeri),
    (Rule::EAdd, lambda_vl::Rule::EAdd),
];

impl Rule {
    /// This calculus's name for a rule that λVL's code applied on its behalf.
    pub(crate) fn of(shared: lambda_vl::Rule) -> Rule {
        let pair = SHARED.iter().find(|(_, other)| *other == shared);
        pair.expect("λVL's own (E-ABS) and (E-CLET) are never applied here").0
    }

    /// λVL's name for this rule, if it has the rule.
    pub(crate) fn shared(self) -> Option<lambda_vl::Rule> {
        SHARED.iter().find(|(rule, _)| *rule == self).map(|(_, shared)| *shared)
    }
}
