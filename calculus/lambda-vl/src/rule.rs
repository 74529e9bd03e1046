//! The names of the rules.

kit::named! {
    /// A rule of figure 4.1 or 4.2, or one of the three for `+` and annotations.
    pub enum Rule {
        /// An integer needs no assumption.
        Int = "INT",
        /// A variable uses its linear assumption.
        Var = "VAR",
        /// A function uses its argument exactly once.
        Abs = "ABS",
        /// A function and its argument split the context.
        App = "APP",
        /// Two operands split the context.
        Add = "ADD",
        /// Unboxing binds a versioned variable at the grade of the box.
        Let = "LET",
        /// A variable at grade `0` need not be used.
        Weak = "WEAK",
        /// A variable at grade `1` serves as a linear one.
        Der = "DER",
        /// A promotion needs its variables in all of its versions.
        Pr = "PR",
        /// A variable may be available in more versions than are needed.
        Sub = "SUB",
        /// Extraction needs a version that the box has.
        Extr = "EXTR",
        /// Each field of a record needs its variables in its own version.
        Ver = "VER",
        /// So does each field of a versioned computation.
        Veri = "VERI",
        /// A term has the type written on it.
        Ann = "ANN",
        /// Calls a function, by name.
        EAbs = "E-ABS",
        /// Unboxes a promotion or a record.
        EClet = "E-CLET",
        /// Extracts from a promotion.
        EEx1 = "E-EX1",
        /// Extracts from a record.
        EEx2 = "E-EX2",
        /// Takes a computation's default version.
        EVeri = "E-VERI",
        /// Adds two integers.
        EAdd = "E-ADD",
    }
}
