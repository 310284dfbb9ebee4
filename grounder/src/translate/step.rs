//! Translating one step of several. It only appends to the program, in time linear in what it adds.

use std::collections::BTreeMap;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::circuit::Circuit;
use super::directives::{self, Paid};
use super::edges::Graph;
use super::{close_circuit, define_all_tests, open_circuit};
use crate::diagnostic::{Diagnostic, Fallible};
use crate::ground::{Atom, External, Lit, Program};
use crate::host::Monitor;
use crate::instantiate::{Instance, TRUE};
use crate::symbol::{Signature, Symbol};

/// What the earlier steps have put into the program, so that a later one can refer to it.
#[derive(Default, Debug)]
pub(crate) struct Ledger {
    /// The atoms that are still external, with their values.
    pub(crate) externals: BTreeMap<Atom, External>,
    /// The place of each shown symbol in the program's list. One that is always shown has none.
    shown: FxHashMap<Symbol, Option<usize>>,
    /// For each atom, the places of the K atoms about it.
    knowledge: FxHashMap<Symbol, SmallVec<[usize; 2]>>,
    pub(crate) paid: Paid,
    graph: Graph,
}

impl Ledger {
    /// Adds the step that has been instantiated to `program`.
    pub(crate) fn translate(
        &mut self,
        instance: &mut Instance,
        program: &mut Program,
        monitor: &mut Monitor<'_>,
    ) -> Fallible {
        instance.settle_reopened(&mut self.externals, &program.knowledge, monitor)?;
        let first = program.knowledge.len();
        for (place, it) in (first..).zip(&instance.draft.knowledge) {
            self.knowledge.entry(it.2).or_default().push(place);
        }
        let mut circuit = open_circuit(instance, program, monitor)?;
        for &(atom, value) in &circuit.draft.externals {
            self.set_external(atom, value);
        }
        self.externals.extend(circuit.draft.live_externals(&[], &instance.symbols));
        define_all_tests(instance, &program.knowledge[first..], &mut circuit, monitor)?;
        self.graph.extend(&mut circuit, &mut program.lowered, monitor)?;
        directives::exclude_complements(instance, &mut circuit, monitor)?;
        directives::steer(instance, &mut self.paid, &mut circuit, program);
        self.name_atoms(instance, &mut circuit, program, monitor)?;
        for (term, lit) in circuit.shown_terms().0 {
            self.show(term, lit, &mut circuit, program);
        }
        close_circuit(circuit, instance, program);
        Ok(())
    }

    /// Changes the value of an atom if it is external, and says whether it is.
    pub(crate) fn set_external(&mut self, atom: Atom, value: External) -> bool {
        match value {
            External::Released => self.externals.remove(&atom).is_some(),
            _ => self.externals.get_mut(&atom).map(|old| *old = value).is_some(),
        }
    }

    /// Shows the recent atoms, and points earlier K atoms to those that they are about.
    fn name_atoms(
        &mut self,
        Instance { flat, relations, symbols, .. }: &mut Instance,
        circuit: &mut Circuit,
        program: &mut Program,
        monitor: &mut Monitor<'_>,
    ) -> Fallible {
        let is_shown = directives::shown_predicates(flat);
        for ((id, predicate), relation) in flat.predicates.iter().zip(&*relations) {
            let Signature { name, negative, .. } = predicate.signature;
            if predicate.is_helper || !is_shown[id.index()] && self.knowledge.is_empty() {
                continue;
            }
            for (arguments, lit) in relation.recent() {
                let known =
                    symbols.find(name, negative, arguments).and_then(|it| self.knowledge.get(&it));
                known
                    .into_iter()
                    .flatten()
                    .for_each(|&it| program.knowledge[it].about = lit.atom());
                if is_shown[id.index()] {
                    let symbol = symbols.apply(name, negative, arguments).map_err(|error| {
                        Diagnostic::large_term(predicate.first_use.unwrap_or_default(), error)
                    })?;
                    self.show(symbol, lit, circuit, program);
                }
                monitor.spend(4, || circuit.memory() + self.memory())?;
            }
        }
        Ok(())
    }

    fn show(&mut self, symbol: Symbol, lit: Lit, circuit: &mut Circuit, program: &mut Program) {
        match self.shown.entry(symbol) {
            Entry::Vacant(entry) => {
                entry.insert((lit != TRUE).then_some(program.shown.len()));
                program.show(symbol, lit);
            }
            Entry::Occupied(entry) => {
                if let Some(place) = *entry.get() {
                    program.shown[place].1 = circuit.some(&[program.shown[place].1, lit]);
                }
            }
        }
    }

    /// The bytes held, near enough.
    pub(crate) fn memory(&self) -> usize {
        32 * (self.externals.len() + self.shown.len() + self.knowledge.len() + self.paid.len())
    }
}
