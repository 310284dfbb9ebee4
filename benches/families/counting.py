"""Counts of answers on long and narrow graphs, each at two lengths."""

from __future__ import annotations

from collections.abc import Iterator
from random import Random

from case import Case
from instances import Edge, facts

QUESTIONS = {
    "independent": ["--asp"],
    "colourings": ["--asp"],
    "few": ["--asp"],
    "served": ["--asp", "--project"],
    "connected": ["--asp"],
    "outages": [],
}


def strip(nodes: int, width: int) -> list[Edge]:
    across = [(node, node + 1) for node in range(1, nodes) if node % width]
    return across + [(node, node + width) for node in range(1, nodes - width + 1)]


def narrow(rng: Random) -> Iterator[Case]:
    for nodes in (750, 3000):
        tree = [(rng.randrange(1, node), node) for node in range(2, nodes + 1)]
        shapes = {"chain": strip(nodes, 1), "tree": tree, "ladder": strip(nodes, 2), "grid": strip(nodes, 3)}
        for problem, flags in QUESTIONS.items():
            for shape, edges in shapes.items():
                instance = f"node(1..{nodes}).\n" + facts("edge", edges)
                yield Case(f"{problem}-{nodes}-{shape}", [f"counting/{problem}"], instance, models=None, options=flags)


FAMILIES = (narrow,)
