"""Graphs: random ones, every small one, and small steps that stay inside a family."""

import math
from collections.abc import Iterator
from functools import cache
from itertools import combinations
from random import Random
from typing import Any

import networkx as nx

from pardom.core.errors import InputError
from pardom.core.model.graph import Graph

ATLAS_SIZE = 7
_PAIR_BY_PAIR = 30  # up to here, that is quicker than building a networkx graph


def _unnamed(graph: Any) -> Graph:
    return Graph.simple(len(graph), list(graph.edges))


def relabelled(graph: Graph, new_name: list[int]) -> Graph:
    return graph.restricted(sorted(range(graph.n), key=new_name.__getitem__))


def sparse(rng: Random, n: int, mean_degree: float) -> Graph:
    chance = min(1, mean_degree / max(1, n - 1))
    if n <= _PAIR_BY_PAIR:
        return Graph(n, [pair for pair in combinations(range(n), 2) if rng.random() < chance])
    return _unnamed(nx.fast_gnp_random_graph(n, chance, seed=rng))


def random_graph(rng: Random, n: int) -> Graph:
    """Any density while small. Large ones are sparse, as real graphs are."""
    if n <= 30 and rng.random() < 0.4:
        return sparse(rng, n, rng.random() * (n - 1))
    return sparse(rng, n, rng.uniform(1, 4))


def tree(rng: Random, n: int) -> Graph:
    """Uniform, or grown by attaching to recent vertices (long paths) or early ones (stars)."""
    if n < 3 or rng.random() < 0.5:
        bias = rng.choice([0.1, 1, 4])
        grown = Graph(n, [(int(v * rng.random() ** bias) % v, v) for v in range(1, n)])
        return relabelled(grown, rng.sample(range(n), n))
    return _unnamed(nx.from_prufer_sequence([rng.randrange(n) for _ in range(n - 2)]))


def grid(_rng: Random, n: int) -> Graph:
    """The squarest grid with n vertices."""
    rows = max(r for r in range(1, math.isqrt(n) + 1) if n % r == 0)
    across = [(v, v + rows) for v in range(n - rows)]
    return Graph.simple(n, across + [(v, v + 1) for v in range(n) if (v + 1) % rows])


def regular(rng: Random, n: int, degree: int | None = None) -> Graph:
    degrees = [d for d in range(min(n, 7)) if d * n % 2 == 0] if degree is None else [degree]
    return _unnamed(nx.random_regular_graph(rng.choice(degrees[-4:]), n, seed=rng))


def cubic(rng: Random, n: int) -> Graph:
    if n < 4 or n % 2:
        raise InputError(f"a cubic graph has an even number of vertices, at least 4, not {n}")
    return _unnamed(nx.random_regular_graph(3, n, seed=rng))


def is_tree(graph: Graph) -> bool:
    return graph.m == graph.n - 1 and nx.is_connected(graph.to_networkx())


def is_grid(graph: Graph) -> bool:
    squarest = grid(Random(), graph.n)
    return graph.m == squarest.m and graph.sorted_edges() == squarest.sorted_edges()


def is_regular(graph: Graph) -> bool:
    return len(set(graph.degrees.tolist())) == 1


def is_cubic(graph: Graph) -> bool:
    return set(graph.degrees.tolist()) == {3}


def _toggled(graph: Graph, *pairs: tuple[int, int]) -> Graph:
    edges = {(u, v) for u, v in graph.sorted_edges()}
    for u, v in pairs:
        edges ^= {(min(u, v), max(u, v))}
    return Graph(graph.n, sorted(edges))


def vertex_added(rng: Random, graph: Graph) -> Graph:
    """Join a new vertex to no other, to a few, to many, or to the neighbours of one."""
    n, closed = graph.n, graph.neighbourhoods[rng.randrange(graph.n)]
    count = rng.choice([0, 1, 1, 1, 2, 2, 3, rng.randint(0, n), n])
    near = (
        rng.choice([closed, closed[1:]])
        if rng.random() < 0.2
        else rng.sample(range(n), min(count, n))
    )
    return Graph.simple(n + 1, [*graph.edges.tolist(), *([v, n] for v in near)])


def edge_changed(rng: Random, graph: Graph) -> Graph:
    """Add an edge, drop one, move one, or swap the ends of two."""
    if graph.n < 2:
        return graph
    u, v = rng.sample(range(graph.n), 2)
    if not graph.m:
        return _toggled(graph, (u, v))
    old = tuple(graph.edges[rng.randrange(graph.m)].tolist())
    if rng.random() < 0.25:
        return ends_swapped(rng, graph)
    return _toggled(graph, *rng.choice([[(u, v)], [old], [old, (u, v)]]))


def ends_swapped(rng: Random, graph: Graph) -> Graph:
    """Turn ab and cd into ac and bd, which keeps every degree."""
    for _ in range(20 if graph.m > 1 else 0):
        (a, b), ends = graph.edges[rng.sample(range(graph.m), 2)].tolist()
        c, d = rng.sample(ends, 2)
        if c not in graph.neighbourhoods[a] and d not in graph.neighbourhoods[b]:
            return _toggled(graph, (a, b), (c, d), (a, c), (b, d))
    return graph


def branch_moved(rng: Random, graph: Graph) -> Graph:
    """Cut an edge of a tree, and join the two parts anywhere."""
    if not graph.m:
        return graph
    cut = _toggled(graph, tuple(graph.edges[rng.randrange(graph.m)].tolist()))
    u, v = (rng.choice(sorted(part)) for part in nx.connected_components(cut.to_networkx()))
    return _toggled(cut, (u, v))


@cache
def _atlas() -> list[Graph]:
    return [_unnamed(graph) for graph in nx.graph_atlas_g()]


def every_graph(n: int) -> Iterator[Graph]:
    """One of each isomorphism class, for n up to 7, with fewest edges first."""
    return (graph for graph in _atlas() if graph.n == n)


def every_tree(n: int) -> Iterator[Graph]:
    return map(_unnamed, nx.nonisomorphic_trees(n)) if n > 1 else iter([Graph(1)])


def complete(n: int) -> Graph:
    return Graph(n, list(combinations(range(n), 2)))


def path(n: int) -> Graph:
    return Graph(n, [(v - 1, v) for v in range(1, n)])


def star(n: int) -> Graph:
    """The centre is the last vertex, where an off-by-one loses it."""
    return Graph(n, [(v, n - 1) for v in range(n - 1)])
