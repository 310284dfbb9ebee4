//! A part that guesses, analysed for guess and check.

use elpis_grounder::graph::{AtomComponents, Edges};
use elpis_grounder::ground::{Atom, Lit, Rule};
use index_vec::IndexVec;

use super::costs::PartCosts;
use super::definable::Strata;
use super::regions::{self, Region, RegionId};
use super::{Role, Shape, padoa, roles, unary};
use crate::options::Semantics;
use crate::search::runtime::{AtomSet, Context, Fallible, Objective};
use crate::search::theory::{Mark, Slot, Theory};
use crate::search::translate::normal_form::NormalForm;
use crate::search::translate::{exclusions, false_loops, saturation};

/// It does not change while it is solved. The check and the sources of guesses all read it.
pub(crate) struct Problem {
    pub(crate) theory: Theory,
    /// The atoms that have one value in all answer sets of a candidate.
    pub(crate) definable: AtomSet,
    pub(crate) roles: IndexVec<Slot, Role>,
    pub(crate) regions: IndexVec<RegionId, Region>,
    /// Whether the semantics is FAEEL and knowledge is on a positive cycle.
    pub(crate) may_be_unfounded: bool,
    /// The atoms whose values determine a world view.
    pub(crate) guessed: Vec<Atom>,
    /// The atoms that tell the wanted world views apart: those, or the ones of the items.
    pub(crate) projection: Vec<Atom>,
    /// The literals that put an item on the line, if the question is about lines.
    pub(crate) items: Vec<Lit>,
    /// What every query for a wanted world view assumes, after the inputs.
    pub(crate) wanted: Vec<Lit>,
    /// A free atom among those, on which hangs what holds only of the minimal or maximal lines.
    pub(crate) switch: Option<Atom>,
    pub(crate) costs: PartCosts,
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
            exclusions::prove(&mut theory, &components, context)?;
            let unfolded = false_loops::unfold(&mut theory.rules, &components);
            context.statistics.false_loops += unfolded;
            if unfolded > 0 {
                components = AtomComponents::new(&theory.rules, Edges::All, []);
            }
        }
        context.spend(theory.rules.len())?;
        let (mut definable, agreed) = find_definable(&mut theory, components, context)?;
        let mut marks = shape.marks.clone();
        if context.techniques.splitting {
            unary::spell_out(&mut theory, &mut definable, &mut marks);
        }
        let mut roles = roles::assign(&theory, &definable, &marks, context);
        let mut guessed = Vec::new();
        if context.techniques.normal_form
            && !may_be_unfounded
            && roles.raw.contains(&Role::Definable)
        {
            NormalForm { theory, definable, decisions: guessed } =
                NormalForm::new(&theory, &definable, &agreed);
            context.statistics.decisions += guessed.len() as u64;
            roles
                .iter_mut()
                .filter(|role| **role == Role::Definable)
                .for_each(|r| *r = Role::Replaced);
        }
        context.spend(theory.rules.len())?;
        let mut regions = regions::find(&theory, &definable, &roles, context.techniques.splitting);
        let costs = PartCosts::new(&marks, &theory, &mut roles, &mut regions);
        let exact = theory.subjective.iter().zip(&roles).filter(|(_, role)| role.is_projected());
        guessed.extend(exact.map(|(k, _)| k.atom));
        let mut problem = Self {
            theory,
            definable,
            roles,
            regions,
            may_be_unfounded,
            projection: guessed.clone(),
            guessed,
            items: Vec::new(),
            wanted: Vec::new(),
            switch: None,
            costs,
        };
        problem.read_question(shape, context);
        Ok(problem)
    }

    fn read_question(&mut self, shape: &Shape, context: &Context) {
        for &(slot, mark) in &shape.marks {
            match mark {
                Mark::Item(when) => self.items.push(self.guess_of(slot, when)),
                Mark::Required => self.wanted.push(self.guess(slot)),
                Mark::Price(_) => {}
            }
        }
        if context.reasoning.reads_lines() {
            self.projection = self.items.iter().map(|lit| lit.atom()).collect();
        }
        if context.reasoning.inclusion.is_some() {
            let switch = *self.switch.insert(self.theory.rules.new_atom());
            self.wanted.push(switch.positive());
            self.definable = AtomSet::of(self.theory.rules.atom_count(), self.definable.iter());
        }
    }

    /// The literal that holds in a candidate if this subjective atom is guessed true.
    pub(crate) fn guess(&self, slot: Slot) -> Lit {
        let k = self.theory.subjective[slot];
        if self.roles[slot] == Role::Replaced { k.literal } else { k.atom.positive() }
    }

    fn guess_of(&self, slot: Slot, value: bool) -> Lit {
        if value { self.guess(slot) } else { !self.guess(slot) }
    }

    /// The costs that all answer sets share, over the literals of a candidate.
    pub(crate) fn objective(&self) -> Objective {
        let term = |&(slot, when, weight): &_| (self.guess_of(slot, when), weight);
        self.costs.shared.iter().map(|terms| terms.iter().map(term).collect()).collect()
    }

    /// Whether a candidate can fail for lack of a witness.
    pub(crate) fn needs_witnesses(&self) -> bool {
        self.roles.iter().any(|role| role.is_tested(false))
    }

    /// The rules that read only guessed atoms. The steps of a plan count those to two, and a budget
    /// further.
    pub(crate) fn counts_of_guesses(&self) -> impl Iterator<Item = Rule<'_>> {
        let rules = &self.theory.rules;
        let guessed = AtomSet::of(rules.atom_count(), self.guessed.iter().copied());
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
