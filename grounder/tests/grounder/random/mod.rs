//! Random programs with variables and aggregates, against the definition of their answer sets.

mod definition;
mod generate;
mod syntax;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestCaseResult};

use crate::check::{check, ground};
use syntax::Program;

fn config(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// The oracle is exponential, so the rare program with more ground atoms than this is skipped.
const MAX_ATOMS: usize = 60;

fn compare(program: &Program) -> TestCaseResult {
    let text = program.to_string();
    prop_assume!(ground(&text).rules().atom_count() <= MAX_ATOMS);
    check(&[(&text, &definition::answer_sets(program))]);
    Ok(())
}

proptest! {
    #![proptest_config(config(1500))]

    #[test]
    fn rules_with_variables_mean_all_their_instances(program in generate::plain()) {
        compare(&program)?;
    }

    #[test]
    fn recursive_aggregates_have_ferraris_s_meaning(program in generate::propositional()) {
        compare(&program)?;
    }

    #[test]
    fn aggregates_and_conditions_with_variables_do_too(program in generate::full()) {
        compare(&program)?;
    }
}
