"""Seeded generators. Each takes a random source and sizes, and returns an instance as text.

A very long text comes in pieces, and is made only if a case that needs it is run.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from random import Random

Edge = tuple[int, int]


def facts(predicate: str, rows: Iterable[Sequence[object]]) -> str:
    return "".join(f"{predicate}({','.join(map(str, row))}).\n" for row in rows)


def students(rng: Random, count: int) -> str:
    """Records of which about a third leave eligibility open."""
    records = [
        "high({0}).",
        "fair({0}). minority({0}).",
        "-fair({0}). -high({0}).",
        # With only `fair`, the interview would be a fact, which eclingo 1.2 does not print.
        "fair({0}) ; minority({0}).",
        "fair({0}) ; high({0}).",
        "fair({0}) ; high({0}). minority({0}).",
        "fair({0}) ; -fair({0}). -high({0}). minority({0}).",
        "high({0}) ; minority({0}). fair({0}).",
    ]
    return "".join(f"student(s{i}). {rng.choice(records).format(f's{i}')}\n" for i in range(count))


def room(rng: Random, size: int, pillars: int) -> str:
    """A square room with pillars away from its walls. The robot may start anywhere."""
    inside = [(x, y) for x in range(2, size) for y in range(2, size)]
    blocked = rng.sample(inside, pillars)
    cells = [(x, y) for x in range(1, size + 1) for y in range(1, size + 1) if (x, y) not in blocked]
    return facts("cell", cells) + facts("start", cells) + facts("home", [(size, size)])


def lake(rng: Random, size: int) -> str:
    """Ice on half the cells, and holes that leave no way along the shore."""
    cells = [(x, y) for x in range(1, size + 1) for y in range(1, size + 1)]
    ice = [cell for cell in cells if rng.random() < 0.5]
    holes = [(size, 1), (1, size), *rng.sample(cells[size:-size], size // 3)]
    return facts("ice", ice) + facts("hole", holes)


def switches(rng: Random, count: int, decoys: int) -> str:
    """`reset` clears all fluents, which can be set again only in order. Decoys undo nothing."""
    fluents = range(1, count + 1)
    text = f"fluent(1..{count}).\naction(reset).\n"
    text += facts("needs", (("reset", f) for f in fluents))
    text += facts("deletes", (("reset", f) for f in fluents))
    for f in fluents:
        text += f"action(set({f})). adds(set({f}),{f}). forbids(set({f}),{f}).\n"
        text += f"needs(set({f}),{f - 1}).\n" if f > 1 else ""
    for d in range(1, decoys + 1):
        text += f"fluent(dent({d})). action(bump({d})). adds(bump({d}),dent({d})).\n"
        text += f"adds(bump({d}),{rng.choice(fluents)}).\n"
    return text


def literals(rng: Random, *blocks: tuple[str, int, int]) -> list[str]:
    """From each block (prefix, variables, how many), that many literals over distinct variables."""
    return [
        f"{rng.choice(['pos', 'neg'])}({prefix}({variable}))"
        for prefix, variables, count in blocks
        for variable in rng.sample(range(1, variables + 1), count)
    ]


def cubes(rng: Random, outer: int, inner: int, count: int) -> str:
    """Cubes of one outer and two inner literals."""
    rows = (literals(rng, ("x", outer, 1), ("y", inner, 2)) for _ in range(count))
    return f"outer(x(1..{outer})). inner(y(1..{inner})).\n" + facts("cube", rows)


def three_blocks(rng: Random, size: int, count: int) -> str:
    """Clauses of one outer, one middle and two inner literals."""
    rows = (literals(rng, ("x", size, 1), ("y", size, 1), ("z", size, 2)) for _ in range(count))
    return f"outer(x(1..{size})). middle(y(1..{size})). inner(z(1..{size})).\n" + facts("clause", rows)


def clauses(rng: Random, variables: int) -> str:
    """Random clauses at the ratio where they are hardest."""
    rows = (literals(rng, ("x", variables, 3)) for _ in range(round(4.26 * variables)))
    return f"variable(x(1..{variables})).\n" + facts("clause", rows)


def grow(rng: Random, nodes: int, count: int, edges: Iterable[Edge] = ()) -> list[Edge]:
    """Adds random edges, each from its lower node, until there are `count`."""
    graph = {(min(edge), max(edge)) for edge in edges}
    while len(graph) < count:
        low, high = sorted(rng.sample(range(1, nodes + 1), 2))
        graph.add((low, high))
    return sorted(graph)


def network(rng: Random, sites: int, links: int) -> str:
    """A connected graph: a random tree and further links."""
    tree = [(rng.randrange(1, site), site) for site in range(2, sites + 1)]
    return f"site(1..{sites}). source(1).\n" + facts("link", grow(rng, sites, links, tree))


def graph(rng: Random, nodes: int, edges: int) -> str:
    return f"node(1..{nodes}).\n" + facts("edge", grow(rng, nodes, edges))


def digraph(rng: Random, nodes: int, edges: int) -> str:
    return facts("edge", (rng.sample(edge, 2) for edge in grow(rng, nodes, edges)))


def weighted_graph(rng: Random, nodes: int, edges: int) -> str:
    weights = [(node, rng.randint(1, 9)) for node in range(1, nodes + 1)]
    return facts("weight", weights) + facts("edge", grow(rng, nodes, edges))


def hidden_cycle(rng: Random, nodes: int, edges: int) -> str:
    """An undirected graph built around a Hamiltonian cycle."""
    tour = rng.sample(range(1, nodes + 1), nodes)
    links = grow(rng, nodes, edges, zip(tour, tour[1:] + tour[:1]))
    return f"node(1..{nodes}).\n" + facts("edge", links + [(y, x) for x, y in links])


def partial_square(rng: Random, size: int) -> str:
    """A shuffled cyclic Latin square with 42% of its cells given."""
    rows, columns, values = (rng.sample(range(1, size + 1), size) for _ in range(3))
    square = [(rows[r], columns[c], values[(r + c) % size]) for r in range(size) for c in range(size)]
    return facts("given", sorted(rng.sample(square, size * size * 42 // 100)))


def waits(rng: Random, tasks: int) -> str:
    """Each task waits for two or three others."""
    everyone = range(1, tasks + 1)
    rows = [(t, u) for t in everyone for u in rng.sample([u for u in everyone if u != t], rng.randint(2, 3))]
    return f"task(1..{tasks}).\n" + facts("waits", rows)


def supplies(rng: Random, depots: int) -> str:
    """As many towns as depots. Each is within reach of eight, and needs a quarter of what they have."""
    sites = range(1, depots + 1)
    text = facts("price", ((depot, rng.randint(2, 6)) for depot in sites))
    for town in sites:
        amounts = {depot: rng.randint(2, 9) for depot in rng.sample(sites, 8)}
        text += facts("supplies", ((depot, town, amount) for depot, amount in amounts.items()))
        text += facts("demand", [(town, min(sum(amounts.values()) // 4, sum(sorted(amounts.values())[:-2])))])
    return text


def masts(rng: Random, ours: int, foreign: int) -> str:
    """A graph at about the density where three colours run out. A foreign mast is near three of ours."""
    near = rng.sample(range(1, ours + 1), 3 * foreign)
    return graph(rng, ours, 23 * ours // 10) + facts("near", ((i // 3 + 1, mast) for i, mast in enumerate(near)))


def house(rng: Random, rooms: int) -> tuple[str, int]:
    """A tree of rooms, and the fewest actions that sweep them all."""
    depth, doors = {1: 0}, []
    for room in range(2, rooms + 1):
        parent = rng.randrange(1, room)
        depth[room] = depth[parent] + 1
        doors.append((parent, room))
    return f"room(1..{rooms}).\n" + facts("door", doors), 3 * rooms - 2 - max(depth.values())


def parcels(rng: Random, towns: int, count: int) -> tuple[str, int]:
    """Parcels that all travel up the road, and the fewest actions that deliver them."""
    routes = [sorted(rng.sample(range(1, towns + 1), 3)) for _ in range(count)]
    origins = facts("origin", ((parcel, town) for parcel, route in enumerate(routes, 1) for town in route[:2]))
    addresses = facts("address", ((parcel, route[2]) for parcel, route in enumerate(routes, 1)))
    return f"town(1..{towns}).\n" + origins + addresses, max(route[2] for route in routes) - 1 + 3 * count


def long_body(length: int) -> Iterator[str]:
    """One rule that waits for every atom of a chain, and is recursive with it."""
    yield f"link(1).\nlink(I+1) :- link(I), I < {length}.\nlink(1) :- closed.\n#show closed/0.\nclosed :- link(1)"
    yield from (f", link({i})" for i in range(2, length + 1))
    yield ".\n"


def ground_rules(rng: Random, count: int) -> Iterator[str]:
    """Rules without variables, as another program would write them. Each reads earlier atoms."""
    yield "{ p(0) }.\n#show p(0) : p(0).\n#show.\n"
    for head in range(1, count):
        yield f"p({head}) :- p({rng.randrange(head)}), not p({rng.randrange(head)}).\n"
