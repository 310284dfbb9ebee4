//! Proves that the two sides of inertia exclude each other, where no constraint says so.
//!
//! ```text
//! on(1)  :- on(0),  not off(1).
//! off(1) :- off(0), not on(1).
//! ```
//!
//! This is a [false loop](super::false_loops) if no answer set has both `on(0)` and `off(0)`. A solver
//! shows that for any guess, step by step, so that the proof is an induction. The constraint that it
//! then adds is violated by no answer set, and changes nothing else.

use elpis_grounder::graph::AtomComponents;
use elpis_grounder::ground::{Atom, Lit, Rule};
use rustc_hash::FxHashSet;

use crate::search::runtime::{Context, Fallible, Query};
use crate::search::theory::{Theory, rules_by_head};

/// Only so many loops that each rest on another are worth loading a solver for.
const MIN_CHAINED: usize = 16;

/// It stops after so many pairs that it cannot prove.
const MAX_FAILURES: usize = 4;

/// The work for all proofs, by rule.
const WORK_PER_RULE: u64 = 2048;

/// Adds the constraints that it can prove.
pub(crate) fn prove(
    theory: &mut Theory,
    components: &AtomComponents,
    context: &Context,
) -> Fallible<()> {
    let pairs = unconstrained_pairs(theory, components);
    if pairs.iter().filter(|[a, b]| components.together(a.atom(), b.atom())).count() < MIN_CHAINED {
        return Ok(());
    }
    let mut engine = context.solvers.engine(&theory.rules, theory.subjective_atoms());
    let (deadline, mut failures) = (context.now() + WORK_PER_RULE * theory.rules.len() as u64, 0);
    for pair in pairs {
        match engine.solve_within(Query::all(&pair), deadline.saturating_sub(context.now()))? {
            Some(false) => {
                engine.add_clause(&pair.map(|lit| !lit));
                theory.rules.push(Rule::new(&[], &pair));
            }
            Some(true) if failures < MAX_FAILURES => failures += 1,
            _ => break,
        }
    }
    Ok(())
}

/// For each loop of two such rules, from the lowest up: what they read from outside it, unless a
/// constraint forbids that pair.
pub(crate) fn unconstrained_pairs(
    Theory { rules, .. }: &Theory,
    components: &AtomComponents,
) -> Vec<[Lit; 2]> {
    if components.is_acyclic() {
        return Vec::new();
    }
    let by_head = rules_by_head(rules);
    let pair = |members: &[_]| {
        let &[one, other] = members else { return None };
        let side = |own: Atom, rival: Atom| {
            by_head[own.index()].iter().map(|&id| rules.get(id)).find_map(|rule| match *rule.body {
                [a, b] if rule.sum.is_none() && b == rival.negative() => Some(a),
                [a, b] if rule.sum.is_none() && a == rival.negative() => Some(b),
                _ => None,
            })
        };
        Some([side(one, other)?, side(other, one)?]).filter(|[a, b]| a.atom() != b.atom())
    };
    let constraints = rules.iter().filter(|rule| rule.is_constraint() && rule.sum.is_none());
    let forbidden: FxHashSet<_> =
        constraints.filter_map(|it| <[Lit; 2]>::try_from(it.body).ok()).collect();
    let pairs = components.members().iter().filter_map(pair);
    pairs.filter(|&[a, b]| !forbidden.contains(&[a, b]) && !forbidden.contains(&[b, a])).collect()
}
