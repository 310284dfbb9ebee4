//! What to ask of a plain program.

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
    /// In place of answer sets, find ever closer estimates of these consequences.
    pub consequences: Option<Consequences>,
    /// Find just one of the answer sets that agree on these atoms.
    pub projection: Option<Projection>,
    /// What costs do.
    pub optimization: Optimization,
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
