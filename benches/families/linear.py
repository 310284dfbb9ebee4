"""World views whose cost should grow in proportion to the program."""

from __future__ import annotations

from collections.abc import Iterator
from random import Random

from case import Case


def linear(_: Random) -> Iterator[Case]:
    for encoding in ("lockers", "leak", "relay"):
        for n in (1000, 10000, 100000):
            yield Case(f"{encoding}-{n}", [f"linear/{encoding}"], "", {"n": n}, satisfiable=True)


FAMILIES = (linear,)
