//! The network of a whole program, in which some of its atoms can be found again.

use elpis_grounder::ground::{Atom, Lit};

use super::network::{Leaves, Network};
use crate::search::circuit::Signal;
use crate::search::runtime::{Context, Fallible};
use crate::search::split::{Problem, Role, Shape};
use crate::search::theory::{Kind, Slot, Subjective, Theory};

pub(crate) struct Tracked {
    pub(crate) network: Network,
    pub(crate) problem: Problem,
    /// By atom of the program: the subjective atom that it is, or that is about it.
    slots: Vec<Option<Slot>>,
}

impl Tracked {
    /// `None` unless the guess comes down to decisions. The theory's inputs become leaves.
    pub(crate) fn new(
        mut theory: Theory,
        atoms: impl Iterator<Item = Atom>,
        leaves: Leaves,
        context: &mut Context,
    ) -> Fallible<Option<Self>> {
        // The analysis numbers the atoms afresh, but keeps the subjective ones in their slots. So an
        // atom is found again as the topic of one that no rule reads.
        let mut slots = theory.slots();
        for atom in atoms {
            slots[atom.index()].get_or_insert_with(|| {
                let (atom, literal) = (theory.rules.new_atom(), atom.positive());
                theory.subjective.push(Subjective { atom, literal, kind: Kind::Negation })
            });
        }
        let problem = Problem::new(&Shape { theory, guesses: true, marks: Vec::new() }, context)?;
        Ok(Network::new(&problem, &[], leaves, context)?.map(|network| Self {
            network,
            problem,
            slots,
        }))
    }

    /// The value of a literal over one of the atoms. For a subjective atom, that of its topic.
    pub(crate) fn signal(&self, lit: Lit) -> Signal {
        let topic = self.topic(lit);
        self.network.atoms[topic.atom().index()].signed(topic.is_positive() == lit.is_positive())
    }

    /// The literal of the problem that stands for the atom of one of the program.
    pub(crate) fn topic(&self, lit: Lit) -> Lit {
        self.problem.theory.subjective[self.slot(lit)].literal
    }

    /// Whether a subjective literal has the value of its topic.
    pub(crate) fn is_definable(&self, lit: Lit) -> bool {
        self.problem.roles[self.slot(lit)] == Role::Replaced
    }

    pub(crate) fn input(&self) -> Signal {
        self.network.atoms[self.problem.theory.inputs[0].index()]
    }

    fn slot(&self, lit: Lit) -> Slot {
        self.slots[lit.atom().index()].expect("it is tracked")
    }
}
