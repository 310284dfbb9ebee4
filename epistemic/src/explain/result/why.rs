//! Why a literal holds or does not, as users get it.

use std::fmt::{self, Display};

use super::remark::{self, Remark};
use super::{Place, Witness};
use crate::answer::Symbol;

/// How many definitions are quoted.
const MAX_DEFINITIONS: usize = 3;

/// The answer to a [`Question`](crate::Question). It displays as its [`remarks`](Self::remarks).
///
/// Either one [answer set](Self::answer_set) settles the question, or some [`rules`](Self::rules) do.
#[derive(Clone)]
pub struct Why {
    pub(crate) literal: String,
    pub(crate) holds: bool,
    /// The atom in the literal, and whether it is true where the question is settled.
    pub(crate) atom: (String, bool),
    /// Whether only the answer set in hand is spoken of.
    pub(crate) is_local: bool,
    pub(crate) witness: Option<Witness>,
    pub(crate) rules: Vec<Place>,
    pub(crate) rests_on: Vec<(String, bool)>,
    pub(crate) definitions: Vec<Definition>,
    pub(crate) has_given_facts: bool,
    pub(crate) is_minimal: bool,
}

/// An atom that is false unless one of some rules derives it.
#[derive(Clone, Debug)]
pub struct Definition {
    pub(crate) atom: String,
    pub(crate) rules: Vec<Place>,
    /// If not, the rules are whole statements, which have no instance for the atom.
    pub(crate) has_instances: bool,
}

impl Why {
    /// The question, as it was written.
    pub fn literal(&self) -> &str {
        &self.literal
    }

    /// Its truth value.
    pub fn holds(&self) -> bool {
        self.holds
    }

    /// If `&k` is false or `&m` is true: the shown atoms and terms of an answer set that proves it.
    pub fn answer_set(&self) -> Option<impl ExactSizeIterator<Item = Symbol<'_>>> {
        self.witness.as_ref().map(Witness::shown)
    }

    /// The atoms of that answer set from choices and disjunctions that the literal depends on,
    /// shown or not.
    pub fn choices(&self) -> impl Iterator<Item = Symbol<'_>> {
        self.witness.iter().flat_map(Witness::choices)
    }

    /// Otherwise: the facts, rules and constraints from which the truth value follows, whichever
    /// of the program's other statements are kept or dropped. None of them is spare.
    ///
    /// Subjective literals have the values that they have in the world view.
    pub fn rules(&self) -> &[Place] {
        &self.rules
    }

    /// The subjective atoms whose values are needed for that, each with its value. They are
    /// questions in turn.
    pub fn rests_on(&self) -> &[(String, bool)] {
        &self.rests_on
    }

    /// The atoms of which it matters that nothing else derives them.
    pub fn definitions(&self) -> &[Definition] {
        &self.definitions
    }

    /// Whether no rule is spare. If not, a limit was reached on the way.
    pub fn is_minimal(&self) -> bool {
        self.is_minimal
    }

    /// The answer in words.
    pub fn remarks(&self) -> Vec<Remark<'_>> {
        let mut remarks = vec![self.finding()];
        if !self.rests_on.is_empty() {
            let value = |(literal, holds): &(String, bool)| format!("`{literal}` is {holds}");
            let values = remark::list(self.rests_on.iter().map(value), ", ");
            remarks
                .push(Remark::new(format!("that rests on this world view, where {values}"), &[]));
        }
        let (quoted, others) =
            self.definitions.split_at(self.definitions.len().min(MAX_DEFINITIONS));
        remarks.extend(quoted.iter().map(Definition::remark));
        if !others.is_empty() {
            let atoms = remark::list(others.iter().map(|it| format!("`{}`", it.atom)), ", ");
            remarks
                .push(Remark::new(format!("likewise, only their own rules derive {atoms}"), &[]));
        }
        remarks.extend(remark::caveats(self.is_minimal, self.has_given_facts));
        remarks
    }

    fn finding(&self) -> Remark<'_> {
        let (Self { literal, holds, .. }, (atom, is_true)) = (self, &self.atom);
        let verdict = format!("`{literal}` is {holds}");
        let is = if *is_true { "is" } else { "is not" };
        match &self.witness {
            Some(_) if self.is_local => {
                Remark::new(format!("{verdict} here, but not in every answer set"), &[])
            }
            Some(witness) => witness.remark(format!("{verdict}: `{atom}` {is} in this answer set")),
            None => {
                let because = if self.rules.is_empty() { "" } else { ", because of" };
                let extent = match (self.is_local, is_true) {
                    (true, true) => " in this answer set".to_owned(),
                    (true, false) => " in every answer set".to_owned(),
                    (false, true) => format!(": `{atom}` is in every answer set"),
                    (false, false) => format!(": `{atom}` is in no answer set"),
                };
                Remark::new(format!("{verdict}{extent}{because}"), &self.rules)
            }
        }
    }
}

impl Definition {
    /// The atom, as clingo spells it.
    pub fn atom(&self) -> &str {
        &self.atom
    }

    /// The instances that have it in the head. If there are none, the statements for its predicate.
    pub fn rules(&self) -> &[Place] {
        &self.rules
    }

    fn remark(&self) -> Remark<'_> {
        let title = match (self.has_instances, self.rules.is_empty()) {
            (_, true) => format!("no rule derives `{}`", self.atom),
            (true, _) => format!("nothing can derive `{}` but", self.atom),
            (false, _) => format!("`{}` is derived by no instance of", self.atom),
        };
        Remark::new(title, &self.rules)
    }
}

impl Display for Why {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        remark::write(&self.remarks(), f)
    }
}

impl fmt::Debug for Why {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Why")
            .field("literal", &self.literal)
            .field("holds", &self.holds)
            .field("rules", &self.rules)
            .finish_non_exhaustive()
    }
}
