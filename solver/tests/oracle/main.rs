//! Every kind of question, in random sequence on a growing program, against brute force.

mod program;

use elpis_solver::{
    Budget, Enumeration, Interrupted, Lit, Modifier, OptMode, Outcome, Query, Solver, Weight,
};
use program::{Model, Program, Step, holds, lit};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use std::collections::BTreeSet;
use std::ops::ControlFlow;

#[derive(Clone, Debug)]
struct Question {
    kind: Kind,
    assumptions: Vec<Lit>,
    /// The clause, projection or candidates.
    lits: Vec<Lit>,
    opt_mode: Option<OptMode>,
    cost_bound: Vec<Weight>,
    /// How many models to take before the enumeration is abandoned.
    limit: usize,
}

#[derive(Clone, Copy, PartialEq, Debug)]
enum Kind {
    Solve,
    RequireAny,
    CautiousAtOnce,
    Steer,
    All,
    Project,
    Minimal,
    Cautious,
    Brave,
}

fn question(atoms: usize) -> impl Strategy<Value = Question> {
    use Kind::*;
    let kinds =
        [Solve, RequireAny, CautiousAtOnce, Steer, All, All, Project, Minimal, Cautious, Brave];
    let modes = vec![None, None, Some(OptMode::Optimum), Some(OptMode::AllOptimal)];
    let limit = prop_oneof![4 => Just(usize::MAX), 1 => 0..4_usize];
    let assumptions = prop_oneof![Just(Vec::new()), vec(lit(atoms), 0..5)];
    (
        prop::sample::select(kinds.to_vec()),
        assumptions,
        vec(lit(atoms), 0..7),
        prop::sample::select(modes),
        prop_oneof![3 => Just(Vec::new()), 1 => vec(-2..6_i64, 1..4)],
        limit,
    )
        .prop_map(|(kind, assumptions, lits, opt_mode, cost_bound, limit)| Question {
            kind,
            assumptions,
            lits,
            opt_mode,
            cost_bound,
            limit,
        })
}

/// A step, more terms for the objective with their priorities, and questions.
type Round = (Step, Vec<(i32, Lit, Weight)>, Vec<Question>);

fn rounds(sizes: &[(usize, usize)]) -> Vec<impl Strategy<Value = Round> + use<>> {
    let mut all = 0;
    let round = |&(inputs, atoms): &(usize, usize)| {
        let step = program::step(all, inputs, atoms);
        all += inputs + atoms;
        (step, vec((0..2, lit(all), -3..6_i64), 0..10), vec(question(all), 1..6))
    };
    sizes.iter().map(round).collect()
}

/// Refuses every third poll, so that calls have to be repeated.
struct Flaky(u32);

impl Budget for Flaky {
    fn poll(&mut self, _work: u64, _memory: usize) -> ControlFlow<()> {
        self.0 += 1;
        if self.0.is_multiple_of(3) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

struct Generous;

impl Budget for Generous {
    fn poll(&mut self, _work: u64, _memory: usize) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }
}

fn retry<T>(mut call: impl FnMut() -> Result<T, Interrupted>) -> T {
    (0..3).find_map(|_| call().ok()).expect("the budget allows two calls in three")
}

struct Examination {
    solver: Solver,
    program: Program,
    objective: Vec<(i32, Lit, Weight)>,
}

impl Examination {
    fn run(options: elpis_solver::Options, rounds: &[Round]) {
        let mut solver = Solver::with_options(options);
        solver.set_budget(Box::new(Flaky(0)));
        let mut examination = Self { solver, program: Program::default(), objective: Vec::new() };
        for (step, costs, questions) in rounds {
            examination.program.extend(step, &mut examination.solver);
            for &(priority, lit, weight) in costs {
                examination.solver.minimize(priority, &[(lit, weight)]).unwrap();
            }
            examination.objective.extend(costs);
            questions.iter().for_each(|question| examination.ask(question));
        }
    }

    fn ask(&mut self, question: &Question) {
        let Question { assumptions, lits, .. } = question;
        let models = self.program.answer_sets(assumptions);
        match question.kind {
            Kind::Solve => self.solve(assumptions, None),
            Kind::RequireAny => self.solve(assumptions, Some(lits)),
            Kind::Steer => {
                self.solver.prioritize(lits);
                let modifiers = [
                    Modifier::Level,
                    Modifier::Sign,
                    Modifier::Factor,
                    Modifier::Init,
                    Modifier::True,
                ];
                for ((&lit, modifier), value) in lits.iter().zip(modifiers).zip(-1..) {
                    self.solver.set_phase(!lit);
                    self.solver.add_heuristic(lit.atom(), modifier, value, 0, assumptions);
                }
            }
            Kind::CautiousAtOnce => {
                let mut candidates = lits.clone();
                assert_eq!(
                    retry(|| self.solver.cautious(assumptions, &mut candidates)),
                    !models.is_empty()
                );
                assert_eq!(candidates, common(lits, &models));
            }
            _ => self.enumerate(question, models),
        }
    }

    fn solve(&mut self, assumptions: &[Lit], clause: Option<&[Lit]>) {
        let expected = |assumptions: &[Lit]| {
            let mut models = self.program.answer_sets(assumptions);
            models.retain(|&model| {
                clause.is_none_or(|clause| clause.iter().any(|&lit| holds(model, lit)))
            });
            models
        };
        let query = clause
            .map_or(Query::new(), |clause| Query::new().require_any(clause))
            .assume(assumptions);
        if retry(|| self.solver.solve(query)) == Outcome::Satisfiable {
            assert!(expected(assumptions).contains(&self.program.read_model(&self.solver)));
        } else {
            assert!(self.solver.core().iter().all(|lit| assumptions.contains(lit)));
            assert_eq!(expected(self.solver.core()), []);
        }
    }

