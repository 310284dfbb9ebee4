//! A plan as the world view that it stands for.

use std::sync::Arc;

use elpis_grounder::Symbol;
use elpis_planner::ActionId;
use rustc_hash::FxHashMap;

use super::signals::Signals;
use super::system::System;
use crate::search::circuit::{GateId, Signal};
use crate::search::planning::compile::{Cofactors, Draft};

/// It speaks of the atoms of the one step. Steps count from 1.
pub(crate) struct Plan {
    pub(crate) steps: usize,
    /// Each guess that holds exactly if a decision is taken, or is not: its place among the
    /// program's subjective atoms, and whether it holds at a step without that decision.
    pub(crate) guesses: Arc<[(usize, bool)]>,
    /// The steps and the places among the `guesses` where it is the other way.
    pub(crate) taken: Vec<(usize, usize)>,
    /// The shown atoms that hold, each with its step, if no run shows any other.
    pub(crate) shown: Option<Vec<(Symbol, usize)>>,
    /// Whether a step has nothing to choose, so that there is no other world view.
    pub(crate) is_unique: bool,
}

/// Tells what the actions come to in the program's terms.
pub(super) struct Reporter {
    cofactors: Cofactors,
    guesses: Arc<[(usize, bool)]>,
    /// By decision: the places of its guesses.
    guesses_of: FxHashMap<GateId, Vec<usize>>,
    /// The shown atoms of step 0, if they are the same in all runs.
    start: Option<Vec<Symbol>>,
    /// The shown atoms of the step: those that idling may show, and by gate the others.
    standing: Vec<(Symbol, Signal)>,
    raised: FxHashMap<GateId, Vec<(Symbol, Signal)>>,
}

impl Reporter {
    /// `None` unless the subjective atoms tell each decision.
    pub(super) fn new(
        Signals { shown: [start, shown], guesses, .. }: Signals,
        system: &System,
        cofactors: Cofactors,
    ) -> Option<Self> {
        let mut guesses_of: FxHashMap<_, _> =
            system.decisions.iter().map(|it| (it.gate(), Vec::new())).collect();
        let mut telling = Vec::new();
        for (place, signal) in guesses {
            if let Some(own) = guesses_of.get_mut(&signal.gate()) {
                own.push(telling.len());
                telling.push((place, !signal.is_positive()));
            }
        }
        guesses_of.values().all(|own| !own.is_empty()).then_some(())?;
        let (mut standing, mut raised) = (Vec::new(), FxHashMap::<_, Vec<_>>::default());
        for atom @ (_, signal) in shown {
            let is_standing = cofactors.idle(signal) != Signal::FALSE;
            if is_standing { &mut standing } else { raised.entry(signal.gate()).or_default() }
                .push(atom);
        }
        let mut holding = Vec::new();
        let start = select(start.iter().copied(), |atom| holding.push(atom)).map(|()| holding);
        Some(Self { cofactors, guesses: telling.into(), guesses_of, start, standing, raised })
    }

    pub(super) fn plan(
        &mut self,
        actions: &[ActionId],
        draft: &Draft,
        system: &mut System,
    ) -> Plan {
        let mut shown: Option<Vec<_>> =
            self.start.as_ref().map(|all| all.iter().map(|&atom| (atom, 0)).collect());
        let mut taken = Vec::new();
        for (step, action) in (1..).zip(actions) {
            let mut leaves = draft.actions[action.index()].decisions.clone();
            taken.extend(
                leaves.iter().flat_map(|it| &self.guesses_of[&it.gate()]).map(|&it| (step, it)),
            );
            leaves.extend((step == actions.len()).then_some(system.query));
            self.cofactors.take(&leaves, &mut system.circuit);
            let raised =
                self.cofactors.changes().iter().filter_map(|it| self.raised.get(&it.0)).flatten();
            let values =
                self.standing.iter().chain(raised).map(|it| (it.0, self.cofactors.value(it.1)));
            shown.take_if(|shown| select(values, |atom| shown.push((atom, step))).is_none());
        }
        let (guesses, is_unique) = (self.guesses.clone(), system.decisions.is_empty());
        Plan { steps: actions.len(), guesses, taken, shown, is_unique }
    }
}

/// Calls `add` on the atoms that are true. `None` if one is not constant.
fn select(
    mut atoms: impl Iterator<Item = (Symbol, Signal)>,
    mut add: impl FnMut(Symbol),
) -> Option<()> {
    atoms.try_for_each(|(atom, value)| {
        if value == Signal::TRUE {
            add(atom);
        }
        value.is_constant().then_some(())
    })
}
