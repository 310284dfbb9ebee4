//! FAEEL: the G91 world views that have no unfounded set.
//!
//! An unfounded set is a family of pairs `(X, I)` that may lean on each other through `K a`. It
//! can be cut down to the lowest component that it meets, where `K a` counts as depending on `a`.
//! That component has a cycle through some `K a`, or the answer sets would not be stable. So
//! without such cycles there is nothing to do, and with them there are two checks.
//!
//! The [rewriting](crate::search::translate::founded) of the generator's rules rejects every family
//! of one pair. On a component of definable atoms without disjunctions that is all there is to check,
//! because the answer sets agree there and the pairs merge into one. A disjunction supports the
//! union of two sets without supporting either, even where a constraint makes both its heads definable.
//!
//! Elsewhere `a; b. a :- &k{b}. b :- &k{a}.` shows that pairs can need each other. [`Foundedness`]
//! starts by suspecting every known atom on such a cycle. It asks a solver which suspects are in
//! some `X` while the knowledge of all suspects is withheld, and clears the others. If a round
//! clears none, the rest are unfounded.

use bitvec::bitvec;
use bitvec::vec::BitVec;
use elpis_grounder::graph::{AtomComponents, Groups};
use elpis_grounder::ground::{Atom, Lit, RuleId, Rules};
use index_vec::IndexVec;

use super::{Candidate, Failure, Fault};
use crate::search::circuit::{Circuit, Signal, external_support};
use crate::search::runtime::{AtomSet, Bits, Context, Engine, Fallible, key};
use crate::search::split::Problem;
use crate::search::theory::{Modules, Subjective, Theory};

key! {
    /// One of the subjective atoms whose support is in doubt.
    SuspectId
}

pub(super) struct Foundedness {
    /// Its answer sets are the pairs `(X, I)`, with `X` unfounded or empty.
    pub(super) engine: Engine,
    components: AtomComponents,
    suspects: IndexVec<SuspectId, Suspect>,
    /// By atom: the rules that have it in a body of subjective literals alone.
    shortcuts: Groups<RuleId>,
    /// By atom: the suspects that are it or are about it.
    suspects_of: Groups<SuspectId>,
    modules: Modules,
}

struct Suspect {
    k: Subjective,
    /// Assumed to withhold `K a`.
    withheld: Atom,
    /// Holds if `a` is in `X`.
    removed: Lit,
}

impl Foundedness {
    /// The check, unless the generator alone rules out every unfounded set.
    pub(super) fn new(problem: &Problem, context: &Context) -> Option<Self> {
        let Problem { theory, definable, .. } = problem;
        let rules = &theory.rules;
        let (components, mut cyclic) = theory.self_support()?;
        let members = components.members();
        let mut checked = bitvec![0; members.keys().len()];
        cyclic.iter().for_each(|k| checked.set(components.of(k.atom), true));
        let disjunctions = rules.iter().filter(|rule| !rule.choice && rule.head.len() > 1);
        let disjoined = AtomSet::of(rules.atom_count(), disjunctions.flat_map(|r| r.head).copied());
        let merges = |&atom: &Atom| definable.contains(atom) && !disjoined.contains(atom);
        checked &= members.iter().map(|members| !members.iter().all(merges)).collect::<BitVec>();
        cyclic.retain(|k| checked[components.of(k.atom)]);
        cyclic.first()?;

        let mut engine = context.solvers.engine(rules, theory.subjective_atoms());
        let suspects = encode(rules, &cyclic, |atom| checked[components.of(atom)], &mut engine);
        let subjective = AtomSet::of(rules.atom_count(), theory.subjective_atoms());
        let shortcuts = rules
            .enumerate()
            .filter(|(_, rule)| !rule.choice && rule.head.len() == 1)
            .filter(|(_, rule)| rule.body.iter().all(|lit| subjective.contains(lit.atom())))
            .flat_map(|(id, rule)| rule.body.iter().map(move |lit| (lit.atom().index(), id)));
        let mentions = suspects
            .iter_enumerated()
            .flat_map(|(id, s)| [(s.k.atom.index(), id), (s.k.literal.atom().index(), id)]);
        Some(Self {
            engine,
            shortcuts: Groups::new(rules.atom_count(), shortcuts),
            suspects_of: Groups::new(rules.atom_count(), mentions),
            modules: Modules::new(rules, |_| true, |atom| subjective.contains(atom), []),
            components,
            suspects,
        })
    }

