//! The program after rewriting: every statement is one flat join and an effect.
//!
//! Nothing nests any more. An aggregate, a conditional literal or a conditional disjunction is a
//! [`Collector`] with two helper predicates, and statements of its own that semi-naive evaluation
//! treats like any others. `p(X) :- q(X), #sum { W : r(X,W) } > 2.` becomes
//!
//! ```text
//! #sets0(X), request (X,2) :- [q(X)].               % which instances are needed
//! collect (X,W)            :- [#sets0(X)], r(X,W).  % their elements
//! #holds0(_,_), complete.                           % which of them can hold
//! p(X)                     :- q(X), #holds0(X,2).
//! ```
//!
//! where a goal in brackets is *silent*: it is matched, but leaves no literal in the ground rule.

mod display;
mod eval;
mod expr;

use rustc_hash::FxHashMap;

use crate::ground::Modality;
use crate::source::Span;
use crate::symbol::{Name, Signature, Symbol, Symbols};
use crate::syntax::plain_rules::PlainRules;
use crate::syntax::term::Relation;
use crate::syntax::tree::{Facts, Function, Sign};
pub(crate) use display::Printer;
pub(crate) use eval::{Evaluator, Fault};
pub(crate) use expr::{Expr, Inversion, Operation, Var};

#[derive(Default, Debug)]
pub(crate) struct Flat {
    pub(crate) predicates: Predicates,
    pub(crate) facts: Facts,
    pub(crate) statements: Vec<Statement>,
    /// Where both are numbered together, these come after the statements.
    pub(crate) plain: PlainRules,
    pub(crate) collectors: Vec<Collector>,
    pub(crate) outline: Outline,
    /// The bytes that the statements hold, near enough.
    pub(crate) memory: usize,
}

/// What the source says about the program as a whole.
#[derive(Clone, Default, Debug)]
pub(crate) struct Outline {
    pub(crate) has_show: bool,
    /// The predicates of `#show p/n`, or `None` if all atoms are shown.
    pub(crate) shown: Option<Vec<Signature>>,
    /// The predicates of `#project p/n`.
    pub(crate) projected: Vec<Signature>,
    pub(crate) first_subjective: Option<Span>,
    /// How many pairwise exclusions became counts.
    pub(crate) exclusions: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub(crate) struct PredicateId(u32);

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) struct CollectorId(pub(crate) u32);

#[derive(Clone, Default, Debug)]
pub(crate) struct Predicates {
    all: Vec<Predicate>,
    ids: FxHashMap<Signature, PredicateId>,
}

#[derive(Clone, Debug)]
pub(crate) struct Predicate {
    pub(crate) signature: Signature,
    /// Whether the program cannot see it. A helper's name starts with `#`.
    pub(crate) is_helper: bool,
    /// Whether it is a helper that rewriting made, whose atoms last for one step only.
    pub(crate) is_scratch: bool,
    /// Whether it is in a head or in `#defined`.
    pub(crate) is_defined: bool,
    pub(crate) first_use: Option<Span>,
}

#[derive(Clone, Debug)]
pub(crate) struct Statement {
    pub(crate) effect: Effect,
    /// The atoms that it can derive.
    pub(crate) heads: Vec<Pattern>,
    /// The other values that the effect needs.
    pub(crate) terms: Vec<Expr>,
    pub(crate) goals: Vec<Goal>,
    /// How many goals at the end only have to have some match. They are joined last.
    pub(crate) witnesses: usize,
    /// All its variables are below this.
    pub(crate) variables: usize,
    /// The variables' names in the source, kept only for a trace.
    pub(crate) names: Vec<Option<Name>>,
    pub(crate) span: Span,
}

