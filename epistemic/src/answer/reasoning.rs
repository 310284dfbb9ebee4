//! What to ask of a plain program.

use elpis_solver::Modifier;

/// Which answer sets of a plain program to find. The default is clingo's: all of them, or with
/// costs, ever better ones up to an optimum.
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
    /// or one that has a condition, are projected on. Without such atoms, all answers are kept.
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

/// What the costs of a plain program do.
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
