//! What to solve for, and which techniques the search may use.

mod schedule;

use std::fmt;

pub(crate) use schedule::Schedule;

/// What counts as a world view.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug, Default)]
#[non_exhaustive]
pub enum Semantics {
    /// Gelfond's: a world view is the answer sets of the program reduced by that world view.
    #[default]
    G91,
    /// Kahl's: G91 after reading each `K l` as `K l ∧ l`.
    K15,
    /// The K15 world views with a maximal set of false `K l`: Shen and Eiter's semantics as EP-ASP
    /// computes it.
    S16,
    /// Founded autoepistemic equilibrium logic: the G91 world views without self-support.
    Faeel,
    /// Gelfond's of 2011: G91 after reading each `K l` as `K l ∧ l`, except under exactly one `not`.
    G11,
}

impl fmt::Display for Semantics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::G91 => "g91",
            Self::K15 => "k15",
            Self::S16 => "s16",
            Self::Faeel => "faeel",
            Self::G11 => "g11",
        })
    }
}

/// Declares each technique once, with its documentation and the lowest level that uses it.
macro_rules! techniques {
    ($($(#[$doc:meta])* $field:ident: $name:literal from $level:literal,)*) => {
        /// A switch for each technique of the epistemic search. None changes the world views.
        ///
        /// ```
        /// let mut techniques = elpis::Techniques::level(2);
        /// assert!(techniques.well_founded && !techniques.scenarios);
        /// techniques.scenarios = true;
        /// ```
        #[derive(Clone, Copy, PartialEq, Eq, Debug)]
        #[non_exhaustive]
        pub struct Techniques {
            $($(#[$doc])* pub $field: bool,)*
        }

        impl Techniques {
            /// The names that [`Techniques::set`] takes.
            pub const NAMES: &[&str] = &[$($name),*];

            /// The techniques of an optimisation level. 0 is plain guess and check, 1 adds
            /// consistency constraints, 2 the well-founded approximation, and 3 all the rest.
            pub const fn level(level: u8) -> Self {
                Self { $($field: level >= $level),* }
            }

            /// Switches a technique by name. False if there is none of that name.
            pub fn set(&mut self, name: &str, on: bool) -> bool {
                match name {
                    $($name => self.$field = on,)*
                    _ => return false,
                }
                true
            }
        }
    };
}

techniques! {
    /// A pairwise exclusion is grounded as one count. This is the one technique of the grounder,
    /// so only [`Builder::techniques`](crate::Builder::techniques) is in time to switch it.
    at_most_one: "at-most-one" from 3,
    /// Rules read past an atom that is only another name for an atom.
    aliases: "aliases" from 3,
    /// A candidate must have an answer set that agrees with all it claims to know.
    consistency: "consistency" from 1,
    /// The well-founded model decides subjective atoms before any guess.
    well_founded: "well-founded" from 2,
    /// Independent parts and successive layers are solved apart.
    splitting: "splitting" from 3,
    /// Negative loops that can never branch, such as inertia, are rewritten without the loop.
    false_loops: "false-loops" from 3,
    /// An atom that the guess determines is known exactly if it is true.
    uniform: "uniform" from 3,
    /// Knowledge that is only ever required is checked only where it is needed.
    one_sided: "one-sided" from 3,
    /// A guess of ignorance that fails teaches a clause over the reason.
    cores: "cores" from 3,
    /// A guess of ignorance that keeps failing must bring its own witness.
    witnesses: "witnesses" from 3,
    /// A guess of knowledge that fails teaches the counterexample, as a scenario.
    scenarios: "scenarios" from 3,
    /// Guesses that three-valued propagation proves right are tried first.
    three_valued: "three-valued" from 3,
    /// The search for such a guess works back from the goal.
    subgoals: "subgoals" from 3,
    /// A choice that the guess leaves no freedom counts as uniform.
    agreement: "agreement" from 3,
    /// Every way to write a guess becomes a choice that all answer sets share.
    normal_form: "normal-form" from 3,
    /// The inner variables of a saturation encoding are eliminated where that costs nothing.
    saturation: "saturation" from 3,
    /// A counterexample is brought close to the candidate's own answer set, so that it refutes more.
    generalization: "generalization" from 3,
    /// A failed guess teaches several counterexamples, where finding it took long.
    diversity: "diversity" from 3,
    /// Where the counterexamples to all guesses are few, they are learnt at once.
    cases: "cases" from 3,
    /// A guess that falls into stages, as a plan does, is also searched forward through them.
    stages: "stages" from 3,
    /// The steps of a growing horizon share a solver, which refutes those that it can.
    carry_over: "carry-over" from 3,
}

impl Default for Techniques {
    fn default() -> Self {
        Self::level(3)
    }
}

/// How a program is solved.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// What counts as a world view.
    pub semantics: Semantics,
    /// The techniques of the epistemic search.
    pub techniques: Techniques,
    /// The policies of every answer set solver that the search runs.
    pub solver: elpis_solver::Options,
    pub(crate) schedule: Schedule,
}
