//! The planner on small tasks, against a breadth-first search over explicit lists of cases.

use std::collections::BTreeSet;
use std::sync::Arc;

use elpis_planner::{
    Action, ActionId, Cost, Effort, Lanes, Length, Operand, Operation, Outcome, Planner, Stage,
    Task, Transition, Variable,
};
use fastrand::Rng;

/// A register, and the value that it is asked to have.
type Literal = (usize, bool);

/// The value of each variable, and then that of the one input.
type Case = Vec<bool>;

#[derive(Debug)]
enum Gate {
    Input,
    And(Vec<Literal>),
    TwoOf(Vec<Literal>),
    Always(Literal),
}

#[derive(Debug)]
struct Toy {
    gates: Vec<Gate>,
    defaults: Vec<Literal>,
    actions: Vec<ToyAction>,
    goals: Vec<Literal>,
    start: Vec<Case>,
}

#[derive(Debug)]
struct ToyAction {
    conditions: Vec<Literal>,
    effects: Vec<(usize, Literal)>,
    cost: Cost,
}

impl Toy {
    fn random(rng: &mut Rng) -> Self {
        let width = rng.usize(2..6);
        let some = |rng: &mut Rng, count: usize, registers: usize| -> Vec<Literal> {
            (0..count).map(|_| (rng.usize(1..registers), rng.bool())).collect()
        };
        let mut gates = vec![Gate::Input];
        for registers in (width + 2..).take(rng.usize(0..6)) {
            gates.push(match rng.usize(..8) {
                0 => Gate::Always(some(rng, 1, registers)[0]),
                1 => Gate::TwoOf(some(rng, 3, registers)),
                _ => Gate::And(some(rng, 2, registers)),
            });
        }
        let registers = 1 + width + gates.len();
        let value =
            |rng: &mut Rng| (if rng.bool() { 0 } else { rng.usize(1..registers) }, rng.bool());
        let defaults = (1..=width)
            .map(|own| if rng.usize(..8) == 0 { value(rng) } else { (own, true) })
            .collect();
        let actions = (0..rng.usize(2..7)).map(|_| {
            let (count, first) = (rng.usize(..2), rng.usize(..width));
            let effects = (first..width).take(2).map(|variable| (variable, value(rng))).collect();
            ToyAction { conditions: some(rng, count, registers), effects, cost: rng.i64(0..3) }
        });
        let actions = actions.collect();
        // Each width of lanes gets its turn.
        let count = [1, 2, 3, 5, 70, 130, 300][rng.usize(..7)];
        let kinds: Vec<Case> = (0..4).map(|_| (0..=width).map(|_| rng.bool()).collect()).collect();
        let start = (0..count)
            .map(|lane| kinds[if lane + 1 == count { 3 } else { lane % 3 }].clone())
            .collect();
        let goals = (1..=width.min(3)).map(|register| (register, rng.bool())).collect();
        Self { gates, defaults, actions, goals, start }
    }

    fn width(&self) -> usize {
        self.defaults.len()
    }

    /// By case: the value of each register.
    fn registers(&self, cases: &BTreeSet<Case>) -> Vec<Vec<bool>> {
        let mut all: Vec<_> =
            cases.iter().map(|it| [&[true], &it[..self.width()]].concat()).collect();
        for gate in &self.gates {
            let value = |(case, own): (&Case, &Vec<bool>)| match gate {
                Gate::Input => case[self.width()],
                Gate::And(literals) => literals.iter().all(|it| own[it.0] == it.1),
                Gate::TwoOf(literals) => {
                    literals.iter().filter(|it| own[it.0] == it.1).count() >= 2
                }
                Gate::Always(known) => all.iter().all(|other| other[known.0] == known.1),
            };
            let values: Vec<_> = cases.iter().zip(&all).map(value).collect();
            all.iter_mut().zip(values).for_each(|(own, value)| own.push(value));
        }
        all
    }

    fn knows(&self, cases: &BTreeSet<Case>, literals: &[Literal]) -> bool {
        self.registers(cases).iter().all(|own| literals.iter().all(|it| own[it.0] == it.1))
    }

