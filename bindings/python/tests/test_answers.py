from html.parser import HTMLParser

import pytest

from elpis import Function, InputError, Program

A, B, C = map(Function, "abc")


def lines(answers):
    return sorted(map(str, answers))


def test_a_world_view():
    (view,) = Program("a ; b.  c :- &m{ a }, not &k{ a }.").world_views()
    assert (view.known(), view.possible(), view.costs, view.step) == ([C], [A, B], [], None)
    assert set(view.answer_sets()) == {frozenset({A, C}), frozenset({B, C})}
    assert str(view) == "&m{ a }"


def test_searches_are_lazy_and_counts_exact():
    program = Program(files="testdata/pairs.lp", constants={"n": 15_000})
    assert len(next(program.world_views()).known()) == 15_000
    assert program.count() == 2**15_000
    assert len(next(next(Program("{ p(1..200) }. q.").world_views()).answer_sets())) >= 1


def test_the_semantics_is_the_programs_unless_one_is_given():
    program = Program("{ p }. :- not &k{ p }.", semantics="k15")
    assert (program.count(), program.count("g91"), program.count()) == (1, 0, 1)
    assert lines(program.world_views("faeel")) == []
    loop = Program("p :- &k{ p }.")
    assert [loop.count(it) for it in ("g91", "g11", "k15", "s16", "faeel")] == [2, 1, 1, 1, 1]


def test_costs_improve():
    costs = [view.costs for view in Program(files="testdata/corridor.lp").world_views()]
    assert costs == sorted(costs, reverse=True)
    assert costs[-1] == [5]


def test_threads_change_no_answer():
    text = "{ q(1..7,1..7) } 7. :- X = 1..7, not 1 { q(X,_) } 1. :- q(X,Y), q(U,V), X < U, "
    text += "|X-U| * (0;1) = |Y-V|."
    alone, together = (Program(text, threads=n).answer_sets() for n in (1, 3))
    assert len(expected := lines(alone)) == 40
    assert lines(together) == expected


def test_plain_reasoning():
    program = Program("1 { a; b }. c. { d }. #show a/0. #show b/0. #show c/0.")
    assert len(lines(program.answer_sets())) == 6
    assert lines(program.answer_sets(project=True)) == ["a b c", "a c", "b c"]
    *_, cautious = program.answer_sets(consequences="cautious")
    *_, brave = program.answer_sets(consequences="brave")
    assert (cautious, brave - cautious) == ({C}, {A, B})


def test_minimal_and_maximal_answer_sets():
    program = Program("{ a; b; c }. :- not a, not b. :- not a, not c.")
    assert lines(program.answer_sets(only="minimal")) == ["a", "b c"]
    assert lines(program.answer_sets(only="maximal")) == ["a b c"]
    with pytest.raises(ValueError, match="not both"):
        program.answer_sets(only="minimal", consequences="brave")


def test_answer_sets_are_counted():
    row = Program(
        "{ on(1..100) }. :- on(X), on(X+1). #project on(1..3). :~ not on(X), X = 1..100. [1,X]"
    )
    assert row.count_answer_sets() == 927372692193078999176
    assert (row.count_answer_sets(project=True), row.count_answer_sets(optimal=True)) == (5, 51)
    steps = "#include <incmode>. #program step(t). {p(t)}. #program check(t). :- query(t), t < 3."
    assert Program(steps).count_answer_sets() == 8


def test_plain_optimization():
    program = Program("1 { a; b; c }. :~ a. [1,a] :~ b. [1,b] :~ c. [2,c]")
    assert list(program.answer_sets())[-1].costs == [1]
    assert lines(it for it in program.answer_sets(optimize="all") if it.is_optimal) == ["a", "b"]
    assert len(lines(program.answer_sets(optimize="ignore"))) == 7


def test_an_epistemic_program_has_no_answer_sets_of_its_own():
    with pytest.raises(InputError, match="<text>:1:"):
        Program("a :- &k{ a }.").answer_sets()


