use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;

const ATOMS: usize = 8;

fn model(rules: &Rules, knowledge: &[(Atom, Lit)]) -> Option<WellFounded> {
    WellFounded::new(rules, knowledge, &[], |_| Ok::<(), ()>(())).unwrap()
}

/// The least model of the reduct, with negation read in `assumed`.
fn least_model(rules: &Rules, assumed: u32) -> u32 {
    let mut derived = 0;
    for _ in 0..ATOMS {
        for rule in rules.iter() {
            let holds = |lit: Lit| {
                let atoms = if lit.is_positive() { derived } else { !assumed };
                atoms >> lit.atom().index() & 1 == 1
            };
            let total: Weight = rule.weighted_body().filter(|l| holds(l.0)).map(|l| l.1).sum();
            derived |= u32::from(total >= rule.bound()) << rule.head[0].index();
        }
    }
    derived
}

/// Normal and weight rules in which no head stands negated in its own body.
fn normal_programs() -> impl Strategy<Value = Rules> {
    let literal = (0..ATOMS, prop::bool::weighted(0.65), 1..3 as Weight);
    let rule = (0..ATOMS, prop::collection::vec(literal, 0..4), prop::option::weighted(0.3, 1..5));
    prop::collection::vec(rule, 0..16).prop_map(|drawn| {
        let mut rules = Rules::with_atoms(ATOMS);
        for (head, body, bound) in drawn {
            let body = body.into_iter().map(|(a, sign, weight)| {
                (Lit::new(Atom::from_index(a), sign || a == head), weight)
            });
            let (body, weights): (Vec<_>, Vec<_>) = body.unzip();
            let head = [Atom::from_index(head)];
            let rule = Rule::new(&head, &body);
            rules.push(bound.map_or(rule, |bound: i32| rule.with_sum(bound.into(), &weights)));
        }
        rules
    })
}

proptest! {
    #![proptest_config(Config {
        cases: 3000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn equals_the_alternating_fixpoint(rules in normal_programs()) {
        let certain = (0..ATOMS).fold(0, |low, _| least_model(&rules, least_model(&rules, low)));
        let possible = least_model(&rules, certain);
        let model = model(&rules, &[]).unwrap();
        for atom in rules.atoms() {
            let [low, high] = [certain, possible].map(|atoms| atoms >> atom.index() & 1 == 1);
            prop_assert_eq!(model.value(atom.positive()), (low == high).then_some(low));
        }
    }
}

#[test]
fn knowledge_and_unfounded_sets_feed_each_other() {
    // a :- b.  b :- a.  c :- d.  d :- c.  c :- not &k{not a}.  e :- &k{not d}.
    let mut rules = Rules::default();
    let [a, b, c, d, e, not_a, not_d] = [(); 7].map(|()| rules.new_atom());
    for (head, body) in [(a, b), (b, a), (c, d), (d, c), (e, not_d)] {
        rules.push(Rule::new(&[head], &[body.positive()]));
    }
    rules.push(Rule::new(&[c], &[not_a.negative()]));
    let model = model(&rules, &[(not_a, a.negative()), (not_d, d.negative())]).unwrap();
    assert_eq!(model.value(e.positive()), Some(true));
}

#[test]
fn self_supported_knowledge_stays_open() {
    let mut rules = Rules::default();
    let [a, k] = [(); 2].map(|()| rules.new_atom());
    rules.push(Rule::new(&[a], &[k.positive()]));
    let model = model(&rules, &[(k, a.positive())]).unwrap();
    assert_eq!(model.simplify(&rules), rules);
}

#[test]
fn a_constraint_in_disguise_is_unmasked() {
    // {a; b}.  f :- a, b.  x :- f, not x.
    let mut rules = Rules::default();
    let [a, b, f, x] = [(); 4].map(|()| rules.new_atom());
    rules.push(Rule::choice(&[a, b], &[]));
    let mut expected = rules.clone();
    expected.push(Rule::new(&[], &[a.positive(), b.positive()]));
    rules.push(Rule::new(&[f], &[a.positive(), b.positive()]));
    rules.push(Rule::new(&[x], &[f.positive(), x.negative()]));
    assert_eq!(model(&rules, &[]).unwrap().simplify(&rules), expected);
}
