//! Variable elimination inside saturation encodings.
//!
//! Take a component without choices or inner negation, in which one atom, `top`, derives the heads
//! of all disjunctions. A model with `top` then contains one without, if there is any. So `top` is in
//! an answer set exactly if the rules, read as clauses with `top` false, are unsatisfiable.
//! Some minimal model always exists. So if nothing outside reads any atom but `top`, any set of
//! clauses that is satisfiable in the same cases will do, and Davis and Putnam's elimination gives
//! one.
//!
//! An atom is eliminated where that adds no clause. This matters because the minimality check
//! refutes one inner assignment at a time: `n` independent inner choices cost it `2^n` rounds, and
//! cost elimination `n` steps.

use elpis_grounder::graph::{AtomComponents, Edges, Groups};
use elpis_grounder::ground::{Atom, Lit, Rule, RuleId, Rules};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::search::runtime::{AtomSet, Context, Fallible};
use crate::search::theory::Theory;

/// An atom with more pairs of clauses to resolve than this is not tried.
const MAX_PAIRS: usize = 256;

/// Eliminating one atom can make another cheap, so they are all tried this often.
const PASSES: usize = 3;

/// Sorted literals that must not all hold.
type Nogood = Vec<Lit>;

/// Eliminates inner atoms, and returns how many.
pub(crate) fn eliminate(theory: &mut Theory, context: &Context) -> Fallible<u64> {
    let rules = &theory.rules;
    if !rules.iter().any(is_disjunction) {
        return Ok(0);
    }
    let components = AtomComponents::new(rules, Edges::All, []);
    let topics = theory.subjective.iter().map(|k| k.literal.atom());
    let mut visible = AtomSet::of(rules.atom_count(), topics);
    let mut members = Vec::new();
    for (id, rule) in rules.enumerate() {
        let is_inner = |atom: Atom| {
            !rule.choice && rule.head.iter().take(1).any(|&h| components.together(h, atom))
        };
        let mentioned = rule.body.iter().map(|lit| lit.atom()).chain(rule.head.iter().copied());
        mentioned.filter(|&atom| !is_inner(atom)).for_each(|atom| visible.set(atom, true));
        let heads = if rule.choice { rule.head } else { &rule.head[..rule.head.len().min(1)] };
        members.extend(heads.iter().map(|&head| (components.of(head), id)));
    }
    let rules_of = Groups::new(components.count(), members);

    let mut result = Rules::with_atoms(rules.atom_count());
    let (mut rewritten, mut count) = (AtomSet::new(rules.atom_count()), 0);
    for (atoms, ids) in components.members().iter().zip(rules_of.iter()) {
        let is_inner = |atom: Atom| components.together(atom, atoms[0]);
        let Some(top) = find_top(atoms, ids, rules, &visible, is_inner) else { continue };
        let mut clauses = Clauses::new(ids.iter().map(|&id| rules.get(id)), top);
        let mut inner: Vec<_> = atoms.iter().copied().filter(|&atom| atom != top).collect();
        for _ in 0..PASSES {
            inner.retain(|&atom| !clauses.eliminate(atom));
            context.spend(clauses.nogoods.len())?;
        }
        if inner.len() + 1 < atoms.len() {
            count += (atoms.len() - 1 - inner.len()) as u64;
            atoms.iter().for_each(|&atom| rewritten.set(atom, true));
            clauses.write(top, is_inner, &mut result);
            inner.iter().for_each(|&atom| result.push(Rule::new(&[atom], &[top.positive()])));
        }
    }
    if count > 0 {
        let kept = rules.iter().filter(|r| r.head.first().is_none_or(|&h| !rewritten.contains(h)));
        kept.for_each(|rule| result.push(rule));
        theory.rules = result;
    }
    Ok(count)
}

fn is_disjunction(rule: Rule<'_>) -> bool {
    !rule.choice && rule.head.len() > 1
}

