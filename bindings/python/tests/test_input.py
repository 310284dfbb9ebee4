import gc
import pickle
import weakref
from pathlib import Path

import pytest

import elpis
from elpis import Function, InputError, Program


def known(text="", **options):
    return [str(atom) for atom in next(Program(text, **options).world_views()).known()]


def test_facts_come_as_atoms_or_as_rows():
    rows = {"edge": [(1, 2), [2, (3, "x")]], "-up": range(2), "flag": [()]}
    assert known(facts=rows) == ["-up(0)", "-up(1)", "edge(1,2)", 'edge(2,(3,"x"))', "flag"]
    assert known(facts=(Function("p", [n]) for n in range(2))) == ["p(0)", "p(1)"]


@pytest.mark.parametrize(
    ("options", "error"),
    [
        ({"facts": ["p(1)"]}, TypeError),
        ({"facts": {"p": "ann"}}, TypeError),
        ({"facts": {"p": [b"ann"]}}, TypeError),
        ({"facts": [elpis.Number(1)]}, ValueError),
        ({"constants": {"n=1. p": 1}}, InputError),
        ({"semantics": "g00"}, ValueError),
        ({"dialect": "lisp"}, ValueError),
        ({"threads": 0}, ValueError),
        ({"time_limit": float("nan")}, ValueError),
        ({"memory_limit": -1}, ValueError),
        ({"timeout": 1}, TypeError),
        ({"files": "missing.lp"}, FileNotFoundError),
    ],
)
def test_a_wrong_option_is_refused(options, error):
    with pytest.raises(error):
        Program("a.", **options)


def test_files_are_read_as_the_command_reads_them(tmp_path):
    (tmp_path / "part").mkdir()
    (tmp_path / "main.lp").write_bytes(b'#include "part/a.lp".\np("caf\xe9").')
    (tmp_path / "part/a.lp").write_text('#include "../main.lp". q.', encoding="utf-16")
    assert known("r.", files=[tmp_path / "main.lp"]) == ['p("café")', "q", "r"]


def test_a_dialect_is_told_from_the_name_or_given():
    path = Path("testdata/triage.elp")
    assert "test(ben)" in known(files=path)
    assert known(path.read_text(), dialect="wviews") == known(files=path)


def test_includes_can_be_shut_off():
    text = '#include "testdata/loop.lp".'
    assert Program(text).count() == 2
    with pytest.raises(InputError, match="includes=False"):
        Program(text, includes=False)


@pytest.mark.parametrize(("content", "column"), [(b"a.\np(X).", 3), (b"a.\nb.  \0", 5)])
def test_an_error_has_file_line_and_column(tmp_path, content, column):
    path = tmp_path / "bad.lp"
    path.write_bytes(content)
    with pytest.raises(InputError) as caught:
        Program(files=path)
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.file, error.line, error.column) == (str(path), 2, column)
    assert str(error).startswith(f"{path}:2:{column}: {error.message}")


def test_warnings_are_located():
    (warning,) = Program("a.\nb :- c.").warnings
    assert warning.location == elpis.Location("<text>", 2, 6)


class Context:
    def double(self, number):
        return 2 * number.number

    def words(self, text):
        yield from text.string.split()

    def nothing(self):
        return []

    def count(self, text):
        return Program(text.string).count()

    def none(self):
        pass

    def leave(self):
        raise SystemExit(3)


def test_a_context_supplies_functions():
    text = 'a(@double(2)). b(@words("x y")). c(@nothing()). d(@count("p :- &k{p}.")).'
    assert known(text, context=Context()) == ["a(4)", 'b("x")', 'b("y")', "d(2)"]


@pytest.mark.parametrize(
    ("call", "cause"),
    [("@double(a)", TypeError), ("@none()", TypeError), ("@nil()", None), ("@__init__()", None)],
)
def test_a_failing_function_is_an_error_at_its_call(call, cause):
    with pytest.raises(InputError) as caught:
        Program(f"a.\np({call}).", context=Context())
    assert (caught.value.line, caught.value.column) == (2, 3)
    assert type(caught.value.__cause__) is (cause or type(None))


def test_an_exit_goes_through_the_grounder():
    with pytest.raises(SystemExit):
        Program("p(@leave()).", context=Context())


def test_a_context_that_holds_its_program_is_collected():
    context = Context()
    context.session = elpis.Session("p(@double(1)).", context=context)
    watcher = weakref.ref(context)
    del context
    gc.collect()
    assert watcher() is None


def test_an_answer_keeps_the_context_that_explains_it():
    view = next(Program("p(@double(1)).", context=Context()).world_views())
    gc.collect()
    assert view.why("&k{ p(2) }").rules[0].statement == "p(@double(1))."


def test_the_level_and_the_techniques_reach_the_search():
    """Only with splitting are the 2**64 world views counted without listing them."""
    pairs = {"files": "testdata/pairs.lp", "constants": {"n": 64}, "time_limit": 0.5}
    assert Program(**pairs, level=0, techniques={"splitting": True}).count() == 2**64
    for slow in [{"level": 0}, {"techniques": {"splitting": False}}]:
        with pytest.raises(elpis.TimeLimitError):
            Program(**pairs, **slow).count()


def test_the_seed_and_the_policies_reach_the_solver():
    def first(seed):
        return next(Program("{ p(1..40) }.", solver={"sign": "rnd"}, seed=seed).answer_sets())

    assert first(1) == first(1) != first(2)


@pytest.mark.parametrize(
    "wrong", [{"level": 4}, {"seed": -1}, {"techniques": {"luck": True}}, {"solver": {"luck": 1}}]
)
def test_a_wrong_setting_is_refused(wrong):
    with pytest.raises(ValueError, match=r"level|seed|luck"):
        Program("a.", **wrong)
