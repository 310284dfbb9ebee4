"""The benchmark families: which encodings go with which instances, at which sizes."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from random import Random

import instances

ENCODINGS = Path(__file__).resolve().parent / "encodings"
SUITES = ("epistemic", "plain")


@dataclass(frozen=True)
class Case:
    name: str
    encodings: list[str]
    instance: str = ""
    constants: dict[str, object] = field(default_factory=dict)
    models: int | None = 1
    """How many answers to ask for: 0 is all of them, and None leaves it to the solver."""

    def write(self, suite: str, folder: Path) -> list[str]:
        """Writes the instance into `folder`, and returns the arguments that solve the case."""
        files = [ENCODINGS / suite / f"{encoding}.lp" for encoding in self.encodings]
        if self.instance:
            files.append(folder / f"{self.name}.lp")
            files[-1].write_text(self.instance)
        constants = [word for name, value in self.constants.items() for word in ("-c", f"{name}={value}")]
        models = [] if self.models is None else ["-n", str(self.models)]
        return [*map(str, files), *constants, *models]


def cases(suite: str, seed: int) -> list[Case]:
    families = {
        "epistemic": (eligibility, yale, bomb, reversibility, sorting, formulas, robots, network),
        "plain": (grounding_bound, search_bound),
    }
    return [case for family in families[suite] for case in family(Random(f"{family.__name__} {seed}"))]


def eligibility(rng: Random) -> Iterator[Case]:
    for count in (10, 100, 1000, 10000):
        yield Case(f"eligibility-{count}", ["eligibility"], instances.students(rng, count), models=0)


def yale(_: Random) -> Iterator[Case]:
    for guns, wounds in ((1, 1), (1, 2), (2, 3), (3, 5)):
        constants: dict[str, object] = {"guns": guns, "wounds": wounds, "horizon": 3 * wounds + 1}
        yield Case(f"yale-{guns}x{wounds}", ["plan", "yale"], "", constants, models=0 if guns == 1 else 1)
    yield Case("yale-2x3-short", ["plan", "yale"], "", {"guns": 2, "wounds": 3, "horizon": 9})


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
            yield Case(f"bomb-{variant}-{packages}", ["plan", "bomb"], "", constants)


def reversibility(rng: Random) -> Iterator[Case]:
    for count in (3, 10, 30, 70):
        instance = instances.switches(rng, count, decoys=count // 5)
        yield Case(f"reversibility-{count}", ["reversibility"], instance, {"horizon": count}, models=0)


def sorting(_: Random) -> Iterator[Case]:
    for wires, depth in ((3, 3), (4, 3), (5, 4), (6, 5), (8, 6)):
        constants: dict[str, object] = {"wires": wires, "depth": depth}
        yield Case(f"sorting-{wires}x{depth}", ["sorting"], "", constants, models=0 if wires < 5 else 1)


def formulas(rng: Random) -> Iterator[Case]:
    for size in (8, 16, 32, 64):
        instance = instances.cubes(rng, size, size, 2 * size)
        yield Case(f"qbf2-{size}", ["exists_forall"], instance, models=0 if size < 16 else 1)
    for size in (6, 12, 18, 24):
        instance = instances.three_blocks(rng, size, 5 * size)
        yield Case(f"qbf3-{size}", ["exists_forall_exists"], instance, models=0 if size < 12 else 1)


def robots(rng: Random) -> Iterator[Case]:
    for size in (3, 5, 8, 12):
        instance = instances.room(rng, size, pillars=size // 2)
        yield Case(f"robot-{size}", ["plan", "robot"], instance, {"horizon": 3 * size - 3})
    for rooms in (2, 3, 5, 8):
        constants: dict[str, object] = {"rooms": rooms, "horizon": 3 * rooms - 1}
        yield Case(f"ring-{rooms}", ["plan", "ring"], "", constants, models=0)
    for size in (4, 7, 12):
        constants = {"size": size, "horizon": 2 * size}
        yield Case(f"slippery-{size}", ["plan", "slippery"], instances.lake(rng, size), constants)


def network(rng: Random) -> Iterator[Case]:
    for sites in (6, 14, 30):
        instance = instances.network(rng, sites, 3 * sites // 2)
        constants: dict[str, object] = {"budget": sites // 2, "faults": 2}
        for style in ("choice", "loop", "disjunction"):
            encodings = ["network", f"network_{style}"]
            yield Case(f"network-{style}-{sites}", encodings, instance, constants, models=0 if sites < 10 else 1)


def grounding_bound(rng: Random) -> Iterator[Case]:
    for n in (20, 40, 60):
        yield Case(f"queens-{n}", ["queens"], "", {"n": n})
    for nodes in (500, 1000, 2000):
        yield Case(f"closure-{nodes}", ["closure"], instances.digraph(rng, nodes, 2 * nodes), models=0)
    for nodes in (10000, 50000):
        yield Case(f"colouring-sparse-{nodes}", ["colouring"], instances.graph(rng, nodes, 2 * nodes), {"colours": 5})


def search_bound(rng: Random) -> Iterator[Case]:
    for n in (8, 10):
        yield Case(f"queens-all-{n}", ["queens"], "", {"n": n}, models=0)
    for nodes in (70, 90, 110):
        yield Case(f"colouring-{nodes}", ["colouring"], instances.graph(rng, nodes, 13 * nodes // 2), {"colours": 5})
    for nodes in (200, 400, 800):
        yield Case(f"hamilton-{nodes}", ["hamilton"], instances.hidden_cycle(rng, nodes, 2 * nodes))
    for n in (20, 30, 40):
        yield Case(f"latin-{n}", ["latin"], instances.partial_square(rng, n), {"n": n})
    for variables in (175, 225, 250):
        yield Case(f"clauses-{variables}", ["clauses"], instances.clauses(rng, variables))
    for size in (40, 60, 80):
        yield Case(f"saturation-{size}", ["saturation"], instances.cubes(rng, size, size, 2 * size))
    for nodes in (40, 55, 70):
        yield Case(f"cover-{nodes}", ["cover"], instances.weighted_graph(rng, nodes, 3 * nodes), models=None)
