//! Answering the requests on a collector's sets.
//!
//! This runs only when all other statements of the component are at their fixpoint, so a set has
//! all its tuples, unless those depend on the answer. In that case the aggregate is derived once
//! some choice of the tuples so far meets its guards, which is all that a founded derivation can
//! use. It is a fact only if no further tuple could change that.

use super::Engine;
use super::draft::TRUE;
use super::summary::{Summary, Truth, weight};
use crate::diagnostic::{Diagnostic, Fallible};
use crate::flat::{Collector, CollectorId, Kind, Test};
use crate::symbol::Symbol;
use crate::syntax::tree::{Function, Sign};

impl Engine<'_, '_> {
    pub(super) fn complete(&mut self, id: CollectorId) -> Fallible {
        let collector = &self.flat.collectors[id.index()];
        let Some(test) = &collector.test else { return Ok(()) };
        let mut requests = Vec::new();
        for set in std::mem::take(&mut self.collections[id.index()].changed) {
            let collection = &mut self.collections[id.index()];
            collection.sets[set].is_changed = false;
            if collection.answered > 0 {
                requests.extend(collection.requests_of(set).filter(|&it| it < collection.answered));
            }
            if test.assigns {
                self.request_values(id, set)?;
            }
        }
        let collection = &mut self.collections[id.index()];
        let new = collection.answered..collection.answers.len();
        collection.answered = new.end;
        for request in requests.into_iter().chain(new) {
            self.answer(id, collector, test, request);
            self.spend(4)?;
        }
        Ok(())
    }

    fn answer(&mut self, id: CollectorId, collector: &Collector, test: &Test, request: usize) {
        let collection = &mut self.collections[id.index()];
        let (set, bounds) =
            (collection.requests.row(request)[0].row(), &collection.requests.row(request)[1..]);
        let (summary, symbols) = (&collection.sets[set].summary, &self.eval.symbols);
        let truth = |grows| summary.truth(collector.kind, &test.guards, bounds, grows, symbols);
        let truth = match test.sign {
            Sign::Positive if truth(false) == Truth::Never => Truth::Never,
            Sign::Positive | Sign::NotNot => truth(collection.grows),
            Sign::Not => truth(collection.grows).negated(),
        };
        self.row.clear();
        self.row.extend_from_slice(self.relations[collector.sets.index()].rows.row(set));
        self.row.extend_from_slice(bounds);
        let holds = &mut self.relations[test.holds.index()];
        if truth == Truth::Always {
            holds.add_fact(&self.row);
        } else if truth == Truth::Maybe && holds.find(&self.row).is_none() {
            let atom = self.draft.rules.new_atom();
            collection.answers[request].atom = Some(atom);
            let lit = self.draft.signed(atom.positive(), test.sign, false);
            debug_assert_ne!(lit, TRUE);
            holds.push(&self.row, lit);
        }
    }

    /// Makes a request for each value that a set can have.
    fn request_values(&mut self, id: CollectorId, set: usize) -> Fallible {
        let Collector { kind, span, .. } = self.flat.collectors[id.index()];
        let collection = &self.collections[id.index()];
        let mut values: Vec<Symbol> = collection.uncertain(set).collect();
        self.spend(1 + values.len())?;
        match self.collections[id.index()].sets[set].summary {
            Summary::Total([low, high]) => {
                if let Some(total) = [low, high].into_iter().find(|&it| i32::try_from(it).is_err())
                {
                    return Err(Diagnostic::overflow(span, &format!("#sum = {total}")).into());
                }
                let weights =
                    values.iter().map(|&it| weight(kind, it, &self.eval.symbols).abs()).collect();
                for total in
                    self.subset_sums(weights)?.into_iter().flat_map(|(first, last)| first..=last)
                {
                    let value = self.eval.symbols.number((low + total) as i32);
                    self.collections[id.index()].request(&[Symbol::from_row(set), value]);
                    self.spend(2)?;
                }
            }
            // A value outside the range is requested too, and found not to hold.
            Summary::Inclusion([low, high]) => {
                values.push(if kind == Kind::Aggregate(Function::Max) { low } else { high });
                for value in values.into_iter().rev() {
                    self.collections[id.index()].request(&[Symbol::from_row(set), value]);
                }
            }
            Summary::Elements { .. } => unreachable!("a conditional literal has no value"),
        }
        Ok(())
    }

    /// The sums of the subsets of some positive weights, as sorted runs. With the light weights
    /// first, the runs are few unless the sums really are scattered.
    fn subset_sums(&mut self, mut weights: Vec<i64>) -> Fallible<Vec<(i64, i64)>> {
        weights.sort_unstable();
        let mut runs = vec![(0, 0)];
        for weight in weights {
            runs.extend_from_within(..);
            let half = runs.len() / 2;
            runs[half..].iter_mut().for_each(|run| *run = (run.0 + weight, run.1 + weight));
            // A stable sort merges two sorted halves in linear time.
            runs.sort();
            runs.dedup_by(|next, run| {
                let touches = next.0 <= run.1 + 1;
                if touches {
                    run.1 = run.1.max(next.1);
                }
                touches
            });
            self.scratch_memory = 3 * size_of_val(&runs[..]);
            self.spend(runs.len())?;
        }
        self.scratch_memory = 0;
        Ok(runs)
    }
}
