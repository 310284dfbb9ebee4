//! PDDL and ASP(Q): each against its definition, and with bad input.

mod aspq;
mod pddl;

use elpis::Error;
use proptest::test_runner::{Config, RngSeed};

/// A seeded run. `PROPTEST_CASES` and `PROPTEST_RNG_SEED` ask for a longer or another one.
fn config(cases: u32) -> Config {
    let default = Config::default();
    let is_set = |name| std::env::var_os(name).is_some();
    Config {
        cases: if is_set("PROPTEST_CASES") { default.cases } else { cases },
        rng_seed: if is_set("PROPTEST_RNG_SEED") { default.rng_seed } else { RngSeed::Fixed(1) },
        failure_persistence: None,
        // A case is a seed, and a smaller seed is no simpler.
        max_shrink_iters: 0,
        ..default
    }
}

/// Asserts that input was refused at `place`, with a remedy and a message that has `words`.
#[track_caller]
fn assert_refused<T: std::fmt::Debug>(result: Result<T, Error>, place: &str, words: &str) {
    let Err(Error::Input(errors)) = result else { panic!("it gave {result:?}") };
    let (error, location) = (&errors[0], errors[0].location());
    assert_eq!(&location.source_text()[location.range()], place, "{error}");
    let said = format!("{}; {}", error.message(), error.help().unwrap());
    assert!(said.contains(words), "{said}");
}
