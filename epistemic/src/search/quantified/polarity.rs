//! Which literals a player should try first. Nothing here can change an answer.
//!
//! Many programs ask for a set that is maximal or minimal: the opponent has to show a larger one.
//! Left to itself, a solver then climbs by one atom in each round, or wanders among the small sets.
//! But an input such as `in(X)` can only hurt the opponent, as a pure literal does in a QBF. So the
//! player takes all of those that it can. And a countermove that keeps clear of the constraints on
//! its inputs stays valid against more moves.

use elpis_grounder::ground::{Atom, Lit, Rules};

use crate::search::circuit::Template;
use crate::search::runtime::LitSet;

pub(super) struct Polarity {
    /// The literals that may help to win.
    pub(super) helpful: LitSet,
    /// The literals to decide first.
    pub(super) favourites: Vec<Lit>,
}

impl Polarity {
    /// `hurtful` are the literals that may make a reply lose.
    pub(super) fn new(
        rules: &Rules,
        template: &Template,
        inputs: &[Atom],
        hurtful: Vec<Lit>,
    ) -> Self {
        let is_input = |lit: &Lit| lit.atom().index() < inputs.len();
        let constraints = || rules.iter().filter(|rule| rule.is_constraint());
        let mixed = constraints().filter(|rule| rule.body.iter().any(is_input));
        let evasions = mixed.flat_map(|rule| rule.body).map(|&lit| !lit).collect();
        let mut favourites = [pure(evasions, rules), pure(hurtful.clone(), rules)].concat();
        favourites.retain(|lit| !is_input(lit));

        let mut helpful = LitSet::new(2 * rules.atom_count());
        let mut open = hurtful;
        open.extend(constraints().flat_map(|rule| rule.body).map(|&lit| !lit));
        while let Some(lit) = open.pop() {
            if helpful.insert(lit) {
                // A choice never forces its head.
                let causes =
                    template.rules_for(lit.atom()).filter(|it| lit.is_positive() || !it.choice);
                let body = causes.flat_map(|rule| rule.body);
                open.extend(body.map(|&it| if lit.is_positive() { it } else { !it }));
            }
        }
        Self { helpful, favourites }
    }
}

/// Those whose complements are not among them, each once.
fn pure(lits: Vec<Lit>, rules: &Rules) -> Vec<Lit> {
    let all = LitSet::of(2 * rules.atom_count(), lits);
    all.iter().filter(|&lit| !all.contains(!lit)).collect()
}
