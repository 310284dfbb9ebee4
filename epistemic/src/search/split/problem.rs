//! A part that guesses, analysed for guess and check.

use elpis_grounder::graph::{AtomComponents, Edges};
use elpis_grounder::ground::{Atom, Lit, Rule, Weight};
use index_vec::IndexVec;

use super::definable::Strata;
use super::regions::{self, Region, RegionId};
use super::{Role, Shape, padoa, roles};
use crate::options::Semantics;
use crate::search::runtime::{AtomSet, Context, Fallible};
use crate::search::theory::{Price, Slot, Theory};
use crate::search::translate::normal_form::NormalForm;
use crate::search::translate::{false_loops, saturation};

/// It does not change while it is solved. The check and the sources of guesses all read it.
pub(crate) struct Problem {
    pub(crate) theory: Theory,
    /// The atoms that have one value in all answer sets of a candidate.
    pub(crate) definable: AtomSet,
    pub(crate) roles: IndexVec<Slot, Role>,
    pub(crate) regions: IndexVec<RegionId, Region>,
    /// Whether the semantics is FAEEL and knowledge is on a positive cycle.
    pub(crate) may_be_unfounded: bool,
    /// The atoms that tell world views apart.
    pub(crate) projection: Vec<Atom>,
    prices: Vec<(Slot, Price)>,
}

impl Problem {
    pub(crate) fn new(shape: &Shape, context: &mut Context) -> Fallible<Self> {
        let mut theory = shape.theory.clone();
        // Foundedness is about the positive dependencies as they were written.
        let may_be_unfounded =
            context.semantics == Semantics::Faeel && theory.self_support().is_some();
        if context.techniques.saturation && !may_be_unfounded {
            context.statistics.eliminated += saturation::eliminate(&mut theory, context)?;
        }
        let mut components = AtomComponents::new(&theory.rules, Edges::All, []);
        if context.techniques.false_loops {
            let unfolded = false_loops::unfold(&mut theory.rules, &components);
            context.statistics.false_loops += unfolded;
            if unfolded > 0 {
                components = AtomComponents::new(&theory.rules, Edges::All, []);
            }
        }
        context.spend(theory.rules.len())?;
        let (mut definable, agreed) = find_definable(&mut theory, components, context)?;
        let mut roles = roles::assign(&theory, &definable, &shape.prices, context);
        let mut projection = Vec::new();
        if context.techniques.normal_form
            && !may_be_unfounded
            && roles.raw.contains(&Role::Definable)
        {
            NormalForm { theory, definable, decisions: projection } =
                NormalForm::new(&theory, &definable, &agreed);
            context.statistics.decisions += projection.len() as u64;
            roles
                .iter_mut()
                .filter(|role| **role == Role::Definable)
                .for_each(|r| *r = Role::Replaced);
        }
        context.spend(theory.rules.len())?;
        let regions = regions::find(&theory, &definable, &roles, context.techniques.splitting);
        let guessed = theory.subjective.iter().zip(&roles).filter(|(_, role)| role.is_projected());
        projection.extend(guessed.map(|(k, _)| k.atom));
        Ok(Self {
            theory,
            definable,
            roles,
            regions,
            may_be_unfounded,
            projection,
            prices: shape.prices.clone(),
        })
    }

    /// The literal that holds in a candidate if this subjective atom is guessed true.
    pub(crate) fn guess(&self, slot: Slot) -> Lit {
        let k = self.theory.subjective[slot];
        if self.roles[slot] == Role::Replaced { k.literal } else { k.atom.positive() }
    }

    /// The costs on each level that has any, highest first: subjective atoms, the value at which
    /// each costs, and positive weights.
    pub(crate) fn costs(&self) -> Vec<Vec<(Slot, bool, Weight)>> {
        let count = self.prices.iter().map(|(_, price)| price.level + 1).max().unwrap_or(0);
        let mut levels = vec![Vec::new(); count];
        for &(slot, price) in self.prices.iter().filter(|(_, price)| price.weight != 0) {
            // A negative weight is a positive one on the complement, less a constant.
            levels[price.level].push((slot, price.when == (price.weight > 0), price.weight.abs()));
        }
        levels.retain(|terms| !terms.is_empty());
        levels
    }

    /// The rules that read only guessed atoms. The steps of a plan count those to two, and a budget
    /// further.
    pub(crate) fn counts_of_guesses(&self) -> impl Iterator<Item = Rule<'_>> {
        let rules = &self.theory.rules;
        let guessed = AtomSet::of(rules.atom_count(), self.projection.iter().copied());
        rules.iter().filter(move |rule| {
            rule.body.iter().all(|lit| lit.is_positive() && guessed.contains(lit.atom()))
        })
    }

    /// The bytes held, near enough.
    pub(crate) fn memory(&self) -> usize {
        self.theory.memory() + self.regions.iter().map(Region::memory).sum::<usize>()
    }
}

/// The definable atoms, and those of them that are chosen, yet agreed on.
fn find_definable(
    theory: &mut Theory,
    components: AtomComponents,
    context: &mut Context,
) -> Fallible<(AtomSet, Vec<Atom>)> {
    let mut definable = AtomSet::of(theory.rules.atom_count(), theory.subjective_atoms());
    let mut agreed = Vec::new();
    if !context.techniques.uniform {
        return Ok((definable, agreed));
    }
    let strata = Strata::new(&theory.rules, components);
    strata.extend(&mut definable);
    if context.techniques.agreement && context.techniques.consistency {
        agreed = padoa::prove(theory, &strata, &definable, context)?;
    }
    if !agreed.is_empty() {
        context.statistics.agreed += agreed.len() as u64;
        agreed.iter().for_each(|&atom| definable.set(atom, true));
        strata.extend(&mut definable);
        theory.rules = padoa::separate_choices(&theory.rules, &definable);
    }
    Ok((definable, agreed))
}
