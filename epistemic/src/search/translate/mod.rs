//! Rewritings of a theory: to one whose G91 world views are those wanted, or to a simpler one.

pub(super) mod aliases;
pub(super) mod exclusions;
pub(super) mod false_loops;
pub(super) mod founded;
pub(super) mod k15;
pub(super) mod normal_form;
pub(super) mod question;
pub(super) mod saturation;
pub(super) mod well_founded;
