//! FAEEL: the G91 world views that have no unfounded set.
//!
//! An unfounded set is a family of pairs `(X, I)` that may lean on each other through `K a`. It
//! can be cut down to the lowest component that it meets, where `K a` counts as depending on `a`.
//! That component has a cycle through some `K a`, or the answer sets would not be stable. So
//! without such cycles there is nothing to do, and with them there are two checks.
//!
//! The generator reads `K a` on a cycle as `K a ∧ a`. Its own unfounded-set check then rejects
//! every family of one pair, and learns loop nogoods from it. On a component of uniform atoms that
//! is all there is to check, because the answer sets agree there and the pairs merge into one.
//!
//! Elsewhere `a; b. a :- &k{b}. b :- &k{a}.` shows that pairs can need each other. [`Foundedness`]
//! starts by suspecting every known atom on such a cycle. It asks a solver which suspects are in
//! some `X` while the knowledge of all suspects is withheld, and clears the others. If a round
//! clears none, the rest are unfounded.

use elpis_grounder::graph::{AtomComponents, Edges, Groups};
use elpis_grounder::ground::{Atom, Lit, Rule, RuleId, Rules};

use crate::search::Step;
use crate::search::context::Context;
use crate::search::engine::Engine;
use crate::search::learn::{Circuit, Signal, external_support};
use crate::search::structure::Modules;
use crate::search::theory::{Origin, Subjective, Theory};

/// The positive components, and the subjective atoms that lie on a cycle of one.
fn cycles(theory: &Theory) -> Option<(AtomComponents, Vec<Subjective>)> {
    let supporting = || theory.subjective.iter().filter(|k| k.origin == Origin::Atom);
    supporting().next()?;
    let edges = supporting().map(|k| (k.atom, k.literal.atom()));
    let components = AtomComponents::new(&theory.rules, Edges::Positive, edges);
    let cyclic: Vec<_> =
        supporting().filter(|k| components.together(k.atom, k.literal.atom())).copied().collect();
    (!cyclic.is_empty()).then_some((components, cyclic))
}

/// Gives the generator the theory's rules, with each `K a` on a cycle needing support for `a`.
pub(crate) fn add_founded_rules(theory: &Theory, generator: &mut Engine) {
    let mut topic = vec![None; theory.rules.atom_count()];
    for k in cycles(theory).map_or(Vec::new(), |(_, cyclic)| cyclic) {
        topic[k.atom.index()] = Some(k.literal);
        generator.add_clause(&[k.atom.negative(), k.literal]);
    }
    let mut body = Vec::new();
    for rule in theory.rules.iter() {
        let positive = rule.body.iter().filter(|lit| lit.is_positive());
        body.clear();
        body.extend(
            rule.body.iter().copied().chain(positive.filter_map(|lit| topic[lit.atom().index()])),
        );
        let mut rule: Rule<'_> = rule;
        rule.body = &body;
        generator.add_rule(rule);
    }
}

pub(crate) struct Foundedness {
    /// Its answer sets are the pairs `(X, I)`, with `X` unfounded or empty.
    pub(crate) engine: Engine,
    theory: Theory,
    components: AtomComponents,
    suspects: Vec<Suspect>,
    /// By atom: the rules that have it in a body of subjective literals alone.
    shortcuts: Groups<RuleId>,
    /// By atom: the suspects that are it or are about it.
    suspects_of: Groups<usize>,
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
    pub(crate) fn new(theory: &Theory, uniform: &[bool], context: &Context) -> Option<Self> {
        let (components, mut cyclic) = cycles(theory)?;
        let members = components.members();
        let mut checked = vec![false; members.keys().len()];
        cyclic.iter().for_each(|k| checked[components.of(k.atom)] = true);
        for component in members.keys() {
            checked[component] &= !members[component].iter().all(|atom| uniform[atom.index()]);
        }
        cyclic.retain(|k| checked[components.of(k.atom)]);
        cyclic.first()?;

        let rules = &theory.rules;
        let mut engine = context.workshop.engine(rules, theory.subjective_atoms());
        let suspects = encode(rules, &cyclic, |atom| checked[components.of(atom)], &mut engine);
        let ids = theory.ids_by_atom();
        let is_subjective = |atom: Atom| ids[atom.index()].is_some();
        let shortcuts = rules
            .enumerate()
            .filter(|(_, rule)| !rule.choice && rule.head.len() == 1)
            .filter(|(_, rule)| rule.body.iter().all(|lit| is_subjective(lit.atom())))
            .flat_map(|(id, rule)| rule.body.iter().map(move |lit| (lit.atom().index(), id)));
        let mentions = cyclic
            .iter()
            .zip(0..)
            .flat_map(|(k, i)| [(k.atom.index(), i), (k.literal.atom().index(), i)]);
        Some(Self {
            engine,
            shortcuts: Groups::new(rules.atom_count(), shortcuts),
            suspects_of: Groups::new(rules.atom_count(), mentions),
            modules: Modules::new(rules, |_| true, is_subjective, []),
            theory: theory.clone(),
            components,
            suspects,
        })
    }

