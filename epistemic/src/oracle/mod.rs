//! The search against the definitions, on random programs and under every set of techniques.

pub(crate) mod definition;
mod questions;
pub(crate) mod random;
pub(crate) mod syntax;

use std::collections::{BTreeMap, BTreeSet};

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use crate::options::Thresholds;
use crate::testing::{SEMANTICS, config};
use crate::{Semantics, Symbol, Techniques, WorldViews};
use definition::{Atoms, WorldView};
use syntax::{Literal, Objective, Program, Rule};

/// The techniques of the search. The grounder's needs variables and `carry-over` needs steps, so they
/// have tests of their own.
fn search_techniques() -> impl Iterator<Item = &'static str> {
    let names = Techniques::FAMILIES.iter().flat_map(|family| family.1).copied();
    names.filter(|name| !["at-most-one", "carry-over"].contains(name))
}

/// The techniques whose bits are set.
fn techniques(switches: u32) -> Techniques {
    let mut techniques = Techniques::level(0);
    for (bit, name) in search_techniques().enumerate() {
        assert!(techniques.set(name, switches >> bit & 1 == 1));
    }
    techniques
}

fn levels_and(switches: u32) -> impl Iterator<Item = Techniques> {
    (0..=3).map(Techniques::level).chain([techniques(switches)])
}

fn search(ground: &mut crate::Program, semantics: Semantics, techniques: Techniques) -> WorldViews {
    ground.options_mut().semantics = semantics;
    ground.options_mut().techniques = techniques;
    ground.world_views().unwrap()
}

pub(crate) fn atoms<'a>(symbols: impl IntoIterator<Item = Symbol<'a>>) -> Atoms {
    symbols
        .into_iter()
        .fold(0, |atoms, symbol| atoms | 1 << (symbol.to_string().as_bytes()[0] - b'a'))
}

/// Lists the answer sets, and checks that all else that the world view says agrees with them.
fn expand(view: &crate::WorldView) -> WorldView {
    let mut answer_sets: Vec<_> =
        view.answer_sets().map(|set| atoms(set.unwrap().symbols())).collect();
    answer_sets.sort_unstable();
    let known = answer_sets.iter().fold(Atoms::MAX, |all, set| all & set);
    let brave = answer_sets.iter().fold(0, |some, set| some | set);
    assert_eq!(atoms(view.known().unwrap()), known);
    assert_eq!(atoms(view.possible().unwrap()), brave & !known);
    for (literal, holds) in view.subjective_atoms() {
        let atom = atoms([literal.symbol()]);
        let satisfies = |set: &Atoms| (set & atom != 0) == (literal.negations() != 1);
        let expected = match literal.modality() {
            crate::Modality::Known => answer_sets.iter().all(satisfies),
            crate::Modality::Possible => answer_sets.iter().any(satisfies),
        };
        assert_eq!(holds, expected, "{literal}");
    }
    assert!(view.worst_case().is_none_or(|worst| answer_sets.contains(&atoms(worst))));
    WorldView { costs: view.costs().to_vec(), answer_sets }
}

fn assert_finds(views: &mut WorldViews, expected: &BTreeSet<WorldView>, context: &str) {
    let mut found: Vec<_> = views.map(|view| expand(&view.unwrap())).collect();
    found.sort();
    assert_eq!(found, Vec::from_iter(expected.iter().cloned()), "{context}");
}

/// With `hasty`, the search changes course at every chance.
fn ground(program: &Program, hasty: bool) -> crate::Program {
    ground_text(program, "", hasty)
}

fn ground_text(program: &Program, more: &str, hasty: bool) -> crate::Program {
    let mut ground = crate::Program::new(format!("{program} {more}")).unwrap();
    ground.options_mut().thresholds = if hasty { Thresholds::HASTY } else { Thresholds::default() };
    // Half of the hasty runs share their work among threads, from the first conflict on.
    if hasty && program.rules.len().is_multiple_of(2) {
        ground.options_mut().solver.threads = 2;
        ground.options_mut().solver.set("parallel-from", "0").unwrap();
    }
    ground
}

proptest! {
    #![proptest_config(config(600))]

    #[test]
    fn world_views_and_their_number_are_those_of_the_definition(program in random::programs(), switches: u32, hasty: bool) {
        let mut ground = ground(&program, hasty);
        for semantics in SEMANTICS {
            let expected = definition::world_views(&program, semantics);
            for techniques in levels_and(switches) {
                let context = format!("{semantics} {techniques:?}");
                assert_finds(&mut search(&mut ground, semantics, techniques), &expected, &context);
                let count = search(&mut ground, semantics, techniques).total().unwrap();
                prop_assert_eq!(count.to_u64(), Some(expected.len() as u64), "{}", context);
            }
        }
    }
}

proptest! {
    #![proptest_config(config(3000))]

    /// Tiny programs are quick to judge, so many more of them are tried, with all techniques on.
    #[test]
    fn techniques_that_meet_are_still_sound(program in random::dense()) {
        let mut ground = ground(&program, false);
        for semantics in SEMANTICS {
            let mut views = search(&mut ground, semantics, Techniques::default());
            assert_finds(&mut views, &definition::world_views(&program, semantics), &semantics.to_string());
        }
    }
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn costs_fall_until_they_are_optimal(program in random::programs_with_costs(), switches: u32, hasty: bool) {
        let mut ground = ground(&program, hasty);
        for semantics in SEMANTICS {
            let all = definition::world_views(&program, semantics);
            for techniques in levels_and(switches) {
                let context = format!("{semantics} {techniques:?}");
                let (mut views, mut found) = (search(&mut ground, semantics, techniques), Vec::new());
                while let Some(view) = views.next() {
                    found.push(expand(&view.unwrap()));
                    prop_assert!(views.lower_bound().unwrap() <= all.first().unwrap().costs, "{}", context);
                }
                prop_assert_eq!(views.lower_bound(), all.first().map(|it| it.costs.clone()), "{}", context);
                prop_assert!(found.iter().all(|view| all.contains(view)), "{}", context);
                prop_assert!(found.windows(2).all(|pair| pair[1].costs < pair[0].costs), "{}", context);
                prop_assert_eq!(found.last().map(|v| &v.costs), all.first().map(|v| &v.costs), "{}", context);
            }
        }
    }
}

