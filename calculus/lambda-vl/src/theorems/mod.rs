//! The claims of chapter 4 and appendix A, and what ties this implementation to them.

mod algebra;
mod implementation;
pub mod lemmas;
mod safety;

use properties::{Erratum, Property};

pub use self::implementation::alike;
use crate::LambdaVl;

pub(crate) fn properties() -> Vec<Property<LambdaVl>> {
    [safety::properties(), implementation::properties(), algebra::properties()]
        .into_iter()
        .flatten()
        .collect()
}

pub(crate) fn errata() -> Vec<Erratum> {
    let erratum = |claim, property| Erratum {
        claim,
        property,
        kind: "E-CLET",
        flaw: "On an open term, (E-CLET) can lose the type. It moves a record's fields under the \
               boxes around each use of the variable, and those multiply the fields' contexts by \
               versions that the record never asked for.",
        repair: "(VERI) multiplies the context of field l by a sealed grade <l>, to which no box \
                 further out adds a label. Programs without <…> are typed as before.",
    };
    vec![erratum("Theorem 4.7.5", "reduction"), erratum("Theorem 4.7.6", "preservation")]
}
