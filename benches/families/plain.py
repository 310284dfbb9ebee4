"""Programs without subjective literals, for the grounder and the solver."""

from __future__ import annotations

from collections.abc import Iterator
from random import Random

import instances
from case import Case


def grounding_bound(rng: Random) -> Iterator[Case]:
    for n in (20, 40, 60):
        yield Case(f"queens-{n}", ["plain/queens"], "", {"n": n})
    for nodes in (500, 1000, 2000):
        yield Case(f"closure-{nodes}", ["plain/closure"], instances.digraph(rng, nodes, 2 * nodes), models=0)
    for nodes in (10000, 50000):
        yield Case(
            f"colouring-sparse-{nodes}", ["plain/colouring"], instances.graph(rng, nodes, 2 * nodes), {"colours": 5}
        )


def search_bound(rng: Random) -> Iterator[Case]:
    for n in (8, 10):
        yield Case(f"queens-all-{n}", ["plain/queens"], "", {"n": n}, models=0)
    for nodes in (70, 90, 110):
        yield Case(
            f"colouring-{nodes}", ["plain/colouring"], instances.graph(rng, nodes, 13 * nodes // 2), {"colours": 5}
        )
    for nodes in (200, 400, 800):
        yield Case(f"hamilton-{nodes}", ["plain/hamilton"], instances.hidden_cycle(rng, nodes, 2 * nodes))
    for n in (20, 30, 40):
        yield Case(f"latin-{n}", ["plain/latin"], instances.partial_square(rng, n), {"n": n})
    for variables in (175, 225, 250):
        yield Case(f"clauses-{variables}", ["plain/clauses"], instances.clauses(rng, variables))
    for size in (40, 60, 80):
        yield Case(f"saturation-{size}", ["plain/saturation"], instances.cubes(rng, size, size, 2 * size))
    for nodes in (40, 55, 70):
        yield Case(f"cover-{nodes}", ["plain/cover"], instances.weighted_graph(rng, nodes, 3 * nodes), models=None)


def grounding_cliffs(rng: Random) -> Iterator[Case]:
    """Programs whose grounding can cost far more than its result."""
    for n in (200, 1000, 5000):
        yield Case(f"tally-{n}", ["grounding/tally"], "", {"n": n})
    for n in (2000, 20000, 200000):
        yield Case(f"collatz-{n}", ["grounding/collatz"], "", {"n": n}, models=0)
    for length in (1000, 10000, 100000):
        yield Case(f"body-{length}", [], instances.long_body(length), models=0)
    for count in (100000, 1000000):
        yield Case(f"rules-{count}", [], instances.ground_rules(Random(rng.random()), count), models=0)


def bad_starts(_: Random) -> Iterator[Case]:
    """One large count, which one sign of the first decisions meets at once and the other never."""
    for n in (21, 41):
        yield Case(f"kings-{n}", ["plain/kings"], "", {"n": n})
        yield Case(f"kings-spare-{n}", ["plain/kings"], "", {"n": n, "spare": 1})
    for n in (200, 1000):
        yield Case(f"pairs-{n}", ["plain/pairs"], "", {"n": n})
    for n in (50, 200):
        yield Case(f"pruning-{n}", ["plain/pruning"], "", {"n": n})


def full_holes(rng: Random) -> Iterator[Case]:
    """Upper bounds that must all be reached, which no rule says."""
    for nodes in (100, 200, 400):
        yield Case(f"tour-{nodes}", ["plain/tour"], instances.hidden_cycle(rng, nodes, 2 * nodes), satisfiable=True)


def consequences(_: Random) -> Iterator[Case]:
    """Quadratic, if each atom takes a search of its own."""
    for encoding, mode in (("beacon", "brave"), ("valves", "cautious")):
        for n in (1000, 10000, 100000):
            options = [f"--enum-mode={mode}", "--quiet=1"]
            yield Case(f"{encoding}-{n}", [f"plain/{encoding}"], "", {"n": n}, models=0, options=options)


FAMILIES = (grounding_bound, grounding_cliffs, search_bound, bad_starts, full_holes, consequences)
