//! Reads the stages off the network.
//!
//! A *cell* is a set of decisions of which at most one is taken, or a decision on its own. Each cell
//! is a stage, and the longer the paths that lead from it, the earlier it comes. Any cells in any
//! order would be sound. Good ones leave little to remember from one stage to the next, and that
//! tells "one action at each step" from "one step for each action".

use std::cmp::Reverse;

use elpis_grounder::graph::{Components, Groups};
use elpis_grounder::ground::Atom;
use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashSet;

use super::network::Network;
use crate::search::circuit::{Gate, GateId, Signal};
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

pub(super) struct Cells {
    pub(super) cells: IndexVec<Depth, Vec<(Atom, Signal)>>,
    /// By gate: after how many stages it has its value.
    pub(super) depths: IndexVec<GateId, Depth>,
    /// By gate that counts to two within one cell: it is false.
    pub(super) never: Bits<GateId>,
    /// For how many stages the decisions must be remembered in sum, and all gates.
    remembered: usize,
    state_size: usize,
}

/// Decisions that exclude each other, and the gate that says so, if it is just one.
type Group = (Vec<GateId>, Option<GateId>);

impl Cells {
    /// The stages, unless they would have to remember most decisions.
    pub(super) fn new(network: &Network) -> Option<Self> {
        let heights = heights(network);
        let mut groups = exclusive_groups(network);
        groups.sort_by_key(|(members, _)| members.len());
        let mut best = Self::arrange(cover(groups.iter().rev(), &heights, network), network);
        // Most encodings leave no doubt, and each further try is a pass over the whole network.
        if best.remembered > network.decisions.len() / 8 {
            let covers = [
                cover(groups.iter().rev(), &heights, network),
                cover(groups.iter(), &heights, network),
            ];
            let repaired = covers.clone().map(|cells| after_what_they_read(cells, network));
            let others = covers
                .into_iter()
                .skip(1)
                .chain(repaired)
                .map(|cells| Self::arrange(cells, network));
            best = [best].into_iter().chain(others).min_by_key(|cells| cells.state_size)?;
        }
        let allowed = network.decisions.len() * (best.cells.len() / 8).max(1);
        (!best.cells.is_empty() && best.remembered <= allowed).then_some(best)
    }

    /// The stages for these cells in this order.
    fn arrange(groups: Vec<Group>, network: &Network) -> Self {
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
            _ => unreachable!("a cell holds decisions"),
        };
        let lifetimes = lifetimes(&depths, network);
        Self {
            cells: groups.iter().map(|(members, _)| members.iter().map(named).collect()).collect(),
            never: Bits::of(depths.len(), groups.iter().filter_map(|&(_, gate)| gate)),
            remembered: network.decisions.iter().map(|(_, leaf)| lifetimes[leaf.gate()]).sum(),
            state_size: lifetimes.iter().sum(),
            depths,
        }
    }
}

/// Each group that overlaps no earlier one, and the other decisions on their own, highest first.
fn cover<'a>(
    groups: impl Iterator<Item = &'a Group>,
    heights: &IndexVec<GateId, u32>,
    network: &Network,
) -> Vec<Group> {
    let mut taken = Bits::new(heights.len());
    let mut cells: Vec<Group> = Vec::new();
    for group @ (members, _) in groups {
        if !members.iter().any(|&member| taken.contains(member)) {
            members.iter().for_each(|&member| taken.set(member, true));
            cells.push(group.clone());
        }
    }
    let leaves = network.decisions.iter().map(|(_, leaf)| leaf.gate());
    cells.extend(leaves.filter(|&leaf| !taken.contains(leaf)).map(|leaf| (vec![leaf], None)));
    cells
        .sort_by_cached_key(|(cell, _)| (Reverse(cell.iter().map(|&g| heights[g]).max()), cell[0]));
    cells
}

/// Moves each cell behind those that its decisions are combined with. Heights alone put a first step
/// too late if all that it does is then merely inherited.
fn after_what_they_read(cells: Vec<Group>, network: &Network) -> Vec<Group> {
    let circuit = &network.circuit;
    let mut cell_of = index_vec![None; circuit.ids().len()];
    for (cell, (members, _)) in cells.iter().enumerate() {
        members.iter().for_each(|&leaf| cell_of[leaf] = Some(cell));
    }
    // The cells are the first nodes, so that those which need not wait keep their order.
    let node = |gate: GateId| cell_of[gate].unwrap_or(cells.len() + gate.index()) as u32;
    let mut edges = Vec::new();
    for id in circuit.ids() {
        let inputs = || circuit.gate(id).inputs().map(Signal::gate);
        edges.extend(inputs().map(|input| (node(id) as usize, node(input))));
        let mut read = inputs().filter_map(|input| cell_of[input]);
        if let Some(cell) = read.next().filter(|&cell| read.all(|other| other == cell)) {
            edges.push((cell, node(id)));
        }
    }
    let order = Components::new(&Groups::new(cells.len() + cell_of.len(), edges));
    let mut cells: Vec<_> = cells.into_iter().enumerate().collect();
    cells.sort_by_key(|&(cell, _)| order.of(cell));
    cells.into_iter().map(|(_, group)| group).collect()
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

/// The sets of decisions of which a condition allows one, or that conditions exclude in pairs.
fn exclusive_groups(network: &Network) -> Vec<Group> {
    let circuit = &network.circuit;
    let is_decision =
        |s: Signal| s.is_positive() && matches!(circuit.gate(s.gate()), Gate::Input(_));
    let mut groups = Vec::new();
    let mut pairs = Vec::new();
    for condition in
        network.conditions.iter().filter(|c| !c.is_knowledge && !c.signal.is_positive())
    {
        let (id, gate) = (condition.signal.gate(), circuit.gate(condition.signal.gate()));
        let members: Vec<_> = gate.inputs().map(Signal::gate).collect();
        match gate {
            _ if !gate.inputs().all(is_decision) || !members.is_sorted_by(|a, b| a < b) => {}
            Gate::And(_) if members.len() == 2 => pairs.push((members[0], members[1])),
            Gate::Sum(bound, terms) if terms.iter().all(|t| t.1 < *bound && 2 * t.1 >= *bound) => {
                groups.push((members, Some(id)));
            }
            _ => {}
        }
    }
    groups.extend(cliques(pairs).into_iter().map(|members| (members, None)));
    groups
}

/// Disjoint cliques, found greedily.
fn cliques(mut pairs: Vec<(GateId, GateId)>) -> Vec<Vec<GateId>> {
    pairs.sort_unstable();
    let edges: FxHashSet<_> = pairs.iter().copied().collect();
    let mut taken = FxHashSet::default();
    let mut cliques = Vec::new();
    for neighbours in pairs.chunk_by(|a, b| a.0 == b.0) {
        let grow = |others: &mut dyn Iterator<Item = &(GateId, GateId)>| {
            let mut clique = vec![neighbours[0].0];
            for &(_, next) in others.filter(|(_, next)| !taken.contains(next)) {
                if clique.iter().all(|&other| edges.contains(&(next.min(other), next.max(other)))) {
                    clique.push(next);
                }
            }
            clique
        };
        if !taken.contains(&neighbours[0].0) {
            // The first neighbour may be the odd one out, such as the same action a step later.
            let tries = [grow(&mut neighbours.iter()), grow(&mut neighbours.iter().rev())];
            let clique = tries.into_iter().max_by_key(Vec::len).expect("there are two");
            taken.extend(clique.iter().copied());
            cliques.push(clique);
        }
    }
    cliques
}
