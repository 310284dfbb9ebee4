//! Applies the grounder's well-founded approximation to a theory.

use elpis_grounder::WellFounded;
use elpis_grounder::ground::Atom;

use crate::search::Step;
use crate::search::context::Context;
use crate::search::theory::{Theory, Values};

/// Removes from `theory` its inputs and all that the approximation decides, and writes the decided
/// subjective atoms to `values`. Returns the objective atoms that became facts, or `None` if there
/// is no world view.
pub(super) fn approximate(
    theory: &mut Theory,
    values: &mut Values,
    context: &mut Context,
) -> Step<Option<Vec<Atom>>> {
    if !context.techniques.well_founded {
        return Ok(Some(Vec::new()));
    }
    let knowledge: Vec<_> = theory.subjective.iter().map(|k| (k.atom, k.literal)).collect();
    let given = theory.assumptions(values);
    let spend = |work| context.meter().spend(work);
    let Some(model) = WellFounded::new(&theory.rules, &knowledge, &given, spend)? else {
        return Ok(None);
    };
    let ids = theory.ids_by_atom();
    let is_fact =
        |atom: &Atom| ids[atom.index()].is_none() && model.value(atom.positive()) == Some(true);
    let facts = theory.rules.atoms().filter(is_fact).collect();

    theory.rules = model.simplify(&theory.rules);
    theory.inputs.clear();
    theory.subjective.retain(|k| {
        let value = model.value(k.atom.positive());
        value.inspect(|&value| values.set(k.id, value)).is_none()
    });
    context.statistics.well_founded += (knowledge.len() - theory.subjective.len()) as u64;
    Ok(Some(facts))
}
