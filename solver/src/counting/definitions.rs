//! Variables that are functions of others (Lagniez, Lonca and Marquis, *Definability for model
//! counting*, 2020).
//!
//! A function of counted variables can be counted too, since that tells no more models apart. The
//! search may then branch on it. If it stayed hidden, it would keep its inputs together in one
//! component until all of them had values.

use super::formula::{Formula, SumId};
use super::pace::Pace;
use crate::Interrupted;
use crate::cdcl::{Engine, Literal, Var};
use crate::ids::{IdVec, Lists, id};
use rustc_hash::FxHashSet;

id! {
    struct DefinitionId
}

/// A conjunction, by its output and the clause "all inputs imply the output".
type Gate = (Var, SumId);

/// Counts the variables that the counted ones define. Returns those that the count can do without.
pub(super) fn spare_vars(
    formula: &mut Formula,
    engine: &Engine,
    pace: &mut Pace<'_>,
) -> Result<Vec<Var>, Interrupted> {
    let mut definitions = Lists::default();
    for (output, clause) in find_gates(formula, pace)? {
        let inputs = formula.vars(clause).filter(|&var| var != output);
        definitions.add([output].into_iter().chain(inputs));
    }
    let is_free = |var: &Var| engine.trail.is_free(var.literal(true));
    for sum in engine.defined_sums().filter(|sum| is_free(&sum[0])) {
        definitions.add(sum.iter().copied().filter(is_free));
    }
    let mut is_needed = formula.is_counted.clone();
    for (&output, inputs) in definitions.ids().filter_map(|id| definitions[id].split_first()) {
        // Reading only earlier variables, these definitions have no cycle.
        is_needed[output] &= !inputs.iter().all(|&var| var < output && formula.is_counted[var]);
    }
    count_defined(&definitions, &mut formula.is_counted);
    Ok(is_needed.ids().filter(|&var| !is_needed[var] && is_free(&var)).collect())
}

fn find_gates(formula: &Formula, pace: &mut Pace<'_>) -> Result<Vec<Gate>, Interrupted> {
    let sorted = |first: Literal, second: Literal| (first.min(second), first.max(second));
    let clauses = formula.sums().filter(|&sum| formula.bounds[sum] == 1);
    let binary = |clause| match formula.terms[clause] {
        [(first, _), (second, _)] => Some(sorted(first, second)),
        _ => None,
    };
    let binaries: FxHashSet<_> = clauses.clone().filter_map(binary).collect();
    let mut gates = Vec::new();
    for clause in clauses {
        let literals = formula.terms[clause].iter().map(|term| term.0);
        for output in literals.clone() {
            let is_implied =
                |&it: &Literal| it == output || binaries.contains(&sorted(!output, !it));
            let implied = literals.clone().take_while(is_implied).count();
            gates.extend((implied == literals.len()).then_some((output.var(), clause)));
            pace.spend(4 + 4 * implied, || 2 * formula.memory())?;
        }
    }
    Ok(gates)
}

/// Each definition is an output, and then its inputs.
fn count_defined(definitions: &Lists<DefinitionId, Var>, is_counted: &mut IdVec<Var, bool>) {
    let hidden = |id| definitions[id][1..].iter().copied().filter(|&var| !is_counted[var]);
    let mut readers = Lists::default();
    let reads = definitions.ids().flat_map(|id| hidden(id).map(move |var| (var, id)));
    readers.add_grouped(is_counted.len(), reads);
    let mut missing = IdVec::<DefinitionId, usize>::default();
    missing.extend(definitions.ids().map(|id| hidden(id).count()));

    let mut complete: Vec<_> = definitions.ids().filter(|&id| missing[id] == 0).collect();
    while let Some(id) = complete.pop() {
        let output = definitions[id][0];
        if !std::mem::replace(&mut is_counted[output], true) {
            for &reader in &readers[output] {
                missing[reader] -= 1;
                complete.extend((missing[reader] == 0).then_some(reader));
            }
        }
    }
}