    fn after(&self, cases: &BTreeSet<Case>, action: usize) -> Option<BTreeSet<Case>> {
        let ToyAction { conditions, effects, .. } = &self.actions[action];
        let next = cases.iter().zip(self.registers(cases)).map(|(case, own)| {
            let mut next = case.clone();
            for (variable, value) in
                self.defaults.iter().copied().enumerate().chain(effects.iter().copied())
            {
                next[variable] = own[value.0] == value.1;
            }
            next
        });
        self.knows(cases, conditions).then(|| next.collect())
    }

    fn is_plan(&self, plan: &[usize]) -> bool {
        let start = self.start.iter().cloned().collect();
        let end = plan.iter().try_fold(start, |cases, &action| self.after(&cases, action));
        end.is_some_and(|cases| self.knows(&cases, &self.goals))
    }

    /// For 1, 2, 3 steps and so on: the least cost of a plan, if there is one.
    fn least_costs(&self) -> impl Iterator<Item = Option<Cost>> {
        let mut layer = vec![(self.start.iter().cloned().collect::<BTreeSet<_>>(), 0)];
        std::iter::repeat_with(move || {
            let steps =
                layer.iter().flat_map(|it| (0..self.actions.len()).map(move |action| (it, action)));
            let next = steps.filter_map(|(it, action)| {
                Some((self.after(&it.0, action)?, it.1 + self.actions[action].cost))
            });
            layer = next.collect();
            layer.sort();
            layer.dedup_by(|later, first| later.0 == first.0);
            layer.iter().filter(|it| self.knows(&it.0, &self.goals)).map(|it| it.1).min()
        })
    }

    /// Its own stage, or a last one whose only action asks for the goals.
    fn stage(&self, is_last: bool) -> Stage {
        let operand = |&(register, value): &Literal| Operand::new(register, value);
        let operands = |literals: &[Literal]| literals.iter().map(operand).collect::<Vec<_>>();
        let operations = self.gates.iter().map(|gate| match gate {
            Gate::Input => Operation::Input(0),
            Gate::And(literals) => Operation::And(operands(literals).into()),
            Gate::TwoOf(literals) => {
                Operation::AtLeast(2, literals.iter().map(|it| (operand(it), 1)).collect())
            }
            Gate::Always(known) => Operation::Always(operand(known)),
        });
        let actions = self.actions.iter().map(|action| Action {
            conditions: operands(&action.conditions),
            effects: action
                .effects
                .iter()
                .map(|it| (Variable::new(it.0), operand(&it.1)))
                .collect(),
            costs: vec![(Operand::new(0, true), action.cost)],
        });
        let finish = Action { conditions: operands(&self.goals), ..Action::default() };
        let actions = if is_last { vec![finish].into() } else { actions.collect() };
        let (goals, defaults) = (operands(&self.goals), operands(&self.defaults).into());
        let transition =
            Transition::new(self.width(), operations.collect(), goals, defaults, actions);
        Stage::new(Arc::new(transition), vec![self.lanes(self.width())])
    }

    fn lanes(&self, place: usize) -> Lanes {
        Lanes::from_fn(self.start.len(), |scenario| self.start[scenario][place])
    }

    fn task(&self, length: Length, stages: Vec<Stage>, max_cost: Cost) -> Task {
        let initial = (0..self.width()).map(|place| self.lanes(place)).collect();
        Task { scenarios: self.start.len(), initial, stages, length, needs_mark: false, max_cost }
    }
}

/// The next result, which it reaches in the smallest time slices that there are.
fn plan(planner: &mut Planner) -> Option<Vec<usize>> {
    loop {
        match planner.run(1, &mut Effort::default()) {
            Outcome::Plan(plan) => return Some(plan.into_iter().map(ActionId::index).collect()),
            Outcome::NoPlan => return None,
            Outcome::Paused => {}
            Outcome::GaveUp => panic!("the task is small"),
        }
    }
}

/// Gives `check` random tasks, of which enough must have a plan, and enough none.
fn for_toys(check: impl Fn(&Toy, &mut Rng) -> bool) {
    let (mut rng, count) = (Rng::with_seed(1), 600);
    let solvable = (0..count).filter(|_| check(&Toy::random(&mut rng), &mut rng)).count();
    assert!((count / 10..count - count / 10).contains(&solvable), "{solvable}");
}

/// No toy that has a plan needs more steps.
const STEPS: usize = 24;

