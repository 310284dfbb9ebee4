//! Lowering aggregates and conditional literals to collectors; see [`crate::flat`].

use super::{Lowered, Rewriter};
use crate::diagnostic::{DiagnosticKind, Fallible};
use crate::flat::{Collector, CollectorId, Effect, Expr, Goal, Kind, Part, Pattern, Test, Var};
use crate::source::Span;
use crate::syntax::term::{Relation, Term, TermKind};
use crate::syntax::tree::{Aggregate, Conditional, Element, Function, Sign};

/// An aggregate or a conditional literal of a body, with only its global part lowered.
pub(super) struct Nested<'t> {
    pub(super) source: Source<'t>,
    pub(super) sign: Sign,
    /// Each is a symbol or a variable.
    pub(super) guards: Vec<(Relation, Expr)>,
}

#[derive(Clone, Copy)]
pub(super) enum Source<'t> {
    Aggregate(&'t Aggregate),
    /// A conditional literal, and the sign to read its literal with.
    Conjunction(Sign, &'t Conditional),
}

/// A collector, and the atom that names one of its sets.
pub(super) struct Set {
    pub(super) collector: CollectorId,
    pub(super) pattern: Pattern,
}

impl Source<'_> {
    /// Calls `visit` on all terms and subterms of the elements.
    pub(super) fn walk(self, visit: &mut impl FnMut(&Term)) {
        match self {
            Self::Conjunction(_, conditional) => {
                conditional.literals().for_each(|it| it.walk(visit))
            }
            Self::Aggregate(aggregate) => {
                for Element { tuple, literal, condition } in &aggregate.elements {
                    tuple.iter().for_each(|term| term.walk(visit));
                    literal.iter().chain(condition).for_each(|literal| literal.walk(visit));
                }
            }
        }
    }
}

impl<'t> Nested<'t> {
    pub(super) fn conjunction(sign: Sign, conditional: &'t Conditional) -> Self {
        Self {
            source: Source::Conjunction(sign, conditional),
            sign: Sign::Positive,
            guards: Vec::new(),
        }
    }
}

impl Rewriter<'_, '_> {
    pub(super) fn guards(
        &mut self,
        aggregate: &Aggregate,
        goals: &mut Vec<Goal>,
    ) -> Lowered<Vec<(Relation, Expr)>> {
        let lower = |(relation, term): &(Relation, Term)| {
            let mut guard = self.term(term, goals)?;
            if !guard.children().is_empty() {
                self.extract_arithmetic(std::slice::from_mut(&mut guard), goals);
            }
            if !guard.children().is_empty() {
                self.name(&mut guard, goals);
            }
            Ok((*relation, guard))
        };
        aggregate.guards.iter().map(lower).collect()
    }

    /// The global variables in the elements.
    pub(super) fn globals(&self, source: Source<'_>) -> Vec<Var> {
        let mut found = Vec::new();
        source.walk(&mut |term| found.extend(self.variables.find(term)));
        found
    }

    /// Adds the variables of `conditional` that are in scope to `found`.
    pub(super) fn variables_of(&self, conditional: &Conditional, found: &mut Vec<Var>) {
        for literal in conditional.literals() {
            literal.walk(&mut |term| found.extend(self.variables.find(term)));
        }
    }

    /// Makes the statements for `nested` in a rule with these safe `goals`, and returns the goal
    /// that takes its place. If it `assigns`, that goal binds the variable of its one guard.
    pub(super) fn nested(
        &mut self,
        nested: &Nested<'_>,
        goals: &[Goal],
        assigns: bool,
        classical: bool,
    ) -> Fallible<Goal> {
        let (kind, span) = match nested.source {
            Source::Aggregate(it) => {
                (Kind::Aggregate(it.function.unwrap_or(Function::Count)), it.span)
            }
            Source::Conjunction(..) => (Kind::Conjunction, self.span),
        };
        let set = self.new_set(kind, self.globals(nested.source), span);
        let classical = classical || nested.sign != Sign::Positive;
        let goal = self.request(&set, nested.sign, &nested.guards, goals, assigns, classical)?;
        match nested.source {
            Source::Aggregate(aggregate) => {
                for element in &aggregate.elements {
                    self.warn_of_global_tuple(element);
                    self.each_choice(|this| this.element(&set, aggregate, element, goals))?;
                }
            }
            Source::Conjunction(sign, conditional) => {
                self.conjunction(&set, sign, conditional, goals)?
            }
        }
        Ok(goal)
    }

