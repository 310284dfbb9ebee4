//! Checks why a program has no world view.

use std::collections::HashMap;

use proptest::collection::vec;
use proptest::prelude::*;

use super::{
    Lines, atoms, ground, is_least, lines, lines_where, members, only, random, subsets, world_views,
};
use crate::oracle::syntax::{Literal, Objective, Program, Rule, Subjective};
use crate::{Counterexample, Explanation, Semantics};

pub(super) fn constrained_programs() -> impl Strategy<Value = Program> {
    let constraint =
        vec(literal(), 1..3).prop_map(|body| Rule { choice: false, head: Vec::new(), body });
    let add = |(mut program, more): (Program, Vec<Rule>)| {
        program.rules.extend(more);
        program
    };
    let is_small = |it: &Program| lines_where(it, is_constraint).count_ones() <= 5;
    (random::programs(), vec(constraint, 0..4))
        .prop_map(add)
        .prop_filter("too many subsets", is_small)
}

/// Few atoms and no constraints, so that many have a loop without a solution.
pub(super) fn looping_programs() -> impl Strategy<Value = Program> {
    let rule = (prop::bool::weighted(0.1), vec(0..4u8, 1..3), vec(literal(), 0..3), any::<bool>());
    let rule = rule.prop_map(|(choice, head, body, is_normal)| Rule {
        choice,
        head: if is_normal { head[..1].to_vec() } else { head },
        body,
    });
    vec(rule, 2..8).prop_map(|rules| Program { atoms: 4, rules, costs: Vec::new() })
}

fn literal() -> impl Strategy<Value = Literal> {
    (0..2u8, 0..4u8, 0..5u8).prop_map(|(nots, atom, form)| match form {
        0..2 => Literal::Objective(Objective { nots, atom }),
        _ => Literal::Subjective(Subjective {
            nots,
            possible: form == 2,
            inner: Objective { nots: 0, atom },
        }),
    })
}

pub(super) fn check(program: &Program, semantics: Semantics) {
    let explanation = ground(program, semantics).explain().unwrap();
    let mut known = HashMap::new();
    let mut fails = |kept: Lines| {
        *known
            .entry(kept)
            .or_insert_with(|| world_views(&only(program, kept), semantics).is_empty())
    };
    let (all, constraints) = (lines_where(program, |_| true), lines_where(program, is_constraint));
    assert_eq!(explanation.is_some(), fails(all), "{semantics}: {explanation:?}");
    let Some(explanation) = explanation else { return };
    assert!(explanation.is_minimal());

    let (blamed, rules) = (lines(explanation.constraints()), all & !constraints);
    let is_incurable = subsets(constraints).all(|kept| fails(rules | kept));
    assert_eq!(blamed == 0, is_incurable, "{semantics}: {explanation:?}");
    if is_incurable {
        // Those that are on no rejecting loop stay in force, or none does.
        let (looping, others) = (lines(explanation.rules()), rules & !lines(explanation.rules()));
        let is_right =
            |in_force: Lines| is_least(looping, others & !in_force, |kept| fails(in_force | kept));
        assert!(
            looping != 0 && (others.count_ones() > 7 || subsets(others).any(is_right)),
            "{semantics}: {explanation:?}"
        );
    } else {
        let shaping = lines_where(program, may_only_shape) & constraints & !blamed;
        let is_right = |in_force: Lines| {
            is_least(blamed, constraints & !in_force, |kept| fails(rules | in_force | kept))
        };
        assert!(subsets(shaping).any(is_right), "{semantics}: {explanation:?}");
        check_counterexample(program, semantics, &explanation);
    }
    let premises = lines(explanation.premises());
    if premises != 0 && program.rules.len() <= 8 {
        let culprits = blamed | lines(explanation.rules());
        assert!(subsets(all & !premises & !culprits).all(|more| fails(premises | culprits | more)));
    }
}

/// It is in a world view that keeps the other blamed constraints, and to which no more can be added.
fn check_counterexample(program: &Program, semantics: Semantics, explanation: &Explanation) {
    let blamed = lines(explanation.constraints());
    let Some(counterexample) = explanation.counterexample() else {
        let demands = |it: &Rule| {
            matches!(
                it.body[..],
                [Literal::Subjective(Subjective { nots: 1, possible: false, .. })]
            )
        };
        assert_eq!(lines_where(program, demands) & blamed, 0, "{semantics}: {explanation:?}");
        return;
    };
    let (given_up, answer_set) =
        (lines(std::slice::from_ref(counterexample.constraint())), atoms(counterexample.atoms()));
    assert!(given_up & blamed != 0 && !satisfies(answer_set, counterexample));

    // S16 counts the subjective atoms of dropped constraints too, so its world views are just K15's here.
    let semantics = if semantics == Semantics::S16 { Semantics::K15 } else { semantics };
    let optional = lines_where(program, is_constraint) & !blamed;
    let base = lines_where(program, |_| true) & !optional & !given_up;
    let views = |kept| world_views(&only(program, base | kept), semantics);
    let is_right = |kept: Lines| {
        views(kept).iter().any(|view| view.contains(&answer_set))
            && members(optional & !kept).all(|more| views(kept | more).is_empty())
    };
    assert!(subsets(optional).any(is_right), "{semantics}: {explanation:?}");
}

fn satisfies(answer_set: u32, counterexample: &Counterexample) -> bool {
    let literal = counterexample.literal();
    let atom = literal.as_bytes()[literal.len() - 3] - b'a';
    let is_negated = (literal.matches('~').count() == 1) != literal.starts_with("not &m");
    (answer_set >> atom & 1 == 1) != is_negated
}

fn is_constraint(rule: &Rule) -> bool {
    rule.head.is_empty()
}

/// Whether it reads an answer set, and no knowledge but that of its own atoms.
fn may_only_shape(rule: &Rule) -> bool {
    let has =
        |atom| rule.body.iter().any(|it| matches!(it, Literal::Objective(it) if it.atom == atom));
    rule.body.iter().all(|it| !matches!(it, Literal::Subjective(it) if !has(it.inner.atom)))
}
