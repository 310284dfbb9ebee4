//! Small random programs, and their answer sets from the definition.

use elpis_solver::{Atom, Body, Head, Lit, Options, Solver, Weight};
use proptest::collection::vec;
use proptest::prelude::*;

/// A set of atoms, one bit each.
pub(crate) type Model = u32;

pub(crate) fn holds(model: Model, lit: Lit) -> bool {
    (model >> lit.atom().index() & 1 == 1) == lit.is_positive()
}

#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub(crate) choice: bool,
    pub(crate) heads: Vec<Atom>,
    pub(crate) body: Vec<(Lit, Weight)>,
    pub(crate) bound: Option<Weight>,
}

impl Rule {
    /// Whether `smaller` satisfies the rule's reduct with respect to `model`.
    fn is_satisfied(&self, smaller: Model, model: Model) -> bool {
        let is_true = |lit: Lit| holds(if lit.is_positive() { smaller } else { model }, lit);
        let true_terms = self.body.iter().filter(|term| is_true(term.0));
        let body = match self.bound {
            None => true_terms.count() == self.body.len(),
            Some(bound) => true_terms.map(|term| i128::from(term.1)).sum::<i128>() >= bound.into(),
        };
        let mut heads = self.heads.iter().map(|head| head.positive());
        !body
            || if self.choice {
                heads.all(|head| holds(smaller, head) || !holds(model, head))
            } else {
                heads.any(|head| holds(smaller, head))
            }
    }
}

/// What is added between two calls: inputs, then atoms, then rules for those atoms.
#[derive(Clone, Debug)]
pub(crate) struct Step {
    pub(crate) inputs: usize,
    pub(crate) atoms: usize,
    pub(crate) rules: Vec<Rule>,
}

#[derive(Default)]
pub(crate) struct Program {
    pub(crate) atoms: usize,
    inputs: Model,
    rules: Vec<Rule>,
}

impl Program {
    pub(crate) fn extend(&mut self, step: &Step, solver: &mut Solver) {
        for _ in 0..step.inputs {
            self.inputs |= 1 << solver.new_input().index();
        }
        for _ in 0..step.atoms {
            solver.new_atom();
        }
        self.atoms += step.inputs + step.atoms;
        for rule in &step.rules {
            let (literals, weights): (Vec<Lit>, Vec<Weight>) = rule.body.iter().copied().unzip();
            let head = if rule.choice {
                Head::Choice(&rule.heads)
            } else {
                Head::Disjunction(&rule.heads)
            };
            let sum =
                rule.bound.map(|bound| Body::Sum { bound, literals: &literals, weights: &weights });
            solver.add_rule(head, sum.unwrap_or(Body::Conjunction(&literals)));
            self.rules.push(rule.clone());
        }
    }

    /// The models that are minimal models of their reduct, in ascending order.
    pub(crate) fn answer_sets(&self, assumptions: &[Lit]) -> Vec<Model> {
        let satisfies =
            |smaller, model| self.rules.iter().all(|rule| rule.is_satisfied(smaller, model));
        let is_minimal = |model: Model| {
            let derived = model & !self.inputs;
            let subsets = std::iter::successors(Some(derived), |&set| {
                set.checked_sub(1).map(|set| set & derived)
            });
            subsets.skip(1).all(|subset| !satisfies(subset | model & self.inputs, model))
        };
        (0..1 << self.atoms)
            .filter(|&model| assumptions.iter().all(|&lit| holds(model, lit)))
            .filter(|&model| satisfies(model, model) && is_minimal(model))
            .collect()
    }

    pub(crate) fn read_model(&self, solver: &Solver) -> Model {
        (0..self.atoms)
            .map(|atom| Model::from(solver.value(Atom::from_index(atom).positive())) << atom)
            .sum()
    }
}

pub(crate) fn lit(atoms: usize) -> impl Strategy<Value = Lit> + Clone {
    (0..atoms, prop::bool::weighted(0.7))
        .prop_map(|(atom, sign)| Lit::new(Atom::from_index(atom), sign))
}

fn rule(first_head: usize, atoms: usize) -> impl Strategy<Value = Rule> {
    let heads = |len| vec((first_head..atoms).prop_map(Atom::from_index), len);
    let head = prop_oneof![
        1 => (Just(false), heads(0..1)),
        8 => (Just(false), heads(1..2)),
        4 => (Just(false), heads(2..4)),
        1 => (Just(false), heads(20..40)),
        4 => (Just(true), heads(0..4)),
    ];
    let huge = Weight::MAX - 2..=Weight::MAX;
    let body = prop_oneof![
        12 => (vec((lit(atoms), Just(1)), 0..4), Just(None)),
        3 => (vec((lit(atoms), 0..4_i64), 0..7), (-1..7_i64).prop_map(Some)),
        2 => (vec((lit(atoms), Just(1)), 3..10), (1..5_i64).prop_map(Some)),
        1 => (vec((lit(atoms), prop_oneof![1..3_i64, huge.clone()]), 2..6), huge.prop_map(Some)),
    ];
    (head, body).prop_map(|((choice, heads), (body, bound))| Rule { choice, heads, body, bound })
}

/// A step that follows `before` atoms.
pub(crate) fn step(before: usize, inputs: usize, atoms: usize) -> impl Strategy<Value = Step> {
    let rules = vec(rule(before + inputs, before + inputs + atoms), 0..3 * atoms);
    rules.prop_map(move |rules| Step { inputs, atoms, rules })
}

/// Any options, with reductions frequent enough for a small program to see some, and often with
/// rotation and threads from the start.
pub(crate) fn options() -> impl Strategy<Value = Options> {
    let words = Options::SETTINGS.iter().filter(|setting| setting.values.contains('|'));
    let choices: Vec<_> = words
        .map(|setting| {
            (
                Just(setting.name),
                prop::sample::select(setting.values.split('|').collect::<Vec<_>>()),
            )
        })
        .collect();
    let threads = prop_oneof![3 => Just((1, 0)), 1 => (2..4_usize, 0..3_u64)];
    let numbers = (0..4_u64, 1..20_u32, prop::sample::select(vec![0, 0, 16]), threads);
    (choices, numbers).prop_map(|(choices, (seed, reduce_interval, rotate_from, threads))| {
        let mut options = Options::default();
        choices.into_iter().for_each(|(name, value)| options.set(name, value).unwrap());
        (options.seed, options.reduce_interval) = (seed, reduce_interval);
        (options.rotate_from, (options.threads, options.parallel_from)) = (rotate_from, threads);
        options.count_from = 0;
        options.hall_from = seed % 2;
        options.longest_jump = [100, 0, 0, 1][seed as usize];
        options
    })
}
