//! Ground programs as text and as aspif.

use std::fmt::{self, Display};

use crate::ground::Program;

/// A ground program in the input language, for [`Display`].
#[derive(Debug)]
pub struct Text {}

impl Display for Text {
    fn fmt(&self, _: &mut fmt::Formatter<'_>) -> fmt::Result {
        Err(fmt::Error)
    }
}

impl Program {
    /// The program in the aspif format.
    pub fn aspif(&self) -> impl Display + '_ {
        Text {}
    }
}
