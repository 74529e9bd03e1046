//! The names of the rules.

kit::named! {
    /// The rules of figures 5.3 to 5.8, those that the thesis leaves to the reader, and the steps
    /// of evaluation. Names that are not in the thesis start with `T-` or `E-`.
    pub enum Rule {
        /// Every name is resolved, every group is typed, and the constraints have a solution.
        Program = "T-PROGRAM",
        /// The definitions of a recursive group have the types assumed for them.
        Group = "T-GROUP",
        /// An occurrence of a top-level name takes one of the versions that define it.
        Bundle = "T-BUNDLE",
        /// An integer is an `Int`.
        Int = "⇒INT",
        /// `True` and `False` are of type `Bool`.
        Bool = "T-BOOL",
        /// An operator takes each operand in a box of its own.
        Operator = "T-OP",
        /// A linear variable has the type assumed.
        Lin = "⇒LIN",
        /// A versioned variable has the type assumed.
        Gr = "⇒GR",
        /// A function's body is typed under what its pattern binds.
        Abs = "⇒ABS",
        /// A function's type unifies with an arrow from its argument's type.
        App = "⇒APP",
        /// A promotion needs whatever its free variables need.
        Pr = "⇒PR",
        /// A tuple has the types of its parts.
        Tuple = "⇒(,)",
        /// The elements of a list have one type.
        List = "⇒[·]",
        /// The patterns have the subject's type, and the branches have one type.
        Case = "⇒CASE",
        /// The bindings of a local group have the types assumed for them.
        Let = "T-LET",
        /// The free variables of the term need the versions named.
        Version = "T-VERSION",
        /// What the term needs goes no further.
        Unversion = "T-UNVERSION",
        /// An integer pattern outside a box.
        PInt = "PINT",
        /// An integer pattern inside a box.
        PIntBoxed = "[PINT]",
        /// A variable outside a box is linear.
        PVar = "PVAR",
        /// A variable inside a box has the resource of the box.
        PVarBoxed = "[PVAR]",
        /// A promoted pattern gives its resource to the pattern inside.
        PBox = "P□",
        /// A promoted pattern inside another multiplies the two resources.
        PBoxBoxed = "[P□]",
        /// A constructor pattern outside a box.
        PCon = "PCON",
        /// A constructor pattern inside a box passes the resource on to its parts.
        PConBoxed = "[PCON]",
        /// `_` binds nothing.
        PWildcard = "T-WILDCARD",
        /// Two arrows unify part by part.
        UArrow = "U→",
        /// Two boxes unify their contents, and identify their resources.
        UBox = "U□",
        /// A variable becomes a type in which it does not occur.
        UVar = "UVAR∃",
        /// A variable unifies with itself.
        UVarSame = "UVAR=",
        /// A type unifies with itself.
        USame = "U=",
        /// Two tuples or two lists unify part by part.
        UCon = "UCON",
        /// Starts on a suspended term, whose value will be kept.
        Force = "E-FORCE",
        /// Enters a function, with its argument suspended.
        Beta = "E-BETA",
        /// Suspends the bindings of a recursive group.
        ELet = "E-LET",
        /// Applies an operator to values.
        Delta = "E-OP",
        /// A value has the outermost shape of a pattern.
        Match = "E-MATCH",
        /// It does not, so the next alternative is tried.
        Mismatch = "E-MISMATCH",
        /// Goes on to the rest of a list that is being printed, which may have no end.
        Print = "E-PRINT",
    }
}

/// How often each rule was used.
#[derive(Clone, Debug)]
pub(crate) struct Coverage([u32; <Rule as kit::Named>::ALL.len()]);

impl Coverage {
    pub(crate) const NONE: Coverage = Coverage([0; <Rule as kit::Named>::ALL.len()]);

    pub(crate) fn count(&mut self, rule: Rule) {
        self.0[rule as usize] += 1;
    }

    pub(crate) fn report(&self, trial: &mut properties::Trial) {
        for (&rule, &count) in <Rule as kit::Named>::ALL.iter().zip(&self.0) {
            (0..count).for_each(|_| trial.fired(rule));
        }
    }
}
