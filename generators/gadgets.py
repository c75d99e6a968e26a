"""What reduction rules look for: gadgets at a vertex or an edge, and images of whole graphs.

The rules are those of Alber, Fellows and Niedermeier (J. ACM 2004) and of set cover: subsets,
forced choices, twins, chains, and the special paths for vertex cover and edge cover.
"""

from collections.abc import Callable
from itertools import combinations
from random import Random

from pardom.generators.bases import Draft, add, edges_of, link, unlink

# Called with a size from 1 to 3, which sets its form, and an edge. It draws its own count.
Gadget = Callable[[Random, Draft, int, int, int], None]
TINY_BASE = 9


def _path(draft: Draft, start: int, length: int) -> int:
    for _ in range(length):
        start = add(draft, start)
    return start


def _some(rng: Random, vertices: set[int], most: int) -> list[int]:
    return rng.sample(sorted(vertices), min(len(vertices), rng.randint(1, most)))


def _count(rng: Random) -> int:
    """Anew at each place: some faults show only where the counts differ."""
    return rng.choice([1, 1, 2, 3])


def ears(rng: Random, draft: Draft, _size: int, u: int, v: int) -> None:
    for _ in range(_count(rng)):
        add(draft, u, v)


def subdivision(_rng: Random, draft: Draft, size: int, u: int, v: int) -> None:
    unlink(draft, u, v)
    link(draft, _path(draft, u, size), v)


def long_chain(rng: Random, draft: Draft, size: int, u: int, v: int) -> None:
    if size > 1:
        unlink(draft, u, v)
    link(draft, _path(draft, u, rng.randint(2, 8)), v)


def pendant_path(rng: Random, draft: Draft, size: int, u: int, _v: int) -> None:
    for _ in range(_count(rng)):
        _path(draft, u, size)


def pendant_cycle(rng: Random, draft: Draft, size: int, u: int, _v: int) -> None:
    for _ in range(_count(rng)):
        link(draft, _path(draft, u, size + rng.choice([1, 1, 3])), u)


def already_dominated(_rng: Random, draft: Draft, _size: int, u: int, _v: int) -> None:
    """Next to a vertex that a leaf forces, u needs no care, and yet may be chosen."""
    forced = (v for v, near in enumerate(draft) if any(len(draft[w]) == 1 for w in near))
    if (hub := max(forced, default=None)) is None:
        add(draft, hub := add(draft))
    link(draft, u, hub)


def twins(rng: Random, draft: Draft, size: int, u: int, _v: int) -> None:
    for _ in range(_count(rng)):
        add(draft, *draft[u], *([u] if size == 1 else []))


def prisoner(rng: Random, draft: Draft, size: int, u: int, _v: int) -> None:
    """Rule 1: a vertex that sees nothing beyond N[u]."""
    for _ in range(_count(rng)):
        add(draft, *([u] if size > 1 else []), *_some(rng, draft[u], 3))


def prisoners_of_two(rng: Random, draft: Draft, size: int, u: int, v: int) -> None:
    """Rule 2: a few vertices that the pair dominates, and that see little else."""
    other = v if rng.random() < 0.4 else rng.randrange(len(draft))
    inside = [add(draft, *rng.choice([[u], [other], [u, other]])) for _ in range(1 + _count(rng))]
    for a in inside:
        for b in _some(rng, {*inside, u, other} | (draft[u] if size == 1 else set()), 2):
            link(draft, a, b)


def diamonds(rng: Random, draft: Draft, size: int, u: int, v: int) -> None:
    unlink(draft, u, v)
    middles = [add(draft, u, v) for _ in range(1 + _count(rng))]
    if size == 1:
        link(draft, *middles[:2])


AT_AN_EDGE: list[Gadget] = [ears, subdivision, subdivision, long_chain, prisoners_of_two, diamonds]
AT_A_VERTEX: list[Gadget] = [
    *(pendant_path, pendant_cycle, twins, prisoner),
    *(already_dominated, already_dominated, already_dominated),
]


def vertex_cover(rng: Random, base: Draft) -> Draft:
    """An ear on every edge; and on a tiny base, which has room for that, often several."""
    has_twins = len(base) <= TINY_BASE and rng.random() < 0.7
    for u, v in edges_of(base):
        for _ in range(_count(rng) if has_twins else 1):
            add(base, u, v)
    return base


def _set_cover(rng: Random, sets: list[list[int]], elements: int) -> Draft:
    """The sets are a clique, as in a split graph, or hang from a hub that a leaf forces."""
    draft: Draft = [set() for _ in range(elements)]
    chosen = [add(draft, *members) for members in sets]
    if rng.random() < 0.35:
        for u, v in combinations(chosen, 2):
            link(draft, u, v)
    else:
        add(draft, add(draft, *chosen))
    return draft


def edge_cover(rng: Random, base: Draft) -> Draft:
    return _set_cover(rng, list(map(list, edges_of(base))), len(base))


def hitting_edges(rng: Random, base: Draft) -> Draft:
    """Vertex cover again, as a set cover in which each element is in two sets."""
    edges = edges_of(base)
    sets = [[i for i, edge in enumerate(edges) if v in edge] for v in range(len(base))]
    return _set_cover(rng, sets, len(edges))


def total_domination(rng: Random, base: Draft) -> Draft:
    return _set_cover(rng, list(map(sorted, base)), len(base))


def satisfiability(rng: Random, base: Draft) -> Draft:
    """A triangle for each variable, and a vertex for each clause."""
    draft: Draft = []
    for _ in range(count := max(1, len(base) // 2)):
        add(draft, true := add(draft), add(draft, true))
    for near in base * 2:
        variables = {min(v // 2, count - 1) for v in near} or {0}
        add(draft, *(3 * i + rng.randrange(2) for i in _some(rng, variables, 3)))
    return draft


def line_graph(_rng: Random, base: Draft) -> Draft:
    edges = list(map(set, edges_of(base)))
    return [{j for j, other in enumerate(edges) if other & own and other != own} for own in edges]


IMAGES: list[Callable[[Random, Draft], Draft]] = [
    *(vertex_cover, vertex_cover, vertex_cover, hitting_edges, hitting_edges),
    *(edge_cover, edge_cover, total_domination, satisfiability, line_graph),
]
