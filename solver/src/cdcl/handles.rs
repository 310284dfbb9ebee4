//! The names by which reasons and watches refer to the parts of weight constraints.

use crate::ids::id;

id! {
    pub(crate) struct ConstraintId
}

id! {
    pub(crate) struct TermId
}
