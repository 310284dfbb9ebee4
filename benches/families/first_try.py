"""Real jobs as a new user would first write them, each beside an expert's encoding in plain ASP.

The sizes were fixed before elpis saw them: with seed 0, clingo needs 0.3 to 2 seconds.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import wraps
from random import Random

import jobs
from case import Case

CORES = ("--opt-strategy=usc,oll,7",)
MINIMAL = ("--heuristic=Domain", "--enum-mode=domRec", "--dom-mod=5,16")


def job(
    generate: Callable[[Random, int], str], size: int, flags: Sequence[str] = (), models: int | None = None
) -> Callable[[Random], Iterator[Case]]:
    """The family of one case. The `flags` are the best that were found for the expert's encoding."""
    name = generate.__name__

    @wraps(generate)
    def family(rng: Random) -> Iterator[Case]:
        encodings, expert = [f"first_try/{name}"], [f"first_try/expert/{name}"]
        yield Case(
            f"{name}-{size}", encodings, generate(rng, size), models=models, expansion=expert, expert_flags=flags
        )

    return family


FAMILIES = (
    job(jobs.interdiction, 14, CORES),
    job(jobs.reasons, 29),
    job(jobs.survivable, 40, CORES),
    job(jobs.abduction, 120, CORES),
    job(jobs.cutsets, 74, MINIMAL, models=0),
    job(jobs.median, 24),
    job(jobs.locking, 130, models=1),
    job(jobs.workflow, 110, CORES),
    job(jobs.censor, 340, CORES),
    job(jobs.probes, 150, CORES),
    job(jobs.vaccinate, 37),
    job(jobs.portfolio, 31),
    job(jobs.reprogram, 190, CORES),
    job(jobs.diagnoses, 37, MINIMAL, models=0),
    job(jobs.counterfactual, 32),
    job(jobs.sanitizers, 1200, CORES),
    job(jobs.supermodels, 300, models=1000),
    job(jobs.enforce, 39, CORES),
    job(jobs.phasors, 130, CORES),
    job(jobs.conflict, 130, CORES),
)
