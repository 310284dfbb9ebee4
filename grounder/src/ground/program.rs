//! What grounding gives: rules, and the tables that tie their atoms to the source.

use std::collections::BTreeMap;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::{Atom, Lit, Rules, Weight};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::symbol::{Symbol, Symbols};

/// A ground program.
#[derive(Clone, Default, Debug)]
pub struct Program {
    pub(crate) symbols: Symbols,
    pub(crate) rules: Rules,
    pub(crate) knowledge: Vec<Knowledge>,
    pub(crate) subjective: Vec<Subjective>,
    pub(crate) first_subjective: Option<Span>,
    pub(crate) objective: Vec<Level>,
    pub(crate) objective_cost: Option<Diagnostic>,
    pub(crate) always_shown: Vec<Symbol>,
    pub(crate) shown: Vec<(Symbol, Lit)>,
    pub(crate) has_show: bool,
    pub(crate) projection: Option<Vec<Atom>>,
    pub(crate) heuristics: Vec<Heuristic>,
    pub(crate) exclusions: usize,
    pub(crate) lowered: Lowered,
    /// What a session has done to get here. It is empty if all was grounded at once.
    pub(crate) history: Vec<Round>,
}

/// The statements that have become rules, for a format that has them as they are.
#[derive(Clone, Default, Debug)]
pub(crate) struct Lowered {
    /// A session leaves these as rules, since their values change.
    pub(crate) externals: Vec<(Atom, External)>,
    /// From, to, and the literal that says it is there.
    pub(crate) edges: Vec<(u32, u32, Lit)>,
    /// The numbers of the rules that stand for them, in order.
    pub(crate) rules: Vec<Range<usize>>,
}

/// One step of a session, and the values that externals were given after it.
#[derive(Clone, Default, PartialEq, Eq, Debug)]
pub(crate) struct Round {
    pub(crate) parts: Vec<(String, Vec<Symbol>)>,
    pub(crate) externals: FxHashMap<Symbol, External>,
}

/// An atom that stands for `K l`.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Knowledge {
    /// The atom, which is in no head.
    pub atom: Atom,
    /// The default negations in `l`: 0, 1 or 2.
    pub negations: u8,
    /// The atom in `l`. All facts share one true atom, and all underivable atoms a false one.
    pub about: Atom,
}

/// A subjective atom as it was written.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[non_exhaustive]
pub struct Subjective {
    /// `&k` or `&m`.
    pub modality: Modality,
    /// The default negations between the braces: 0, 1 or 2.
    pub negations: u8,
    /// The atom between the braces.
    pub symbol: Symbol,
    /// The literal over a [`Knowledge`] atom that says it holds.
    pub holds: Lit,
}

/// The two epistemic operators.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub enum Modality {
    /// `&k`: in every answer set.
    Known,
    /// `&m`: in some answer set.
    Possible,
}

/// The value of an `#external` atom, for as long as no rule derives it.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum External {
    /// In no answer set. This is the default.
    False,
    /// In every answer set, as a fact is.
    True,
    /// Chosen freely.
    Free,
    /// False for good, whatever other value it is given.
    Released,
}

/// The costs at one priority.
#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Level {
    /// A higher priority counts before a lower one.
    pub priority: i32,
    /// What each literal costs if it holds. Weights have any sign.
    pub literals: Vec<(Lit, Weight)>,
}

/// A ground `#heuristic` statement.
#[derive(Clone, PartialEq, Eq, Debug)]
#[non_exhaustive]
pub struct Heuristic {
    /// The atom that it steers.
    pub atom: Atom,
    /// What it changes.
    pub modifier: Modifier,
    /// By how much.
    pub bias: i32,
    /// Of two statements on one atom and modifier, the higher priority wins.
    pub priority: u32,
    /// It applies while all of these hold.
    pub condition: Vec<Lit>,
}

