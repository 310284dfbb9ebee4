//! Definability by Padoa's method: choices on which all answer sets of a candidate agree.
//!
//! ```text
//! 1 { close(X) : tap(X) } 1.
//! :- close(X), not &k{ close(X) }.
//! ```
//!
//! These atoms are chosen, yet the guess leaves them no freedom, so they are as good as definable.
//! The trap is that without the lower bound they would be free where `K close(X)` is guessed true,
//! and that candidate must fail. So the form of the rules decides only which atoms are tried, and a
//! solver proves the rest.
//!
//! Take the rules of components that read only definable atoms, and the constraints close above them.
//! Every answer set of the theory restricts to an answer set of these. Make two copies that share
//! the definable atoms, and let the first be consistent with the guess, as a candidate's own answer
//! set is. If the copies cannot differ on a component, every answer set under a candidate agrees
//! there with the candidate's own.
//!
//! This also sees through the K15 rewriting, wherever the guess still determines the atoms.

use std::collections::hash_map::Entry;

use elpis_grounder::graph::Groups;
use elpis_grounder::ground::{Atom, Lit, Rule, RuleId, Rules};
use rustc_hash::FxHashMap;

use super::definable::Strata;
use crate::search::runtime::{AtomSet, Bits, Context, Fallible, Query};
use crate::search::theory::{Extractor, ModuleId, Modules, Theory};

/// How many rules may stand between a tried atom and a constraint. A bounded choice needs three.
const MAX_DEPTH: u8 = 4;

/// A question is given up after this many differences, since each costs a whole answer set.
const MAX_DIFFERENCES: usize = 8;

/// The work for one atom's proof, beside what it takes to read the rules.
const WORK_PER_PROOF: u64 = 1 << 17;

/// The atoms, not yet `definable`, that are proved to be so.
pub(super) fn prove(
    theory: &Theory,
    strata: &Strata<'_>,
    definable: &AtomSet,
    context: &Context,
) -> Fallible<Vec<Atom>> {
    let tried = tied_atoms(theory, strata, definable);
    if tried.is_empty() {
        return Ok(Vec::new());
    }
    let rules = &theory.rules;
    let mut local = Rules::with_atoms(rules.atom_count());
    nearby_rules(rules, strata, definable, &tried).iter().for_each(|id| local.push(rules.get(id)));
    let modules = Modules::new(&local, |_| true, |atom| definable.contains(atom), tried.iter());
    let module = |atom: Atom| modules.of(atom).map(ModuleId::index);
    let atoms = Groups::new(modules.count(), tried.iter().filter_map(|a| Some((module(a)?, a))));
    let claims = theory.subjective.iter().filter_map(|k| Some((module(k.literal.atom())?, k)));
    let claims = Groups::new(modules.count(), claims);

    let mut extractor = Extractor::new(&local);
    let mut answers = FxHashMap::default();
    let mut agreed = AtomSet::new(rules.atom_count());
    for (module, atoms) in atoms.iter().enumerate().filter(|(_, atoms)| !atoms.is_empty()) {
        extractor.add_rules(modules.rules(ModuleId::new(module)));
        let tried = atoms.iter().map(|&atom| extractor.atom(atom)).collect();
        let claims =
            claims[module].iter().map(|k| (extractor.atom(k.atom), extractor.lit(k.literal)));
        let (claims, extract) = (claims.collect(), extractor.finish());
        let shared = extract.origin.iter().map(|&atom| definable.contains(atom)).collect();
        context.spend(extract.rules.len())?;
        // The steps of a plan all ask the same.
        let twins = Twins { rules: extract.rules, shared, claims, tried };
        let answer: &AtomSet = match answers.entry(twins) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => {
                let answer = entry.key().answer(context)?;
                entry.insert(answer)
            }
        };
        answer.iter().for_each(|atom| agreed.set(extract.origin[atom.index()], true));
    }
    let components = strata.components.members().iter();
    let whole = components.filter(|members| members.iter().all(|&atom| agreed.contains(atom)));
    Ok(whole.flatten().copied().collect())
}

/// The members of the components that read only definable atoms, and that some rule mentions together
/// with knowledge about them.
fn tied_atoms(theory: &Theory, strata: &Strata<'_>, definable: &AtomSet) -> AtomSet {
    let Theory { rules, subjective, .. } = theory;
    let components = &strata.components;
    let mut topics = vec![None; rules.atom_count()];
    for k in subjective.iter().filter(|k| !definable.contains(k.literal.atom())) {
        topics[k.atom.index()] = Some(k.literal.atom());
    }
    let mut last_mention = vec![None; components.count()];
    let mut tied = AtomSet::new(rules.atom_count());
    let mut seen = AtomSet::new(rules.atom_count());
    for (id, rule) in rules.enumerate() {
        let mut known = rule.body.iter().filter_map(|lit| topics[lit.atom().index()]).peekable();
        if known.peek().is_none() {
            continue;
        }
        let atoms = rule.body.iter().map(|lit| lit.atom()).chain(rule.head.iter().copied());
        atoms.for_each(|atom| last_mention[components.of(atom)] = Some(id));
        for topic in known.filter(|&topic| last_mention[components.of(topic)] == Some(id)) {
            let members = &components.members()[components.of(topic)];
            let mut read = strata.rules_for(members).flat_map(|(_, rule)| rule.body);
            let is_settled = |a: Atom| definable.contains(a) || components.together(a, topic);
            if seen.insert(members[0]) && read.all(|lit| is_settled(lit.atom())) {
                members.iter().for_each(|&atom| tied.set(atom, true));
            }
        }
    }
    tied
}

