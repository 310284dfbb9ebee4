//! The ground rules of a long text take a path of their own, which must change nothing.

use elpis_grounder::{Host, Prepared};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::check::{ground, ground_text, grounder, solve, sorted};

fn long(text: &str) -> String {
    format!("{text}\n%{}", "-".repeat(1 << 16))
}

/// The answers, the atoms that are known to be facts, and the warnings with their places.
fn outcome(text: &str) -> [String; 3] {
    let grounding = grounder(text).ground(Host::new());
    let program = grounding.result.unwrap();
    let facts = program.always_shown().iter().map(|&it| program.symbols().display(it).to_string());
    let warnings = grounding.warnings.iter().map(|it| it.message.clone());
    [solve(&program), sorted(facts), sorted(warnings)]
}

fn rule() -> impl Strategy<Value = String> {
    const ATOMS: [&str; 7] = ["a", "b", "p(1)", "p(n)", "-p(2)", "q(f(n))", "p(3)"];
    const OTHERS: [&str; 6] = [
        "p(X+1) :- p(X), X < 3.",
        "q(f(X)) :- p(X), not a.",
        "b :- not p(_).",
        "a; p(3) :- not not b.",
        "p(1) :- #count { X : p(X); 0 : a } != 1.",
        "b :- a, 1 < 2.",
    ];
    let atom = || prop::sample::select(&ATOMS[..]);
    let literal = (any::<bool>(), atom())
        .prop_map(|it| format!("{}{}", if it.0 { "not " } else { "" }, it.1));
    let head = prop_oneof![
        4 => atom().prop_map(str::to_owned),
        1 => (atom(), atom()).prop_map(|(a, b)| format!("{{ {a}; {b} }}")),
        1 => Just(String::new()),
    ];
    let plain = (head, prop::collection::vec(literal, 1..3));
    prop_oneof![
        5 => plain.prop_map(|(head, body)| format!("{head} :- {}.", body.join(", "))),
        1 => atom().prop_map(|atom| format!("{{ {atom} }}.")),
        2 => prop::sample::select(&OTHERS[..]).prop_map(str::to_owned),
    ]
}

proptest! {
    #![proptest_config(Config { cases: 600, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_long_text_means_what_a_short_one_does(rules in prop::collection::vec(rule(), 1..9)) {
        let text = format!("#const n = 2. {}", rules.join(" "));
        let (short, long) = (outcome(&text), long(&text));
        let answers = outcome(&long);
        prop_assert_eq!([&answers[0], &answers[2]], [&short[0], &short[2]]);
        prop_assert_eq!(&solve(&ground(&ground_text(&long))), &short[0]);
    }
}

#[test]
fn stratified_rules_give_facts_and_undefined_constants_drop_theirs() {
    for text in [
        "p(3) :- not p(2). p(2) :- not p(1). p(1) :- p(0). r(X) :- p(X). s :- r(2), not r(3).",
        "#const n = 1/0. a :- not p(n). { p(n) } :- not a. { p(n); b }. c :- not a.",
    ] {
        assert_eq!(outcome(&long(text)), outcome(text));
    }
}

#[test]
fn a_warning_is_at_its_atom() {
    let text = long("a :- not q(1, 2) , r.");
    let span = grounder(&text).ground(Host::new()).warnings[0].span;
    assert_eq!(&text[span.range()], "q(1, 2)");
}

#[test]
fn a_growing_horizon_keeps_the_rules_of_a_long_base() {
    let text = long("a :- not b. #include <incmode>. c :- a. #show c/0.");
    let Ok(Prepared::Steps(mut session)) = grounder(&text).prepare(Host::new()).result else {
        panic!()
    };
    session.ground_step(0, Host::new()).unwrap();
    assert_eq!(solve(&session.program().unwrap()), "{c}");
}