/// What a [`Heuristic`] changes, with clasp's meaning.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[non_exhaustive]
pub enum Modifier {
    /// Atoms of a higher level are decided first.
    Level,
    /// The atom is tried true if the bias is positive, false if it is negative.
    Sign,
    /// The atom's score is multiplied.
    Factor,
    /// The atom's first score.
    Init,
    /// A level, and the positive sign.
    True,
    /// A level, and the negative sign.
    False,
}

impl Modifier {
    /// Each modifier and its name, in the order of their numbers in aspif.
    pub(crate) const ALL: [(Self, &str); 6] = [
        (Self::Level, "level"),
        (Self::Sign, "sign"),
        (Self::Factor, "factor"),
        (Self::Init, "init"),
        (Self::True, "true"),
        (Self::False, "false"),
    ];
}

impl Program {
    /// The rules. They are complete: strong negation, edges and externals are lowered to rules.
    /// Facts are not among them, and auxiliary atoms never tell two answer sets apart.
    pub fn rules(&self) -> &Rules {
        &self.rules
    }

    /// Moves the rules out, and leaves none. The rest of the program still speaks of their atoms.
    pub fn take_rules(&mut self) -> Rules {
        std::mem::take(&mut self.rules)
    }

    /// The program's subjective atoms with `M l` read as `not K not l`, each once.
    pub fn knowledge(&self) -> &[Knowledge] {
        &self.knowledge
    }

    /// The program's subjective atoms as they were written, each once, in no particular order.
    pub fn subjective(&self) -> &[Subjective] {
        &self.subjective
    }

    /// Where the first subjective literal stands, if the source has one.
    pub fn first_subjective(&self) -> Option<Span> {
        self.first_subjective
    }

    /// The costs to minimise, highest priority first.
    pub fn objective(&self) -> &[Level] {
        &self.objective
    }

    /// The error to report if the costs are to be costs on world views, but one of them kept an
    /// objective literal.
    pub fn objective_cost(&self) -> Option<&Diagnostic> {
        self.objective_cost.as_ref()
    }

    /// The atoms and terms that every answer set shows, each once.
    pub fn always_shown(&self) -> &[Symbol] {
        &self.always_shown
    }

    /// The other shown atoms and terms, each once, with the literal that shows it.
    pub fn shown(&self) -> &[(Symbol, Lit)] {
        &self.shown
    }

    /// Whether the source has a `#show` statement of any form.
    pub fn has_show(&self) -> bool {
        self.has_show
    }

    /// The atoms of the `#project` statements, if these have any instance.
    pub fn projection(&self) -> Option<&[Atom]> {
        self.projection.as_deref()
    }

    /// The `#heuristic` statements.
    pub fn heuristics(&self) -> &[Heuristic] {
        &self.heuristics
    }

    /// How many rules of the source were [rewritten](crate::Grounder::set_at_most_one) to counts.
    pub fn rewritten_exclusions(&self) -> usize {
        self.exclusions
    }

    /// The table that gives the program's symbols their meaning.
    pub fn symbols(&self) -> &Symbols {
        &self.symbols
    }

    /// Appends costs to those of their priorities.
    pub(crate) fn add_costs(&mut self, mut levels: BTreeMap<i32, Vec<(Lit, Weight)>>) {
        for Level { priority, mut literals } in self.objective.drain(..) {
            let level = levels.entry(priority).or_default();
            literals.append(level);
            *level = literals;
        }
        let level = |(priority, literals)| Level { priority, literals };
        self.objective = levels.into_iter().rev().map(level).collect();
    }

    /// The bytes that the program holds on the heap, near enough.
    pub fn memory(&self) -> usize {
        let costs: usize =
            self.objective.iter().map(|level| size_of_val(&level.literals[..])).sum();
        self.symbols.memory()
            + self.rules.memory()
            + size_of_val(&self.knowledge[..])
            + size_of_val(&self.subjective[..])
            + size_of_val(&self.always_shown[..])
            + size_of_val(&self.shown[..])
            + size_of_val(&self.heuristics[..])
            + size_of_val(&self.lowered.externals[..])
            + size_of_val(&self.lowered.edges[..])
            + costs
    }
}
