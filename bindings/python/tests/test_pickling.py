import copy
import multiprocessing
import pickle
from itertools import islice

import pytest

import elpis
from elpis import Function, Program, parse_term


def round_trip(value):
    return pickle.loads(pickle.dumps(value))


def summary(view):
    sets = [list(answer_set) for answer_set in view.answer_sets()]
    lists = view.known(), view.possible(), view.plan(), view.worst_case()
    return str(view), lists, view.costs, view.step, sets


def best(name):
    *_, view = Program(files=f"testdata/{name}.lp").world_views()
    return view


@pytest.mark.parametrize("name", ["scholarship", "corridor", "dock", "bakery"])
def test_a_world_view_reads_the_same_after_pickling(name):
    view = best(name)
    assert summary(round_trip(round_trip(view))) == summary(view)


def test_an_answer_set_reads_the_same_after_pickling():
    *_, answer = Program(files="testdata/knapsack.lp").answer_sets(optimize="all")
    back = round_trip(answer)
    assert (back, list(back), back.costs, back.is_optimal) == (answer, list(answer), [-46], True)


def test_answers_come_back_from_other_processes():
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        views = pool.map(best, ["scholarship", "corridor"])
    assert [view.costs for view in views] == [[], [5]]
    assert views[0].possible() == [parse_term("eligible(mike)")]


def test_a_copy_says_what_it_lacks():
    view = next(Program("{ p(1..100) }. q(1..2000).").world_views())
    back = round_trip(view)
    assert list(islice(back.answer_sets(), 50)) == list(islice(view.answer_sets(), 50))
    with pytest.raises(elpis.Error, match="only its first"):
        list(back.answer_sets())
    with pytest.raises(elpis.Error, match="ask first"):
        back.why("&k{ q(1) }")
    assert round_trip(copy.copy(view).why("&k{ q(1) }")).holds


def test_a_deep_symbol_is_pickled_and_copied():
    deep = Function("a")
    for number in range(2000):
        deep = Function("f", [deep], positive=number % 2 == 0)
    assert round_trip(deep) == deep == copy.deepcopy(deep)


@pytest.mark.parametrize("nodes", [[], [1, 2], [("f", False, 2), 1], [("F", False, 0)]])
def test_nodes_that_are_no_term_are_refused(nodes):
    unpickle, _ = Function("a").__reduce__()
    with pytest.raises(ValueError, match=r"term|name"):
        unpickle(nodes)
