//! Why there is no world view, as users get it.

use std::fmt::{self, Display};
use std::sync::Arc;

use elpis_grounder::ground::Knowledge;
use elpis_grounder::provenance::PlaceId;

use super::Place;
use super::remark::{self, Remark};
use super::witness::{Witness, as_written, spell, symbols};
use crate::answer::Symbol;
use crate::input::Traced;

/// Why a program has no world view, from [`Program::explain`](crate::Program::explain).
///
/// It blames either [`constraints`](Self::constraints) or [`rules`](Self::rules), and displays as
/// its [`remarks`](Self::remarks).
#[derive(Clone)]
pub struct Explanation {
    pub(crate) traced: Arc<Traced>,
    pub(crate) constraints: Vec<Place>,
    pub(crate) rules: Vec<Place>,
    pub(crate) shaping: Vec<Place>,
    pub(crate) premises: Vec<Place>,
    pub(crate) conflicts: Vec<elpis_grounder::Symbol>,
    pub(crate) counterexample: Option<Counterexample>,
    pub(crate) is_loop: bool,
    pub(crate) is_epistemic: bool,
    pub(crate) is_minimal: bool,
    /// Whether the search for the counterexample and the premises came to its end.
    pub(crate) is_complete: bool,
}

/// An answer set in which a literal fails that a blamed constraint demands to be known.
///
/// It is from a world view that meets as many of the other constraints as a bounded search can. For
/// a plan, it is the run that goes wrong.
#[derive(Clone)]
pub struct Counterexample {
    constraint: Place,
    literal: String,
    /// What is wrong with the answer set.
    failure: String,
    witness: Witness,
}

impl Explanation {
    pub(crate) fn new(traced: &Arc<Traced>, is_minimal: bool) -> Self {
        Self {
            traced: Arc::clone(traced),
            constraints: Vec::new(),
            rules: Vec::new(),
            shaping: Vec::new(),
            premises: Vec::new(),
            conflicts: Vec::new(),
            counterexample: None,
            is_loop: false,
            is_epistemic: true,
            is_minimal,
            is_complete: true,
        }
    }

    /// Integrity constraints and bounds of choices that cannot hold together, none of them spare.
    ///
    /// Those that only shape the answer sets, such as `:- not a.` beside `{a}.`, stay in force
    /// meanwhile. They are blamed only if they alone leave no world view.
    pub fn constraints(&self) -> &[Place] {
        &self.constraints
    }

    /// The instances of each constraint that has stayed in force, and without which the blamed ones
    /// could hold.
    pub fn shaping(&self) -> &[Place] {
        &self.shaping
    }

    /// If no constraint is to blame: the rules whose loop has no solution, or the facts and rules
    /// that lead to a [conflict](Self::conflicts).
    pub fn rules(&self) -> &[Place] {
        &self.rules
    }

    /// The facts and rules with which what is blamed leaves no answer set, whatever is known.
    /// It is empty if there are none such, or if they are many or hard to find.
    pub fn premises(&self) -> &[Place] {
        &self.premises
    }

    /// Each atom `p` for which the blamed [`rules`](Self::rules) derive both `p` and `-p`.
    pub fn conflicts(&self) -> impl ExactSizeIterator<Item = Symbol<'_>> {
        symbols(&self.traced, &self.conflicts)
    }

    /// Where a blamed constraint demands knowledge, an answer set that lacks it.
    pub fn counterexample(&self) -> Option<&Counterexample> {
        self.counterexample.as_ref()
    }

    /// Whether nothing that is blamed is spare, and nothing that goes with it is missing. If not,
    /// a limit was reached on the way.
    pub fn is_minimal(&self) -> bool {
        self.is_minimal && self.is_complete
    }

    /// The explanation in words.
    pub fn remarks(&self) -> Vec<Remark<'_>> {
        let blamed = if self.constraints.is_empty() { &self.rules } else { &self.constraints };
        let lack = if self.is_epistemic { "world view" } else { "answer set" };
        let mut remarks = vec![Remark::new(format!("no {lack}: {}", self.finding()), blamed)];
        if !self.shaping.is_empty() {
            let title = "that also takes these constraints, which shape the answer sets";
            remarks.push(Remark::new(title, &self.shaping));
        }
        if !self.premises.is_empty() {
            remarks.push(Remark::new("that follows from", &self.premises));
        }
        if let Some(Counterexample { failure, witness, .. }) = &self.counterexample {
            let rest =
                if blamed.len() > 1 { ", where as much as possible of the rest holds" } else { "" };
            remarks.push(witness.remark(format!("{failure} this answer set{rest}")));
        }
        remarks.extend(remark::caveats(self.is_minimal, self.traced.has_given_facts));
        if !self.is_complete {
            remarks.push(Remark::new("the search was stopped before it could say more", &[]));
        }
        remarks
    }

    fn finding(&self) -> String {
        let is_one = |places| Place::groups(places).count() == 1;
        match (&self.constraints[..], &self.rules[..]) {
            ([_], _) => "this constraint cannot hold",
            ([_, ..], _) if is_one(&self.constraints) => {
                "these instances of a constraint cannot hold together"
            }
            ([_, ..], _) => "these constraints cannot hold together",
            (_, rules) if self.is_loop && is_one(rules) => {
                "the loop through this rule has no solution"
            }
            _ if self.is_loop => "the loop through these rules has no solution",
            _ if !self.conflicts.is_empty() => {
                let pairs = self.conflicts().map(|atom| format!("`{atom}` and `-{atom}`"));
                return format!("these statements lead to both {}", remark::list(pairs, ", or "));
            }
            (_, []) => "the facts contradict each other",
            _ => "these statements have no solution together",
        }
        .to_owned()
    }
}

impl Counterexample {
    pub(crate) fn new(place: PlaceId, unmet: Knowledge, witness: Witness) -> Self {
        let traced = &witness.traced;
        let (written, ()) =
            as_written(traced, &[place], [(unmet.atom, ())].into_iter().collect())[0];
        let sign = if written.holds.is_positive() { "" } else { "not " };
        let atom = Symbol::new(traced.provenance.program().symbols(), written.symbol);
        let verb = if unmet.negations == 1 { "holds in" } else { "does not hold in" };
        Self {
            constraint: Place::all(traced, &[place]).remove(0),
            literal: format!("{sign}{}", spell(traced, &written)),
            failure: format!("`{atom}` {verb}"),
            witness,
        }
    }

    /// The constraint that the world view does not meet.
    pub fn constraint(&self) -> &Place {
        &self.constraint
    }

    /// The knowledge that it demands, as the program spells it: `&k{ l }` or `not &m{ l }`.
    pub fn literal(&self) -> &str {
        &self.literal
    }

    /// The shown atoms and terms of the answer set.
    pub fn atoms(&self) -> impl ExactSizeIterator<Item = Symbol<'_>> {
        self.witness.shown()
    }

    /// Its atoms from choices and disjunctions that the literal depends on, shown or not.
    pub fn choices(&self) -> impl ExactSizeIterator<Item = Symbol<'_>> {
        self.witness.choices()
    }
}

impl Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        remark::write(&self.remarks(), f)
    }
}

impl fmt::Debug for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Explanation")
            .field("constraints", &self.constraints)
            .field("rules", &self.rules)
            .field("counterexample", &self.counterexample)
            .field("is_minimal", &self.is_minimal)
            .finish_non_exhaustive()
    }
}

impl fmt::Debug for Counterexample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.atoms()).finish()
    }
}
