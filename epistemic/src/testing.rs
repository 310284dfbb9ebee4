//! What the random tests of all folders share.

use proptest::test_runner::{Config, RngSeed};

use crate::options::Semantics;

pub(crate) const SEMANTICS: [Semantics; 5] =
    [Semantics::G91, Semantics::K15, Semantics::S16, Semantics::Faeel, Semantics::G11];

/// `PROPTEST_CASES` and `PROPTEST_RNG_SEED` ask for a longer or another run.
pub(crate) fn config(cases: u32) -> Config {
    let mut config = Config { failure_persistence: None, ..Config::default() };
    if std::env::var_os("PROPTEST_CASES").is_none() {
        config.cases = cases;
    }
    if config.rng_seed == RngSeed::Random {
        config.rng_seed = RngSeed::Fixed(91);
    }
    config
}
