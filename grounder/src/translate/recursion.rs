//! Recursion through aggregates and conditional literals that are not monotone.
//!
//! Under gringo's meaning (Ferraris's), such a construct supports an atom only if it holds in
//! every smaller candidate, so it can depend on an atom being *absent from that candidate*. `not a`
//! cannot say that, as it is read in the answer set itself: `a :- #sum { 1 : a; -1,x : a } >= 0.`
//! has the answer set {a}, which is lost if the second `a` becomes `not a`.
//!
//! Saturation can (Alviano, Faber and Gebser, *Rewriting recursive aggregates in answer set
//! programming: back to monotonicity*, TPLP 2015). For the construct's atom `x`, `a` gets a twin:
//!
//! ```text
//! twin :- not a.   twin :- x.   a ; twin :- not not x.
//! ```
//!
//! That makes a head cycle, so it is kept for the atoms on a positive cycle with `x`. An edge from
//! `K a` to `a` counts, since K15 reads `K a` as `K a, a`.

use rustc_hash::FxHashMap;

use super::circuit::Circuit;
use crate::flat::Collector;
use crate::graph::{AtomComponents, Edges};
use crate::ground::{Atom, Knowledge, Lit, Rule, Rules};
use crate::instantiate::{Collection, Draft, Mark};

/// The positive components of the ground program, if some construct may be on a cycle.
pub(super) struct Recursion(Option<Cycles>);

/// The components of the atoms from `first` on. No cycle leads through an earlier step.
struct Cycles {
    components: AtomComponents,
    first: usize,
}

/// The atoms that are on a positive cycle with the requests on one set.
#[derive(Clone, Copy)]
pub(super) struct Cycle<'a>(Option<(&'a Cycles, Atom)>);

/// The twins for one construct.
pub(super) struct Saturation<'a> {
    head: Atom,
    cycle: Cycle<'a>,
    twins: FxHashMap<Atom, Atom>,
}

impl Recursion {
    pub(super) fn new<'a>(
        collections: impl Iterator<Item = (&'a Collector, &'a Collection)> + Clone,
        knowledge: &[Knowledge],
        draft: &Draft,
    ) -> Self {
        let supporting =
            collections.filter(|it| it.0.test.as_ref().is_some_and(|test| !test.classical));
        let may_recur = |it: &Collection| it.grows || !knowledge.is_empty();
        if !supporting.clone().any(|it| may_recur(it.1) && !it.1.is_plain_conjunction()) {
            return Self(None);
        }
        let mut edges: Vec<_> =
            knowledge.iter().filter(|it| it.negations == 0).map(|it| (it.atom, it.about)).collect();
        for (_, collection) in supporting {
            let contents = collection.contents();
            for set in 0..contents.set_count() {
                // The first request stands for the set, which keeps the edges linear.
                let Some((first, _)) = contents.requests(set).next() else { continue };
                edges.extend(contents.requests(set).skip(1).map(|(atom, _)| (atom, first)));
                for element in contents.elements(set) {
                    let lits =
                        element.condition.iter().chain(&element.consequence).copied().flatten();
                    edges.extend(
                        lits.filter(|lit| lit.is_positive()).map(|lit| (first, lit.atom())),
                    );
                }
            }
        }
        Self(Some(Cycles::new(&draft.rules, draft.start, edges)))
    }

    /// The cycle through the first request on a set.
    pub(super) fn through(&self, first: Atom) -> Cycle<'_> {
        Cycle(self.0.as_ref().map(|components| (components, first)))
    }
}

impl Cycles {
    fn new(rules: &Rules, start: Mark, edges: Vec<(Atom, Atom)>) -> Self {
        let first = start.atoms;
        if first == 0 {
            return Self { components: AtomComponents::new(rules, Edges::Positive, edges), first };
        }
        let mut own = Rules::with_atoms(rules.atom_count() - first);
        for rule in rules.since(start.rules) {
            let head: Vec<_> = rule.head.iter().filter_map(|&it| shifted(it, first)).collect();
            let positive = rule.body.iter().filter(|lit| lit.is_positive());
            let body = positive.filter_map(|lit| Some(shifted(lit.atom(), first)?.positive()));
            own.push(Rule::choice(&head, &body.collect::<Vec<_>>()));
        }
        let edges =
            edges.into_iter().filter_map(|it| shifted(it.0, first).zip(shifted(it.1, first)));
        Self { components: AtomComponents::new(&own, Edges::Positive, edges), first }
    }

    fn together(&self, a: Atom, b: Atom) -> bool {
        let pair = shifted(a, self.first).zip(shifted(b, self.first));
        pair.is_some_and(|(a, b)| self.components.together(a, b))
    }
}

fn shifted(atom: Atom, first: usize) -> Option<Atom> {
    atom.index().checked_sub(first).map(Atom::from_index)
}

impl Cycle<'_> {
    fn contains(self, lit: Lit) -> bool {
        lit.is_positive()
            && self.0.is_some_and(|(components, atom)| components.together(atom, lit.atom()))
    }

    pub(super) fn touches(self, formula: &[&[Lit]]) -> bool {
        self.0.is_some() && formula.iter().copied().flatten().any(|&lit| self.contains(lit))
    }
}

impl<'a> Saturation<'a> {
    pub(super) fn new(head: Atom, cycle: Cycle<'a>) -> Self {
        Self { head, cycle, twins: FxHashMap::default() }
    }

    /// A literal that holds in each candidate in which `formula` does not.
    pub(super) fn refute(&mut self, formula: &[&[Lit]], circuit: &mut Circuit) -> Lit {
        let mut refuted = Vec::new();
        for &conjunction in formula {
            let absent: Vec<Lit> =
                conjunction.iter().map(|&lit| self.absent(lit, circuit)).collect();
            refuted.push(circuit.some(&absent));
        }
        circuit.all(&refuted)
    }

    fn absent(&mut self, lit: Lit, circuit: &mut Circuit) -> Lit {
        if !self.cycle.contains(lit) {
            return circuit.not(lit);
        }
        let twin = self.twins.entry(lit.atom()).or_insert_with(|| {
            let (twin, holds) = (circuit.new_atom(), circuit.not(self.head.negative()));
            circuit.rule(&[twin], &[!lit]);
            circuit.rule(&[twin], &[self.head.positive()]);
            circuit.rule(&[lit.atom(), twin], &[holds]);
            twin
        });
        twin.positive()
    }
}
