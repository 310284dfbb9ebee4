//! The semantics other than G91, each as a change to the search for G91 world views.

pub(super) mod faeel;
pub(super) mod k15;
pub(super) mod s16;
