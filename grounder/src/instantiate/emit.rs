//! What a match of a statement adds to the ground program.

use super::Engine;
use super::draft::TRUE;
use super::plan::Plan;
use super::reopen::Reopened;
use crate::diagnostic::{DiagnosticKind, Fallible};
use crate::flat::{CollectorId, Effect, Part, Pattern, PredicateId, Statement};
use crate::ground::{Modality, Rule};
use crate::symbol::{Signature, Symbol};
use crate::syntax::tree::Sign;

impl Engine<'_, '_> {
    /// Applies the effect. Returns true if no other match with the same values can add to it.
    #[inline]
    pub(super) fn emit(&mut self, statement: &Statement, plan: &Plan<'_>) -> Fallible<bool> {
        self.row.clear();
        for head in &statement.heads {
            if self.eval.extend(&mut self.row, &head.arguments).is_none() {
                return Ok(false);
            }
        }
        let objective = self.body.len();
        if self.eval.extend(&mut self.row, &statement.terms).is_none()
            || !plan.subjective.is_empty() && self.add_subjective(statement, plan).is_none()
        {
            return Ok(false);
        }
        self.spend(self.body.len() + self.row.len())?;
        if self.draft.start.atoms > 0 {
            self.reopen_heads(statement);
        }
        match (statement.effect, &statement.heads[..]) {
            (Effect::Derive, []) => self.draft.rules.push(Rule::new(&[], &self.body)),
            (Effect::Derive, [head]) => return Ok(self.derive(head.predicate)),
            (Effect::Derive, heads) => return Ok(self.derive_disjunction(heads)),
            (Effect::Choose, heads) => self.choose(heads),
            (Effect::Collect(collector, part), heads) => self.collect(collector, part, heads),
            (Effect::Request(collector), _) => self.request(collector),
            _ => self.direct(statement, objective)?,
        }
        Ok(false)
    }

    /// Adds the subjective literals to the body, once all are known to have a value.
    fn add_subjective(&mut self, statement: &Statement, plan: &Plan<'_>) -> Option<()> {
        let base = self.row.len();
        for goal in &plan.subjective {
            let start = self.row.len();
            self.eval.extend(&mut self.row, &goal.pattern.arguments)?;
            let Signature { name, negative, .. } =
                self.flat.predicates[goal.pattern.predicate].signature;
            let symbol = self.eval.symbols.apply(name, negative, &self.row[start..]);
            self.row.truncate(start);
            self.row.push(self.eval.within_limits(symbol)?);
        }
        for (goal, symbol) in plan.subjective.iter().zip(self.row.drain(base..)) {
            let holds = self.draft.subjective(goal.modality, goal.inner, symbol);
            // Under K15 and FAEEL `K a` needs support for `a`. `K not a` and `M a` need none.
            let is_plain = statement.is_classical() && !goal.hidden
                || (goal.modality, goal.inner) != (Modality::Known, Sign::Positive);
            // G11 reads `not k` as it stands, so that cannot be the inner half of `not not k`.
            let is_double = !is_plain && goal.sign == Sign::NotNot;
            let holds = if is_double { self.draft.hide(holds) } else { holds };
            let lit = self.draft.signed(holds, goal.sign, is_plain);
            self.body.push(if goal.hidden { self.draft.hide(lit) } else { lit });
        }
        Some(())
    }

    /// Gives new atoms to the heads that an earlier step has made, unless the rule adds nothing.
    fn reopen_heads(&mut self, statement: &Statement) {
        let heads = || atoms(&statement.heads, &self.row);
        let is_fact =
            |(id, row): (PredicateId, _)| self.relations[id.index()].find(row) == Some(TRUE);
        match statement.effect {
            Effect::Derive if heads().any(is_fact) => {}
            Effect::Derive | Effect::Choose | Effect::Collect(..) => {
                let (relations, draft) = (&mut self.relations, &mut self.draft);
                let reopen = |head| Reopened::new(head, statement.span, relations, draft);
                self.reopened.extend(heads().filter_map(reopen));
            }
            _ => {}
        }
    }

    /// Returns whether the head is a fact.
    #[inline]
    pub(super) fn derive(&mut self, predicate: PredicateId) -> bool {
        let relation = &mut self.relations[predicate.index()];
        let lit = match self.body[..] {
            // An atom that rules already mention still needs a rule.
            [] => relation.add_fact(&self.row),
            _ => relation.add_atom(&self.row, &mut self.draft.rules),
        };
        if lit != TRUE {
            self.draft.rules.push(Rule::new(&[lit.atom()], &self.body));
        }
        lit == TRUE || self.body.is_empty()
    }

    /// Returns whether one of the heads is a fact.
    fn derive_disjunction(&mut self, heads: &[Pattern]) -> bool {
        let first = (heads[0].predicate, &self.row[..heads[0].arguments.len()]);
        if atoms(heads, &self.row).all(|atom| atom == first) {
            self.row.truncate(first.1.len());
            return self.derive(heads[0].predicate);
        } else if atoms(heads, &self.row)
            .any(|(predicate, row)| self.relations[predicate.index()].find(row) == Some(TRUE))
        {
            return true;
        }
        self.head.clear();
        for (predicate, row) in atoms(heads, &self.row) {
            self.head.push(
                self.relations[predicate.index()].add_atom(row, &mut self.draft.rules).atom(),
            );
        }
        self.head.sort_unstable();
        self.head.dedup();
        self.draft.rules.push(Rule::new(&self.head, &self.body));
        false
    }

    fn choose(&mut self, heads: &[Pattern]) {
        for (predicate, row) in atoms(heads, &self.row) {
            let lit = self.relations[predicate.index()].add_atom(row, &mut self.draft.rules);
            if lit != TRUE {
                self.draft.choose(lit.atom(), &self.body);
            }
        }
    }

    fn request(&mut self, id: CollectorId) {
        let collector = &self.flat.collectors[id.index()];
        let globals = self.flat.predicates[collector.sets].signature.arity as usize;
        let (set, _) = self.relations[collector.sets.index()].rows.insert(&self.row[..globals]);
        self.row.splice(..globals, [Symbol::from_row(set)]);
        self.collections[id.index()].request(&self.row);
    }

    #[inline]
    fn collect(&mut self, id: CollectorId, part: Part, heads: &[Pattern]) {
        let collector = &self.flat.collectors[id.index()];
        let mut start = 0;
        if let [head] = heads {
            start = head.arguments.len();
            let lit = self.relations[head.predicate.index()]
                .add_atom(&self.row[..start], &mut self.draft.rules);
            self.body.push(lit);
        }
        let end = start + self.flat.predicates[collector.sets].signature.arity as usize;
        let set = self.relations[collector.sets.index()].rows.find(&self.row[start..end]);
        let set = set.expect("the statement has matched its set");
        self.row.splice(..end, [Symbol::from_row(set)]);
        self.row.resize(1 + collector.width, Symbol::BLANK);
        let collection = &mut self.collections[id.index()];
        if let Err(why) = collection.collect(&self.row, part, &self.body, &self.eval.symbols) {
            self.monitor.warn(DiagnosticKind::UndefinedOperation, collector.span, || {
                format!("tuple ignored: {why}")
            });
        }
    }
}

/// The predicate and the arguments of each head, whose values stand one after the other in `row`.
fn atoms<'a>(
    heads: &'a [Pattern],
    mut row: &'a [Symbol],
) -> impl Iterator<Item = (PredicateId, &'a [Symbol])> {
    heads.iter().map(move |head| {
        let arguments;
        (arguments, row) = row.split_at(head.arguments.len());
        (head.predicate, arguments)
    })
}
