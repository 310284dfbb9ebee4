//! Reads the stages off the network.
//!
//! Each mutex group is a stage, and so is each decision that is in none. The longer the paths that
//! lead from it, the earlier it comes. Any groups in any order would be sound. Good ones leave little
//! to remember from one stage to the next, and that tells "one action at each step" from "one step
//! for each action".

use std::cmp::Reverse;

use elpis_grounder::graph::{Components, Groups};
use elpis_grounder::ground::Atom;
use index_vec::{IndexVec, index_vec};

use crate::search::circuit::{Gate, GateId, Signal};
use crate::search::planning::compile::{MutexGroup, Network, mutex_groups};
use crate::search::runtime::{Bits, key};

key! {
    /// A number of stages, and so the stage that follows them.
    Depth
}

/// A gate with inputs of this many depths gathers them as they come, and does not wait for all.
const GATHERING_DEPTHS: usize = 4;

/// Whether a gate with inputs of these depths is one of those.
pub(super) fn gathers(depths: impl Iterator<Item = Depth>) -> bool {
    let (mut seen, mut count) = ([Depth::new(0); GATHERING_DEPTHS], 1);
    for depth in depths {
        if !seen.contains(&depth) {
            let Some(free) = seen.get_mut(count) else { return true };
            (*free, count) = (depth, count + 1);
        }
    }
    false
}

pub(super) struct Order {
    pub(super) groups: IndexVec<Depth, Vec<(Atom, Signal)>>,
    /// By gate: after how many stages it has its value.
    pub(super) depths: IndexVec<GateId, Depth>,
    /// By gate that counts to two within one group: it is false.
    pub(super) never: Bits<GateId>,
    /// For how many stages the decisions must be remembered in sum, and all gates.
    remembered: usize,
    state_size: usize,
}

impl Order {
    /// The stages, unless they would have to remember most decisions.
    pub(super) fn new(network: &Network) -> Option<Self> {
        let best = Self::best(network);
        let allowed = network.decisions.len() * (best.groups.len() / 8).max(1);
        (!best.groups.is_empty() && best.remembered <= allowed).then_some(best)
    }

    pub(super) fn best(network: &Network) -> Self {
        let heights = heights(network);
        let mut groups = mutex_groups(network);
        groups.sort_by_key(|(members, _)| members.len());
        let mut best = Self::arrange(cover(groups.iter().rev(), &heights, network), network);
        // Most encodings leave no doubt, and each further try is a pass over the whole network.
        if best.remembered > network.decisions.len() / 8 {
            let covers = [
                cover(groups.iter().rev(), &heights, network),
                cover(groups.iter(), &heights, network),
            ];
            let repaired = covers.clone().map(|groups| after_what_they_read(groups, network));
            let others = covers
                .into_iter()
                .skip(1)
                .chain(repaired)
                .map(|groups| Self::arrange(groups, network));
            best = others.fold(best, |a, b| if b.state_size < a.state_size { b } else { a });
        }
        best
    }

    /// The stages for these groups in this order.
    pub(super) fn arrange(groups: Vec<MutexGroup>, network: &Network) -> Self {
        let circuit = &network.circuit;
        let mut depths = index_vec![Depth::new(0); circuit.ids().len()];
        for (stage, (members, _)) in groups.iter().enumerate() {
            members.iter().for_each(|&leaf| depths[leaf] = Depth::new(stage + 1));
        }
        for id in circuit.ids() {
            let deepest = circuit.gate(id).inputs().map(|input| depths[input.gate()]).max();
            depths[id] = deepest.unwrap_or(depths[id]);
        }
        let named = |&leaf: &GateId| match circuit.gate(leaf) {
            Gate::Input(atom) => (*atom, Signal::of(leaf)),
            _ => unreachable!("a group holds decisions"),
        };
        let lifetimes = lifetimes(&depths, network);
        Self {
            groups: groups.iter().map(|(members, _)| members.iter().map(named).collect()).collect(),
            never: Bits::of(depths.len(), groups.iter().filter_map(|&(_, gate)| gate)),
            remembered: network.decisions.iter().map(|(_, leaf)| lifetimes[leaf.gate()]).sum(),
            state_size: lifetimes.iter().sum(),
            depths,
        }
    }
}

/// Each group that overlaps no earlier one, and the other decisions on their own, highest first.
fn cover<'a>(
    groups: impl Iterator<Item = &'a MutexGroup>,
    heights: &IndexVec<GateId, u32>,
    network: &Network,
) -> Vec<MutexGroup> {
    let mut taken = Bits::new(heights.len());
    let mut cover: Vec<MutexGroup> = Vec::new();
    for group @ (members, _) in groups {
        if !members.iter().any(|&member| taken.contains(member)) {
            members.iter().for_each(|&member| taken.set(member, true));
            cover.push(group.clone());
        }
    }
    let leaves = network.decisions.iter().map(|(_, leaf)| leaf.gate());
    cover.extend(leaves.filter(|&leaf| !taken.contains(leaf)).map(|leaf| (vec![leaf], None)));
    cover.sort_by_cached_key(|(all, _)| (Reverse(all.iter().map(|&g| heights[g]).max()), all[0]));
    cover
}

/// Moves each group behind those that its decisions are combined with. Heights alone put a first step
/// too late if all that it does is then merely inherited.
fn after_what_they_read(groups: Vec<MutexGroup>, network: &Network) -> Vec<MutexGroup> {
    let circuit = &network.circuit;
    let mut group_of = index_vec![None; circuit.ids().len()];
    for (group, (members, _)) in groups.iter().enumerate() {
        members.iter().for_each(|&leaf| group_of[leaf] = Some(group));
    }
    // The groups are the first nodes, so that those which need not wait keep their order.
    let node = |gate: GateId| group_of[gate].unwrap_or(groups.len() + gate.index()) as u32;
    let mut edges = Vec::new();
    for id in circuit.ids() {
        let inputs = || circuit.gate(id).inputs().map(Signal::gate);
        edges.extend(inputs().map(|input| (node(id) as usize, node(input))));
        let mut read = inputs().filter_map(|input| group_of[input]);
        if let Some(group) = read.next().filter(|&group| read.all(|other| other == group)) {
            edges.push((group, node(id)));
        }
    }
    let order = Components::new(&Groups::new(groups.len() + group_of.len(), edges));
    let mut groups: Vec<_> = groups.into_iter().enumerate().collect();
    groups.sort_by_key(|&(group, _)| order.of(group));
    groups.into_iter().map(|(_, group)| group).collect()
}

/// By gate: for how many stages its value must be remembered.
fn lifetimes(depths: &IndexVec<GateId, Depth>, network: &Network) -> IndexVec<GateId, usize> {
    let mut lifetimes = index_vec![0; depths.len()];
    for id in network.circuit.ids() {
        let inputs = || network.circuit.gate(id).inputs().map(Signal::gate);
        if !gathers(inputs().map(|input| depths[input])) {
            for input in inputs().filter(|&input| depths[input] > 0) {
                lifetimes[input] = lifetimes[input].max((depths[id] - depths[input]).index());
            }
        }
    }
    lifetimes
}

/// By gate: the length of the longest path from it.
fn heights(network: &Network) -> IndexVec<GateId, u32> {
    let mut heights = index_vec![0; network.circuit.ids().len()];
    network.roots().for_each(|root| heights[root.gate()] = 1);
    for id in network.circuit.ids().rev() {
        let height = heights[id];
        for input in network.circuit.gate(id).inputs().filter(|_| height > 0) {
            heights[input.gate()] = heights[input.gate()].max(height + 1);
        }
    }
    heights
}