    fn costs(&self, model: Model) -> Vec<Weight> {
        let priorities: BTreeSet<i32> = self.objective.iter().map(|term| term.0).collect();
        let paid = || self.objective.iter().filter(|term| holds(model, term.1));
        let cost =
            |&priority: &i32| paid().filter(|term| term.0 == priority).map(|term| term.2).sum();
        priorities.iter().rev().map(cost).collect()
    }

    /// A count starts afresh after an interruption, so it gets a budget that has none.
    fn count(&mut self, enumeration: Enumeration<'_>) -> usize {
        self.solver.set_budget(Box::new(Generous));
        let count = self.solver.count(enumeration).unwrap();
        self.solver.set_budget(Box::new(Flaky(0)));
        count.try_into().unwrap()
    }

    fn enumerate(&mut self, question: &Question, mut models: Vec<Model>) {
        let Question { kind, assumptions, lits, opt_mode, cost_bound, limit } = question;
        self.solver.bound_costs(cost_bound);
        models.retain(|&model| {
            let costs = self.costs(model);
            let len = costs.len().min(cost_bound.len());
            costs[..len] <= cost_bound[..len]
        });
        let enumeration = match kind {
            Kind::Project => Enumeration::new().project(lits),
            Kind::Minimal => Enumeration::new().minimal(lits),
            Kind::Cautious => Enumeration::new().cautious(lits),
            Kind::Brave => Enumeration::new().brave(lits),
            _ => Enumeration::new(),
        };
        let enumeration = opt_mode.map_or(enumeration, |mode| enumeration.optimize(mode));
        let count = self.count(enumeration.assume(assumptions));
        self.solver.enumerate(enumeration.assume(assumptions));
        let opt_mode = opt_mode.filter(|_| !self.objective.is_empty());

        let (mut improving, mut found) = (Vec::new(), Vec::new());
        loop {
            if improving.len() + found.len() == *limit {
                return;
            }
            let was_exhausted = self.solver.is_exhausted();
            if !retry(|| self.solver.next_model()) {
                break;
            }
            let model = self.program.read_model(&self.solver);
            assert!(models.contains(&model) && !was_exhausted);
            assert_eq!(self.solver.costs(), self.costs(model));
            if opt_mode.is_some() && !self.solver.is_optimum_proven() {
                improving.push(self.costs(model));
            } else {
                found.push(model);
            }
        }
        assert!(self.solver.is_exhausted());

        if opt_mode.is_some() {
            let optimum = models.iter().map(|&model| self.costs(model)).min();
            assert!(improving.is_sorted_by(|earlier, later| earlier > later));
            assert_eq!(improving.last(), optimum.as_ref());
            assert_eq!(self.solver.is_optimum_proven(), optimum.is_some());
            models.retain(|&model| Some(self.costs(model)) == optimum);
        }
        let projected = lits.iter().fold(0, |mask, lit| mask | 1 << lit.atom().index());
        let mask = if *kind == Kind::Project { projected } else { Model::MAX };
        let expected: BTreeSet<Model> = models.iter().map(|model| model & mask).collect();
        assert_eq!(count, if *kind == Kind::Minimal { found.len() } else { expected.len() });
        let sorted = |lits: &[Lit]| lits.iter().copied().collect::<BTreeSet<Lit>>();
        match kind {
            Kind::Cautious => assert_eq!(self.solver.consequences(), common(lits, &models)),
            Kind::Brave => {
                let mut possible = sorted(lits);
                possible.retain(|&lit| models.iter().any(|&model| holds(model, lit)));
                assert_eq!(sorted(self.solver.consequences()), possible);
            }
            Kind::Minimal => {
                let held = |&model: &Model| sorted(&common(lits, &[model]));
                let sets: BTreeSet<_> = models.iter().map(held).collect();
                let is_minimal = |set: &&BTreeSet<Lit>| {
                    sets.iter().filter(|other| other.is_subset(set)).count() == 1
                };
                let mut found: Vec<_> = found.iter().map(held).collect();
                found.sort_unstable();
                assert_eq!(found, Vec::from_iter(sets.iter().filter(is_minimal).cloned()));
            }
            _ if opt_mode == Some(OptMode::Optimum) => assert_eq!(found, []),
            _ => {
                found.iter_mut().for_each(|model| *model &= mask);
                found.sort_unstable();
                assert_eq!(found, Vec::from_iter(expected));
            }
        }
    }
}

fn common(candidates: &[Lit], models: &[Model]) -> Vec<Lit> {
    candidates
        .iter()
        .copied()
        .filter(|&lit| models.iter().all(|&model| holds(model, lit)))
        .collect()
}

fn config(cases: u32) -> Config {
    Config { cases, failure_persistence: None, rng_seed: RngSeed::Fixed(1), ..Config::default() }
}

proptest! {
    #![proptest_config(config(3000))]

    #[test]
    fn tiny_programs(options in program::options(), rounds in rounds(&[(0, 4)])) {
        Examination::run(options, &rounds);
    }

    #[test]
    fn dense_programs(options in program::options(), rounds in rounds(&[(1, 7)])) {
        Examination::run(options, &rounds);
    }
}

proptest! {
    #![proptest_config(config(1000))]

    #[test]
    fn programs_with_long_disjunctions(options in program::options(), rounds in rounds(&[(0, 10)])) {
        Examination::run(options, &rounds);
    }

    #[test]
    fn growing_programs(options in program::options(), rounds in rounds(&[(2, 3), (0, 3), (1, 2)])) {
        Examination::run(options, &rounds);
    }
}
