//! The calculi that the command offers. To add one, add its line here.

use properties::Model;

pub(crate) fn models() -> Vec<Model> {
    vec![]
}
