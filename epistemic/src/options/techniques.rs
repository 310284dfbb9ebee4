//! The switches of the search, in their families.

/// Declares each technique once, with its family, its documentation and the lowest level that uses it.
macro_rules! techniques {
    (
        $($family:literal { $($(#[$doc:meta])* $field:ident: $name:literal from $level:literal,)* })*
        retired { $($old_field:ident: $old_name:literal,)* }
    ) => {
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
            $($($(#[$doc])* pub $field: bool,)*)*
            $(
                /// Has no effect.
                pub $old_field: bool,
            )*
        }

        impl Techniques {
            /// The names that [`Techniques::set`] takes.
            pub const NAMES: &[&str] = &[$($($name,)*)* $($old_name,)*];

            /// Each family of techniques, with the names of its members. A name that is in no
            /// family has no effect.
            pub const FAMILIES: &[(&str, &[&str])] = &[$(($family, &[$($name),*])),*];

            /// The techniques of an optimisation level. 0 is plain guess and check, 1 adds
            /// consistency constraints, 2 the well-founded approximation, and 3 all the rest.
            pub const fn level(level: u8) -> Self {
                Self { $($($field: level >= $level,)*)* $($old_field: level >= 3,)* }
            }

            /// Switches a technique by name. False if there is none of that name.
            pub fn set(&mut self, name: &str, on: bool) -> bool {
                match name {
                    $($($name => self.$field = on,)*)*
                    $($old_name => self.$old_field = on,)*
                    _ => return false,
                }
                true
            }
        }
    };
}

techniques! {
    "preprocessing" {
        /// A pairwise exclusion is grounded as one count. This is the one technique of the grounder,
        /// so only [`Builder::techniques`](crate::Builder::techniques) is in time to switch it.
        at_most_one: "at-most-one" from 3,
        /// Rules read past an atom that is only another name for an atom.
        aliases: "aliases" from 3,
        /// The well-founded model decides subjective atoms before any guess.
        well_founded: "well-founded" from 2,
        /// Negative loops that can never branch, such as inertia, are rewritten without the loop.
        false_loops: "false-loops" from 3,
        /// The inner variables of a saturation encoding are eliminated where that costs nothing.
        saturation: "saturation" from 3,
    }
    "splitting" {
        /// Independent parts and successive layers are solved apart.
        splitting: "splitting" from 3,
    }
    "definability" {
        /// An atom that stratified rules define from the guess is known exactly if it is true.
        uniform: "uniform" from 3,
        /// So is a choice that the guess leaves no freedom, by Padoa's method.
        agreement: "agreement" from 3,
        /// Every way to write a guess becomes a choice that all answer sets share.
        normal_form: "normal-form" from 3,
        /// Knowledge that is only ever required, or only ever forbidden, is checked only where it is needed.
        one_sided: "one-sided" from 3,
    }
    "counterexamples" {
        /// A candidate must have an answer set that agrees with all it claims to know.
        consistency: "consistency" from 1,
        /// A guess of knowledge that fails teaches the counterexample, as a scenario.
        scenarios: "scenarios" from 3,
        /// It also teaches a clause over the decisions from which the counterexample follows.
        reasons: "reasons" from 3,
        /// Scenarios are learnt ahead of need: several for each failed guess, or all if they are few.
        cases: "cases" from 3,
    }
    "witnesses" {
        /// A guess of ignorance that fails teaches a clause over the reason.
        cores: "cores" from 3,
        /// A guess of ignorance that keeps failing must bring its own witness.
        witnesses: "witnesses" from 3,
    }
    "planning" {
        /// Guesses that the 0-approximation proves right are tried first.
        three_valued: "three-valued" from 3,
        /// A guess that falls into stages, as a plan does, is also searched forward through them.
        stages: "stages" from 3,
        /// The steps of a growing horizon share one search, which refutes those that it can.
        carry_over: "carry-over" from 3,
    }
    retired {
        diversity: "diversity",
        subgoals: "subgoals",
        generalization: "generalization",
    }
}

impl Default for Techniques {
    fn default() -> Self {
        Self::level(3)
    }
}
