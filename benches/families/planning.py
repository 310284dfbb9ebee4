"""Conformant planning: each domain under each encoding, with a tight, a loose and a growing horizon."""

from __future__ import annotations

from collections.abc import Iterator
from random import Random

import instances
from case import Case

FIXED = {"direct": ["planning/direct"], "causal": ["planning/causal", "guess/possible"]}


def at_each_horizon(domain: str, size: str, length: int, instance: str = "", **constants: object) -> Iterator[Case]:
    """`length` is that of a plan which is known by construction."""
    rules = f"planning/{domain}"
    for style, encodings in FIXED.items():
        for fit, horizon in (("tight", length), ("loose", 3 * length // 2)):
            name = f"{domain}-{size}-{style}-{fit}"
            yield Case(name, [*encodings, rules], instance, constants | {"horizon": horizon}, satisfiable=True)
    for goal, options in (("shortest", []), ("any", ["--skip-hard-steps"])):
        name = f"{domain}-{size}-growing-{goal}"
        yield Case(name, ["planning/growing", rules], instance, constants, options=options, satisfiable=True)


def sweep(rng: Random) -> Iterator[Case]:
    for rooms in (6, 12, 24):
        instance, length = instances.house(rng, rooms)
        yield from at_each_horizon("sweep", str(rooms), length, instance)


def freight(rng: Random) -> Iterator[Case]:
    for count in (3, 6, 12):
        instance, length = instances.parcels(rng, count + 3, count)
        yield from at_each_horizon("freight", str(count), length, instance)


def lift(_: Random) -> Iterator[Case]:
    for floors, guests in ((5, 2), (10, 3), (40, 8)):
        yield from at_each_horizon("lift", f"{floors}x{guests}", 3 * floors - 2, floors=floors, guests=guests)


def keys(_: Random) -> Iterator[Case]:
    for doors, count in ((2, 3), (3, 4), (8, 8)):
        yield from at_each_horizon("keys", f"{doors}x{count}", doors * (3 * count - 1) + 1, doors=doors, keys=count)


def fence(_: Random) -> Iterator[Case]:
    for boards in (4, 8, 16):
        yield from at_each_horizon("fence", str(boards), 5 * boards - 3, boards=boards)


FAMILIES = (sweep, freight, lift, keys, fence)
