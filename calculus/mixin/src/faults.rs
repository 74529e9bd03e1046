//! The mistakes that can be planted in the rules, to measure how well the search finds them.

kit::named! {
    /// A small mistake in one rule. Search the source for a variant to see the line it changes.
    pub enum Fault {
        /// Every record depends weakly on its variables, evaluated or not.
        DegreeAnyRecord = "degree-any-record",
        /// A `let rec` has the degree of its body.
        DegreeOfLetBody = "degree-of-let-body",
        /// Every `let rec` is predictable, whatever its body.
        LetAlwaysPredictable = "let-always-predictable",
        /// T-STRUCT tests the graph after lifting it, and so misses a cycle of locals.
        StructChecksLifted = "struct-checks-lifted",
        /// T-STRUCT draws no edge for a fake dependency.
        StructIgnoresAfter = "struct-ignores-after",
        /// T-LETREC looks at single references and not at paths, and so accepts example 1.
        LetrecIgnoresPaths = "letrec-ignores-paths",
        /// T-LETREC allows a forward reference to a definition of any shape.
        LetrecIgnoresShapes = "letrec-ignores-shapes",
        /// T-SUM does not ask that the union of the graphs be correct.
        SumAnyCycle = "sum-any-cycle",
        /// T-SUM does not compare the types of a common name.
        SumAnyTypes = "sum-any-types",
        /// T-SUM lets both sides export a name.
        SumExportsTwice = "sum-exports-twice",
        /// T-CLOSE accepts a mixin that has imports.
        CloseWithImports = "close-with-imports",
        /// T-FREEZE accepts an imported name.
        FreezeAnyName = "freeze-any-name",
        /// T-RENAME does not ask that the new names be unused.
        RenameOntoUsed = "rename-onto-used",
        /// T-SPLIT does not ask that the new name be unused.
        SplitOntoUsed = "split-onto-used",
        /// An argument need not have the type of the parameter.
        AppAnyArgument = "app-any-argument",
        /// The branches of `ifz` may differ in type.
        IfzAnyBranches = "ifz-any-branches",
        /// An annotation may have a graph that is not correct.
        AnnotationAnyGraph = "annotation-any-graph",
        /// Lifting gives a path the degree of its last edge, and not the lowest.
        LiftLastDegree = "lift-last-degree",
        /// The edge that freezing adds is weak.
        FreezeWeakEdge = "freeze-weak-edge",
        /// Deletion keeps the edges into what it deletes.
        DeleteKeepsEdges = "delete-keeps-edges",
        /// Hiding forgets the paths through what it hides.
        HideDropsPaths = "hide-drops-paths",
        /// Renaming leaves the graph as it is.
        RenameKeepsGraph = "rename-keeps-graph",
        /// Splitting also moves the edges that leave the name.
        SplitMovesSources = "split-moves-sources",
        /// CLOSE keeps the written order.
        CloseKeepsOrder = "close-keeps-order",
        /// CLOSE sorts by strict paths alone, whatever the shapes.
        CloseIgnoresShapes = "close-ignores-shapes",
        /// PROJECT drops the local definitions.
        ProjectDropsLocals = "project-drops-locals",
        /// FREEZE copies the definition's body, and not its variable.
        FreezeCopiesBody = "freeze-copies-body",
        /// SPLIT leaves the old variable with the definition, and imports a new one.
        SplitKeepsVariable = "split-keeps-variable",
        /// SUM keeps an import that the other side defines.
        SumKeepsImports = "sum-keeps-imports",
        /// IM puts the inner binding after the definition that it came from.
        ImMergesAfter = "im-merges-after",
        /// `v + □` is not a need context.
        NoRightNeed = "no-right-need",
        /// `□ + e` is a need context even before `e` is a value.
        NeedsEarly = "needs-early",
        /// LIFT does not rename a binding that captures a variable of the context.
        LiftCaptures = "lift-captures",
        /// IM does not look at the free variables of the body.
        ImCaptures = "im-captures",
        /// EM does not look at the free variables of the outer binding.
        EmCaptures = "em-captures",
        /// BETA does not rename a parameter that is free in the argument.
        BetaCaptures = "beta-captures",
        /// SUM lets the left side capture a free variable of the right.
        SumCaptures = "sum-captures",
        /// SUM does not rename a variable that both sides bind under different labels.
        SumMergesVariables = "sum-merges-variables",
        /// Renaming a variable does not reach the fake dependencies.
        AlphaSkipsAfter = "alpha-skips-after",
        /// Renaming a variable goes under a binder of the same variable.
        AlphaIgnoresShadowing = "alpha-ignores-shadowing",
        /// The machine evaluates a closed mixin in written order.
        MachineKeepsOrder = "machine-keeps-order",
        /// The machine takes freezing to do nothing, so that an override still reaches inside.
        MachineFreezesNothing = "machine-freezes-nothing",
        /// The machine binds early: a deleted definition goes on serving its old users.
        MachineDeletesEarly = "machine-deletes-early",
        /// The machine renames one pair after the other, and so cannot swap.
        MachineRenamesInTurn = "machine-renames-in-turn",
        /// The machine lets the users of a split name follow its definition to the new name.
        MachineSplitsEarly = "machine-splits-early",
    }
}
