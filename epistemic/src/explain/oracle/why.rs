//! Checks why a literal holds or does not.

use std::collections::HashMap;

use super::{
    Atoms, Lines, atoms, ground, is_least, lines, lines_where, only, subsets, world_views,
};
use crate::oracle::syntax::{Literal, Objective, Program, Subjective, name};
use crate::{Reasoning, Semantics};

pub(super) fn check_views(program: &Program, semantics: Semantics, possible: bool, nots: u8) {
    let ground = ground(program, semantics);
    for view in ground.world_views().unwrap().take(2).map(Result::unwrap) {
        let answer_sets: Vec<_> =
            view.answer_sets().map(|it| atoms(it.unwrap().symbols())).collect();
        let mut reducts = HashMap::new();
        for atom in 0..program.atoms {
            let literal = Subjective { nots: 0, possible, inner: Objective { nots, atom } };
            // An atom that no rule mentions is no predicate of the program.
            let Ok(question) = ground.question(&literal.to_string()) else { continue };
            let why = view.why(&question).unwrap();
            let settles = |set: &Atoms| holds(literal.inner, *set) == possible;
            let is_settled = answer_sets.iter().any(settles);
            assert_eq!(why.holds(), is_settled == possible, "{semantics}: {why}");
            let witness = why.answer_set().map(atoms);
            assert_eq!(
                witness.is_some_and(|it| answer_sets.contains(&it) && settles(&it)),
                is_settled
            );
            let suffice = |kept: Lines| {
                let sets = reducts.entry(kept).or_insert_with(|| {
                    world_views(
                        &reduct(&only(program, kept), &answer_sets, semantics),
                        Semantics::G91,
                    )
                    .concat()
                });
                !sets.iter().any(settles)
            };
            let all = lines_where(program, |_| true);
            assert!(is_settled || is_least(lines(why.rules()), all, suffice), "{semantics}: {why}");
            for (literal, holds) in why.rests_on() {
                assert_eq!(view.why(&ground.question(literal).unwrap()).unwrap().holds(), *holds);
            }
        }
    }
}

pub(super) fn check_answer_sets(program: &Program) {
    let mut program = program.clone();
    for rule in &mut program.rules {
        rule.body.retain(|it| matches!(it, Literal::Objective(_)));
    }
    let (ground, all) = (ground(&program, Semantics::G91), lines_where(&program, |_| true));
    let every = world_views(&program, Semantics::G91).concat();
    for answer_set in ground.clone().into_answer_sets(Reasoning::default()).unwrap().take(3) {
        let answer_set = answer_set.unwrap();
        let there = atoms(answer_set.symbols());
        for atom in 0..program.atoms {
            let Ok(question) = ground.question(&name(atom).to_string()) else { continue };
            let (why, has_it) =
                (answer_set.why(&question).unwrap(), |set: &Atoms| set >> atom & 1 == 1);
            assert_eq!(why.holds(), has_it(&there));
            let derive = |kept| {
                subsets(there)
                    .all(|here| has_it(&here) || !is_model(&only(&program, kept), here, there))
            };
            let exclude = |kept| {
                !world_views(&only(&program, kept), Semantics::G91).concat().iter().any(has_it)
            };
            let is_right = match why.answer_set().map(atoms) {
                _ if why.holds() => is_least(lines(why.rules()), all, derive),
                Some(witness) => witness == there && every.iter().any(has_it),
                None => is_least(lines(why.rules()), all, exclude),
            };
            assert!(is_right, "{answer_set}: {why}");
        }
    }
}

/// Whether `here` is a model of the reduct by `there`.
fn is_model(program: &Program, here: Atoms, there: Atoms) -> bool {
    program.rules.iter().all(|rule| {
        let head = rule.head.iter().fold(0, |all, atom| all | 1 << atom);
        let is_true = |it: &Literal| matches!(it, Literal::Objective(it) if holds(*it, if it.nots == 0 { here } else { there }));
        !rule.body.iter().all(is_true) || if rule.choice { head & there & !here == 0 } else { head & here != 0 }
    })
}

fn holds(literal: Objective, set: Atoms) -> bool {
    (set >> literal.atom & 1 == 1) == (literal.nots != 1)
}

/// The plain program that is left once each subjective literal has its value in a world view.
fn reduct(program: &Program, view: &[Atoms], semantics: Semantics) -> Program {
    let negate =
        |nots: u8, more: u8| if nots + more > 2 { 2 - (nots + more) % 2 } else { nots + more };
    let mut program = program.clone();
    program.rules.retain_mut(|rule| {
        let mut can_fire = true;
        rule.body.retain_mut(|literal| {
            let Literal::Subjective(Subjective { nots, possible, inner }) = *literal else {
                return true;
            };
            // As `K topic`, under some negations.
            let (nots, topic) = (
                negate(nots, possible.into()),
                Objective { nots: negate(inner.nots, possible.into()), ..inner },
            );
            let is_known = view.iter().all(|&set| holds(topic, set));
            let is_conjoined = matches!(semantics, Semantics::K15 | Semantics::S16)
                || semantics == Semantics::G11 && nots != 1;
            can_fire &= is_known && is_conjoined || is_known == (nots != 1);
            *literal = Literal::Objective(Objective { nots: negate(topic.nots, nots), ..topic });
            is_known && is_conjoined
        });
        can_fire
    });
    program
}
