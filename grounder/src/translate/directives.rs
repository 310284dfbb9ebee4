//! Strong negation, costs, projection, heuristics and what is shown.

use std::collections::BTreeMap;
use std::hash::Hash;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::circuit::Circuit;
use crate::diagnostic::{Diagnostic, Fallible};
use crate::flat::Flat;
use crate::ground::{Atom, Heuristic, Lit, Program, Weight};
use crate::host::Monitor;
use crate::instantiate::{FALSE, Formula, Guarded, Instance, TRUE};
use crate::symbol::{Signature, Symbol};

/// Adds `:- p, -p.` for each atom that can hold together with its strong negation.
pub(super) fn exclude_complements(
    instance: &Instance,
    circuit: &mut Circuit,
    monitor: &mut Monitor<'_>,
) -> Fallible {
    let predicates = &instance.flat.predicates;
    for (negative, predicate) in predicates.iter().filter(|it| it.1.signature.negative) {
        let Some(positive) = predicates.find(Signature { negative: false, ..predicate.signature })
        else {
            continue;
        };
        let mut pair = [negative, positive].map(|it| &instance.relations[it.index()]);
        pair.sort_by_key(|relation| relation.len());
        // In a later step, either side may be the one that has grown.
        let sides = if pair.iter().all(|it| it.is_new()) { 1 } else { 2 };
        for side in 0..sides {
            for (arguments, lit) in pair[side].recent() {
                circuit.rule(&[], &[lit, pair[1 - side].find(arguments).unwrap_or(FALSE)]);
                monitor.spend(2, || circuit.memory())?;
            }
        }
    }
    Ok(())
}

