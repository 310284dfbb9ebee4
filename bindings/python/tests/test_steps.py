import pytest

import elpis
from elpis import Function, Program, Session

WALK = """#include <incmode>.
at(0,0) ; at(1,0).
#program step(t).   at(X+1,t) :- at(X,t-1).
#program check(t).  far(t) :- at(X,t), X >= 3.
:- query(t), not &k{ far(t) }.
#show far/1."""

PLAIN_WALK = WALK.replace("&k{ far(t) }", "far(t)")


def test_incmode_answers_at_the_first_step_that_can():
    program = Program(WALK)
    for _ in range(2):
        (view,) = program.world_views()
        assert (view.step, str(view)) == (3, "&k{ far(3) }")
    assert (program.count(), program.explain()) == (1, None)
    assert view.why(Function("far", [3])).holds
    assert [(it.step, str(it)) for it in Program(PLAIN_WALK).answer_sets()] == [(2, "far(2)")]


@pytest.mark.parametrize("move_on", [False, True])
def test_steps(move_on):
    steps = Program(PLAIN_WALK).steps(plain=True, move_on=move_on)
    assert [(it.number, it.verdict, it.is_shortest, len(list(it.answers))) for it in steps] == [
        (0, "unsatisfiable", True, 0),
        (1, "unsatisfiable", True, 0),
        (2, "satisfiable", True, 1),
    ]


def test_the_answers_of_a_past_step_are_not_those_of_a_later_one():
    *_, before, last = Program(WALK, constants={"imin": 5}).steps()
    assert [view.step for view in last.answers] == [4]
    with pytest.raises(elpis.Error, match="before the next step"):
        next(before.answers)


def test_a_horizon_that_is_too_short_is_explained():
    program = Program(WALK, constants={"imax": 3})
    assert list(program.world_views()) == []
    assert [place.location.line for place in program.explain().constraints] == [5]


def test_warnings_come_with_the_steps():
    program = Program(WALK + "\n#program step(t). odd(t/0).")
    list(program.world_views())
    assert any(warning.location.line == 7 for warning in program.warnings)


def test_only_incmode_has_steps():
    with pytest.raises(elpis.Error, match="incmode"):
        Program("a.").steps()


def test_externals():
    session = Session("#external rain.  wet :- rain.  hat :- &m{ wet }.")
    session.ground()

    def state(views):
        (view,) = views
        return str(view.known()), str(view.possible())

    earlier = session.world_views()
    session.assign_external("rain", True)
    assert state(session.world_views()) == ("[hat, rain, wet]", "[]")
    assert state(earlier) == ("[]", "[]")
    session.assign_external(Function("rain"), None)
    assert state(session.world_views()) == ("[hat]", "[rain, wet]")
    session.release_external("rain")
    assert state(session.world_views()) == ("[]", "[]")
    with pytest.raises(KeyError):
        session.assign_external("rain", True)


def test_parts():
    session = Session("p(0). #program next(t). p(t) :- p(t-1).")
    with pytest.raises(ValueError, match="not an atom"):
        session.ground(elpis.Number(1))
    session.ground("base", Function("next", [1]))
    session.ground(Function("next", [2]))
    assert [str(answer) for answer in session.answer_sets()] == ["p(0) p(1) p(2)"]
