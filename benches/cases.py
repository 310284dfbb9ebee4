"""The suites of benchmarks."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from random import Random

from case import Case
from families import epistemic, linear, plain, planning, robust

FAMILIES: dict[str, Sequence[Callable[[Random], Iterator[Case]]]] = {
    "epistemic": epistemic.FAMILIES,
    "robust": robust.FAMILIES,
    "planning": planning.FAMILIES,
    "linear": linear.FAMILIES,
    "plain": plain.FAMILIES,
}
SUITES = (*FAMILIES, "sample")

# Cases of every kind of search for world views, each quick enough to run once for every technique.
SAMPLE = ("eligibility-1000",)


def cases(suite: str, seed: int) -> list[Case]:
    if suite == "sample":
        by_name = {case.name: case for other in FAMILIES if other != "plain" for case in cases(other, seed)}
        return [by_name[name] for name in SAMPLE]
    return [case for family in FAMILIES[suite] for case in family(Random(f"{family.__name__} {seed}"))]