/// Each distinct item with the disjunction of its conditions, in the order of first occurrence.
fn merge<T: Copy + Eq + Hash>(all: &Guarded<T>) -> (Vec<(T, Formula<'_>)>, FxHashMap<T, usize>) {
    let (mut merged, mut places) = (Vec::new(), FxHashMap::default());
    for (item, condition) in all.iter() {
        let place = *places.entry(item).or_insert_with(|| {
            merged.push((item, Formula::new()));
            merged.len() - 1
        });
        merged[place].1.push(condition);
    }
    (merged, places)
}

/// For each tuple of a cost, the literals that say it is paid. At most one of them holds.
pub(crate) type Paid = FxHashMap<Symbol, SmallVec<[Lit; 1]>>;

/// Adds to what steers the search: costs, projection and heuristics.
pub(super) fn steer(
    instance: &Instance,
    paid: &mut Paid,
    circuit: &mut Circuit,
    program: &mut Program,
) {
    program.add_costs(costs(instance, paid, circuit));
    if let Some(atoms) = projection(instance, &circuit.draft.projected) {
        program.projection.get_or_insert_default().extend(atoms);
    }
    for ((atom, modifier, bias, priority), condition) in circuit.draft.heuristics.iter() {
        let (atom, condition) = (instance.lit_of(atom).atom(), condition.to_vec());
        if atom != TRUE.atom() {
            program.heuristics.push(Heuristic { atom, modifier, bias, priority, condition });
        }
    }
}

fn costs(
    instance: &Instance,
    paid: &mut Paid,
    circuit: &mut Circuit,
) -> BTreeMap<i32, Vec<(Lit, Weight)>> {
    let mut levels: BTreeMap<i32, Vec<(Lit, Weight)>> = BTreeMap::new();
    let costs = std::mem::take(&mut circuit.draft.costs);
    for (tuple, formula) in merge(&costs).0 {
        let number =
            |place| instance.symbols.as_number(instance.symbols.as_function(tuple)?.1[place]);
        let (Some(weight), Some(priority)) = (number(0), number(1)) else { continue };
        let level = levels.entry(priority).or_default();
        if weight != 0 {
            let (mut lit, earlier) =
                (cost_literal(&formula, circuit), paid.entry(tuple).or_default());
            if !earlier.is_empty() {
                let unpaid: Vec<_> = earlier.iter().map(|&it| !it).chain([lit]).collect();
                lit = cost_literal(&Formula::from_slice(&[&unpaid]), circuit);
            }
            earlier.push(lit);
            level.push((lit, weight.into()));
        }
    }
    levels
}

/// The atoms of the projected predicates, and those that are `named` one by one. As in clingo, a
/// `#project` without an instance is as none, but one that has only facts is not.
fn projection(instance: &Instance, named: &[Symbol]) -> Option<Vec<Atom>> {
    let Instance { flat, relations, .. } = instance;
    let predicates = flat.outline.projected.iter().filter_map(|&it| flat.predicates.find(it));
    let rows = predicates.flat_map(|it| relations[it.index()].recent()).map(|it| it.1);
    let mut lits = rows.chain(named.iter().map(|&it| instance.lit_of(it))).peekable();
    lits.peek()?;
    let mut atoms: Vec<Atom> = lits.filter(|&lit| lit != TRUE).map(Lit::atom).collect();
    atoms.sort_unstable();
    atoms.dedup();
    Some(atoms)
}

/// The search for world views reads a cost's rules, so its atom is not shared.
fn cost_literal(formula: &Formula<'_>, circuit: &mut Circuit) -> Lit {
    match formula[..] {
        _ if formula.iter().any(|lits| lits.is_empty()) => TRUE,
        [&[lit]] => lit,
        _ => {
            let atom = circuit.new_atom();
            formula.iter().for_each(|lits| circuit.rule(&[atom], lits));
            atom.positive()
        }
    }
}

/// Names the shown atoms, and merges them with the shown terms. This empties the relations.
pub(super) fn show(
    instance: &mut Instance,
    circuit: &mut Circuit,
    program: &mut Program,
    monitor: &mut Monitor<'_>,
) -> Fallible {
    let (mut terms, places) = circuit.shown_terms();
    let (is_shown, before) = (shown_predicates(&instance.flat), instance.symbols.memory());
    let all = instance.flat.predicates.iter().zip(std::mem::take(&mut instance.relations));
    for ((_, predicate), relation) in all.filter(|((id, _), _)| is_shown[id.index()]) {
        let Signature { name, negative, .. } = predicate.signature;
        for (arguments, lit) in relation.iter() {
            let symbol = instance.symbols.apply_last(name, negative, arguments);
            let symbol = symbol.map_err(|error| {
                Diagnostic::large_term(predicate.first_use.unwrap_or_default(), error)
            })?;
            match places.get(&symbol) {
                Some(&place) => terms[place].1 = circuit.some(&[terms[place].1, lit]),
                None => program.show(symbol, lit),
            }
            monitor.spend(2, || {
                circuit.memory() + instance.symbols.memory() - before + 8 * program.shown.len()
            })?;
        }
    }
    terms.into_iter().for_each(|(term, lit)| program.show(term, lit));
    Ok(())
}

/// For each predicate, whether its atoms are shown.
pub(super) fn shown_predicates(Flat { predicates, outline, .. }: &Flat) -> Vec<bool> {
    let by_default = predicates.iter().map(|it| outline.shown.is_none() && !it.1.is_helper);
    let mut is_shown: Vec<bool> = by_default.collect();
    for predicate in outline.shown.iter().flatten().filter_map(|&it| predicates.find(it)) {
        is_shown[predicate.index()] = true;
    }
    is_shown
}

impl Circuit {
    /// Each shown term with the literal that shows it, and the place of each in that list.
    pub(crate) fn shown_terms(&mut self) -> (Vec<(Symbol, Lit)>, FxHashMap<Symbol, usize>) {
        let guarded = std::mem::take(&mut self.draft.shown);
        let (terms, places) = merge(&guarded);
        (terms.iter().map(|(term, formula)| (*term, self.any(formula))).collect(), places)
    }
}

impl Program {
    pub(crate) fn show(&mut self, symbol: Symbol, lit: Lit) {
        if lit == TRUE { self.always_shown.push(symbol) } else { self.shown.push((symbol, lit)) }
    }
}
