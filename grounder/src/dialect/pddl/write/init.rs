//! The initial states, one in each answer set.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Writer;
use crate::diagnostic::Fallible;
use crate::dialect::pddl::model::{Atom, Literals};

const STATE: &str = "\
holds(F,0) :- initially(F).
{ holds(F,0) } :- unknown(F).
1 { holds(F,0) : either(G,F) } 1 :- either(G,_).";

impl<'a> Writer<'a, '_> {
    /// The facts of `:init` whose predicates are static, and the others.
    pub(super) fn initial_facts(&self) -> (Vec<&'a Atom>, Vec<&'a Atom>) {
        self.model.init.facts.iter().partition(|atom| self.model.is_static(atom))
    }

    pub(super) fn init(&mut self) -> Fallible {
        let init = &self.model.init;
        self.line("\n% The initial states.")?;
        let (_, facts) = self.initial_facts();
        self.facts(facts.iter().map(|it| format!("initially({}).", self.atom(it))).collect())?;

        let (mut placed, mut tangled) = (FxHashSet::default(), Vec::new());
        let mut unknown: Vec<_> = init.unknown.iter().collect();
        for (number, group) in (1..).zip(&init.groups) {
            if let Some(atoms) = single_atoms(group) {
                let facts = atoms.iter().map(|it| format!("either({number},{}).", self.atom(it)));
                self.facts(facts.collect())?;
                placed.extend(atoms);
            } else {
                unknown.extend(group.iter().flatten().map(|(atom, _)| atom));
                tangled.extend((!is_coin(group)).then_some((number, group)));
            }
        }
        unknown.retain(|&atom| placed.insert(atom));
        self.facts(unknown.iter().map(|it| format!("unknown({}).", self.atom(it))).collect())?;
        self.line(STATE)?;
        tangled.into_iter().try_for_each(|(number, group)| self.options(number, group))?;
        init.constraints.iter().try_for_each(|constraint| self.require(constraint.holds()))
    }

    /// One option is picked. Its literals hold, and those of the others are false, unless it
    /// mentions their atoms.
    fn options(&mut self, group: usize, options: &[Literals]) -> Fallible {
        self.line(format_args!("1 {{ option({group},1..{}) }} 1.", options.len()))?;
        let mut mentions: FxHashMap<&Atom, Vec<String>> = FxHashMap::default();
        for (number, option) in (1..).zip(options) {
            for (atom, is_true) in option {
                let opposite = self.value(atom, !is_true);
                self.line(format_args!(":- option({group},{number}), {opposite}."))?;
                mentions.entry(atom).or_default().push(format!("not option({group},{number})"));
            }
        }
        let mut seen = FxHashSet::default();
        for (atom, is_true) in options.iter().flatten().filter(|&literal| seen.insert(literal)) {
            let (literal, unmentioned) = (self.value(atom, *is_true), mentions[atom].join(", "));
            self.line(format_args!(":- {literal}, {unmentioned}."))?;
        }
        Ok(())
    }
}

/// The atoms of a `oneof` that has one in each option, and no `not`.
fn single_atoms(group: &[Literals]) -> Option<Vec<&Atom>> {
    let single =
        group.iter().map(|it| if let [(atom, true)] = &it[..] { Some(atom) } else { None });
    single.collect()
}

/// Whether a `oneof` is `(oneof a (not a))`, which demands nothing.
fn is_coin(group: &[Literals]) -> bool {
    let [first, second] = group else { return false };
    matches!((&first[..], &second[..]), ([(a, x)], [(b, y)]) if a == b && x != y)
}
