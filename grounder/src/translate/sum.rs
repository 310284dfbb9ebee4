//! Weight rules.

use super::circuit::Circuit;
use crate::ground::{Atom, Lit, Rule, Weight};

/// Literals with positive weights.
#[derive(Default)]
pub(super) struct Sum {
    lits: Vec<Lit>,
    weights: Vec<Weight>,
    total: Weight,
}

impl Sum {
    pub(super) fn add(&mut self, lit: Lit, weight: Weight) {
        self.lits.push(lit);
        self.weights.push(weight);
        self.total += weight;
    }

    /// Defines `atom` as "the sum reaches `bound`": by plain rules, if it takes one literal or all.
    pub(super) fn define(&self, atom: Atom, bound: Weight, circuit: &mut Circuit) {
        let lightest = self.weights.iter().copied().min().unwrap_or(0);
        if bound > self.total - lightest {
            circuit.rule(&[atom], &self.lits);
        } else if bound <= lightest {
            self.lits.iter().for_each(|&lit| circuit.rule(&[atom], &[lit]));
        } else {
            circuit.sum(Rule::new(&[atom], &self.lits).with_sum(bound, &self.weights));
        }
    }
}
