"""The problems of the literature on epistemic programs."""

from __future__ import annotations

from collections.abc import Iterator
from random import Random

import instances
from case import Case


def eligibility(rng: Random) -> Iterator[Case]:
    for count in (10, 100, 1000, 10000):
        yield Case(f"eligibility-{count}", ["epistemic/eligibility"], instances.students(rng, count), models=0)


def yale(_: Random) -> Iterator[Case]:
    for guns, wounds in ((1, 1), (1, 2), (2, 3), (3, 5)):
        constants: dict[str, object] = {"guns": guns, "wounds": wounds, "horizon": 3 * wounds + 1}
        yield Case(
            f"yale-{guns}x{wounds}", ["epistemic/plan", "epistemic/yale"], "", constants, models=0 if guns == 1 else 1
        )
    yield Case("yale-2x3-short", ["epistemic/plan", "epistemic/yale"], "", {"guns": 2, "wounds": 3, "horizon": 9})


def bomb(_: Random) -> Iterator[Case]:
    variants = {
        "bt": (1, "never"),
        "btc": (1, "always"),
        "btuc": (1, "maybe"),
        "bmtc": (4, "always"),
        "bmtuc": (4, "maybe"),
    }
    for variant, (toilets, clogging) in variants.items():
        for packages in (5, 20, 60):
            flushes = 0 if clogging == "never" else packages - toilets
            constants = {"packages": packages, "toilets": toilets, "clogging": clogging, "horizon": packages + flushes}
            yield Case(f"bomb-{variant}-{packages}", ["epistemic/plan", "epistemic/bomb"], "", constants)


def reversibility(rng: Random) -> Iterator[Case]:
    for count in (3, 10, 30, 70):
        instance = instances.switches(rng, count, decoys=count // 5)
        yield Case(f"reversibility-{count}", ["epistemic/reversibility"], instance, {"horizon": count}, models=0)


def sorting(_: Random) -> Iterator[Case]:
    for wires, depth in ((3, 3), (4, 3), (5, 4), (6, 5), (8, 6)):
        constants: dict[str, object] = {"wires": wires, "depth": depth}
        yield Case(f"sorting-{wires}x{depth}", ["epistemic/sorting"], "", constants, models=0 if wires < 5 else 1)


def formulas(rng: Random) -> Iterator[Case]:
    for size in (8, 16, 32, 64):
        instance = instances.cubes(rng, size, size, 2 * size)
        yield Case(f"qbf2-{size}", ["epistemic/exists_forall"], instance, models=0 if size < 16 else 1)
    for size in (6, 12, 18, 24):
        instance = instances.three_blocks(rng, size, 5 * size)
        yield Case(f"qbf3-{size}", ["epistemic/exists_forall_exists"], instance, models=0 if size < 12 else 1)


def robots(rng: Random) -> Iterator[Case]:
    for size in (3, 5, 8, 12):
        instance = instances.room(rng, size, pillars=size // 2)
        yield Case(f"robot-{size}", ["epistemic/plan", "epistemic/robot"], instance, {"horizon": 3 * size - 3})
    for rooms in (2, 3, 5, 8):
        constants: dict[str, object] = {"rooms": rooms, "horizon": 3 * rooms - 1}
        yield Case(f"ring-{rooms}", ["epistemic/plan", "epistemic/ring"], "", constants, models=0)
    for size in (4, 7, 12):
        constants = {"size": size, "horizon": 2 * size}
        yield Case(f"slippery-{size}", ["epistemic/plan", "epistemic/slippery"], instances.lake(rng, size), constants)


def network(rng: Random) -> Iterator[Case]:
    for sites in (6, 14, 30):
        instance = instances.network(rng, sites, 3 * sites // 2)
        constants: dict[str, object] = {"budget": sites // 2, "faults": 2}
        for style in ("choice", "loop", "disjunction"):
            encodings = ["epistemic/network", f"epistemic/network_{style}"]
            yield Case(f"network-{style}-{sites}", encodings, instance, constants, models=0 if sites < 10 else 1)


FAMILIES = (eligibility, yale, bomb, reversibility, sorting, formulas, robots, network)
