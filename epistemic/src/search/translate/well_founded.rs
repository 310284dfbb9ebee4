//! Applies the grounder's well-founded approximation to a theory.

use elpis_grounder::WellFounded;
use elpis_grounder::ground::Atom;

use crate::search::runtime::{Context, Fallible};
use crate::search::theory::{Fragment, Values};

/// Removes from the fragment its inputs and all that the approximation decides, and writes the
/// decided subjective atoms to `values`. Returns the objective atoms that became facts, or `None`
/// if there is no world view.
pub(crate) fn approximate(
    fragment: &mut Fragment,
    values: &mut Values,
    context: &mut Context,
) -> Fallible<Option<Vec<Atom>>> {
    if !context.techniques.well_founded {
        return Ok(Some(Vec::new()));
    }
    let Fragment { theory, names } = &*fragment;
    let knowledge: Vec<_> = theory.subjective.iter().map(|k| (k.atom, k.literal)).collect();
    let given = names.read(theory, values);
    let spend = |work| context.solvers.spend(work);
    let Some(model) = WellFounded::new(&theory.rules, &knowledge, &given, spend)? else {
        return Ok(None);
    };
    let ids = fragment.ids_by_atom();
    let is_fact =
        |atom: &Atom| ids[atom.index()].is_none() && model.value(atom.positive()) == Some(true);
    let facts = theory.rules.atoms().filter(is_fact).collect();

    let mut rest = Fragment::default();
    rest.theory.rules = model.simplify(&theory.rules);
    for (k, id) in fragment.own() {
        match model.value(k.atom.positive()) {
            Some(value) => values.set(id, value),
            None => rest.add(k, id),
        }
    }
    context.statistics.well_founded += (knowledge.len() - rest.names.own.len()) as u64;
    *fragment = rest;
    Ok(Some(facts))
}
