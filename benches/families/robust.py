"""Choosing something that works in every case, under each way to write the guess."""

from __future__ import annotations

from collections.abc import Iterator
from random import Random

import instances
from case import Case

IDIOMS = ("known", "possible", "loop", "choice")


def in_each_idiom(problem: str, size: int, instance: str, **constants: object) -> Iterator[Case]:
    expansion = [f"robust/expanded/{problem}", "guess/plain"]
    for idiom in IDIOMS:
        encodings = [f"robust/{problem}", f"guess/{idiom}"]
        yield Case(f"{problem}-{size}-{idiom}", encodings, instance, constants, expansion=expansion)


def deadlock(rng: Random) -> Iterator[Case]:
    for tasks in (40, 70, 120):
        yield from in_each_idiom("deadlock", tasks, instances.waits(rng, tasks), budget=tasks // 5)


def alarms(rng: Random) -> Iterator[Case]:
    for rooms in (40, 60, 80):
        yield from in_each_idiom("alarms", rooms, instances.graph(rng, rooms, 2 * rooms), budget=2 * rooms // 5)


def depots(rng: Random) -> Iterator[Case]:
    for count in (30, 60, 120):
        yield from in_each_idiom("depots", count, instances.supplies(rng, count), budget=5 * count // 2)


def checksum(_: Random) -> Iterator[Case]:
    for bits, checks in ((16, 5), (24, 6), (32, 7)):
        yield from in_each_idiom("checksum", bits, "", bits=bits, checks=checks)


def progressions(_: Random) -> Iterator[Case]:
    for n, terms in ((35, 4), (100, 5), (150, 5)):
        yield from in_each_idiom("progressions", n, "", n=n, terms=terms)


def channels(rng: Random) -> Iterator[Case]:
    for masts, foreign in ((30, 3), (60, 4), (90, 5)):
        yield from in_each_idiom("channels", masts, instances.masts(rng, masts, foreign), budget=masts // 6)


FAMILIES = (deadlock, alarms, depots, checksum, progressions, channels)
