//! aspif, the format in which gringo hands ground programs to clasp.
//!
//! The format is described in Kaminski, Romero, Schaub and Wanko, *How to build your own ASP-based
//! system?!* (TPLP 2023). A subjective atom is a theory atom `&k` or `&m` on its K atom. Its one
//! element has the number of negations and the symbol as terms, and the atom that it is about as
//! condition.

mod read;
mod words;
mod write;

pub(crate) use read::read;

/// The comment that marks an epistemic program without `#show`.
const SHOWS_ALL: &str = "all atoms are shown";

pub(crate) fn is_aspif(text: &str) -> bool {
    let mut words = text.split(words::is_blank).filter(|word| !word.is_empty());
    let is_number = |word: &str| word.bytes().all(|byte| byte.is_ascii_digit());
    words.next() == Some("asp") && (0..3).all(|_| words.next().is_some_and(is_number))
}
