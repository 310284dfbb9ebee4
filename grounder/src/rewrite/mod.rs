//! From the syntax tree to flat statements.
//!
//! A rule is lowered once for each choice among its pools ([`pools`]), and an element of an
//! aggregate once for each choice among its own. The global part of a rule comes first, which
//! settles the global variables; those of an element are numbered after them and then forgotten.

mod aggregates;
mod bounds;
mod closure;
mod constants;
mod exclusion;
mod heads;
mod literals;
mod pools;
mod program;
mod projection;
mod quirks;
mod safety;
mod terms;
mod unsafety;
mod variables;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::{Diagnostic, Error, Fallible};
use crate::flat::{Effect, Evaluator, Expr, Flat, Goal, Pattern, PredicateId, Statement};
use crate::host::Monitor;
use crate::source::Span;
use crate::symbol::{Name, Signature, Symbol};
use crate::syntax::tree::Rule;
pub(crate) use constants::Constants;
use pools::Pools;
use variables::Variables;

/// No more unsafe rules than this are reported.
const MAX_ERRORS: usize = 20;

/// How many copies of body literals one rule may need. Each of its aggregates, and each element of
/// a choice that has a condition, gets a copy of the body.
const MAX_COPIES: usize = 1 << 21;

/// Whether rewriting may bring in atoms that the ground text could not do without.
#[derive(Clone, Copy, PartialEq, Eq, Default, Debug)]
pub(crate) enum Audience {
    #[default]
    Solver,
    Reader,
}

#[derive(Clone, Copy, Default, Debug)]
pub(crate) struct Settings {
    pub(crate) audience: Audience,
    /// Whether pairwise exclusions stay as they are written.
    pub(crate) keeps_pairs: bool,
    /// Whether clingo's [`quirks`] apply.
    pub(crate) like_clingo: bool,
}

/// Adds the statements of one step to a [`Flat`]. Its entry points are in [`program`].
pub(crate) struct Rewriter<'a, 'h> {
    flat: &'a mut Flat,
    eval: Evaluator,
    monitor: &'a mut Monitor<'h>,
    settings: Settings,
    constants: &'a mut Constants,
    /// Whether the term in hand defines a constant.
    is_defining: bool,
    pooled_globals: FxHashSet<Name>,
    variables: Variables,
    pools: Pools,
    /// The helper predicate for each pattern and the variables that it is projected onto.
    projections: FxHashMap<(Pattern, Vec<Expr>), PredicateId>,
    errors: Vec<Diagnostic>,
    /// The rule in hand.
    span: Span,
    /// How many of its goals have been copied.
    copies: usize,
    /// Tells helper predicates apart, and the tuples of different elements.
    serial: usize,
    /// The bytes of the tree.
    held: usize,
}

/// Why lowering a rule or an element ends early.
enum Stop {
    /// It has no instances: an operation in it is undefined, a literal is false, or it is unsafe.
    Dropped,
    Failed(Box<Error>),
}

type Lowered<T = ()> = Result<T, Stop>;

impl<E: Into<Box<Error>>> From<E> for Stop {
    fn from(error: E) -> Self {
        Self::Failed(error.into())
    }
}

impl Rewriter<'_, '_> {
    fn rule(&mut self, rule: &Rule) -> Fallible {
        (self.span, self.copies, self.pools) = (rule.span, 0, Pools::default());
        self.note_rule(rule)?;
        self.note_pooled_globals(rule);
        self.each_choice(|this| this.unpooled_rule(rule))
    }

    fn predicate(&mut self, signature: Signature) -> PredicateId {
        self.flat.predicates.find(signature).unwrap_or_else(|| {
            let is_helper = self.eval.symbols.text(signature.name).starts_with('#');
            self.flat.predicates.intern(signature, is_helper)
        })
    }

    fn defined_predicate(&mut self, signature: Signature) -> PredicateId {
        let id = self.predicate(signature);
        self.flat.predicates[id].is_defined = true;
        id
    }

    fn used_predicate(&mut self, signature: Signature, span: Span) -> PredicateId {
        let id = self.predicate(signature);
        self.flat.predicates[id].first_use.get_or_insert(span);
        id
    }

    /// A helper predicate that is new in this step. The `'` keeps it apart from those of dialects.
    fn helper(&mut self, stem: &str, arity: usize) -> PredicateId {
        self.serial += 1;
        let name = self.eval.symbols.name(&format!("#{stem}'{}", self.serial));
        self.flat.predicates.scratch(name, arity)
    }

    /// A number that no other element has. It is negative, as no tag of an atom is.
    fn fresh_tag(&mut self) -> Expr {
        self.serial += 1;
        Expr::Symbol(self.eval.symbols.number(-(self.serial as i32)))
    }

    /// A statement over the variables now in scope.
    fn statement(
        &self,
        effect: Effect,
        heads: Vec<Pattern>,
        terms: Vec<Expr>,
        goals: Vec<Goal>,
    ) -> Statement {
        let names = if self.monitor.is_tracing() { self.variables.names() } else { Vec::new() };
        let variables = self.variables.len();
        Statement { effect, heads, terms, goals, witnesses: 0, variables, names, span: self.span }
    }

    /// Adds a safe statement to the program, after the rewritings that make it cheaper to ground.
    fn add(
        &mut self,
        effect: Effect,
        heads: Vec<Pattern>,
        terms: Vec<Expr>,
        goals: Vec<Goal>,
    ) -> Fallible {
        if let (Effect::Derive, [head], []) = (effect, &heads[..], &goals[..])
            && let Some(row) =
                head.arguments.iter().map(Expr::as_symbol).collect::<Option<Vec<Symbol>>>()
        {
            let Signature { name, negative, .. } = self.flat.predicates[head.predicate].signature;
            self.flat.facts.push(name, negative, &row, self.span);
            return Ok(());
        }
        let mut statement = self.statement(effect, heads, terms, goals);
        if statement.variables > 0 {
            self.replace_exclusion(&mut statement)?;
            self.project_singletons(&mut statement)?;
        }
        self.store(statement)
    }

    fn store(&mut self, mut statement: Statement) -> Fallible {
        statement.goals.shrink_to_fit();
        let exprs: usize = statement.goals.iter().map(|goal| 2 + goal.exprs().len()).sum();
        let size = 8 + exprs + statement.outputs().count();
        self.flat.memory += size * 40;
        self.flat.statements.push(statement);
        self.spend(size)
    }

    /// Accounts for a copy of some goals.
    fn copying(&mut self, goals: &[Goal]) -> Fallible {
        self.copies += goals.len();
        if self.copies > MAX_COPIES {
            let message = format!("this rule expands to more than {MAX_COPIES} literals");
            let help = "derive an atom from its body in a rule of its own, and use that atom here";
            return Err(Diagnostic::limit(self.span, message).with_help(help).into());
        }
        self.spend(goals.len())
    }

    fn spend(&mut self, work: usize) -> Fallible {
        self.monitor.spend(work, || {
            let facts = size_of_val(&self.flat.facts.arguments[..]);
            self.held + self.flat.memory + facts + self.eval.symbols.memory()
        })
    }

    /// Notes an error, and drops the rule or element in hand so that others can still be checked.
    fn refuse<T>(&mut self, error: Diagnostic) -> Lowered<T> {
        if self.errors.last() != Some(&error) {
            self.errors.push(error);
        }
        if self.errors.len() < MAX_ERRORS {
            return Err(Stop::Dropped);
        }
        Err(Box::new(Error::Input(std::mem::take(&mut self.errors))).into())
    }
}
