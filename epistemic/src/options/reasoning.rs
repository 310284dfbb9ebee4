//! What to ask of all answer sets, or of all world views.

use elpis_solver::Modifier;

/// Which answer sets or world views to find. The default is clingo's: all of them, or with costs,
/// ever better ones up to an optimum.
///
/// What the shown symbols are to an answer set, its [line](crate::WorldView::literals) is to a world
/// view. With costs, their consequences are those of the optimal ones.
///
/// ```
/// use elpis::{Consequences, Program, Reasoning};
///
/// let mut reasoning = Reasoning::default();
/// reasoning.consequences = Some(Consequences::Cautious);
/// let program = Program::new("a ; b.  c :- a.  c :- b.")?;
/// assert_eq!(program.into_answer_sets(reasoning)?.last().unwrap()?.to_string(), "c");
/// # Ok::<(), elpis::Error>(())
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, Debug)]
#[non_exhaustive]
pub struct Reasoning {
    /// In place of answer sets, find ever closer estimates of these consequences. They range over
    /// the atoms of `#project` if there are any, unless the `projection` is `Shown`.
    pub consequences: Option<Consequences>,
    /// Find just one of the answer sets that agree on these atoms.
    pub projection: Option<Projection>,
    /// What costs do.
    pub optimization: Optimization,
    /// Find one answer set for each set of shown symbols that is minimal, or maximal. With a
    /// `projection` its atoms are compared, and with costs only optimal answer sets are. It has no
    /// effect beside `consequences`.
    pub inclusion: Option<Inclusion>,
    /// A `#heuristic` for many atoms at once. Like those statements, it has an effect only under
    /// [`Heuristic::Domain`](elpis_solver::Heuristic::Domain).
    pub steering: Option<Steering>,
}

impl Reasoning {
    /// The same without what has no effect on world views.
    pub(crate) fn for_world_views(self) -> Self {
        let has_effect =
            |it: &Inclusion| *it != Inclusion::Preferred && self.consequences.is_none();
        Self { inclusion: self.inclusion.filter(has_effect), steering: None, ..self }
    }

    /// Whether it tells world views apart by their lines.
    pub(crate) fn reads_lines(self) -> bool {
        self.projection.is_some() || self.sums_up()
    }

    /// Whether an answer means something only beside all others.
    pub(crate) fn sums_up(self) -> bool {
        self.consequences.is_some() || self.inclusion.is_some()
    }

    /// Whether it is a question about all optimal answers.
    pub(crate) fn wants_all_optimal(self) -> bool {
        self.optimization == Optimization::AllOptimal
            || self.optimization == Optimization::Improving && self.sums_up()
    }
}

/// Which answers to keep, where one includes another.
///
/// ```
/// use elpis::{Inclusion, Program, Reasoning};
///
/// let mut reasoning = Reasoning::default();
/// reasoning.inclusion = Some(Inclusion::Minimal);
/// let program = Program::new("{ a; b; c }.  :- not a, not b.  :- not a, not c.")?;
/// let answer_sets = program.into_answer_sets(reasoning)?;
/// let mut minimal: Vec<_> = answer_sets.map(|it| it.unwrap().to_string()).collect();
/// minimal.sort();
/// assert_eq!(minimal, ["a", "b c"]);
/// # Ok::<(), elpis::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[non_exhaustive]
pub enum Inclusion {
    /// Those that include no other.
    Minimal,
    /// Those that no other includes.
    Maximal,
    /// clingo's `domRec`: those that go least against the domain heuristic. The atoms that it gives a
    /// level are minimised if their sign is false, and maximised if it is true. Those with no sign,
    /// or one that has a condition, are projected on. Without such atoms, all answers are kept,
    /// and so are all world views.
    Preferred,
}

/// clingo's `--dom-mod`: a modifier for each of some atoms, unless the program gives it another.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[non_exhaustive]
pub struct Steering {
    /// What it changes.
    pub modifier: Modifier,
    /// By how much.
    pub value: i32,
    /// For which atoms.
    pub atoms: Steered,
}

impl Steering {
    /// `#heuristic a. [value, modifier]` for each of the `atoms`.
    pub fn new(modifier: Modifier, value: i32, atoms: Steered) -> Self {
        Self { modifier, value, atoms }
    }
}

/// The atoms of a [`Steering`].
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[non_exhaustive]
pub enum Steered {
    /// All that the ground program has.
    All,
    /// The shown ones, and the conditions of shown terms.
    Shown,
    /// The literals that have a cost.
    Costs,
}

/// A set of shown symbols that sums up the answer sets.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Consequences {
    /// Those in all answer sets.
    Cautious,
    /// Those in some answer set.
    Brave,
}

/// The atoms that tell answer sets apart.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[non_exhaustive]
pub enum Projection {
    /// `Declared` if the program has a `#project` statement, and otherwise `Shown`.
    Auto,
    /// The shown atoms and terms.
    Shown,
    /// The atoms of the `#project` statements.
    Declared,
}

/// What costs do.
#[derive(Clone, Copy, Default, PartialEq, Eq, Debug)]
#[non_exhaustive]
pub enum Optimization {
    /// Each answer set is better than the one before, and the last is optimal.
    #[default]
    Improving,
    /// The same, and after that come all the optimal ones.
    AllOptimal,
    /// Nothing.
    Ignore,
    /// Each answer set comes with its costs, and none is preferred.
    Enumerate,
}
