//! Counts of world views that are too many to list, against recurrences, within linear work.

use elpis::{Error, Limits, Program};
use num_bigint::BigUint;

const LENGTH: usize = 300;
/// Each node of a row is weak or not.
const ROW: &str = "node(1..n).  weak(X) :- node(X), &m{ weak(X) }.";

fn total(text: &str, work: u64) -> Result<BigUint, Error> {
    let builder = Program::builder().text(text).constant("n", &LENGTH.to_string());
    let program = builder.limits(Limits::new().work(work)).ground()?;
    Ok(program.world_views()?.total()?.to_string().parse().unwrap())
}

fn count(rules: &str) -> BigUint {
    total(&format!("{ROW} {rules}"), 50_000_000).unwrap()
}

/// The rows that have fewer than `run` weak nodes next to each other.
fn rows_without(run: usize) -> BigUint {
    let mut by_last_run = vec![BigUint::ZERO; run];
    by_last_run[0] = 1_u8.into();
    for _ in 0..LENGTH {
        by_last_run.insert(0, by_last_run.iter().sum());
        by_last_run.pop();
    }
    by_last_run.iter().sum()
}

const FAILS: &str = "{ down(X) : node(X) } 1.  fails :- down(X), weak(X), weak(X+1).";

#[test]
fn one_atom_may_join_a_whole_chain() {
    let all = BigUint::from(1_u8) << LENGTH;
    assert_eq!(count(&format!("{FAILS} :- &m{{ fails }}.")), rows_without(2));
    assert_eq!(count(&format!("{FAILS} :- not &m{{ fails }}.")), &all - rows_without(2));
    let insured = "insured :- &m{ fails }, &m{ insured }.";
    assert_eq!(count(&format!("{FAILS} {insured}")), all * 2_u8 - rows_without(2));
}

#[test]
fn a_failure_may_spread_and_each_node_have_its_own_demand() {
    let spreads = "{ down(X) : node(X) } 2.  hit(X,1) :- down(X), weak(X).
                   hit(X+1,N+1) :- hit(X,N), weak(X+1), N < 3.";
    assert_eq!(count(&format!("{spreads} :- node(X), &m{{ hit(X,3) }}.")), rows_without(3));
}

#[test]
fn a_guess_that_leaves_no_answer_set_is_no_world_view() {
    let rules = "1 { pick(X) : node(X) } 1.  :- pick(X), not weak(X).";
    assert_eq!(count(rules), (BigUint::from(1_u8) << LENGTH) - 1_u8);
}

#[test]
fn guesses_that_each_read_the_one_before_are_counted_as_one_part() {
    let chain = "weak(X) :- X = 1..n, &m{ weak(X) }, not &k{ weak(X-1) }.";
    assert_eq!(total(chain, 50_000_000).unwrap(), rows_without(2));
}

#[test]
fn a_stopped_count_has_a_lower_bound() {
    let dense = "p(X) :- X = 1..80, &m{ p(X) }.  :- p(X), p(Y), p(X+Y).  q(1..9) :- &m{ q(1) }.";
    let Err(Error::Stopped(stop)) = total(dense, 5_000_000) else { panic!("it is too wide") };
    assert!(stop.at_least().unwrap().to_u64().is_none_or(|bound| bound > 100));
}
