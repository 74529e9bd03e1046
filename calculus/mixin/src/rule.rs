//! The names of the rules.

use crate::{Form, Operator};

kit::named! {
    /// A rule of figure 5, 8 or 12, or one of the core language.
    pub enum Rule {
        /// A structure has a correct graph, and its type has that graph lifted.
        TStruct = "T-STRUCT",
        /// Two mixins agree on their common names, and together have a correct graph.
        TSum = "T-SUM",
        /// Freezing reroutes the dependencies on an export.
        TFreeze = "T-FREEZE",
        /// A mixin without imports closes to a record.
        TClose = "T-CLOSE",
        /// The exports that are not listed become imports.
        TProject = "T-PROJECT",
        /// The exports that are listed become imports.
        TDelete = "T-DELETE",
        /// The exports that are listed become local.
        THide = "T-HIDE",
        /// The exports that are not listed become local.
        TShow = "T-SHOW",
        /// Names are replaced by unused ones.
        TRename = "T-RENAME",
        /// An export becomes an import, and its definition takes an unused name.
        TSplit = "T-SPLIT",
        /// A record has the types of its fields.
        TRecord = "T-RECORD",
        /// Selection needs the field.
        TRselect = "T-RSELECT",
        /// A binding is written in an order in which it can be evaluated.
        TLetrec = "T-LETREC",
        /// A variable has the type that the environment gives it.
        TVariable = "T-VARIABLE",
        /// A literal is an integer.
        TInt = "T-INT",
        /// A function takes the type written on its parameter.
        TFun = "T-FUN",
        /// An argument has the type of the parameter.
        TApp = "T-APP",
        /// Arithmetic takes and gives integers.
        TArith = "T-ARITH",
        /// A test takes an integer, and its branches have one type.
        TIfz = "T-IFZ",
        /// Moves a binding out of a lift context.
        Lift = "LIFT",
        /// Takes a field of a record.
        Select = "SELECT",
        /// Turns the listed exports into imports.
        Delete = "DELETE",
        /// Turns the other exports into imports.
        Project = "PROJECT",
        /// Makes the other exports local.
        Show = "SHOW",
        /// Makes the listed exports local.
        Hide = "HIDE",
        /// Makes an export local, and exports its variable.
        Freeze = "FREEZE",
        /// Replaces names.
        Rename = "RENAME",
        /// Imports a name, and exports its definition as another.
        Split = "SPLIT",
        /// Links two structures.
        Sum = "SUM",
        /// Sorts a structure into a binding.
        Close = "CLOSE",
        /// Copies the value of a variable that is needed.
        Subst = "SUBST",
        /// Merges the binding of a definition into the outermost one.
        Im = "IM",
        /// Merges the binding of the body into the outermost one.
        Em = "EM",
        /// Binds a parameter to its argument.
        Beta = "BETA",
        /// Adds.
        Add = "ADD",
        /// Subtracts.
        Sub = "SUB",
        /// Multiplies.
        Mul = "MUL",
        /// Takes a branch.
        Ifz = "IFZ",
    }
}

impl Rule {
    /// The one typing rule for terms of this form.
    pub(crate) fn typing(form: &Form) -> Rule {
        match form {
            Form::Variable(_) => Rule::TVariable,
            Form::Record(_) => Rule::TRecord,
            Form::LetRec(..) => Rule::TLetrec,
            Form::Structure(_) => Rule::TStruct,
            Form::Sum(..) => Rule::TSum,
            Form::Operator(Operator::Select(_), _) => Rule::TRselect,
            Form::Operator(Operator::Close, _) => Rule::TClose,
            Form::Operator(Operator::Freeze(_), _) => Rule::TFreeze,
            Form::Operator(Operator::Project(_), _) => Rule::TProject,
            Form::Operator(Operator::Delete(_), _) => Rule::TDelete,
            Form::Operator(Operator::Show(_), _) => Rule::TShow,
            Form::Operator(Operator::Hide(_), _) => Rule::THide,
            Form::Operator(Operator::Rename(_), _) => Rule::TRename,
            Form::Operator(Operator::Split(..), _) => Rule::TSplit,
            Form::Integer(_) => Rule::TInt,
            Form::Function(..) => Rule::TFun,
            Form::Apply(..) => Rule::TApp,
            Form::Arithmetic(..) => Rule::TArith,
            Form::IfZero(..) => Rule::TIfz,
        }
    }
}