/// The rules for the tried atoms, the constraints close above them, and the rules in between.
fn nearby_rules(
    rules: &Rules,
    strata: &Strata<'_>,
    definable: &AtomSet,
    tried: &AtomSet,
) -> Bits<RuleId> {
    let start = |atom| if definable.contains(atom) || tried.contains(atom) { 0 } else { u8::MAX };
    let mut depths: Vec<u8> = rules.atoms().map(start).collect();
    let depth = |depths: &[u8], rule: Rule<'_>| {
        rule.body.iter().map(|lit| depths[lit.atom().index()]).max().unwrap_or(0)
    };
    for members in strata.components.members().iter() {
        let is_near = |atom: Atom| depths[atom.index()] < MAX_DEPTH;
        if members.len() == 1 && !is_near(members[0]) && strata.is_determined(members, is_near) {
            let below = strata.rules_for(members).map(|(_, rule)| depth(&depths, rule)).max();
            depths[members[0].index()] = below.unwrap_or(0).saturating_add(1);
        }
    }
    let mut nearby = Bits::new(rules.len());
    let mut pending: Vec<_> = tried.iter().collect();
    for (id, rule) in rules.enumerate().filter(|(_, rule)| rule.is_constraint()) {
        let varies = rule.body.iter().any(|lit| !definable.contains(lit.atom()));
        if varies && depth(&depths, rule) <= MAX_DEPTH {
            nearby.set(id, true);
            pending.extend(rule.body.iter().map(|lit| lit.atom()));
        }
    }
    let mut reached = definable.clone();
    while let Some(atom) = pending.pop() {
        if reached.insert(atom) {
            for (_, rule) in strata.rules_for(&[atom]).filter(|&(id, _)| nearby.insert(id)) {
                pending.extend(rule.body.iter().map(|lit| lit.atom()));
            }
        }
    }
    nearby
}

/// On which of the `tried` atoms do all answer sets agree with one that meets the `claims`?
#[derive(PartialEq, Eq, Hash)]
struct Twins {
    rules: Rules,
    shared: AtomSet,
    /// Subjective atoms, each with its literal.
    claims: Vec<(Atom, Lit)>,
    tried: Vec<Atom>,
}

impl Twins {
    fn answer(&self, context: &Context) -> Fallible<AtomSet> {
        let atoms = self.rules.atom_count();
        let twin = |atom: Atom| Atom::from_index(atom.index() + atoms);
        let copy = |atom: Atom| if self.shared.contains(atom) { atom } else { twin(atom) };
        let mut both = Rules::with_atoms(2 * atoms);
        for rule in self.rules.iter() {
            both.push(rule);
            let head: Vec<_> = rule.head.iter().copied().map(copy).collect();
            let body = rule.body.iter().map(|lit| Lit::new(copy(lit.atom()), lit.is_positive()));
            let (mut rule, body): (Rule<'_>, Vec<_>) = (rule, body.collect());
            (rule.head, rule.body) = (&head, &body);
            both.push(rule);
        }
        // Searchers of one shape must agree on what was proved, so no thread may race for it.
        let mut engine =
            context.fork_among(context.threads()).solvers.engine(&both, self.shared.iter());
        self.claims.iter().for_each(|&(k, lit)| engine.add_clause(&[k.negative(), lit]));

        let mut agreed = AtomSet::of(atoms, self.tried.iter().copied());
        let (mut differences, work) = (0, WORK_PER_PROOF + 64 * both.len() as u64);
        for (&atom, value) in self.tried.iter().flat_map(|atom| [(atom, true), (atom, false)]) {
            if differences >= MAX_DIFFERENCES || !agreed.contains(atom) {
                agreed.set(atom, false);
                continue;
            }
            let differ = [Lit::new(atom, value), Lit::new(twin(atom), !value)];
            let found = engine.solve_within(Query::all(&differ), work)?;
            if found != Some(false) {
                differences += 1;
                agreed.set(atom, false);
            }
            let differs =
                |a: &&Atom| engine.holds(a.positive()) != engine.holds(twin(**a).positive());
            if found == Some(true) {
                self.tried.iter().filter(differs).for_each(|&atom| agreed.set(atom, false));
            }
        }
        Ok(agreed)
    }
}

/// The same rules, but no choice has both definable heads and others.
pub(super) fn separate_choices(rules: &Rules, definable: &AtomSet) -> Rules {
    let mut separated = Rules::with_atoms(rules.atom_count());
    for rule in rules.iter() {
        if !rule.choice {
            separated.push(rule);
            continue;
        }
        let (agreed, free): (Vec<_>, Vec<_>) =
            rule.head.iter().partition(|&&a| definable.contains(a));
        // The other idioms have a rule for each atom. A long body is not worth repeating for that.
        let size = if rule.body.len() <= 1 { 1 } else { rule.head.len().max(1) };
        for head in agreed.chunks(size).chain([&free[..]]).filter(|head| !head.is_empty()) {
            let mut rule: Rule<'_> = rule;
            rule.head = head;
            separated.push(rule);
        }
    }
    separated
}
