"""The suites of benchmarks."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from random import Random

from case import Case
from families import counting, epistemic, first_try, linear, plain, planning, quantified, robust, steps

FAMILIES: dict[str, Sequence[Callable[[Random], Iterator[Case]]]] = {
    "epistemic": epistemic.FAMILIES,
    "robust": robust.FAMILIES,
    "first-try": first_try.FAMILIES,
    "planning": planning.FAMILIES,
    "steps": steps.FAMILIES,
    "quantified": quantified.FAMILIES,
    "linear": linear.FAMILIES,
    "plain": plain.FAMILIES,
    "counting": counting.FAMILIES,
}
SUITES = (*FAMILIES, "sample")

# Cases of every kind of search for world views, each quick enough to run once for every technique.
SAMPLE = (
    "eligibility-10000",
    "yale-3x5",
    "yale-2x3-short",
    "bomb-btuc-60",
    "reversibility-30",
    "sorting-6x5",
    "qbf2-64",
    "qbf3-24",
    "robot-8",
    "ring-5",
    "slippery-7",
    "network-loop-30",
    "deadlock-70-known",
    "alarms-40-loop",
    "depots-30-choice",
    "checksum-16-choice",
    "progressions-35-loop",
    "progressions-100-possible",
    "channels-60-possible",
    "sweep-12-direct-loose",
    "lift-10x3-direct-tight",
    "keys-3x4-direct-loose",
    "fence-4-causal-tight",
    "keys-2x3-growing-shortest",
    "dial-8-growing",
    "lockers-10000",
    "leak-10000",
)


def cases(suite: str, seed: int) -> list[Case]:
    if suite == "sample":
        by_name = {
            case.name: case
            for other in FAMILIES
            if other not in ("plain", "first-try", "quantified", "counting")
            for case in cases(other, seed)
        }
        return [by_name[name] for name in SAMPLE]
    return [case for family in FAMILIES[suite] for case in family(Random(f"{family.__name__} {seed}"))]
