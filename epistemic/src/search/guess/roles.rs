//! How much guessing and testing each subjective atom needs.

use super::one_sided;
use crate::options::Semantics;
use crate::search::context::Context;
use crate::search::theory::{Price, Theory};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Role {
    /// Guessed, and tested whichever value it has.
    TwoSided,
    /// Equivalent to its literal, and never tested.
    Uniform,
    /// Tested when it is guessed true, and computed otherwise.
    OneSided,
    /// Read by no rule of the part, so computed once the world view is found.
    Computed,
}

impl Role {
    /// Whether the guess is exact, so that different values mean different world views.
    pub(super) fn is_projected(self) -> bool {
        matches!(self, Self::TwoSided | Self::Uniform)
    }
}

/// The role of each of the theory's subjective atoms.
pub(super) fn assign(
    theory: &Theory,
    uniform: &[bool],
    prices: &[(usize, Price)],
    context: &mut Context,
) -> Vec<Role> {
    // Maximality and costs are constraints on the generator, which therefore needs exact values.
    let mut exact = vec![context.semantics == Semantics::S16; theory.subjective.len()];
    prices.iter().for_each(|&(position, _)| exact[position] = true);
    let mut read = vec![false; theory.rules.atom_count()];
    theory.rules.iter().flat_map(|rule| rule.body).for_each(|lit| read[lit.atom().index()] = true);
    let only_required = one_sided::only_required(&theory.rules, uniform);

    let Context { techniques, statistics, .. } = context;
    let roles = theory.subjective.iter().zip(exact).map(|(k, exact)| {
        if uniform[k.literal.atom().index()] {
            statistics.uniform += 1;
            Role::Uniform
        } else if !exact && techniques.splitting && !read[k.atom.index()] {
            statistics.computed += 1;
            Role::Computed
        } else if !exact && techniques.one_sided && only_required[k.atom.index()] {
            statistics.one_sided += 1;
            Role::OneSided
        } else {
            Role::TwoSided
        }
    });
    roles.collect()
}
