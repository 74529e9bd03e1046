//! Table 1: the condition and the guarantees that usage aspects stand for.

use kit::Name;
use properties::RuleSet;

use super::{Extent, Heap, Location, Region, Value};
use crate::types::Type;
use crate::typing::Aspect::{self, Destroyed, Read, Shared};

/// The CG-pair `W_Γ`, for arguments that lie in the initial heap as `extents` says.
#[derive(Clone, Copy)]
pub(crate) struct Contract<'a> {
    pub aspects: &'a [Aspect],
    pub extents: &'a [Extent],
}

/// What an evaluation did.
pub(crate) struct Outcome {
    /// The cells whose contents changed.
    pub changed: Region,
    /// Where the result lies in the final heap.
    pub result: Extent,
}

/// A part of table 1 that fails, with the arguments concerned and a cell that shows it.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Broken {
    Sep(usize, usize, Location),
    Tens(usize, Location),
    Pres(usize, Location),
    ResultRegion(Location),
    ResultTens(Location),
}

impl Outcome {
    /// The outcome of a run whose `result` represents a value of type `ty`.
    pub(crate) fn of(
        before: &Heap,
        after: &Heap,
        result: &Value,
        ty: &Type,
        rules: RuleSet,
    ) -> Self {
        let mut changed = Region::default();
        before.changed_in(after).for_each(|location| _ = changed.insert(location));
        Outcome { changed, result: after.extent(result, ty, rules) }
    }
}

impl Contract<'_> {
    /// `C_Γ`: `sep(Γ|₁, Γ) ∧ tens(Γ|₁)`.
    pub(crate) fn condition(self) -> Result<(), Broken> {
        self.sep(&[Destroyed], &Aspect::ALL).and(self.tens(&[Destroyed]))
    }

    /// `G_Γ`: `pres(Γ|₂,₃)`, `rg(r) ⊆ rg(Γ|₁,₂)`, and `tens(r) ⇐ sep(Γ|₂, Γ|₂) ∧ tens(Γ|₂)`.
    pub(crate) fn guarantee(self, Outcome { changed, result }: &Outcome) -> Result<(), Broken> {
        for (x, extent) in self.with(&[Shared, Read]) {
            absent(extent.region.overlap(changed), |cell| Broken::Pres(x, cell))?;
        }
        let owned = self.region(&[Destroyed, Shared]);
        absent(result.region.iter().find(|&cell| !owned.contains(cell)), Broken::ResultRegion)?;
        let relied_on = || self.sep(&[Shared], &[Shared]).and(self.tens(&[Shared])).is_ok();
        absent(result.tangle.filter(|_| relied_on()), Broken::ResultTens)
    }

    /// `rg(Γ|ᵢ)`
    pub(crate) fn region(self, among: &[Aspect]) -> Region {
        let mut union = Region::default();
        self.with(among).for_each(|(_, extent)| union.extend(&extent.region));
        union
    }

    fn sep(self, left: &[Aspect], right: &[Aspect]) -> Result<(), Broken> {
        for (x, first) in self.with(left) {
            for (y, second) in self.with(right).filter(|&(y, _)| y != x) {
                absent(first.region.overlap(&second.region), |cell| Broken::Sep(x, y, cell))?;
            }
        }
        Ok(())
    }

    fn tens(self, among: &[Aspect]) -> Result<(), Broken> {
        self.with(among).try_for_each(|(x, of)| absent(of.tangle, |cell| Broken::Tens(x, cell)))
    }

    /// `|Γ|ᵢ`
    fn with(&self, among: &[Aspect]) -> impl Iterator<Item = (usize, &Extent)> {
        self.extents.iter().enumerate().filter(|&(x, _)| among.contains(&self.aspects[x]))
    }
}

fn absent(cell: Option<Location>, broken: impl FnOnce(Location) -> Broken) -> Result<(), Broken> {
    cell.map_or(Ok(()), |cell| Err(broken(cell)))
}

impl Broken {
    /// The formula in table 1.
    pub(crate) fn formula(self) -> &'static str {
        match self {
            Broken::Sep(..) => "sep(Γ|1, Γ)",
            Broken::Tens(..) => "tens(Γ|1)",
            Broken::Pres(..) => "pres(Γ|2,3)",
            Broken::ResultRegion(_) => "rg(r) ⊆ rg(Γ|1,2)",
            Broken::ResultTens(_) => "tens(r)",
        }
    }

    pub(crate) fn explain(self, name: impl Fn(usize) -> Name, heap: &Heap) -> String {
        let (Broken::Sep(.., cell)
        | Broken::Tens(_, cell)
        | Broken::Pres(_, cell)
        | Broken::ResultRegion(cell)
        | Broken::ResultTens(cell)) = self;
        let what = match self {
            Broken::Sep(x, y, _) => format!("is in both `{}` and `{}`", name(x), name(y)),
            Broken::Tens(x, _) => format!("is in two parts of `{}`", name(x)),
            Broken::Pres(x, _) => format!("is in `{}`, and has changed", name(x)),
            Broken::ResultRegion(_) => "is in the result, and in no such argument".to_owned(),
            Broken::ResultTens(_) => "is in two parts of the result".to_owned(),
        };
        format!("{} fails: `{}` {what}", self.formula(), heap.label(cell))
    }
}
