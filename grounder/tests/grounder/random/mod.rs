//! Random programs with variables and aggregates, against the definition of their answer sets.

mod definition;
mod generate;
mod syntax;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::check::check;
use syntax::Program;

fn config(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

fn compare(program: &Program) {
    check(&[(&program.to_string(), &definition::answer_sets(program))]);
}

proptest! {
    #![proptest_config(config(1500))]

    #[test]
    fn rules_with_variables_mean_all_their_instances(program in generate::plain()) {
        compare(&program);
    }

    #[test]
    fn recursive_aggregates_have_ferraris_s_meaning(program in generate::propositional()) {
        compare(&program);
    }

    #[test]
    fn aggregates_and_conditions_with_variables_do_too(program in generate::full()) {
        compare(&program);
    }
}
