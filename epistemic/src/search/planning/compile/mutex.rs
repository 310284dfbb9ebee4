//! Mutex groups: sets of decisions of which at most one is taken, such as the actions of a step.

use rustc_hash::FxHashSet;

use super::network::Network;
use crate::search::circuit::{Circuit, Gate, GateId, Signal};

/// Decisions that exclude each other, and the gate that says so, if it is just one.
pub(crate) type MutexGroup = (Vec<GateId>, Option<GateId>);

/// The sets of decisions of which a condition allows one, or that conditions exclude in pairs.
pub(crate) fn mutex_groups(network: &Network) -> Vec<MutexGroup> {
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
        pairs.extend(
            rivals(gate, circuit).filter(|pair| pair.iter().copied().all(is_decision)).map(ordered),
        );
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

/// The pairs in a conjunction of one signal and any of some others, as in `:- do(a), -do(a).` where
/// each other action derives `-do(a)`.
fn rivals<'a>(gate: &Gate, circuit: &'a Circuit) -> impl Iterator<Item = [Signal; 2]> + use<'a> {
    let sides = match gate {
        Gate::And(inputs) if inputs.len() == 2 => {
            vec![[inputs[0], inputs[1]], [inputs[1], inputs[0]]]
        }
        _ => Vec::new(),
    };
    let is_any =
        |any: Signal| !any.is_positive() && matches!(circuit.gate(any.gate()), Gate::And(_));
    let sides = sides.into_iter().filter(move |&[_, any]| is_any(any));
    sides.flat_map(|[one, any]| circuit.gate(any.gate()).inputs().map(move |other| [one, !other]))
}

fn ordered([a, b]: [Signal; 2]) -> (GateId, GateId) {
    (a.min(b).gate(), a.max(b).gate())
}

/// Disjoint cliques, found greedily.
fn cliques(mut pairs: Vec<(GateId, GateId)>) -> Vec<Vec<GateId>> {
    pairs.sort_unstable();
    pairs.dedup();
    pairs.retain(|pair| pair.0 != pair.1);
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
