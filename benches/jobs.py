"""Seeded generators for the first-try suite. Each takes a random source and one size."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from itertools import combinations, product
from operator import and_, xor
from random import Random

import instances
from instances import facts

Gate = tuple[int, str, int, int]
GATES: dict[str, Callable[[int, int], int]] = {"and": and_, "nor": lambda x, y: 1 - (x | y), "xor": xor}


def interdiction(rng: Random, size: int) -> str:
    """A square of roads that lead east, north and south."""
    cells = [(x, y) for x in range(size) for y in range(size)]
    steps = ((1, -1), (1, 0), (1, 1), (0, 1), (0, -1))
    roads = [
        (x * size + y, (x + dx) * size + y + dy) for x, y in cells for dx, dy in steps if (x + dx, y + dy) in cells
    ]
    text = facts("road", ((*road, rng.randint(1, 5), rng.randint(1, 5)) for road in roads))
    return text + f"entry(0..{size - 1}). exit({size * size - size}..{size * size - 1}). limit({7 * size // 4}).\n"


def reasons(rng: Random, features: int) -> str:
    """Fifteen trees of depth four that follow one hidden linear rule, which accepts the sample."""
    leaning = {feature: rng.gauss(0, 1) for feature in range(1, features + 1)}
    sample = [feature for feature, weight in leaning.items() if weight + rng.gauss(0, 0.5) > 0]
    text = f"feature(1..{features}). quorum(8).\n" + facts("sample", zip(sample))

    def grow(tree: int, node: int, score: float, unused: set[int]) -> str:
        if node >= 16:
            return facts("accepts", [(tree, node)] if score > 0 else [])
        feature = rng.choice(sorted(unused))
        no = grow(tree, 2 * node, score - leaning[feature], unused - {feature})
        yes = grow(tree, 2 * node + 1, score + leaning[feature], unused - {feature})
        return facts("tests", [(tree, node, feature)]) + no + yes

    return text + "".join(grow(tree, 1, 0, set(leaning)) for tree in range(15))


def points(rng: Random, count: int) -> list[tuple[float, float]]:
    return [(rng.uniform(0, 30), rng.uniform(0, 30)) for _ in range(count)]


def survivable(rng: Random, sites: int) -> str:
    """Links to the four nearest sites, and a ring that makes sure of a solution."""
    place = sorted(points(rng, sites), key=lambda point: math.atan2(point[0] - 15, point[1] - 15))
    pairs = [(site, (site + 1) % sites) for site in range(sites)]
    for site, here in enumerate(place):
        nearest = sorted((math.dist(here, there), other) for other, there in enumerate(place))
        pairs += [(site, other) for _, other in nearest[1:5]]
    links = ((x, y, math.ceil(math.dist(place[x], place[y]))) for x, y in instances.grow(rng, sites, 0, pairs))
    return facts("link", links) + f"root(0). terminal(2*(1..{(sites - 1) // 2})).\n"


def planted(rng: Random, variables: int, ratio: float) -> tuple[str, list[str]]:
    """Clauses of three literals, and the literals of one of their models."""
    model = [f"{rng.choice(['pos', 'neg'])}(x({variable}))" for variable in range(1, variables + 1)]
    true = set(model)
    clauses: list[list[str]] = []
    while len(clauses) < ratio * variables:
        clause = instances.literals(rng, ("x", variables, 3))
        if true.intersection(clause):
            clauses.append(clause)
    return f"variable(x(1..{variables})).\n" + facts("clause", clauses), model


def abduction(rng: Random, variables: int) -> str:
    """Half the variables may be assumed. The others show four symptoms, each in three ways."""
    text, model = planted(rng, variables, 3.5)
    half = variables // 2
    text += facts(
        "hypothesis", ((f"{s}(x({v}))", rng.randint(1, 5)) for v in range(1, half + 1) for s in ("pos", "neg"))
    )
    return text + facts("sign", ((symptom, *rng.sample(model[half:], 2)) for symptom in range(4) for _ in range(3)))


def cutsets(rng: Random, events: int) -> str:
    """Four layers of gates over shared events."""
    below = [f"e({event})" for event in range(events)]
    text = facts("event", zip(below))
    for layer, (kind, count, inputs) in enumerate((("or", events // 2, 3), ("and", events // 3, 2))):
        gates = [f"g({layer},{gate})" for gate in range(count)]
        text += facts("gate", ((gate, kind) for gate in gates))
        text += facts("input", ((gate, wire) for gate in gates for wire in rng.sample(below, inputs)))
        below = gates
    text += "top(system). gate(system,and). gate(half(0..1),or). input(system,half(0..1)).\n"
    return text + facts("input", ((f"half({index % 2})", gate) for index, gate in enumerate(below)))


def median(rng: Random, sites: int) -> str:
    """Twice as many clients as sites."""
    depots, clients = points(rng, sites), points(rng, 2 * sites)
    rows = ((c, s, math.ceil(math.dist(at, to))) for c, at in enumerate(clients) for s, to in enumerate(depots))
    return f"site(0..{sites - 1}). sites({max(2, sites // 4)}).\n" + facts("distance", rows)


def circuit(rng: Random, inputs: int, size: int) -> tuple[list[Gate], list[int]]:
    """Gates that read recent wires, and the gates that none reads. The first wires are the inputs."""
    gates = []
    for gate in range(inputs, inputs + size):
        left, right = rng.sample(range(max(0, gate - 3 * inputs), gate), 2)
        gates.append((gate, rng.choice(list(GATES)), left, right))
    read = {wire for gate in gates for wire in gate[2:]}
    return gates, [gate[0] for gate in gates if gate[0] not in read]


def simulate(gates: Sequence[Gate], inputs: Sequence[int], inverted: Sequence[int]) -> list[int]:
    values = list(inputs)
    for gate, kind, left, right in gates:
        values.append(GATES[kind](values[left], values[right]) ^ (gate in inverted))
    return values


def locking(rng: Random, size: int) -> str:
    """A lock on every fourth gate."""
    inputs = min(16, size // 3)
    gates, outputs = circuit(rng, inputs, size)
    locks = ((gate[0], rng.randint(0, 1)) for gate in rng.sample(gates, size // 4))
    return f"input(0..{inputs - 1}).\n" + facts("gate", gates) + facts("output", zip(outputs)) + facts("lock", locks)


def workflow(rng: Random, steps: int) -> str:
    """Four users can learn each step."""
    users = max(4, steps // 2 + 1)
    courses = ((user, step + 1, rng.randint(1, 5)) for step in range(steps) for user in rng.sample(range(users), 4))
    text = f"user(0..{users - 1}). step(1..{steps}).\n" + facts("course", courses)
    return text + facts("separate", instances.grow(rng, steps, 3 * steps // 2))


def censor(rng: Random, variables: int) -> str:
    """A tenth of the true literals are secret, and the others are on record."""
    text, model = planted(rng, variables, 2.5)
    secrets = max(2, variables // 10)
    text += facts("secret", zip(model[:secrets]))
    return text + facts("record", ((literal, rng.randint(1, 5)) for literal in model[secrets:]))


def probes(rng: Random, variables: int) -> str:
    """The clauses of a circuit, in which a third of the variables are inputs."""
    inputs = variables // 3
    clauses = []
    for gate, kind, left, right in circuit(rng, inputs, variables - inputs)[0]:
        for x, y in product((0, 1), repeat=2):
            signs = zip((1 - x, 1 - y, GATES[kind](x, y)), (left, right, gate))
            clauses.append([f"{'pos' if sign else 'neg'}({wire})" for sign, wire in signs])
    return f"variable(0..{variables - 1}).\n" + facts("clause", clauses)


def vaccinate(rng: Random, people: int) -> str:
    return instances.graph(rng, people, 3 * people // 2) + f"doses({people // 5}).\n"


def portfolio(rng: Random, projects: int) -> str:
    """Twenty scenarios, and money for about a third of the projects."""
    text = f"scenario(1..20). budget({2 * projects}).\n"
    text += facts("project", ((project, rng.randint(2, 9)) for project in range(projects)))
    return text + facts("yields", ((s, p, rng.randint(0, 12)) for s in range(1, 21) for p in range(projects)))


def reprogram(rng: Random, genes: int) -> str:
    """Each gene has two terms of two regulators. A tenth of the genes are markers."""
    terms = [(gene, 2 * gene + index) for gene in range(genes) for index in range(2)]
    needs = ((term, gene, rng.randint(0, 1)) for _, term in terms for gene in rng.sample(range(genes), 2))
    markers = ((gene, rng.randint(0, 1)) for gene in range(max(1, genes // 10)))
    return f"gene(0..{genes - 1}).\n" + facts("term", terms) + facts("needs", needs) + facts("marker", markers)


def diagnoses(rng: Random, size: int) -> str:
    """Three tests of a circuit in which three gates give the wrong value."""
    inputs = max(3, size // 8)
    gates, outputs = circuit(rng, inputs, size)
    faulty = [gate[0] for gate in rng.sample(gates, 3)]
    text = "test(0..2).\n" + facts("gate", gates)
    for test in range(3):
        values = simulate(gates, [rng.randint(0, 1) for _ in range(inputs)], faulty)
        text += facts("applied", ((test, wire) for wire in range(inputs) if values[wire]))
        text += facts("measured", ((test, wire, values[wire]) for wire in outputs))
    return text


def counterfactual(rng: Random, features: int) -> str:
    """Fifteen units that each read half the features, and lean towards one hidden profile."""
    profile = [rng.choice([-1, 1]) for _ in range(features)]
    text = f"quorum(10). volatile(0..{features // 4}).\n"
    text += facts("feature", ((feature, rng.randint(1, 5)) for feature in range(features)))
    text += facts("sample", zip(rng.sample(range(features), features // 2)))
    for unit in range(15):
        weights = {f: profile[f] * rng.choice([-1, 1, 1, 1]) for f in rng.sample(range(features), features // 2)}
        text += facts("weight", ((unit, feature, weight) for feature, weight in weights.items()))
        text += facts("bias", [(unit, sum(weights.values()) // 2 + features // 16)])
    return text


def sanitizers(rng: Random, places: int) -> str:
    """Data flows forward, by three flows from each place, under six options."""
    ends = max(1, places // 20)
    text = f"option(0..5). source(0..{ends - 1}). sink({places - ends}..{places - 1}).\n"
    text += facts("place", ((place, rng.randint(1, 5)) for place in range(ends, places)))
    for place in range(places - 1):
        ahead = range(place + 1, min(places, place + 3 + places // 4))
        text += facts("flow", ((place, rng.choice(ahead), rng.randrange(6), rng.randint(0, 1)) for _ in range(3)))
    return text


def supermodels(rng: Random, variables: int) -> str:
    """Clauses a little below the density at which supermodels run out."""
    return planted(rng, variables, 1.2)[0]


def enforce(rng: Random, arguments: int) -> str:
    """Half of the conflicts are mutual. A tenth of the arguments are claims."""
    conflicts = [rng.sample(pair, 2) for pair in instances.grow(rng, arguments, 2 * arguments)]
    attacks = conflicts + [pair[::-1] for pair in rng.sample(conflicts, arguments)]
    return f"argument(1..{arguments}). claim(1..{max(1, arguments // 10)}).\n" + facts("attack", attacks)


def phasors(rng: Random, buses: int) -> str:
    """A sparse grid in which a third of the buses are passive."""
    passive = sorted(rng.sample(range(1, buses + 1), buses // 3))
    return instances.network(rng, buses, 3 * buses // 2) + facts("passive", zip(passive))


def conflict(rng: Random, exams: int) -> str:
    """More clashes than three slots allow, and a barred slot for each exam."""
    pairs = list(combinations(range(1, exams + 1), 2))
    clashes = sorted(rng.sample(pairs, min(len(pairs), 5 * exams // 2)))
    text = f"node(1..{exams}).\n" + facts("apart", ((*pair, rng.randint(1, 3)) for pair in clashes))
    return text + facts("barred", ((exam, rng.randint(1, 3), rng.randint(1, 3)) for exam in range(1, exams + 1)))