    /// Whether the generator's candidate, a G91 world view, is founded. If not, it is blocked.
    pub(crate) fn accepts(&mut self, generator: &mut Engine, context: &mut Context) -> Step<bool> {
        let guess: Vec<_> =
            self.theory.subjective_atoms().map(|atom| generator.literal(atom)).collect();
        let mut suspected: Vec<_> =
            self.suspects.iter().map(|s| generator.holds(s.k.atom.positive())).collect();
        context.statistics.foundedness_checks += u64::from(suspected.contains(&true));
        loop {
            let open: Vec<_> = (0..suspected.len()).filter(|&i| suspected[i]).collect();
            let lowest = open.iter().map(|&i| self.components.of(self.suspects[i].k.atom)).min();
            let Some(lowest) = lowest else { return Ok(true) };
            let withheld =
                self.suspects.iter().zip(&suspected).map(|(s, &is)| Lit::new(s.withheld, is));
            let assumptions: Vec<_> = guess.iter().copied().chain(withheld).collect();
            let kept: Vec<_> = open.iter().map(|&i| !self.suspects[i].removed).collect();
            let founded = self.engine.cautious(&assumptions, &kept)?.expect("X may be empty");
            let cleared: Vec<_> =
                open.into_iter().zip(founded).filter_map(|(i, is)| is.then_some(i)).collect();
            if cleared.is_empty() {
                self.block(lowest, generator);
                return Ok(false);
            }
            self.clear(cleared, &mut suspected, generator);
        }
    }

    /// Clears suspects, and all that rules over subjective literals derive from them. Otherwise a
    /// chain of such rules would take one round of the solver for each link.
    fn clear(&self, mut cleared: Vec<usize>, suspected: &mut [bool], candidate: &Engine) {
        while let Some(suspect) = cleared.pop() {
            if !std::mem::take(&mut suspected[suspect]) {
                continue;
            }
            let is_withheld = |lit: Lit| {
                lit.is_positive()
                    && self.suspects_of[lit.atom().index()].iter().any(|&i| suspected[i])
            };
            for &id in &self.shortcuts[self.suspects[suspect].k.atom.index()] {
                let rule = self.theory.rules.get(id);
                if rule.body.iter().all(|&lit| candidate.holds(lit) && !is_withheld(lit)) {
                    cleared.extend(&self.suspects_of[rule.head[0].index()]);
                }
            }
        }
    }

    /// The component is unfounded by itself, and stays so under any guess that agrees on what its
    /// modules read.
    fn block(&self, component: usize, generator: &mut Engine) {
        let members = &self.components.members()[component];
        let mut modules: Vec<_> =
            members.iter().filter_map(|&atom| self.modules.of(atom)).collect();
        modules.sort_unstable();
        modules.dedup();
        let rules = modules.iter().flat_map(|&module| self.modules.rules(module));
        let read = rules.flat_map(|&id| self.theory.rules.get(id).body).map(|lit| lit.atom());
        let subjective = read.filter(|&atom| self.modules.of(atom).is_none());
        let clause: Vec<_> = subjective.map(|atom| !generator.literal(atom)).collect();
        generator.add_clause(&clause);
    }
}

/// Adds to the engine a choice of `X` among the true atoms that are `checked`, and the constraint
/// that no rule supports `X`.
fn encode(
    rules: &Rules,
    cyclic: &[Subjective],
    checked: impl Fn(Atom) -> bool,
    engine: &mut Engine,
) -> Vec<Suspect> {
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
