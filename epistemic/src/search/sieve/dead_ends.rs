//! Literals from which there is no way to the goal, such as "some action has failed".
//!
//! A state that has one in any lane is dropped. Later steps are not known yet, so that is a bet, and
//! each slice must bear it out: the last must allow no move under the literal, and any other must
//! pass it on to an *heir* in the next state.

use super::brief::{Brief, Move, Outlook};
use crate::search::circuit::{Circuit, Signal};
use crate::search::runtime::{Context, Fallible};

/// The work of copying one rule.
const WORK_PER_RULE: usize = 8;

/// The place of a variable in a state, and a value.
pub(super) type Mark = (usize, bool);

/// Whether the slice allows no move under any of the marks.
pub(super) fn are_final(brief: Brief<'_>, marks: &[Mark], context: &Context) -> Fallible<bool> {
    for &mark in marks {
        if under(brief, Some(mark), context)?.is_none_or(|it| it.is_allowed != Signal::FALSE) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The marks of the next state: the heirs of these, and of all others that would rule out the goal
/// if the slice were the last. `None` if the bet on one of these is lost.
pub(super) fn inherit(
    brief: Brief<'_>,
    marks: &[Mark],
    context: &Context,
) -> Fallible<Option<Vec<Mark>>> {
    let Some(unmarked) = under(brief, None, context)? else { return Ok(None) };
    let mut heirs = Vec::new();
    for mark in marks.iter().copied().chain(suspects(brief, marks, context)?) {
        let Some(marked) = under(brief, Some(mark), context)? else { return Ok(None) };
        let mut next = marked.next.iter().zip(&unmarked.next);
        match next.position(|(marked, unmarked)| marked.is_constant() && !unmarked.is_constant()) {
            _ if marked.is_allowed == Signal::FALSE => {}
            Some(place) => heirs.push((place, marked.next[place] == Signal::TRUE)),
            None if marks.contains(&mark) => return Ok(None),
            None => {}
        }
    }
    heirs.sort_unstable();
    heirs.dedup();
    Ok(Some(heirs))
}

/// The further marks that are final if the slice's externals, and so its query, are true.
fn suspects(brief: Brief<'_>, marks: &[Mark], context: &Context) -> Fallible<Vec<Mark>> {
    let externals: Vec<_> = brief.slice.externals.iter().map(|it| it.1).collect();
    let brief = Brief { outlook: Outlook { externals: &externals, ..brief.outlook }, ..brief };
    let mut circuit = Circuit::acyclic(brief.room());
    let leaves = brief.free_leaves(&mut circuit);
    let is_allowed = brief.copy(&leaves, &mut circuit).is_allowed;
    let read = circuit.cone([is_allowed].into_iter());
    let places =
        (0..leaves.variables.len()).filter(|&it| read.contains(leaves.variables[it].gate()));
    let mut suspects = Vec::new();
    for mark in places.flat_map(|place| [(place, false), (place, true)]) {
        if !marks.contains(&mark) && are_final(brief, &[mark], context)? {
            suspects.push(mark);
        }
    }
    Ok(suspects)
}

/// What any move comes to in a lane that has the mark, unless the circuit is too large.
fn under(brief: Brief<'_>, mark: Option<Mark>, context: &Context) -> Fallible<Option<Move>> {
    context.spend(WORK_PER_RULE * brief.slice.template.rules.len())?;
    let mut circuit = Circuit::acyclic(brief.room());
    let mut leaves = brief.free_leaves(&mut circuit);
    if let Some((place, value)) = mark {
        leaves.variables[place] = Signal::constant(value);
    }
    Ok(Some(brief.copy(&leaves, &mut circuit)).filter(|_| !circuit.is_full()))
}
