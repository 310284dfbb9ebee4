"""Tasks in PDDL, and programs with quantifiers."""

import pickle

import pytest

import elpis

LAMP = """
(define (domain lamp) (:predicates (on) (plugged) (warm))
  (:action plug :effect (plugged))
  (:action switch :precondition (plugged) :effect (on)))
(define (problem dark) (:init (unknown (plugged))) (:goal (on)))"""

COVER = "%@exists\n{a;b}.\n%@forall\n{c}.\n%@constraint\n:- c, not a, not b.\n"


def test_a_plan_is_valid_in_each_of_its_forms() -> None:
    task = elpis.Task(LAMP)
    plan = task.plan(shortest=True)
    assert plan == elpis.Plan(["(plug)", "(switch)"], is_shortest=True)
    assert [task.validate(it) for it in (plan, str(plan), plan.actions)] == [None] * 3
    assert task.explain() is None


def test_a_failure_says_where() -> None:
    failure = elpis.Task(LAMP).validate(["(switch)"])
    assert failure is not None
    assert (failure.step, failure.action, failure.condition.text) == (1, "(switch)", "(plugged)")
    assert failure.condition.location.line == 4
    assert pickle.loads(pickle.dumps(failure)) == failure


def test_a_task_without_a_plan_has_a_conflict() -> None:
    task = elpis.Task(LAMP.replace("(:goal (on))", "(:goal (and (on) (warm)))"), time_limit=30)
    conflict = task.explain()
    assert task.plan() is None
    assert conflict is not None
    assert [goal.text for goal in conflict.goals] == ["(warm)"]


def test_wrong_pddl_is_an_input_error() -> None:
    with pytest.raises(elpis.InputError, match="no predicate `off`") as caught:
        elpis.Task(LAMP.replace("(:goal (on))", "(:goal (off))"))
    assert caught.value.line == 5


def test_quantified_answer_sets_and_verdicts() -> None:
    assert sorted(map(str, elpis.Quantified(COVER).answer_sets())) == ["a", "a b", "b"]
    universal = elpis.Quantified(COVER.replace("exists", "forall"))
    assert (universal.is_universal, universal.is_coherent()) == (True, False)


def test_all_optimal_quantified_answer_sets() -> None:
    program = elpis.Quantified(COVER + "%@global\n:~ a, w(W). [W,a] :~ b. [2,b]", facts={"w": [2]})
    optimal = [it for it in program.answer_sets(optimize="all") if it.is_optimal]
    assert sorted((str(it), it.costs) for it in optimal) == [("a w(2)", [2]), ("b w(2)", [2])]
    with pytest.raises(elpis.Error, match="no explanation"):
        optimal[0].why("a")


def test_a_file_with_quantifiers_is_no_program() -> None:
    with pytest.raises(elpis.InputError, match="not one ground program"):
        elpis.Program(files="testdata/rota.aspq")
