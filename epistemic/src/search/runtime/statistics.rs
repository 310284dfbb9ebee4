//! Counters of the epistemic search.

/// Declares each counter once, with its documentation and its label.
macro_rules! counters {
    ($($(#[$doc:meta])* $field:ident: $label:literal,)*) => {
        /// What the search for world views has done so far.
        #[derive(Clone, Debug, Default)]
        #[non_exhaustive]
        pub struct Statistics {
            $($(#[$doc])* pub $field: u64,)*
            /// The sum over all answer set solvers of the search.
            pub solver: elpis_solver::Statistics,
        }

        impl Statistics {
            /// The counters with their labels, in the order of the pipeline.
            pub fn counters(&self) -> impl Iterator<Item = (&'static str, u64)> + use<> {
                [$(($label, self.$field)),*].into_iter()
            }

            pub(crate) fn absorb(&mut self, other: &Self) {
                $(self.$field += other.$field;)*
                self.solver += other.solver;
            }
        }
    };
}

counters! {
    /// Pairwise exclusions that the grounder rewrote to counts.
    at_most_one: "At-most-one",
    /// The subjective atoms of the ground program.
    subjective_atoms: "Subjective atoms",
    /// Atoms that are only another name for an atom.
    aliases: "Aliases",
    /// Subjective atoms that the well-founded approximation decided.
    well_founded: "Well-founded",
    /// Subjective atoms that splitting lets the search compute instead of guess.
    computed: "Computed",
    /// Parts that are solved apart.
    parts: "Parts",
    /// Negative loops that were rewritten because they cannot branch.
    false_loops: "False loops",
    /// Inner atoms of saturation encodings that were eliminated.
    eliminated: "Eliminated",
    /// Chosen atoms on which all answer sets of a candidate were proved to agree.
    agreed: "Agreed",
    /// Guessed atoms in normal form.
    decisions: "Decisions",
    /// Subjective atoms about uniform atoms, which need no test.
    uniform: "Uniform",
    /// Subjective atoms that are tested only when true.
    one_sided: "One-sided",
    /// Consistency constraints given to generators.
    consistency: "Consistency",
    /// Guesses that generators proposed.
    candidates: "Candidates",
    /// Candidates that three-valued propagation led to.
    three_valued: "Three-valued",
    /// Always 0: no technique counts here.
    goals: "Goals",
    /// Stages into which guesses were cut.
    stages: "Stages",
    /// States that the search by stages expanded.
    states: "States",
    /// Candidates that it found.
    plans: "Plans",
    /// Searches that it ended by expanding every state.
    exhausted: "Exhausted",
    /// Steps of a growing horizon that were refuted without a search of their own.
    carried: "Carried steps",
    /// Queries put to testers.
    tests: "Tests",
    /// Clauses learnt from a missing witness.
    cores: "Cores",
    /// Witness copies given to generators.
    witnesses: "Witnesses",
    /// Scenarios learnt from counterexamples.
    scenarios: "Scenarios",
    /// Clauses learnt from counterexamples.
    reasons: "Reasons",
    /// Always 0: no technique counts here.
    generalizations: "Generalizations",
    /// Counterexamples beyond the first to one candidate.
    further_counterexamples: "Further counterexamples",
    /// Scenarios learnt all at once.
    cases: "Cases",
    /// Candidates whose foundedness was checked with a solver.
    foundedness_checks: "Foundedness checks",
    /// Searches for a world view that knows less than a given one, or has a smaller or larger line.
    maximality_checks: "Maximality checks",
}
