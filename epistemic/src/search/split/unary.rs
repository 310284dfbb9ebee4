//! The worst case of a region in unary: a subjective atom for each cost that it might reach.
//!
//! A case of the objective takes one scenario from each region, so `n` regions with a choice of two
//! worst cases can need `2^n` of them. "This region can cost `t` or more" is a claim about one region
//! alone. Priced at one step each, such claims add up to the worst case, and give cores too.

use elpis_grounder::ground::{Lit, Rule, Rules, Weight};
use index_vec::index_vec;
use rustc_hash::FxHashMap;

use super::{Role, regions};
use crate::search::runtime::AtomSet;
use crate::search::theory::{Kind, Mark, Price, Slot, Subjective, Theory};

/// Each scenario gets a sum for each step, so a region with more keeps its cases.
const MAX_STEPS: Weight = 256;

/// Rewrites the costs of each region that has them on one priority, if there are several with costs.
pub(super) fn spell_out(
    theory: &mut Theory,
    definable: &mut AtomSet,
    marks: &mut Vec<(Slot, Mark)>,
) {
    let mut prices: FxHashMap<Slot, Vec<Price>> = FxHashMap::default();
    for &(slot, mark) in marks.iter() {
        if let (Mark::Price(price), Kind::Spared) = (mark, theory.subjective[slot].kind) {
            prices.entry(slot).or_default().push(price);
        }
    }
    if prices.is_empty() {
        return;
    }
    theory.rules = separate_choices(&theory.rules);
    let roles = index_vec![Role::TwoSided; theory.subjective.len()];
    let regions = regions::find(theory, definable, &roles, true);
    let costly = regions.iter().map(|region| {
        let slots = region.claims.iter().map(|claim| claim.slot);
        Vec::from_iter(slots.filter(|slot| prices.contains_key(slot)))
    });
    let costly: Vec<_> = costly.filter(|slots| slots.len() > 1).collect();
    if costly.len() < 2 {
        return;
    }
    for slots in costly {
        let terms = slots.iter().flat_map(|&slot| prices[&slot].iter().map(move |&it| (slot, it)));
        let terms: Vec<_> =
            terms.map(|(slot, it)| (!theory.subjective[slot].literal, it)).collect();
        if add_steps(&terms, theory, marks) {
            slots.iter().for_each(|&slot| theory.subjective[slot].kind = Kind::Asked);
        }
    }
    let is_replaced =
        |slot| prices.contains_key(&slot) && theory.subjective[slot].kind == Kind::Asked;
    marks.retain(|&(slot, _)| !is_replaced(slot));
    let atoms = definable.iter().chain(theory.subjective_atoms());
    *definable = AtomSet::of(theory.rules.atom_count(), atoms);
}

/// The grounder gives many choices one rule, which would tie their regions together.
fn separate_choices(rules: &Rules) -> Rules {
    let mut separated = rules.emptied();
    for rule in rules.iter() {
        if rule.choice && rule.body.is_empty() && rule.sum.is_none() {
            rule.head.chunks(1).for_each(|head| separated.push(Rule::choice(head, &[])));
        } else {
            separated.push(rule);
        }
    }
    separated
}

/// Adds the claims for these costs, unless they do not fit.
fn add_steps(terms: &[(Lit, Price)], theory: &mut Theory, marks: &mut Vec<(Slot, Mark)>) -> bool {
    let level = terms[0].1.level;
    let (lits, weights): (Vec<_>, Vec<_>) = terms.iter().map(|&(lit, it)| (lit, it.weight)).unzip();
    let step = weights.iter().copied().fold(0, gcd);
    let steps = weights.iter().sum::<Weight>() / step;
    if steps > MAX_STEPS || terms.iter().any(|(_, price)| price.level != level) {
        return false;
    }
    for cost in (1..=steps).map(|count| count * step) {
        let [reached, atom] = [(); 2].map(|()| theory.rules.new_atom());
        theory.rules.push(Rule::new(&[reached], &lits).with_sum(cost, &weights));
        let k = Subjective { atom, literal: reached.negative(), kind: Kind::Asked };
        let price = Price { level, when: false, weight: step };
        marks.push((theory.subjective.push(k), Mark::Price(price)));
    }
    true
}

fn gcd(a: Weight, b: Weight) -> Weight {
    if b == 0 { a } else { gcd(b, a % b) }
}
