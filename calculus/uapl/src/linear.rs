//! Whether a program is typable in linear LFPL, as section 1 describes it.

use kit::Name;

use crate::error::TypeError;
use crate::rule::Rule;
use crate::typing::Typing;

/// A variable that linear LFPL would not let a function use again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reuse {
    /// The function.
    pub function: Name,
    /// The variable.
    pub variable: Name,
}

impl Typing {
    /// The first reuse in each function that has one. Without any, the program is linear.
    ///
    /// Branches and the parts of a cartesian pair may share variables, and every other way to use
    /// one twice stands for a `let`. A heap-free variable may be used freely.
    pub fn reuses(&self) -> Result<Vec<Reuse>, TypeError> {
        let mut reuses: Vec<Reuse> = Vec::new();
        self.visit(|instance| {
            let function = &self.code.functions[instance.function];
            let (Rule::Let, [bound, body]) = (instance.rule, instance.premises) else { return };
            if reuses.last().is_none_or(|last| last.function != function.name) {
                let mut common = bound.common(body).map(|(z, _)| function[z.var]);
                let reused = common.find(|z| !self.code[z.ty].is_heap_free());
                reuses.extend(reused.map(|z| Reuse { function: function.name, variable: z.name }));
            }
        })?;
        Ok(reuses)
    }
}
