//! Counters, named as in clasp where it has them.

use std::ops::AddAssign;

macro_rules! statistics {
    ($($(#[$doc:meta])* $name:ident: $label:literal,)*) => {
        /// What a solver has done since it was made. Adding two sums each counter.
        #[derive(Clone, Copy, Default, PartialEq, Eq, Debug)]
        #[non_exhaustive]
        pub struct Statistics {
            $($(#[$doc])* pub $name: u64,)*
        }

        impl Statistics {
            /// Every counter with a label for display.
            pub fn counters(&self) -> impl Iterator<Item = (&'static str, u64)> + use<> {
                [$(($label, self.$name)),*].into_iter()
            }
        }

        impl AddAssign for Statistics {
            fn add_assign(&mut self, other: Self) {
                $(self.$name += other.$name;)*
            }
        }
    };
}

statistics! {
    /// Searches started. An enumeration starts one for each model.
    calls: "Calls",
    /// Answer sets found.
    models: "Models",
    /// Decisions, not counting assumptions.
    choices: "Choices",
    /// Conflicts, not counting those of minimality testers.
    conflicts: "Conflicts",
    /// Restarts.
    restarts: "Restarts",
    /// Literals propagated.
    propagations: "Propagations",
    /// Clauses learnt from conflicts.
    lemmas: "Lemmas",
    /// Literals in those clauses, after minimisation and shrinking.
    lemma_literals: "Lemma literals",
    /// Literals that shrinking took out of them.
    shrunken: "Shrunken",
    /// Learnt clauses deleted.
    deleted: "Deleted",
    /// Learnt clauses that vivification shortened.
    vivified: "Vivified",
    /// Runs of local search.
    walks: "Walks",
    /// Upper bounds in Hall sets, which a matching showed to be reached in every model.
    full_holes: "Full holes",
    /// Unfounded sets found by the source-pointer check.
    unfounded_sets: "Unfounded sets",
    /// Calls of minimality testers.
    stability_tests: "Stability tests",
    /// Conflicts in minimality testers.
    tester_conflicts: "Tester conflicts",
    /// Cores found by core-guided optimisation.
    cores: "Cores",
    /// Candidate consequences that model rotation dropped or proved.
    rotations: "Rotations",
    /// Components that the counter branched on.
    components: "Components",
    /// Components whose count it found in its cache.
    cache_hits: "Cache hits",
    /// Copies of the solver made for other threads. Their work is in the other counters.
    helpers: "Helpers",
    /// Lemmas taken from other threads.
    imported: "Imported",
    /// Rules and clauses given.
    rules: "Rules",
    /// Atoms made, inputs included.
    atoms: "Atoms",
    /// Atoms that preprocessing replaced by a constant or another literal.
    equivalences: "Equivalences",
    /// Cyclic components of the positive dependency graph. A tight program has none.
    sccs: "SCCs",
    /// Those of them that have a head cycle.
    non_hcf_sccs: "Non-HCF SCCs",
    /// Variables of the search.
    variables: "Variables",
    /// Clauses of two literals that the program became.
    binary_clauses: "Binary clauses",
    /// Longer clauses that the program became.
    long_clauses: "Long clauses",
    /// Weight constraints that the program became.
    weight_constraints: "Weight constraints",
}