/// What a statement does for each match of its goals.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Effect {
    /// A rule with the disjunction of the heads.
    Derive,
    /// A rule with a choice among the heads.
    Choose,
    /// Asks whether the set in the head meets the guards in the terms.
    Request(CollectorId),
    /// Adds to a tuple of a set. The terms are the set's global variables, then the tuple.
    Collect(CollectorId, Part),
    /// Answers the requests. It has no goals, and runs when nothing else is left to do.
    Complete(CollectorId),
    /// Shows the term.
    Show,
    /// Terms: weight, priority and the rest of the tuple.
    Cost,
    /// Declares the head, with the term as its value.
    External,
    /// Term: the atom.
    Project,
    /// Terms: the atom, bias, priority and modifier.
    Heuristic,
    /// Terms: the two nodes.
    Edge,
    /// Only adds its subjective atoms to those of the program.
    Declare,
}

/// What a match adds to a tuple.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Part {
    /// The body is one way to satisfy the tuple's condition.
    Condition,
    /// The body is one way to satisfy the literal before the `:` of a conditional literal.
    Consequence,
    /// The head is one of the atoms that together make an element of a disjunction.
    Disjunct,
}

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub(crate) struct Pattern {
    pub(crate) predicate: PredicateId,
    pub(crate) arguments: Vec<Expr>,
}

#[derive(Clone, Debug)]
pub(crate) enum Goal {
    Atom(AtomGoal),
    Compare(Relation, [Expr; 2]),
    /// The variable is an integer between the two bounds.
    Range(Var, [Expr; 2], Span),
    /// The variable is one of the values of a function of the host.
    Call(Var, Call),
    /// Binds nothing and always matches, since its truth is unknown.
    Subjective(SubjectiveGoal),
}

