//! The initial states.
//!
//! An atom that is not mentioned is false. One under `unknown`, `oneof` or `or` is free but for what
//! those demand, so two `oneof`s that share an atom are constraints and not independent draws.

use rustc_hash::FxHashMap;

use super::Reader;
use super::actions::options;
use super::words::{List, syntax};
use crate::diagnostic::Fallible;
use crate::dialect::pddl::lists::Node;
use crate::dialect::pddl::model::{Atom, Condition, Formula, Init, Literals, Quantity, Signed};
use crate::source::Span;

/// How many words the quantifiers of `:init` may stand for.
const MAX_SPELLED_OUT: usize = 1 << 22;

impl<'a> Reader<'a, '_> {
    /// `problem` is the place to blame if there is no section.
    pub(super) fn init<'s>(
        &mut self,
        sections: impl Iterator<Item = &'s List<'a>>,
        problem: Span,
    ) -> Fallible
    where
        'a: 's,
    {
        (self.allowance, self.model.init.span) = (Some(MAX_SPELLED_OUT), problem);
        for section in sections {
            self.model.init.span = section.head_span;
            section.rest.iter().try_for_each(|node| self.initially(node))?;
        }
        self.allowance = None;
        let mut init = std::mem::take(&mut self.model.init);
        self.settle_constraints(&mut init);
        let grouped = init.groups.iter().flatten().flatten().map(|(atom, _)| atom);
        self.model.fluents.extend(init.unknown.iter().chain(grouped).map(|atom| atom.predicate));
        self.model.init = init;
        Ok(())
    }

    fn initially(&mut self, node: &'a Node) -> Fallible {
        let list = self.words.list(node, "an atom in parentheses")?;
        self.spend(1)?;
        match &*list.head {
            "and" => list.rest.iter().try_for_each(|part| self.initially(part))?,
            "forall" => {
                let [variables, body] = list.exactly("(forall (?x - TYPE) ATOM)")?;
                self.spell_out(variables, |this| this.initially(body))?;
            }
            word if self.is_predicate(word) => {
                let atom = self.atom(&list)?;
                self.model.init.facts.push(atom);
            }
            "unknown" => {
                for atom in list.rest {
                    let atom = self.atom(&self.words.list(atom, "an atom in parentheses")?)?;
                    self.model.init.unknown.push(atom);
                }
            }
            "oneof" | "invariant" => {
                let group = options(&list)?.iter().map(|it| self.option(it));
                let group = group.collect::<Fallible<_>>()?;
                self.model.init.groups.push(group);
            }
            _ => {
                let constraint = self.condition(node)?;
                self.model.init.constraints.push(constraint);
            }
        }
        Ok(())
    }

    fn option(&mut self, node: &'a Node) -> Fallible<Literals> {
        let literal = |part: Signed<'_>| match part.formula {
            Formula::Atom(atom) => Ok((atom.clone(), part.is_true)),
            _ => {
                let message = "an option of `oneof` in `:init` must be a conjunction of literals";
                Err(syntax(part.span, message, "write this as an `or` beside the `oneof`").into())
            }
        };
        self.condition(node)?.holds().parts(Quantity::All).into_iter().map(literal).collect()
    }

    /// Drops each `(not a)` that says nothing new, and frees the atoms of the other constraints.
    fn settle_constraints(&mut self, init: &mut Init) {
        let constraints = std::mem::take(&mut init.constraints);
        let mut mentions: FxHashMap<&Atom, usize> = FxHashMap::default();
        let grouped = init.groups.iter().flatten().flatten().map(|(atom, _)| atom);
        let constrained = constraints.iter().flat_map(atoms);
        for atom in init.facts.iter().chain(&init.unknown).chain(grouped).chain(constrained) {
            *mentions.entry(atom).or_default() += 1;
        }
        let mut is_needed = Vec::new();
        for constraint in &constraints {
            let stands_alone = atoms(constraint).iter().all(|atom| mentions[atom] == 1);
            let is_denial = constraint.is_negated && matches!(constraint.formula, Formula::Atom(_));
            is_needed.push(!(stands_alone && is_denial));
            if stands_alone && lists_values(constraint) {
                let message = "several of these atoms may hold at once".to_owned();
                self.warn(constraint.span, message, "if exactly one holds, write `oneof` for `or`");
            }
        }
        for (constraint, _) in constraints.into_iter().zip(is_needed).filter(|it| it.1) {
            init.unknown.extend(atoms(&constraint).into_iter().cloned());
            init.constraints.push(constraint);
        }
    }
}

fn atoms(condition: &Condition) -> Vec<&Atom> {
    let mut atoms = Vec::new();
    condition.formula.each_leaf(&mut |leaf| {
        if let Formula::Atom(atom) = leaf {
            atoms.push(atom);
        }
    });
    atoms
}

/// Whether a constraint is an `or` of over two atoms of one predicate, as the values of a variable are.
fn lists_values(constraint: &Condition) -> bool {
    let parts = constraint.holds().parts(Quantity::Any);
    let predicate = |part: &Signed<'_>| match part.formula {
        Formula::Atom(atom) if part.is_true => Some(atom.predicate),
        _ => None,
    };
    let first = parts.first().and_then(predicate);
    parts.len() > 2 && first.is_some() && parts.iter().all(|part| predicate(part) == first)
}