    pub(super) fn new_set(&mut self, kind: Kind, mut globals: Vec<Var>, span: Span) -> Set {
        globals.sort_unstable();
        globals.dedup();
        let sets = self.helper("sets", globals.len());
        self.flat.collectors.push(Collector { kind, sets, width: 0, test: None, span });
        let arguments = globals.into_iter().map(Expr::Variable).collect();
        let collector = CollectorId(self.flat.collectors.len() as u32 - 1);
        Set { collector, pattern: Pattern { predicate: sets, arguments } }
    }

    /// Asks for a set wherever `goals` match, and returns the goal that reads the answer.
    pub(super) fn request(
        &mut self,
        set: &Set,
        sign: Sign,
        guards: &[(Relation, Expr)],
        goals: &[Goal],
        assigns: bool,
        classical: bool,
    ) -> Fallible<Goal> {
        let (guards, mut bounds): (Vec<Relation>, Vec<Expr>) = guards.iter().cloned().unzip();
        let arguments = [&set.pattern.arguments[..], &bounds].concat();
        let holds = self.helper("holds", arguments.len());
        let test = Test { holds, sign, guards, assigns, classical };
        self.flat.collectors[set.collector.index()].test = Some(test);
        if assigns {
            bounds.clear();
        }
        // A ground request needs no goal. Copying a long body for each would be quadratic.
        let is_free = goals.len() > 64
            && set.pattern.arguments.iter().chain(&bounds).all(|e| e.as_symbol().is_some());
        let goals = if is_free { &[] } else { goals };
        self.copying(goals)?;
        let domain = goals.iter().filter_map(Goal::silenced).collect();
        self.add(Effect::Request(set.collector), vec![set.pattern.clone()], bounds, domain)?;
        let answer = Pattern { predicate: holds, arguments };
        self.add(Effect::Complete(set.collector), vec![answer.clone()], Vec::new(), Vec::new())?;
        Ok(Goal::atom(Sign::Positive, answer))
    }

    /// Adds the statement that fills one part of the tuples of a set.
    pub(super) fn collect(
        &mut self,
        set: &Set,
        part: Part,
        tuple: Vec<Expr>,
        head: Option<Pattern>,
        mut goals: Vec<Goal>,
    ) -> Fallible {
        let width = &mut self.flat.collectors[set.collector.index()].width;
        *width = tuple.len().max(*width);
        goals.insert(0, Goal::domain(set.pattern.clone()));
        let terms = set.pattern.arguments.iter().cloned().chain(tuple).collect();
        let effect = Effect::Collect(set.collector, part);
        self.store(self.statement(effect, head.into_iter().collect(), terms, goals))
    }

    fn element(
        &mut self,
        set: &Set,
        aggregate: &Aggregate,
        element: &Element,
        body: &[Goal],
    ) -> Lowered {
        let (scope, mut goals) = (self.variables.len(), Vec::new());
        if let Some(literal) = &element.literal {
            self.literal(literal.sign, &literal.kind, &mut goals)?;
        }
        let tuple = match aggregate.function {
            Some(_) => self.terms(&element.tuple, &mut goals)?,
            None => self.tuple_of_literal(&goals),
        };
        self.literals(&element.condition, &mut goals)?;
        self.check_locals(scope, &mut goals, body)?;
        Ok(self.collect(set, Part::Condition, tuple, None, goals)?)
    }

    /// `l { ... } u` counts distinct literals, and distinct instances of each comparison.
    fn tuple_of_literal(&mut self, goals: &[Goal]) -> Vec<Expr> {
        // The predicate, the sign, and for a subjective literal one of six forms.
        let form = match goals.last() {
            Some(Goal::Atom(goal)) => Some((&goal.pattern, goal.sign, 0)),
            Some(Goal::Subjective(it)) => {
                Some((&it.pattern, it.sign, 1 + 3 * it.modality as usize + it.inner as usize))
            }
            _ => None,
        };
        if let Some((pattern, sign, form)) = form {
            let tag = (pattern.predicate.index() * 7 + form) * 3 + sign as usize;
            let tag = Expr::Symbol(self.eval.symbols.number(tag as i32));
            return [&[tag], &pattern.arguments[..]].concat();
        }
        let mut tuple = vec![self.fresh_tag()];
        goals.iter().for_each(|goal| goal.each_variable(&mut |it| tuple.push(Expr::Variable(it))));
        tuple
    }

