//! Explanations of random programs, against the definitions: each is enough, and none of its
//! members is spare. Every subset of the statements is tried.

mod blame;
mod why;

use proptest::prelude::*;

use super::Place;
use crate::Semantics;
use crate::oracle::definition::{self, Atoms};
use crate::oracle::syntax::{Program, Rule};
use crate::oracle::{atoms, random};
use crate::testing::{SEMANTICS, config};

/// A set of a program's rules, a bit each.
type Lines = u32;

/// One rule to a line.
fn ground(program: &Program, semantics: Semantics) -> crate::Program {
    let lines: Vec<_> =
        (0..program.rules.len()).map(|it| only(program, 1 << it).to_string()).collect();
    let mut ground = crate::Program::new(lines.join("\n")).unwrap();
    ground.options_mut().semantics = semantics;
    ground
}

fn only(program: &Program, kept: Lines) -> Program {
    let rules = members(kept).map(|line| program.rules[line.ilog2() as usize].clone());
    Program { rules: rules.collect(), ..program.clone() }
}

fn lines(places: &[Place]) -> Lines {
    places.iter().fold(0, |all, place| all | 1 << (place.line().unwrap() - 1))
}

fn lines_where(program: &Program, test: impl Fn(&Rule) -> bool) -> Lines {
    program.rules.iter().enumerate().filter(|it| test(it.1)).fold(0, |all, it| all | 1 << it.0)
}

fn members(set: Lines) -> impl Iterator<Item = Lines> {
    (0..Lines::BITS).map(|bit| 1 << bit).filter(move |member| set & member != 0)
}

fn subsets(set: Lines) -> impl Iterator<Item = Lines> {
    std::iter::successors(Some(set), move |&subset| subset.checked_sub(1).map(|it| it & set))
}

/// Whether the `chosen` lines `suffice` with any of the `others`, and no fewer of them do.
fn is_least(chosen: Lines, others: Lines, mut suffice: impl FnMut(Lines) -> bool) -> bool {
    let mut is_enough =
        |kept: Lines| subsets((chosen | others) & !kept).all(|more| suffice(kept | more));
    is_enough(chosen) && members(chosen).all(|member| !is_enough(chosen & !member))
}

/// The answer sets of each world view.
fn world_views(program: &Program, semantics: Semantics) -> Vec<Vec<Atoms>> {
    definition::world_views(program, semantics).into_iter().map(|it| it.answer_sets).collect()
}

fn small_programs() -> impl Strategy<Value = Program> {
    random::programs().prop_filter("there are too many subsets", |it| it.rules.len() <= 9)
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn blamed_constraints_cannot_hold_together(program in blame::constrained_programs()) {
        SEMANTICS.into_iter().for_each(|semantics| blame::check(&program, semantics));
    }

    #[test]
    fn blamed_rules_have_no_solution(program in blame::looping_programs()) {
        SEMANTICS.into_iter().for_each(|semantics| blame::check(&program, semantics));
    }

    #[test]
    fn a_literal_follows_from_its_reasons(program in small_programs(), possible: bool, nots in 0..3u8) {
        SEMANTICS.into_iter().for_each(|semantics| why::check_views(&program, semantics, possible, nots));
    }

    #[test]
    fn an_atom_is_derived_by_its_reasons(program in small_programs()) {
        why::check_answer_sets(&program);
    }
}
