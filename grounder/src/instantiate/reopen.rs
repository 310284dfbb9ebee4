//! Atoms that one step has made and a later one derives.
//!
//! The rules of a step are final, so the atom gets a new number for its new rules. That is sound
//! if the old number is external, and now follows the new one, or has the same value for good: as
//! a released `query(t)` makes everything false that rests on it. Anything else is an error.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::Instance;
use super::draft::{Draft, TRUE};
use super::externals::lower_externals;
use super::relation::Relation;
use crate::diagnostic::{Diagnostic, DiagnosticKind, Fallible};
use crate::flat::PredicateId;
use crate::ground::{Atom, External, Knowledge, Rule};
use crate::host::Monitor;
use crate::source::Span;
use crate::symbol::{Signature, Symbol};
use crate::well_founded::WellFounded;

#[derive(Debug)]
pub(crate) struct Reopened {
    predicate: PredicateId,
    row: usize,
    old: Atom,
    new: Atom,
    /// The statement that derives it again.
    span: Span,
}

impl Reopened {
    /// Gives an atom its new number, if it has one from an earlier step.
    pub(super) fn new(
        (predicate, arguments): (PredicateId, &[Symbol]),
        span: Span,
        relations: &mut [Relation],
        draft: &mut Draft,
    ) -> Option<Self> {
        let relation = &mut relations[predicate.index()];
        let row = relation.rows.find(arguments)?;
        let lit = relation.lit(row);
        (lit != TRUE && lit.atom().index() < draft.start.atoms).then(|| {
            let new = draft.rules.new_atom();
            relation.reopen(row, new);
            Self { predicate, row, old: lit.atom(), new, span }
        })
    }
}

impl Instance {
    /// Ties the new numbers to the old ones. An atom that is derived leaves the `externals`.
    pub(crate) fn settle_reopened(
        &mut self,
        externals: &mut BTreeMap<Atom, External>,
        knowledge: &[Knowledge],
        monitor: &mut Monitor<'_>,
    ) -> Fallible {
        let reopened = std::mem::take(&mut self.reopened);
        if reopened.is_empty() {
            return Ok(());
        }
        // Within its component, a statement may have matched the atom before it was reopened.
        let names: FxHashMap<_, _> = reopened.iter().map(|it| (it.old, it.new)).collect();
        let rename = &|atom| names.get(&atom).copied().unwrap_or(atom);
        self.draft.rename(rename);
        self.collections.iter_mut().for_each(|collection| collection.rename(rename));

        let (external, settled): (Vec<_>, Vec<_>) =
            reopened.iter().partition(|it| externals.contains_key(&it.old));
        if !settled.is_empty()
            && let Some(model) = self.earlier_model(externals, knowledge, monitor)?
        {
            for it in settled {
                match model.value(it.old.positive()) {
                    Some(true) => self.draft.rules.push(Rule::new(&[it.new], &[])),
                    Some(false) => {}
                    None => return Err(self.redefinition(it).into()),
                }
            }
        }
        for it in external {
            // It stays external, under its new number, if its new rules cannot derive it.
            self.draft.externals.extend(externals.remove(&it.old).map(|value| (it.new, value)));
            self.draft.rules.push(Rule::new(&[it.old], &[it.new.positive()]));
        }
        Ok(())
    }

    /// What the earlier steps decide whatever comes later, unless they have no answer set at all.
    fn earlier_model(
        &self,
        externals: &BTreeMap<Atom, External>,
        knowledge: &[Knowledge],
        monitor: &mut Monitor<'_>,
    ) -> Fallible<Option<WellFounded>> {
        let mut rules = self.draft.rules.clone();
        rules.truncate(self.draft.start.rules);
        let open = externals.keys().copied().chain(knowledge.iter().map(|it| it.atom));
        lower_externals(open.map(|atom| (atom, External::Free)), &mut rules);
        WellFounded::new(&rules, &[], &[], |work| {
            monitor.spend(work as usize, || 4 * rules.memory())
        })
    }

    fn redefinition(&mut self, it: &Reopened) -> Diagnostic {
        let Signature { name, negative, .. } = self.flat.predicates[it.predicate].signature;
        let arguments = self.relations[it.predicate.index()].rows.row(it.row);
        let atom = self.symbols.apply(name, negative, arguments);
        let atom = atom.map_or("...".to_owned(), |atom| self.symbols.abridged(atom));
        let message = format!("redefinition of `{atom}`, which an earlier step has derived");
        let help =
            "give the atom the part's parameter as an argument, so that each step has its own";
        Diagnostic::new(DiagnosticKind::Redefinition, it.span, message).with_help(help)
    }
}