    /// The failure of a candidate that is a G91 world view, if it is unfounded.
    pub(super) fn test(
        &mut self,
        theory: &Theory,
        candidate: &Candidate,
        context: &mut Context,
    ) -> Fallible<Option<Failure>> {
        let guess: Vec<_> = theory.subjective_atoms().map(|atom| candidate.literal(atom)).collect();
        let mut suspected: Bits<SuspectId> =
            self.suspects.iter().map(|s| candidate.contains(s.k.atom)).collect();
        context.statistics.foundedness_checks += u64::from(!suspected.is_empty());
        loop {
            let open: Vec<_> = suspected.iter().collect();
            let lowest = open.iter().map(|&id| self.components.of(self.suspects[id].k.atom)).min();
            let Some(lowest) = lowest else { return Ok(None) };
            let suspects = self.suspects.iter_enumerated();
            let withheld = suspects.map(|(id, s)| Lit::new(s.withheld, suspected.contains(id)));
            let assumptions: Vec<_> = guess.iter().copied().chain(withheld).collect();
            let kept: Vec<_> = open.iter().map(|&id| !self.suspects[id].removed).collect();
            let founded = self.engine.cautious(&assumptions, &kept)?.expect("X may be empty");
            if founded.not_any() {
                let nogoods = vec![self.nogood(lowest, &theory.rules, candidate)];
                return Ok(Some(Failure { fault: Fault::Unfounded, nogoods }));
            }
            let cleared = founded.iter_ones().map(|index| open[index]).collect();
            self.clear(cleared, &mut suspected, &theory.rules, candidate);
        }
    }

    /// Clears suspects, and all that rules over subjective literals derive from them. Otherwise a
    /// chain of such rules would take one round of the solver for each link.
    fn clear(
        &self,
        mut cleared: Vec<SuspectId>,
        suspected: &mut Bits<SuspectId>,
        rules: &Rules,
        candidate: &Candidate,
    ) {
        while let Some(suspect) = cleared.pop() {
            if !suspected.remove(suspect) {
                continue;
            }
            let is_withheld = |lit: Lit| {
                lit.is_positive()
                    && self.suspects_of[lit.atom().index()].iter().any(|&id| suspected.contains(id))
            };
            for &id in &self.shortcuts[self.suspects[suspect].k.atom.index()] {
                let rule = rules.get(id);
                if rule.body.iter().all(|&lit| candidate.satisfies(lit) && !is_withheld(lit)) {
                    cleared.extend(&self.suspects_of[rule.head[0].index()]);
                }
            }
        }
    }

    /// The component is unfounded by itself, and stays so under any guess that agrees on what its
    /// modules read.
    fn nogood(&self, component: usize, rules: &Rules, candidate: &Candidate) -> Vec<Lit> {
        let members = &self.components.members()[component];
        let mut modules: Vec<_> =
            members.iter().filter_map(|&atom| self.modules.of(atom)).collect();
        modules.sort_unstable();
        modules.dedup();
        let ids = modules.iter().flat_map(|&module| self.modules.rules(module));
        let read = ids.flat_map(|&id| rules.get(id).body).map(|lit| lit.atom());
        let subjective = read.filter(|&atom| self.modules.of(atom).is_none());
        subjective.map(|atom| candidate.literal(atom)).collect()
    }

    /// The bytes held beside the solver, near enough: seven tables by atom, and one by rule.
    pub(super) fn memory(&self) -> usize {
        let tables = 7 * self.shortcuts.keys().len() + self.modules.members().count();
        tables * size_of::<u32>() + size_of_val(&self.suspects.raw[..])
    }
}

/// Adds to the engine a choice of `X` among the true atoms that are `checked`, and the constraint
/// that no rule supports `X`.
fn encode(
    rules: &Rules,
    cyclic: &[Subjective],
    checked: impl Fn(Atom) -> bool,
    engine: &mut Engine,
) -> IndexVec<SuspectId, Suspect> {
    let mut circuit = Circuit::default();
    let values: Vec<_> = rules.atoms().map(|atom| circuit.input(atom.positive())).collect();
    let mut removed = vec![Signal::FALSE; rules.atom_count()];
    for atom in rules.atoms().filter(|&atom| checked(atom)) {
        let picked = circuit.free();
        removed[atom.index()] = circuit.and([picked, values[atom.index()]]);
    }
    let suspects = cyclic.iter().map(|&k| {
        let withheld = engine.new_input();
        removed[k.atom.index()] = circuit.input(withheld.positive());
        Suspect { k, withheld, removed: circuit.emit(removed[k.literal.atom().index()], engine) }
    });
    let suspects = suspects.collect();
    let value = |lit: Lit| {
        if lit.is_positive() { values[lit.atom().index()] } else { !values[lit.atom().index()] }
    };
    for rule in rules.iter() {
        let support = external_support(rule, value, |atom| removed[atom.index()], &mut circuit);
        circuit.require_any(&[!support], engine);
    }
    suspects
}