def test_why():
    (view,) = Program("a ; b.\nc :- a.\nc :- b.\nd :- &k{ c }.").world_views()
    by_cases = view.why(C)
    assert (by_cases.holds, by_cases.answer_set) == (True, None)
    assert sorted(place.location.line for place in by_cases.rules) == [1, 2, 3]
    assert "c :- a." in str(by_cases)
    assert view.why("&k{ d }").rests_on == {"&k{ c }": True}
    assert not view.why(A).holds
    assert B in view.why(A).answer_set
    with pytest.raises(InputError):
        view.why("&k{ c(X) }")


def test_why_in_an_answer_set():
    (answer,) = Program("p(1..2).\nq(X) :- p(X).").answer_sets()
    assert answer.why(Function("q", [2])).rules[-1].bindings["X"].number == 2


def test_explain():
    program = Program("a ; b.\n:- not &m{ a }.\n:- not &k{ a }.")
    explanation = program.explain()
    assert [place.location.line for place in explanation.constraints] == [3]
    assert explanation.counterexample.atoms == explanation.counterexample.choices == [B]
    shaped = Program("{ a }.\n:- a.\n:- not &m{ a }.").explain()
    assert [it.location.line for it in shaped.constraints + shaped.shaping] == [3, 2]
    assert program.explain("k15") is None
    assert Program("p :- not &k{ p }.").explain().rules[0].statement == "p :- not &k{ p }."


class Table(HTMLParser):
    def __init__(self, view):
        super().__init__()
        self.tags, self.rows = set(), [[]]
        self.feed(view._repr_html_())

    def handle_starttag(self, tag, _):
        self.tags.add(tag)
        self.rows += [[]] * (tag == "tr")

    def handle_data(self, data):
        self.rows[-1].append(data)


def test_the_table_for_notebooks_keeps_atoms_as_text():
    table = Table(next(Program('p("<script>"). { q }.').world_views()))
    assert "script" not in table.tags
    assert table.rows[2] == ['p("<script>")', "known", "●", "●"]
    assert sorted(table.rows[3]) == ["possible", "q", "·", "●"]


def test_a_large_table_is_cut():
    table = Table(next(Program("{ p(1..100) }.").world_views()))
    assert table.rows[0] == ["0 known, 100 possible; the first 60 atoms; the first 12 answer sets"]
    assert (len(table.rows), len(table.rows[-1])) == (2 + 60, 2 + 12)


CHOICES = """
on(X) :- item(X), not &k{ off(X) }.  off(X) :- item(X), not &k{ on(X) }.  item(a; b; c).
ok :- on(a).  ok :- on(b), on(c).  :- not &k{ ok }.  #show on/1.
"""


def test_world_views_are_minimal_or_maximal():
    program = Program(CHOICES)
    assert lines(program.world_views(only="minimal")) == ["&k{ on(a) }", "&k{ on(b) } &k{ on(c) }"]
    assert (program.count(), program.count(only="maximal")) == (5, 1)


def test_world_views_have_consequences():
    program = Program(CHOICES + ":- &k{ on(c) }.")
    assert program.consequences("cautious") == ["&k{ on(a) }"]
    assert program.consequences("brave") == ["&k{ on(a) }", "&k{ on(b) }"]
    assert Program(CHOICES + ":- &k{ ok }.").consequences("brave") is None


def test_world_views_are_optimal_or_within_a_bound():
    program = Program(CHOICES + ":~ on(a). [2]  :~ on(X), X != a. [1, X]")
    optima = [view for view in program.world_views(optimize="all") if view.is_optimal]
    assert lines(optima) == ["&k{ on(a) }", "&k{ on(b) } &k{ on(c) }"]
    assert (program.count(), program.count(optimal=True)) == (5, 2)
    assert list(program.world_views(bound=[1])) == []
