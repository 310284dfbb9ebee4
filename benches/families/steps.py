"""Long shortest plans: a growing horizon, beside its last two steps on their own."""

from __future__ import annotations

from collections.abc import Iterator
from random import Random

from case import Case


def three_ways(domain: str, size: str, length: int, **constants: object) -> Iterator[Case]:
    """`length` is that of the shortest plan."""
    rules = f"planning/{domain}"
    yield Case(f"{domain}-{size}-growing", ["planning/growing", rules], "", constants, satisfiable=True)
    for variant, horizon in (("short", length - 1), ("exact", length)):
        name, fixed = f"{domain}-{size}-{variant}", constants | {"horizon": horizon}
        yield Case(name, ["planning/direct", rules], "", fixed, satisfiable=horizon == length)


def hallway(_: Random) -> Iterator[Case]:
    for cells, dock in ((50, 1), (150, 1), (40, 20)):
        yield from three_ways("hallway", f"{cells}x{dock}", cells + dock - 2, cells=cells, dock=dock)


def dial(_: Random) -> Iterator[Case]:
    for marks in (8, 11):
        yield from three_ways("dial", str(marks), (marks - 1) ** 2, marks=marks)


def fuses(_: Random) -> Iterator[Case]:
    for lamps in (10, 12):
        yield from three_ways("fuses", str(lamps), 2 * lamps - 1, lamps=lamps)


FAMILIES = (hallway, dial, fuses)
