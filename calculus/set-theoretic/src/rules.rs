//! The names of the rules, and the value that selects a variant of them.

use properties::Rules;

use crate::Fault;

kit::named! {
    /// The rules of the typing algorithm (Figure 2) and the notions of reduction (Figure 4).
    pub enum Rule {
        /// A constant has its singleton type.
        Const = "ALG-CONST",
        /// A variable has the type that the context gives it.
        Var = "ALG-VAR",
        /// A pair has the product of the types of its sides.
        Pair = "ALG-PAIR",
        /// A projection has the projection of a pair type.
        Proj = "ALG-PROJ",
        /// An application has the least result `t · s`.
        Appl = "ALG-APPL",
        /// A function's body is checked once for each arrow and substitution.
        Abstr = "ALG-ABSTR",
        /// A type-case on an empty type checks no branch.
        CaseNone = "ALG-CASE-NONE",
        /// A type-case that must succeed checks its first branch.
        CaseFst = "ALG-CASE-FST",
        /// A type-case that must fail checks its second branch.
        CaseSnd = "ALG-CASE-SND",
        /// Any other type-case checks both.
        CaseBoth = "ALG-CASE-BOTH",
        /// The type-case of appendix E narrows its variable in each branch.
        Narrow = "ALG-NARROW",
        /// An instance has the intersection of the instances of a type.
        Inst = "ALG-INST",
        /// `let` generalises the type of its definition.
        Let = "ALG-LET",
        /// Arithmetic takes integers.
        Arith = "ALG-ARITH",
        /// A value has the type that it remembers. Only the repaired rules have this one.
        Known = "ALG-KNOWN",
        /// Takes a side of a pair.
        RProj = "Rproj",
        /// Calls a function, and relabels its body by the substitutions that fit the argument.
        RAppl = "Rappl",
        /// Takes the branch that a value selects.
        RCase = "Rcase",
        /// Takes the branch that a value selects, and substitutes the value in it.
        RNarrow = "Rnarrow",
        /// Turns an instantiation into a relabeling.
        RInst = "Rinst",
        /// Substitutes the value of a definition.
        RLet = "Rlet",
        /// Computes with two integers.
        RArith = "Rarith",
    }
}

/// The calculus, under one variant of its rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SetTheoretic(pub(crate) Rules<Fault>);

impl SetTheoretic {
    /// The rules as printed.
    pub const PUBLISHED: SetTheoretic = SetTheoretic(Rules::PUBLISHED);

    /// The rules under which the paper's theorems hold.
    pub const REPAIRED: SetTheoretic = SetTheoretic(Rules::REPAIRED);

    pub(crate) fn planted(self, fault: Fault) -> bool {
        self.0.planted(fault)
    }

    pub(crate) fn repaired(self) -> bool {
        self.0.repaired()
    }

    /// The same rule set with nothing planted in it.
    pub(crate) fn faultless(self) -> SetTheoretic {
        SetTheoretic(Rules { fault: None, ..self.0 })
    }
}