#[test]
fn each_search_finds_a_plan_without_a_needless_action_or_that_there_is_none() {
    for_toys(|toy, _| {
        let is_solvable = toy.least_costs().take(STEPS).any(|cost| cost.is_some());
        for mut planner in
            Planner::team(toy.task(Length::Any, vec![toy.stage(false)], Cost::MAX), usize::MAX)
        {
            let found = plan(&mut planner);
            assert_eq!(
                found.as_ref().map(|it| toy.is_plan(it)),
                is_solvable.then_some(true),
                "{toy:?}"
            );
            for plan in found.iter().filter(|plan| plan.len() > 1) {
                let without = |place: usize| [&plan[..place], &plan[place + 1..]].concat();
                assert!((0..plan.len()).all(|it| !toy.is_plan(&without(it))), "{toy:?}");
            }
        }
        is_solvable
    });
}

#[test]
fn a_shortest_plan_is_as_short_as_can_be() {
    for_toys(|toy, _| {
        let least = toy.least_costs().take(STEPS).position(|cost| cost.is_some()).map(|it| it + 1);
        let mut planner =
            Planner::new(toy.task(Length::Shortest, vec![toy.stage(false)], Cost::MAX));
        let found = plan(&mut planner);
        assert_eq!(
            found.as_ref().map(|it| (it.len(), toy.is_plan(it))),
            least.map(|it| (it, true)),
            "{toy:?}"
        );
        assert!(least.is_none_or(|steps| planner.lower_bound() == steps));
        least.is_some()
    });
}

#[test]
fn each_length_that_has_a_plan_gets_one() {
    for_toys(|toy, _| {
        let lengths =
            (1..=6).zip(toy.least_costs()).filter_map(|(steps, cost)| cost.map(|_| steps));
        let mut planner = Planner::new(toy.task(Length::Each, vec![toy.stage(false)], Cost::MAX));
        let plans = lengths.map(|steps| (steps, plan(&mut planner).expect("it has one")));
        plans
            .inspect(|(steps, plan)| assert!(plan.len() == *steps && toy.is_plan(plan), "{toy:?}"))
            .count()
            > 0
    });
}

#[test]
fn each_search_of_a_fixed_horizon_keeps_to_the_cost() {
    for_toys(|toy, rng| {
        let (steps, max_cost) = (rng.usize(1..6), rng.i64(0..8));
        let is_solvable =
            toy.least_costs().nth(steps - 1).flatten().is_some_and(|it| it <= max_cost);
        let stages = (0..=steps).map(|depth| toy.stage(depth == steps)).collect();
        for mut planner in Planner::team(toy.task(Length::Fixed, stages, max_cost), usize::MAX) {
            let is_right = |plan: Vec<usize>| {
                let cost: Cost = plan[..steps].iter().map(|&it| toy.actions[it].cost).sum();
                toy.is_plan(&plan[..steps]) && cost <= max_cost
            };
            assert_eq!(plan(&mut planner).map(is_right), is_solvable.then_some(true), "{toy:?}");
        }
        is_solvable
    });
}

#[test]
fn a_plan_with_a_mark_is_not_taken_for_one_without() {
    // Two steps that each remember what was done, and then one after which nothing is left.
    let (truth, none) = (Operand::new(0, true), Vec::new);
    let remember = |width: usize| {
        let kept = (0..width).map(|it| Operand::of(Variable::new(it), true));
        let set = Action { effects: vec![(Variable::new(width), truth)], ..Action::default() };
        Transition::new(
            width,
            Vec::new(),
            none(),
            kept.chain([!truth]).collect(),
            vec![Action::default(), set].into(),
        )
    };
    let forget =
        Transition::new(2, Vec::new(), none(), none().into(), vec![Action::default()].into());
    let transitions = (0..2).map(remember).chain([forget]);
    let mut stages: Vec<_> = transitions.map(|it| Stage::new(Arc::new(it), Vec::new())).collect();
    for marked in 0..2 {
        stages[0].allowed = (0..2).map(|it| (ActionId::new(it), it == marked)).collect();
        let (initial, stages, length) = (Vec::new(), stages.clone(), Length::Fixed);
        let task = Task { scenarios: 1, initial, stages, length, needs_mark: true, max_cost: 0 };
        for mut planner in Planner::team(task, usize::MAX) {
            assert_eq!(plan(&mut planner).map(|plan| plan[0]), Some(marked));
        }
    }
}
