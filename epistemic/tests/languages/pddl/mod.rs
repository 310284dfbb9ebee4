mod definition;
mod input;
mod random;

use elpis::pddl::{Plan, Task};
use elpis::{Dialect, Error, Limits, Program};
use fastrand::Rng;
use proptest::prelude::*;

use crate::config;
use definition::{Call, Problem, spell};

/// A search that does not end is an error, and not a test that hangs.
fn read(text: &str) -> Result<Task, Error> {
    let limits = Limits::new().work(500_000_000);
    Program::builder().source("in", text, Dialect::Pddl).limits(limits).task()
}

fn calls(plan: &Plan, problem: &Problem) -> Vec<Call> {
    let find =
        |action: &String| problem.calls().into_iter().find(|it| spell(it) == *action).unwrap();
    plan.actions().iter().map(find).collect()
}

/// The task of a seed, unless it has no initial state, which must then be an error.
fn random_task(rng: &mut Rng) -> Option<(Problem, Task)> {
    let problem = random::problem(rng);
    let task = read(&problem.to_string());
    if problem.initial_states() == 0 {
        crate::assert_refused(task, ":init", "no initial state");
        return None;
    }
    let task = task.unwrap_or_else(|error| panic!("{problem}\n{error}"));
    Some((problem, task))
}

proptest! {
    #![proptest_config(config(400))]

    #[test]
    fn verdicts_and_shortest_lengths_agree_with_the_definition(seed: u64) {
        let Some((problem, mut task)) = random_task(&mut Rng::with_seed(seed)) else { return Ok(()) };
        let length = problem.shortest(&Vec::from_iter(&problem.goals));
        for (plan, must_be_shortest) in [(task.plan(), false), (task.shortest_plan(), true)] {
            let plan = plan.unwrap_or_else(|error| panic!("{problem}\n{error}"));
            prop_assert_eq!(plan.is_some(), length.is_some(), "{}", problem);
            let Some(plan) = plan else { continue };
            prop_assert_eq!(problem.check(&calls(&plan, &problem)), Ok(()), "{}\n{}", problem, plan);
            prop_assert!(plan.is_shortest() || !must_be_shortest);
            prop_assert!(!plan.is_shortest() || Some(plan.actions().len()) == length, "{problem}\n{plan}");
        }
    }

    #[test]
    fn a_plan_fails_first_where_the_definition_says(seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let Some((problem, task)) = random_task(rng) else { return Ok(()) };
        let plan: Vec<_> = (0..rng.u8(..5)).filter_map(|_| rng.choice(problem.calls())).collect();
        let text: String = plan.iter().map(spell).collect();
        let failure = task.validate("plan", &text).unwrap();
        let step = failure.map(|it| it.step().map(|(number, _)| number));
        prop_assert_eq!(step, problem.check(&plan).err(), "{}\n{}", problem, text);
    }

    #[test]
    fn the_goals_of_a_conflict_have_no_plan_and_none_is_spare(seed: u64) {
        let mut problem = random::problem(&mut Rng::with_seed(seed));
        // The others are literals, so each is one goal of a conflict.
        problem.goals.remove(0);
        let text = problem.to_string();
        let Ok(mut task) = read(&text) else { return Ok(()) };
        let conflict = task.explain().unwrap();
        prop_assert_eq!(conflict.is_none(), problem.shortest(&Vec::from_iter(&problem.goals)).is_some());
        let Some(conflict) = conflict else { return Ok(()) };
        let first_line = text.lines().count() + 1 - problem.goals.len();
        let blamed = conflict.goals().iter().map(|it| &problem.goals[it.location().line() - first_line]);
        let blamed: Vec<_> = blamed.collect();
        prop_assert!(conflict.is_minimal() && problem.shortest(&blamed).is_none(), "{text}");
        for spare in 0..blamed.len() {
            let rest = [&blamed[..spare], &blamed[spare + 1..]].concat();
            prop_assert!(problem.shortest(&rest).is_some(), "{text}");
        }
    }
}

const SEATS: &str = "
    (define (domain seats) (:types guest) (:predicates (seated ?g - guest) (free) (tired))
      (:action Sit :parameters (?g - guest) :precondition (free)
        :effect (and (seated ?g) (not (free)) (oneof (and) (tired)))))
    (define (problem three) (:objects ann bob cy - guest)
      (:init (free) (seated bob) (forall (?g - guest) (unknown (seated ?g))))
      (:goal (forall (?g - guest) (seated ?g))))";

#[test]
fn a_conflict_names_instances_of_a_forall() {
    let conflict = read(SEATS).unwrap().explain().unwrap().unwrap();
    let goals: Vec<_> = conflict.goals().iter().map(|it| it.text()).collect();
    assert_eq!(goals, ["(seated ann)", "(seated cy)"]);
}

#[test]
fn a_failure_has_a_run_in_which_its_condition_is_false() {
    let task = read(SEATS).unwrap();
    let failure = task.validate("plan", "0: (SIT ann) [1] ; first").unwrap().unwrap();
    assert_eq!((failure.step(), failure.condition().text()), (None, "(seated cy)"));
    assert!(failure.initial_state().iter().all(|atom| atom == "(seated ann)"));
    assert!(matches!(failure.outcomes().collect::<Vec<_>>()[..], [(1, "(and)" | "(tired)")]));
}

#[test]
fn the_translation_is_a_program_with_the_same_plans_and_no_warning() {
    let text = SEATS.replace("(not (free))", "");
    let translation = read(&text).unwrap().translation().to_owned();
    for (text, dialect) in [(translation, Dialect::Clingo), (text, Dialect::Pddl)] {
        let builder = Program::builder().source("in", text, dialect).constant("imax", "3");
        let program = builder.ground().unwrap();
        assert!(program.warnings().is_empty(), "{:?}", program.warnings());
        assert_eq!(program.world_views().unwrap().count(), 2);
    }
}