    fn conjunction(
        &mut self,
        set: &Set,
        sign: Sign,
        conditional: &Conditional,
        body: &[Goal],
    ) -> Fallible {
        let Conditional { literal, condition } = conditional;
        if !self.is_plain_test(conditional) {
            return self.conditional(set, conditional, body, Part::Consequence, |this, goals| {
                this.literal(sign, &literal.kind, goals).map(|()| None)
            });
        }
        // `X <= Y : p(Y)` is `#false : p(Y), X > Y`, which stops at the first counterexample.
        self.each_choice(|this| {
            let (scope, mut goals) = (this.variables.len(), Vec::new());
            this.literals(condition, &mut goals)?;
            this.check_locals(scope, &mut goals, body)?;
            this.literal(sign.negated(), &literal.kind, &mut goals)?;
            Ok(this.collect(set, Part::Condition, Vec::new(), None, goals)?)
        })
    }

    /// Whether the literal is a comparison that has one truth value for each instance of the
    /// condition: it has no arithmetic, interval or pool, and no variable of its own.
    fn is_plain_test(&self, Conditional { literal, condition }: &Conditional) -> bool {
        let (mut names, mut has_pool) = (rustc_hash::FxHashSet::default(), false);
        for literal in condition {
            has_pool |= literal.inner_atom().is_some_and(|atom| !atom.alternatives.is_empty());
            literal.walk(&mut |term| match term.kind {
                TermKind::Variable(name) => _ = names.insert(name),
                TermKind::Pool(_) => has_pool = true,
                _ => {}
            });
        }
        let mut is_plain = !has_pool && literal.inner_atom().is_none();
        literal.walk(&mut |term| {
            is_plain &= match term.kind {
                TermKind::Symbol(_) | TermKind::Function(..) => true,
                TermKind::Variable(name) => {
                    names.contains(&name) || self.variables.find(term).is_some()
                }
                _ => false,
            }
        });
        is_plain
    }

    /// Lowers `literal : condition` to a tuple for each value of the variables that the two
    /// share. `lower` lowers the literal, to goals or to a head.
    pub(super) fn conditional(
        &mut self,
        set: &Set,
        conditional: &Conditional,
        body: &[Goal],
        part: Part,
        lower: impl Fn(&mut Self, &mut Vec<Goal>) -> Lowered<Option<Pattern>>,
    ) -> Fallible {
        self.each_choice(|this| {
            let (scope, mut condition) = (this.variables.len(), Vec::new());
            this.literals(&conditional.condition, &mut condition)?;
            this.check_locals(scope, &mut condition, body)?;
            let mut tuple = vec![this.fresh_tag()];
            conditional.literal.walk(&mut |term| {
                let local = this.variables.find(term).filter(|variable| variable.index() >= scope);
                tuple.extend(local.map(Expr::Variable));
            });
            this.collect(set, Part::Condition, tuple.clone(), None, condition.clone())?;
            Ok(this.each_choice(|this| {
                let mut goals = condition.iter().filter_map(Goal::silenced).collect();
                let head = lower(this, &mut goals)?;
                this.check_locals(scope, &mut goals, body)?;
                Ok(this.collect(set, part, tuple.clone(), head, goals)?)
            })?)
        })
    }

    fn warn_of_global_tuple(&mut self, element: &Element) {
        for term in &element.tuple {
            term.walk(&mut |term| {
                if let (TermKind::Variable(name), Some(_)) = (&term.kind, self.variables.find(term))
                {
                    self.monitor.warn(DiagnosticKind::GlobalVariable, term.span, || {
                        let name = self.eval.symbols.text(*name);
                        format!("global variable in tuple of aggregate element: `{name}`")
                    });
                }
            });
        }
    }
}
