import collections
import signal
import subprocess
import sys
import threading
import time

import pytest

import elpis
from elpis import MemoryLimitError, Program, TimeLimitError

ENDLESS = "p(0).\np(X+1) :- p(X)."
# The fifth Schur number is 160. The only known proof that 161 is too many fills two petabytes.
SCHUR = """
    { in(X,1..5) } 1 :- X = 1..161.
    :- in(X,C), in(Y,C), in(X+Y,C), X <= Y.
    out(X) :- X = 1..161, not in(X,_).
"""
HARD = SCHUR + ":- out(_)."
HARD_TO_KNOW = """
    in(F,X,C) :- F = 1..3, X = 1..161, C = 1..5, &m{ in(F,X,C) }.
    :- in(F,X,C), in(F,Y,C), in(F,X+Y,C), X <= Y.
    :- F = 1..3, X = 1..161, not in(F,X,_).
"""


def drain(answers):
    collections.deque(answers, maxlen=0)


@pytest.mark.parametrize(
    ("limit", "error"),
    [({"time_limit": 0.2}, TimeLimitError), ({"memory_limit": 20e6}, MemoryLimitError)],
)
def test_a_limit_ends_a_grounding_and_says_where(limit, error):
    with pytest.raises(error, match="`p/1` was growing") as caught:
        Program(ENDLESS, **limit)
    assert caught.value.location.line == 2


@pytest.mark.parametrize(
    "work",
    [
        lambda **limit: drain(Program(HARD, **limit).world_views()),
        lambda **limit: drain(Program(HARD, threads=3, **limit).answer_sets()),
        lambda **limit: Program(HARD, **limit).count(),
        lambda **limit: Program(HARD_TO_KNOW, threads=3, **limit).count(),
        lambda **limit: Program(HARD, **limit).explain(),
        lambda **limit: drain(Program("{ p(1..99) }.", **limit).answer_sets()),
        lambda **limit: drain(Program(files="testdata/pairs.lp", **limit).world_views()),
        lambda **limit: drain(
            Program("#include <incmode>. #program check(t). :- t >= 0.", **limit).steps()
        ),
    ],
)
def test_the_time_limit_ends_a_search(work):
    with pytest.raises(TimeLimitError):
        work(time_limit=0.3)


def test_the_time_limit_ends_slow_functions():
    class Slow:
        def nap(self, value):
            time.sleep(0.05)
            return value

    with pytest.raises(TimeLimitError):
        Program("p(@nap(1..10000)).", context=Slow(), time_limit=0.2)


def test_a_stopped_count_has_a_lower_bound():
    with pytest.raises(TimeLimitError) as caught:
        Program(SCHUR.replace("161", "60"), time_limit=0.5).count_answer_sets()
    assert caught.value.at_least > 0


def test_what_was_found_before_a_stop_can_be_read_and_the_program_solved_again():
    program = Program(SCHUR + ":~ out(P). [1,P]", time_limit=0.5)
    for _ in range(2):
        answers, found = program.answer_sets(), []
        with pytest.raises(TimeLimitError):
            found.extend(answers)
        assert sum(atom.name == "out" for atom in found[-1]) == found[-1].costs[0]
        with pytest.raises(elpis.Error, match="earlier error"):
            next(answers)


def test_the_copy_of_a_huge_term_counts_as_memory():
    text = "p(0,a). p(N+1,f(X,X)) :- p(N,X), N < 22."
    view = next(Program(text, memory_limit=20e6).world_views())
    with pytest.raises(MemoryLimitError):
        view.known()


def test_by_default_an_endless_program_does_not_end_the_interpreter():
    # Long atoms fill the memory sooner.
    endless = f"p(0{',0' * 60}). p(X+1{',X' * 60}) :- p(X{',Y' * 60})."
    script = f"""
import resource, elpis
resource.setrlimit(resource.RLIMIT_AS, (400 << 20, 400 << 20))
try:
    elpis.Program({endless!r})
except elpis.MemoryLimitError:
    print("alive")
"""
    assert subprocess.check_output([sys.executable, "-c", script], timeout=120) == b"alive\n"


@pytest.mark.parametrize(
    "work",
    [
        lambda: Program(
            "p :- X = 1..100000, Y = 1..100000, Z = 1..9999, X+Y+Z < 0.", time_limit=30
        ),
        lambda: Program(HARD, time_limit=30).count(),
        lambda: drain(Program(HARD, threads=3, time_limit=30).answer_sets()),
        lambda: Program(HARD_TO_KNOW, threads=3, time_limit=30).count(),
    ],
)
def test_ctrl_c_from_a_thread_that_needs_the_gil(work):
    """Were the GIL held or the signal unseen, the work would go on to its time limit."""
    start = time.monotonic()
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.3, signal.raise_signal, [signal.SIGINT]).start()
    try:
        with pytest.raises(KeyboardInterrupt):
            work()
    finally:
        signal.signal(signal.SIGINT, previous)
    assert time.monotonic() - start < 30


@pytest.mark.parametrize("threads", [1, 2])
def test_threads_share_a_program(threads):
    program, counts = Program("{ p(1..9) }.", threads=threads), []
    workers = [
        threading.Thread(target=lambda: counts.append(len(set(program.answer_sets()))))
        for _ in range(4)
    ]
    for worker in workers:
        worker.start()
    for worker in workers:
        worker.join()
    assert counts == [512] * 4