/// The atom that saturates a component, if it is the only one that is visible from outside.
fn find_top(
    atoms: &[Atom],
    ids: &[RuleId],
    rules: &Rules,
    visible: &AtomSet,
    is_inner: impl Fn(Atom) -> bool,
) -> Option<Atom> {
    let own = || ids.iter().map(|&id| rules.get(id));
    own().find(|&rule| is_disjunction(rule))?;
    let mut seen = atoms.iter().copied().filter(|&atom| visible.contains(atom));
    let (Some(top), None) = (seen.next(), seen.next()) else { return None };
    let is_positive = |lit: &Lit| lit.is_positive() || !is_inner(lit.atom());
    if !own().all(|rule| !rule.choice && rule.sum.is_none() && rule.body.iter().all(is_positive)) {
        return None;
    }
    // What `top` derives, whatever holds outside.
    let mut readers: FxHashMap<Lit, Vec<usize>> = FxHashMap::default();
    for (index, rule) in own().enumerate().filter(|(_, rule)| rule.head.len() == 1) {
        rule.body.iter().for_each(|&lit| readers.entry(lit).or_default().push(index));
    }
    let mut missing: Vec<_> = own().map(|rule| rule.body.len()).collect();
    let mut derived = FxHashSet::default();
    let mut pending = vec![top];
    while let Some(atom) = pending.pop() {
        derived.insert(atom);
        for index in readers.remove(&atom.positive()).unwrap_or_default() {
            missing[index] -= 1;
            pending.extend(rules.get(ids[index]).head.iter().filter(|_| missing[index] == 0));
        }
    }
    let mut heads = own().filter(|&rule| is_disjunction(rule)).flat_map(|rule| rule.head);
    heads.all(|head| derived.contains(head)).then_some(top)
}

/// What a model without `top` must satisfy.
struct Clauses {
    /// `None` for one that was resolved away.
    nogoods: Vec<Option<Nogood>>,
    occurrences: FxHashMap<Lit, Vec<usize>>,
}

impl Clauses {
    fn new<'a>(rules: impl Iterator<Item = Rule<'a>>, top: Atom) -> Self {
        let mut clauses = Self { nogoods: Vec::new(), occurrences: FxHashMap::default() };
        for rule in rules.filter(|rule| !rule.body.contains(&top.positive())) {
            let heads = rule.head.iter().filter(|&&head| head != top).map(|head| head.negative());
            let nogood = normalized(heads.chain(rule.body.iter().copied()));
            nogood.into_iter().for_each(|nogood| clauses.add(nogood));
        }
        clauses
    }

    fn add(&mut self, nogood: Nogood) {
        nogood
            .iter()
            .for_each(|&lit| self.occurrences.entry(lit).or_default().push(self.nogoods.len()));
        self.nogoods.push(Some(nogood));
    }

    /// Replaces the atom's nogoods by their resolvents, unless those are more.
    fn eliminate(&mut self, atom: Atom) -> bool {
        let [with, without] = [atom.positive(), atom.negative()].map(|lit| {
            let all = self.occurrences.get(&lit).into_iter().flatten().copied();
            all.filter(|&index| self.nogoods[index].is_some()).collect::<Vec<_>>()
        });
        if with.len().min(without.len()) > 1 && with.len() * without.len() > MAX_PAIRS {
            return false;
        }
        let rest = |index: usize| {
            self.nogoods[index].iter().flatten().copied().filter(move |lit| lit.atom() != atom)
        };
        let pairs = with.iter().flat_map(|&a| without.iter().map(move |&b| (a, b)));
        let resolvents: Vec<_> =
            pairs.filter_map(|(a, b)| normalized(rest(a).chain(rest(b)))).collect();
        // A long nogood that many others resolve with would be copied into each.
        let before: usize = with.iter().chain(&without).map(|&index| rest(index).count() + 1).sum();
        let after: usize = resolvents.iter().map(Vec::len).sum();
        if resolvents.len() > with.len() + without.len() || after > 2 * before {
            return false;
        }
        with.iter().chain(&without).for_each(|&index| self.nogoods[index] = None);
        resolvents.into_iter().for_each(|nogood| self.add(nogood));
        true
    }

    fn write(&self, top: Atom, is_inner: impl Fn(Atom) -> bool, rules: &mut Rules) {
        for nogood in self.nogoods.iter().flatten() {
            let is_head = |lit: &&Lit| !lit.is_positive() && is_inner(lit.atom());
            let (heads, body): (Vec<Lit>, Vec<Lit>) = nogood.iter().partition(is_head);
            let mut head: Vec<_> = heads.iter().map(|lit| lit.atom()).collect();
            head.extend(heads.is_empty().then_some(top));
            rules.push(Rule::new(&head, &body));
        }
    }
}

/// The literals as a nogood, unless they can never all hold.
fn normalized(lits: impl Iterator<Item = Lit>) -> Option<Nogood> {
    let mut nogood: Nogood = lits.collect();
    nogood.sort_unstable();
    nogood.dedup();
    nogood.windows(2).all(|pair| pair[0] != !pair[1]).then_some(nogood)
}
