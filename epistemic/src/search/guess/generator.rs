//! The generator: the problem's rules with the subjective atoms left free, and all that was learnt.
//!
//! Invariant: every world view is the guess of some answer set of the generator, at no more than its
//! costs. The consistency constraint `:- k, not l.` keeps that, since a world view in which `K l`
//! holds has `l` in each of its answer sets.

use elpis_grounder::ground::{Atom, Lit, Rule, Weight};

use super::{Bound, Goal};
use crate::search::check::Candidate;
use crate::search::circuit::{Circuit, Signal};
use crate::search::runtime::{Context, Engine, Fallible, LitSet};
use crate::search::split::{Problem, Role};
use crate::search::translate::founded;

pub(crate) struct Generator {
    pub(crate) engine: Engine,
    /// The gates over the engine's atoms that have been built so far.
    pub(crate) circuit: Circuit,
    /// How many of the portfolio's lemmas it has been given.
    lemmas: usize,
}

/// What all generators are told.
pub(crate) enum Lemma {
    /// No world view has all of these.
    Nogood(Vec<Lit>),
    /// No wanted world view has all of `least`, unless it also has all of `rest`.
    Dominance { least: Vec<Lit>, rest: Vec<Lit> },
}

impl Generator {
    pub(super) fn new(problem: &Problem, context: &mut Context) -> Self {
        let Problem { theory, roles, .. } = problem;
        let founded = problem.may_be_unfounded.then(|| founded::rules(theory)).flatten();
        let claims = || theory.subjective.iter().zip(roles);
        let free = claims().filter(|(_, role)| role.is_projected()).map(|(k, _)| k.atom);
        let inputs = free.chain(theory.inputs.clone()).chain(problem.switch);
        let mut engine = context.solvers.engine(founded.as_ref().unwrap_or(&theory.rules), inputs);
        for (k, &role) in claims() {
            if role == Role::Definable {
                engine.add_clause(&[k.atom.negative(), k.literal]);
                engine.add_clause(&[k.atom.positive(), !k.literal]);
            } else if role.is_tested(true) && context.techniques.consistency {
                context.statistics.consistency += 1;
                engine.add_clause(&[k.atom.negative(), k.literal]);
            }
        }
        let objective = problem.objective();
        let paid = || objective.iter().flatten().map(|term| term.0);
        allow_where_needed(problem, paid().chain(problem.wanted.iter().copied()), &mut engine);
        engine.minimize(&objective);

        // World views tend to come in the order of the program, with the least knowledge first.
        paid().for_each(|lit| engine.prefer(!lit));
        let paid = LitSet::of(2 * theory.rules.atom_count(), paid());
        let first = problem.guessed.iter().map(|&a| Lit::new(a, paid.contains(a.negative())));
        engine.prioritize(&first.collect::<Vec<_>>());
        Self { engine, circuit: Circuit::default(), lemmas: 0 }
    }

    /// Whether an answer set meets the goal, or `None` if it takes more than this much work to tell.
    /// No world view with the goal's inputs costs less than `lower`.
    pub(super) fn solve(
        &mut self,
        Goal { query, bound, preferred }: Goal<'_>,
        lower: &[Weight],
        work: u64,
        problem: &Problem,
    ) -> Fallible<Option<bool>> {
        self.engine.prioritize(preferred);
        self.engine.within(work, |engine| match bound {
            Bound::Any => engine.solve(query),
            Bound::Below(best) => {
                debug_assert!(query.any.is_none());
                let settled = lower.iter().zip(best).take_while(|(low, high)| low == high).count();
                engine.improve(query.all, best, settled)
            }
            Bound::Optimal(optimum) => {
                engine.solve_optimal(query, problem.theory.inputs.len(), optimum)
            }
        })
    }

    /// Tries random values for the guess next, unless it has costs. Knowing nothing is seldom robust.
    pub(super) fn shuffle(&mut self, problem: &Problem) {
        let mut random = fastrand::Rng::with_seed(0);
        let atoms = problem.guessed.iter().filter(|_| problem.costs.levels.is_empty());
        self.engine.prioritize(&Vec::from_iter(atoms.map(|&atom| Lit::new(atom, random.bool()))));
    }

    /// The last answer set, over the atoms of the problem.
    pub(super) fn candidate(&self, problem: &Problem) -> Candidate {
        self.engine.answer_set(&problem.theory.rules)
    }

    pub(super) fn block(&mut self, nogood: &[Lit]) {
        self.engine.add_clause(&nogood.iter().map(|&lit| !lit).collect::<Vec<_>>());
    }

    /// Where the condition holds, a world view costs these terms beyond its shared costs, or more.
    pub(super) fn add_cost_case(&mut self, condition: Signal, terms: &[Vec<(Signal, Weight)>]) {
        let Self { engine, circuit, .. } = self;
        let mut emit = |terms: &Vec<(Signal, Weight)>| {
            let possible = terms.iter().filter(|term| term.0 != Signal::FALSE);
            possible.map(|&(signal, weight)| (circuit.emit(signal, engine), weight)).collect()
        };
        let terms = terms.iter().map(&mut emit).collect();
        let condition = circuit.emit(condition, engine);
        engine.add_cost_case(condition, &terms);
    }

    /// The gate that says that all these literals hold.
    pub(super) fn all(&mut self, lits: &[Lit]) -> Signal {
        let signals: Vec<_> = lits.iter().map(|&lit| self.circuit.input(lit)).collect();
        self.circuit.and(signals)
    }

    /// Takes those of the lemmas that are new to it.
    pub(super) fn catch_up(&mut self, lemmas: &[Lemma]) {
        for lemma in &lemmas[std::mem::replace(&mut self.lemmas, lemmas.len())..] {
            match lemma {
                Lemma::Nogood(nogood) => self.block(nogood),
                Lemma::Dominance { least, rest } => {
                    let mut clause: Vec<_> =
                        least.iter().map(|&lit| self.circuit.input(!lit)).collect();
                    clause.push(self.all(rest));
                    self.circuit.require_any(&clause, &mut self.engine);
                }
            }
        }
    }
}

/// Lets a one-sided atom have its tested value only where a constraint may need that, or if one of
/// the `asked` literals is about it.
fn allow_where_needed(problem: &Problem, asked: impl Iterator<Item = Lit>, engine: &mut Engine) {
    let Problem { theory, roles, .. } = problem;
    // By one-sided atom: an atom that says that it has its tested value.
    let mut claims: Vec<Option<Atom>> = Vec::new();
    for (k, &role) in theory.subjective.iter().zip(roles) {
        let Role::OneSided(tested) = role else { continue };
        let claim = if tested { k.atom } else { engine.new_atom() };
        if !tested {
            engine.add_rule(Rule::new(&[k.atom], &[claim.negative()]));
        }
        claims.resize(theory.rules.atom_count(), None);
        claims[k.atom.index()] = Some(claim);
    }
    if claims.is_empty() {
        return;
    }
    let claim = |lit: &Lit| claims[lit.atom().index()];
    let asked: Vec<_> = asked.filter_map(|lit| claim(&lit)).collect();
    asked.chunks(1).for_each(|claim| engine.add_rule(Rule::choice(claim, &[])));
    for rule in theory.rules.iter().filter(|rule| rule.body.iter().any(|it| claim(it).is_some())) {
        let head: Vec<_> = rule.body.iter().filter_map(claim).collect();
        let condition: Vec<_> =
            rule.body.iter().copied().filter(|it| claim(it).is_none()).collect();
        engine.add_rule(Rule::choice(&head, &condition));
    }
}
