//! The order in which a plan reads.
//!
//! Any order of the stages is sound for the search, and gates cannot always tell the true one: where
//! the start is known, the state after the first action is just that decision. The rules can. An
//! action comes after all that it is combined with.

use elpis_grounder::graph::{Components, Groups};
use elpis_grounder::ground::{Atom, Lit, Program};
use rustc_hash::FxHashMap;

use super::order::Order;
use crate::limits::Meter;
use crate::options::Options;
use crate::search::circuit::Signal;
use crate::search::planning::compile::{Leaves, Tracked};
use crate::search::runtime::{Context, Fallible};
use crate::search::theory::Fragment;

/// For each literal of a program: after how many of its steps it has its value. `None` if the program
/// does not fall into steps.
pub(crate) fn steps_of(
    program: &Program,
    lits: &[Lit],
    meter: Meter,
) -> Fallible<Option<Vec<usize>>> {
    let mut context = Context::new(&Options::default(), meter);
    let (theory, atoms) = (Fragment::whole(program).theory, lits.iter().map(|lit| lit.atom()));
    let Some(tracked) = Tracked::new(theory, atoms, Leaves::Actions, &mut context)? else {
        return Ok(None);
    };
    context.spend(32 * tracked.network.circuit.ids().len())?;
    let stages = Order::best(&tracked.network).groups.raw;
    let ranks = ranks(&stages, lits, &tracked);
    let mut stages: Vec<_> = stages.into_iter().enumerate().collect();
    stages.sort_by_key(|&(stage, _)| ranks.of(stage));
    let groups =
        stages.iter().map(|(_, group)| (group.iter().map(|it| it.1.gate()).collect(), None));
    let depths = Order::arrange(groups.collect(), &tracked.network).depths;
    Ok(Some(lits.iter().map(|&lit| depths[tracked.signal(lit).gate()].index()).collect()))
}

/// The components of the graph in which the stages are the first nodes, and the other atoms follow.
fn ranks(stages: &[Vec<(Atom, Signal)>], shown: &[Lit], tracked: &Tracked) -> Components {
    let theory = &tracked.problem.theory;
    let members = || {
        stages.iter().enumerate().flat_map(|(stage, group)| group.iter().map(move |it| (it, stage)))
    };
    let of_leaf: FxHashMap<_, _> = members().map(|(it, stage)| (it.1.gate(), stage)).collect();
    // A shown atom that has the value of a decision is the action as the user knows it.
    let actions = shown.iter().filter_map(|&lit| {
        Some((tracked.topic(lit).atom(), *of_leaf.get(&tracked.signal(lit).gate())?))
    });
    let stage_of: FxHashMap<_, _> =
        members().map(|(it, stage)| (it.0, stage)).chain(actions).collect();
    let node = |atom: Atom| stage_of.get(&atom).copied().unwrap_or(stages.len() + atom.index());

    let knowledge = theory.subjective.iter().map(|k| (node(k.atom), node(k.literal.atom())));
    let mut edges: Vec<_> = knowledge.collect();
    for rule in theory.rules.iter() {
        let read = || rule.body.iter().map(|lit| node(lit.atom()));
        edges.extend(rule.head.iter().flat_map(|&head| read().map(move |it| (node(head), it))));
        let mut decided = read().filter(|&it| it < stages.len());
        if let Some(stage) = decided.next().filter(|&stage| decided.all(|other| other == stage)) {
            edges.extend(read().map(|it| (stage, it)));
        }
    }
    let edges = edges.into_iter().map(|(from, to)| (from, to as u32));
    Components::new(&Groups::new(stages.len() + theory.rules.atom_count(), edges))
}
