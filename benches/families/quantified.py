"""Programs in ASP(Q): with two to twelve blocks, and with local and global costs."""

from __future__ import annotations

from collections.abc import Iterator
from random import Random

import instances
from case import Case


def sorter(_: Random) -> Iterator[Case]:
    for lines, layers, exists in ((6, 4, False), (6, 5, True), (8, 6, True)):
        constants = {"lines": lines, "layers": layers}
        yield Case(f"sorter-{lines}x{layers}", ["quantified/sorter"], "", constants, satisfiable=exists)


def preferred(rng: Random) -> Iterator[Case]:
    """Many mutual attacks make many extensions."""
    for count in (50, 150, 400):
        attacks = instances.grow(rng, count, 2 * count)
        both = attacks + [(b, a) for a, b in attacks if rng.random() < 0.6]
        yield Case(
            f"preferred-{count}", ["quantified/preferred"], f"node(1..{count}).\n" + instances.facts("edge", both)
        )


def tolls(rng: Random) -> Iterator[Case]:
    for towns in (15, 25, 40):
        roads = [(a, b, rng.randint(1, 9)) for a, b in instances.grow(rng, towns, 5 * towns // 2)]
        constants = {"last": towns, "shop": towns // 2, "budget": 3}
        yield Case(f"tolls-{towns}", ["quantified/tolls"], instances.facts("road", roads), constants)


def rerouting(rng: Random) -> Iterator[Case]:
    for sites in (8, 12, 16):
        links = instances.facts("edge", instances.grow(rng, sites, 5 * sites // 2))
        yield Case(f"rerouting-{sites}", ["quantified/rerouting"], links + "call(a,1,2; b,3,4).\n", models=None)


def geography(rng: Random) -> Iterator[Case]:
    """Two players move a token along arcs, never to where it has been. Can the first keep moving?"""
    for places, moves in ((20, 6), (30, 9), (40, 12)):
        arcs = {a: rng.sample(range(places), 3) for a in range(places)}
        text = instances.facts("arc", [(a, b) for a in arcs for b in arcs[a]]) + "at0(0). seen0(0).\n"
        for move in range(1, moves + 1):
            text += (
                f"%@{'exists' if move % 2 else 'forall'}\n"
                f"1 {{ at{move}(Y) : arc(X,Y), at{move - 1}(X), not seen{move - 1}(Y) }} 1.\n"
                f"seen{move}(X) :- seen{move - 1}(X). seen{move}(X) :- at{move}(X).\n"
            )
        yield Case(f"geography-{moves}", [], text, satisfiable=keeps_moving(arcs, [0], moves))


def keeps_moving(arcs: dict[int, list[int]], path: list[int], moves: int) -> bool:
    if len(path) > moves:
        return True
    outcomes = (keeps_moving(arcs, [*path, place], moves) for place in arcs[path[-1]] if place not in path)
    return any(outcomes) if len(path) % 2 else all(outcomes)


FAMILIES = (sorter, preferred, tolls, rerouting, geography)