/// A positive one has no arithmetic in its arguments: that is moved to equations.
#[derive(Clone, Debug)]
pub(crate) struct AtomGoal {
    pub(crate) sign: Sign,
    pub(crate) pattern: Pattern,
    /// Whether it leaves no literal in the ground rule.
    pub(crate) silent: bool,
    /// Whether atoms that it matches can still be derived when its statement is first run.
    pub(crate) open: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Call {
    pub(crate) name: Name,
    pub(crate) arguments: Vec<Expr>,
    pub(crate) span: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct SubjectiveGoal {
    /// Whether it stands for a hidden atom that has the literal as its one body.
    pub(crate) hidden: bool,
    pub(crate) sign: Sign,
    pub(crate) modality: Modality,
    pub(crate) inner: Sign,
    pub(crate) pattern: Pattern,
}

/// Gathers a set of tuples for each value of some global variables.
#[derive(Clone, Debug)]
pub(crate) struct Collector {
    pub(crate) kind: Kind,
    /// Has an atom for each set, over the global variables. The atom's row numbers the set.
    pub(crate) sets: PredicateId,
    /// The most terms in a tuple.
    pub(crate) width: usize,
    /// What is asked of the sets. A disjunction is asked nothing.
    pub(crate) test: Option<Test>,
    pub(crate) span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Kind {
    Aggregate(Function),
    /// A conditional literal in a body.
    Conjunction,
    /// A head with conditional literals.
    Disjunction,
}

#[derive(Clone, Debug)]
pub(crate) struct Test {
    /// Has an atom for each request that can hold, over the global variables and the guards.
    pub(crate) holds: PredicateId,
    pub(crate) sign: Sign,
    pub(crate) guards: Vec<Relation>,
    /// Whether the one guard, `=`, takes all values that the set can have.
    pub(crate) assigns: bool,
    /// Whether no atom gets support from it, so that `not not a` may be read as `a` inside.
    pub(crate) classical: bool,
}

impl PredicateId {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

impl CollectorId {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

impl Predicates {
    pub(crate) fn intern(&mut self, signature: Signature, is_helper: bool) -> PredicateId {
        *self.ids.entry(signature).or_insert_with(|| {
            let (is_scratch, is_defined, first_use) = (false, false, None);
            self.all.push(Predicate { signature, is_helper, is_scratch, is_defined, first_use });
            PredicateId(self.all.len() as u32 - 1)
        })
    }

    pub(crate) fn scratch(&mut self, name: Name, arity: usize) -> PredicateId {
        let id = self.intern(Signature { name, negative: false, arity: arity as u32 }, true);
        self[id].is_scratch = true;
        id
    }

    /// The predicate and the arguments of an atom of a plain rule.
    pub(crate) fn split<'s>(
        &self,
        atom: Symbol,
        symbols: &'s Symbols,
    ) -> (PredicateId, &'s [Symbol]) {
        let (signature, arguments) = symbols.as_function(atom).expect("it is an atom");
        (self.ids[&signature], arguments)
    }

    /// The predicates after the first `count`.
    pub(crate) fn since(&self, count: usize) -> &[Predicate] {
        &self.all[count..]
    }

    pub(crate) fn find(&self, signature: Signature) -> Option<PredicateId> {
        self.ids.get(&signature).copied()
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = (PredicateId, &Predicate)> {
        self.all.iter().enumerate().map(|(id, predicate)| (PredicateId(id as u32), predicate))
    }
}

impl std::ops::Index<PredicateId> for Predicates {
    type Output = Predicate;

    fn index(&self, id: PredicateId) -> &Predicate {
        &self.all[id.index()]
    }
}

impl std::ops::IndexMut<PredicateId> for Predicates {
    fn index_mut(&mut self, id: PredicateId) -> &mut Predicate {
        &mut self.all[id.index()]
    }
}

impl Statement {
    /// The expressions that the effect reads, apart from those in subjective goals.
    pub(crate) fn outputs(&self) -> impl Iterator<Item = &Expr> {
        self.heads.iter().flat_map(|head| &head.arguments).chain(&self.terms)
    }

    /// Whether no atom gets support from the body.
    pub(crate) fn is_classical(&self) -> bool {
        self.heads.is_empty() && !matches!(self.effect, Effect::Collect(..))
    }
}

impl Goal {
    pub(crate) fn atom(sign: Sign, pattern: Pattern) -> Self {
        Self::Atom(AtomGoal { sign, pattern, silent: false, open: false })
    }

    /// The goal that matches the derivable atoms of a pattern, and leaves no literal.
    pub(crate) fn domain(pattern: Pattern) -> Self {
        Self::Atom(AtomGoal { sign: Sign::Positive, pattern, silent: true, open: false })
    }

    /// A goal that matches whenever this one does, and leaves no literal; if one is needed.
    pub(crate) fn silenced(&self) -> Option<Self> {
        match self {
            Self::Atom(goal) => Some(Self::Atom(AtomGoal { silent: true, ..goal.clone() })),
            Self::Subjective(_) => None,
            _ => Some(self.clone()),
        }
    }

    pub(crate) fn as_positive(&self) -> Option<&AtomGoal> {
        match self {
            Self::Atom(goal) if goal.sign == Sign::Positive => Some(goal),
            _ => None,
        }
    }

    /// Its arguments, sides or bounds.
    pub(crate) fn exprs(&self) -> &[Expr] {
        match self {
            Self::Atom(AtomGoal { pattern, .. })
            | Self::Subjective(SubjectiveGoal { pattern, .. }) => &pattern.arguments,
            Self::Compare(_, exprs) | Self::Range(_, exprs, _) => exprs,
            Self::Call(_, call) => &call.arguments,
        }
    }

    /// Calls `visit` on each occurrence of a variable.
    pub(crate) fn each_variable(&self, visit: &mut impl FnMut(Var)) {
        if let Self::Range(variable, ..) | Self::Call(variable, _) = self {
            visit(*variable);
        }
        self.exprs().iter().for_each(|expr| expr.each_variable(visit));
    }

    pub(crate) fn any_variable(&self, test: impl Fn(Var) -> bool) -> bool {
        let mut found = false;
        self.each_variable(&mut |variable| found |= test(variable));
        found
    }
}