proptest! {
    #![proptest_config(config(100))]

    /// Three atoms exclude each other: once as three ground constraints, and once as one rule.
    #[test]
    fn an_exclusion_means_the_same_as_its_pairs(program in random::programs(), form in 0..3_usize, switches: u32) {
        let literal = |x: &str| ["one(_)", "&k{ one(_) }", "&m{ one(_) }"][form].replace('_', x);
        let shared = format!("{program} one(1) :- a. one(2) :- b. one(3) :- c. #show a/0. #show b/0. #show c/0.");
        let pairs = [("1", "2"), ("1", "3"), ("2", "3")].map(|(x, y)| format!(":- {}, {}.", literal(x), literal(y)));
        let rule = format!(":- X = 1..3, Y = 1..3, {}, {}, X != Y.", literal("X"), literal("Y"));
        for semantics in SEMANTICS {
            let solve = |exclusion: &str, at_most_one| {
                let mut techniques = techniques(switches);
                techniques.at_most_one = at_most_one;
                let builder = crate::Program::builder().text(&shared).text(exclusion).techniques(techniques);
                let mut views = search(&mut builder.ground().unwrap(), semantics, techniques);
                let answer_sets = |view: crate::WorldView| -> BTreeSet<_> {
                    view.answer_sets().map(|set| atoms(set.unwrap().symbols())).collect()
                };
                let mut found: Vec<_> = views.by_ref().map(|view| answer_sets(view.unwrap())).collect();
                found.sort();
                (found, views.statistics().at_most_one)
            };
            let (expected, _) = solve(&pairs.concat(), false);
            prop_assert_eq!(solve(&rule, false), (expected.clone(), 0), "{}", semantics);
            prop_assert_eq!(solve(&rule, true), (expected, 1), "{}", semantics);
        }
    }
}

proptest! {
    #![proptest_config(config(100))]

    /// Inside an aggregate, a condition or a `#show`, a subjective literal is a hidden atom.
    #[test]
    fn a_nested_subjective_literal_is_an_atom_with_one_rule(
        program in random::self_supporting(),
        nested in random::subjective(0..5),
        form in 0..3_usize,
        head in 0..5_u8,
    ) {
        let (hidden, other) = (Objective { nots: 0, atom: 5 }, Objective { nots: 0, atom: (head + 1) % 5 });
        let sum = |bound| Literal::Sum(vec![(1, hidden), (1, other)], ">=", bound);
        let (choice, body, text) = [
            (false, sum(2), format!("H :- #count{{ 1 : {nested}; 2 : {other} }} >= 2.")),
            (false, Literal::Objective(hidden), format!("H :- {nested} : #true.")),
            (true, Literal::Objective(hidden), format!("{{ H : {nested} }}.")),
        ][form].clone();
        let mut defined = Program { atoms: 6, ..program.clone() };
        defined.rules.push(Rule { choice: false, head: vec![5], body: vec![Literal::Subjective(nested)] });
        defined.rules.push(Rule { choice, head: vec![head], body: vec![body] });
        let text = format!("{program} {}", text.replace('H', &syntax::name(head).to_string()));
        let mut ground = crate::Program::new(text).unwrap();
        for semantics in SEMANTICS {
            let visible = |view: WorldView| view.answer_sets.iter().map(|set| set & 31).collect::<BTreeSet<_>>();
            let expected: BTreeSet<_> = definition::world_views(&defined, semantics).into_iter().map(visible).collect();
            let views = search(&mut ground, semantics, Techniques::default());
            let answer_sets = |view: crate::WorldView| view.answer_sets().map(|set| atoms(set.unwrap().symbols())).collect();
            prop_assert_eq!(views.map(|view| answer_sets(view.unwrap())).collect::<BTreeSet<BTreeSet<_>>>(), expected, "{}", semantics);
        }
    }
}

/// Each technique meets each other one, on and off, many times over.
#[test]
fn all_sets_of_techniques_agree_and_every_technique_fires() {
    const PROGRAMS: usize = 512;
    const RUNS_PER_PROGRAM: usize = 15;
    let mut runner = TestRunner::new(config(0));
    let mut fired = BTreeMap::new();
    for index in 0..PROGRAMS {
        let program = random::programs().new_tree(&mut runner).unwrap().current();
        let expected = SEMANTICS.map(|semantics| definition::world_views(&program, semantics));
        let mut ground = ground(&program, index % 4 != 0);
        for (&semantics, expected) in SEMANTICS.iter().zip(&expected).cycle().take(RUNS_PER_PROGRAM)
        {
            // Most techniques need some others, so three in four are on.
            let techniques =
                techniques(runner.rng().random::<u32>() | runner.rng().random::<u32>());
            let mut views = search(&mut ground, semantics, techniques);
            assert_finds(&mut views, expected, &format!("{semantics} {techniques:?} {program}"));
            for (label, count) in views.statistics().counters() {
                *fired.entry(label).or_insert(0) += u32::from(count > 0);
            }
        }
    }
    fired.retain(|label, _| {
        !["At-most-one", "Carried steps", "Goals", "Generalizations"].contains(label)
    });
    assert!(fired.values().all(|&runs| runs >= 10), "runs in which each counter moved: {fired:?}");
}
